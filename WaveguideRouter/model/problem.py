"""A routing problem: ports to connect, walls to follow, components to avoid, and the rules."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from WaveguideRouter.model.frames import Array, Pose, Vector, vector
from WaveguideRouter.model.gauge import Gauge
from WaveguideRouter.model.hardware import Band, HardwareRules, LossRules
from WaveguideRouter.model.pieces import Bend, Inline, InlinePart, Taper
from WaveguideRouter.model.route import Guide, Route
from WaveguideRouter.model.surface import Surface, box_of, corners_of, squared_mesh

# Up to this many, searching among the triangles themselves is as quick as among boxes.
FEW_TRIANGLES = 300


@dataclass(frozen=True)
class Rules:
    cost_per_mm: float = 1.0
    min_straight: float = 5.0
    lead_h: float = 15.0
    lead_e: float = 30.0
    max_bends: int = 16
    clearance: float = 5.0
    angle_tolerance: float = 0.1  # how far a port may be out of true, as imported ones are
    custom_bends: bool = False  # allow made-to-order angles where the catalogue cannot do
    # Documents store a digest of the repr, which must stay as it was.
    unit_gap: float = dataclasses.field(default=20.0, repr=False)  # from a unit that a layout moves

    def lead(self, bend: Bend) -> float:
        """The shortest straight between a flange and this bend."""
        return max(self.min_straight, float(getattr(self, bend.LEAD)))


@dataclass(frozen=True)
class Port(Pose):
    """An opening. Its direction points out of the equipment, at both ends of a connection."""

    component: str | None = None  # the component, or wall, that it sits on
    tolerance: Vector = (0.0, 0.0, 0.0)  # half-sizes, in the port's frame, of the end's box
    name: str = ""
    unit: tuple[str, ...] = ()  # the other components of its unit
    field: Vector | None = None  # along the narrow side: the electric field at phase zero
    swap: str = dataclasses.field(default="", repr=False)  # shared by interchangeable ports

    @property
    def field_direction(self) -> Array:
        """By default it is `broad` × `direction`."""
        return self.frame[:, 0] if self.field is None else np.array(self.field)

    @property
    def is_flipped(self) -> bool:
        """Whether its field points against the default."""
        return self.field is not None and bool(self.frame[:, 0] @ self.field < 0)

    def is_on(self, name: str) -> bool:
        """Its straight and its flange need not keep the clearance from such a component."""
        return name == self.component or name in self.unit


@dataclass(frozen=True)
class Waypoint:
    """An axis-aligned cube that the centreline passes through, along `direction` if given."""

    point: Vector
    tolerance: float = 0.0
    direction: Vector | None = None


@dataclass(frozen=True)
class PhaseTarget:
    """The lag that a member of a group must have: that of a straight tube, and some more."""

    band: Band
    length: float  # of that tube
    extra: tuple[float, ...]  # degrees, at even steps over the band
    tolerance: float  # degrees, either way


@dataclass(frozen=True)
class Connection:
    name: str
    gauge: Gauge
    start: Port
    end: Port
    waypoints: tuple[Waypoint, ...] = ()
    group: str | None = None  # the name of its group
    length: float | None = None  # a set true length
    length_tolerance: float = 0.1
    loss_budget: float | None = None  # dB
    band: Band | None = None  # in place of the problem's
    return_loss: float | None = None  # dB, in place of the problem's; 0 is no limit
    phase_offset: float = 0.0  # degrees by which it leads in its phase group
    parts: tuple[InlinePart, ...] = ()  # in their order from the start
    taper: Taper | None = None  # from `gauge` to the gauge of the end port
    # Internal: the router sets these two while it matches a phase group.
    polarity: int = 0  # 1 or -1; 0 for either
    phase_target: PhaseTarget | None = None

    @property
    def gauges(self) -> tuple[Gauge, ...]:
        """That of the start, and that of the end if it differs."""
        return (self.gauge, self.taper.gauges[1]) if self.taper else (self.gauge,)

    @property
    def bends(self) -> tuple[Bend, ...]:
        """Those of all its gauges."""
        if self.taper is None:
            return self.gauge.bends
        return tuple(dict.fromkeys(bend for gauge in self.gauges for bend in gauge.bends))

    @property
    def inline(self) -> tuple[Inline, ...]:
        """Its parts and its taper in their order. The taper stands where the gauge changes."""
        if self.taper is None:
            return self.parts
        before = sum(part.gauge == self.gauge.name for part in self.parts)
        return *self.parts[:before], self.taper, *self.parts[before:]

    @property
    def has_bought_pieces(self) -> bool:
        return bool(self.parts or self.taper or self.gauge.has_stock_bends)

    @property
    def reach(self) -> float:
        """How far its section reaches from the middle of the tube, at most."""
        outer = self.gauge.outer
        return max([math.hypot(*outer) / 2, *(piece.reach(outer) for piece in self.inline)])

    def with_gauges(self, changed: Callable[[Gauge], Gauge]) -> Connection:
        gauges = tuple(map(changed, self.gauges))
        taper = self.taper and replace(self.taper, gauges=(gauges[0], gauges[1]))
        return replace(self, gauge=gauges[0], taper=taper)

    def priced(self, route: Route) -> Route:
        """Return the route with the bends as its gauges sell them, and its own in-line pieces."""
        inline, gauge, bends = iter(self.inline), self.gauge, []
        for bend in route.bends:
            bends.append(next(inline, bend) if isinstance(bend, Inline) else gauge.priced(bend))
            gauge = bends[-1].gauge_after(gauge)
        return replace(route, bends=tuple(bends))

    @property
    def length_range(self) -> tuple[float, float]:
        """The shortest and the longest true length allowed."""
        if self.length is None:
            return 0.0, math.inf
        return self.length - self.length_tolerance, self.length + self.length_tolerance

    @property
    def least_span(self) -> float:
        """No route is shorter: the distance between the ports, less their tolerances."""
        give = math.hypot(*self.start.tolerance) + math.hypot(*self.end.tolerance)
        return max(0.0, math.dist(self.start.point, self.end.point) - give)


@dataclass(frozen=True)
class Group:
    """Connections of equal true length: the longest and shortest differ by `tolerance` at most.

    With a `phase_tolerance`, in degrees, they agree in phase instead: over their band, or at just
    the `frequency` if one is given.
    """

    name: str
    tolerance: float = 0.1
    phase_tolerance: float | None = None
    frequency: float | None = None  # GHz


@dataclass(frozen=True)
class Wall:
    """A flat panel. Its layer is the outline, less the holes, extruded by `depth`."""

    name: str
    outline: tuple[Vector, ...]
    normal: Vector
    depth: float
    holes: tuple[tuple[Vector, ...], ...] = ()


@dataclass(frozen=True, eq=False)
class Component:
    """A mesh, open or closed, or without `triangles` the convex hull of the vertices.

    One that shows a `surface` has the corners of that surface's box as its vertices.
    """

    name: str
    vertices: Array  # (n, 3) float
    triangles: Array | None = None  # (m, 3) int
    margin: float = 0.0  # how far the true surface may stand out of the mesh; adds to the clearance
    surface: Surface | None = None
    placement: Array | None = None  # (4, 4), rigid: from the surface's frame to the problem's

    @staticmethod
    def box(name: str, corner: ArrayLike, opposite: ArrayLike) -> Component:
        """A box along the axes, between two opposite corners."""
        return Component(name, corners_of(box_of(np.array([corner, opposite], float))))

    @staticmethod
    def placed(name: str, surface: Surface, placement: Array, margin: float = 0.0) -> Component:
        corners = corners_of(surface.box) @ placement[:3, :3].T + placement[:3, 3]
        return Component(name, corners, None, margin, surface, placement)

    @property
    def is_detailed(self) -> bool:
        """Whether the router sees a box in its place, until that is not good enough."""
        many = self.triangles is not None and len(self.triangles) > FEW_TRIANGLES
        return many or self.surface is not None

    @cached_property
    def placed_surface(self) -> tuple[Surface, Array]:
        """The surface of a detailed component, and its placement."""
        if self.surface is not None and self.placement is not None:
            return self.surface, self.placement
        return squared_mesh(np.asarray(self.vertices, float), np.asarray(self.triangles))

    def moved(self, matrix: Array) -> Component:
        """By a rigid matrix, (4, 4)."""
        placement = None if self.placement is None else matrix @ self.placement
        vertices = self.vertices @ matrix[:3, :3].T + matrix[:3, 3]
        return replace(self, vertices=vertices, placement=placement)


@dataclass(frozen=True)
class Movable:
    """A component that a layout may move along its wall, with the rest of its unit."""

    name: str
    zone: tuple[Vector, ...] = ()  # holds its footprint; by default, the whole wall does
    turns: tuple[float, ...] = (0.0,)  # about the wall's normal, from the way that it stands
    along: tuple[str, ...] = ()  # the components that are tied to it
    grid: float = 0.0  # the pitch of the inserts, by which alone it shifts
    insert: Vector | None = None  # any one of them; by default, one lies under its middle


@dataclass(frozen=True)
class UnitDistance:
    """The gap that a layout keeps between two units."""

    units: tuple[str, str]
    least: float = 0.0
    most: float | None = None


@dataclass(frozen=True, eq=False)
class Problem:
    connections: tuple[Connection, ...] = ()
    rules: Rules = Rules()
    walls: tuple[Wall, ...] = ()
    components: tuple[Component, ...] = ()
    cells: tuple[Component, ...] = ()  # convex; the centreline stays inside their union
    cell_cuts: tuple[Component, ...] = ()  # convex; the centreline stays outside each
    guides: tuple[Guide, ...] = ()  # waveguides that stay as they are
    groups: tuple[Group, ...] = ()
    hardware: HardwareRules = HardwareRules()  # noqa: RUF009
    loss: LossRules = LossRules()  # noqa: RUF009
    movables: tuple[Movable, ...] = ()
    distances: tuple[UnitDistance, ...] = ()

    def shortest_cut(self, connection: Connection) -> float:
        """The shortest straight between a bought piece and the next flange, or a port."""
        rules, least = self.hardware, max(self.rules.lead_h, self.rules.min_straight)
        thick = [g.flange.thickness for g in connection.gauges if g.flange and rules.flanges]
        return 2 * max(thick) + max(least, rules.tool_length * rules.access) if thick else least

    def tubes_only(self) -> Problem:
        """For a quick look at what a change does: without hardware, loss budgets and groups."""
        connections = (
            replace(c, group=None, loss_budget=None, phase_offset=0.0) for c in self.connections
        )
        return replace(self, connections=tuple(connections), hardware=HardwareRules())

    def members(self) -> dict[Group, list[Connection]]:
        """Of each group that has any."""
        groups = {group.name: group for group in self.groups}
        members: dict[Group, list[Connection]] = {}
        for each in self.connections:
            if each.group:
                members.setdefault(groups.get(each.group) or Group(each.group), []).append(each)
        return members


@dataclass(frozen=True)
class UnitMove:
    """A rigid move of some components. Their ports go along, and so do the ports that are named."""

    matrix: tuple[float, ...]  # (4, 4), row by row
    components: frozenset[str]
    ports: frozenset[str] = frozenset()

    def applied_to(self, problem: Problem) -> Problem:
        matrix = np.reshape(self.matrix, (4, 4))
        components = (
            c.moved(matrix) if c.name in self.components else c for c in problem.components
        )
        connections = tuple(map(self.carry, problem.connections))
        return replace(problem, connections=connections, components=tuple(components))

    def carry(self, connection: Connection) -> Connection:
        return replace(
            connection, start=self.carried(connection.start), end=self.carried(connection.end)
        )

    def carried(self, port: Port) -> Port:
        if port.component not in self.components and port.name not in self.ports:
            return port
        matrix = np.reshape(self.matrix, (4, 4))
        point, direction, broad = (
            np.array([port.point, port.direction, port.broad]) @ matrix[:3, :3].T
        )
        point += matrix[:3, 3]
        port = replace(port, field=port.field and vector(matrix[:3, :3] @ port.field))
        return replace(port, point=vector(point), direction=vector(direction), broad=vector(broad))
