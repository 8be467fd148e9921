"""What makes routes buildable: the settings, and flanges, brackets and parts as plain values.

A place on a waveguide is its true distance from the `from` port, along the arcs.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from WaveguideRouter.model.frames import Array, Pose, Vector, frame_of, vector
from WaveguideRouter.model.gauge import Flange, Gauge
from WaveguideRouter.model.pieces import Bend
from WaveguideRouter.model.route import Guide, Route

Band = tuple[float, float]  # the lowest and the highest frequency, in GHz


@dataclass(frozen=True)
class HardwareRules:
    flanges: bool = False  # on the gauges that have one
    brackets: bool = False
    max_part: float = 1000.0
    max_span: float = 300.0  # between supports, which are brackets and the two ports
    near_flange: float = 100.0  # a flange pair gets a bracket this near, where one fits
    bracket_width: float = 12.0  # along the waveguide
    bracket_thickness: float = 4.0
    bracket_arm: float = 100.0  # the farthest that a bracket reaches sideways from its post
    bundling: float = 0.0  # cost per mm of waveguide that runs without a parallel neighbour
    access: bool = False  # every screw can be reached when its turn comes
    tool_diameter: float = 6.0
    tool_length: float = 60.0
    bracket_cost: float = 0.0
    design_cost: float = 0.0  # for each distinct design of part or bracket
    cover_cost: float = 0.0  # for each unit, not its own, that a waveguide passes over
    natural_frequency: float = 0.0  # Hz; the least for any span, or 0 for `max_span` alone

    @property
    def has_lanes(self) -> bool:
        """Whether waveguides gain by running side by side."""
        return bool(self.bundling or (self.brackets and self.bracket_cost))

    @property
    def has_surcharges(self) -> bool:
        """Whether a route is judged by more than its length and its bends."""
        return bool(self.has_lanes or self.cover_cost or (self.access and self.flanges))


@dataclass(frozen=True)
class Material:
    name: str
    resistivity: float  # Ω·m, of the inner surface
    density: float  # g/cm³
    # Young's, in GPa. Documents store a digest of the repr, which must stay as it was.
    modulus: float | None = field(default=None, repr=False)
    expansion: float | None = field(default=None, repr=False)  # millionths per kelvin

    @property
    def expansion_per_kelvin(self) -> float:
        """Without a figure of its own it is the built-in namesake's, or else aluminium's."""
        if self.expansion is not None:
            return self.expansion * 1e-6
        return MATERIALS.get(self.name, ALUMINIUM).expansion_per_kelvin

    @property
    def sound_speed(self) -> float:
        """In mm/s. Without a modulus it is the built-in namesake's, or else aluminium's."""
        if self.modulus and self.density:
            return 1e6 * math.sqrt(self.modulus / self.density)
        return MATERIALS.get(self.name, ALUMINIUM).sound_speed


ALUMINIUM = Material("aluminium", 2.82e-8, 2.70, 69.0, 23.1)
# In the T6 temper, which conducts worst.
ALUMINIUM_6061 = Material("aluminium 6061", 4.0e-8, 2.70, 68.9, 23.2)
MATERIALS = {
    material.name: material
    for material in (
        ALUMINIUM,
        ALUMINIUM_6061,
        Material("copper", 1.724e-8, 8.96, 117.0, 16.5),
        Material("silver", 1.59e-8, 10.49, 83.0, 18.9),
        Material("gold", 2.44e-8, 19.3, 79.0, 14.2),
        Material("brass", 6.4e-8, 8.5, 105.0, 19.0),
        Material("invar", 8.2e-7, 8.05, 141.0, 1.2),
        Material("silver-plated aluminium", 1.59e-8, 2.70, 69.0, 23.1),
        Material("silver-plated invar", 1.59e-8, 8.05, 141.0, 1.2),
    )
}


@dataclass(frozen=True)
class LossRules:
    material: Material = ALUMINIUM
    roughness: float = 0.0  # µm, root mean square
    frequency: float | None = None  # GHz; None is the middle of each gauge's band
    per_bend: float = 0.0  # dB, twists included
    per_flange: float = 0.0  # dB for each mated face: both ports, and each flange pair
    minimise: bool = False  # route for the least loss, not the least cost
    # Documents store a digest of the repr, which must stay as it was.
    band: Band | None = field(default=None, repr=False)  # None is the band of each gauge
    return_loss: float | None = field(default=None, repr=False)  # dB, the least in the band
    temperature_difference: float = field(default=10.0, repr=False)  # K, for the drift of groups


@dataclass(frozen=True)
class Box:
    pose: Pose  # of its centre
    size: Vector  # along the x, y and z of the pose's frame

    @property
    def corners(self) -> Array:
        """(8, 3)."""
        signs = np.array(list(itertools.product((-0.5, 0.5), repeat=3)))
        return np.asarray(self.pose.point + signs * self.size @ self.pose.frame.T)

    def as_guide(self, name: str, growth: float = 0.0) -> Guide:
        """As a straight waveguide, since that is what the router keeps clear of."""
        narrow, broad, length = (max(side + 2 * growth, 0.01) for side in self.size)
        frame = self.pose.frame
        start = Pose.of(self.pose.point - frame[:, 2] * length / 2, frame)
        gauge = Gauge("hardware", (broad, narrow), (broad, narrow), ())
        return Guide(name, gauge, Route(start, (length,), ()))


@dataclass(frozen=True)
class PlacedFlange:
    """A plate round the tube: its opening is the gauge's outer section."""

    flange: Flange
    face: Pose  # the mating face; the plate lies behind it, against the direction

    @property
    def box(self) -> Box:
        (broad, narrow), thickness, frame = self.flange.size, self.flange.thickness, self.face.frame
        centre = self.face.point - frame[:, 2] * thickness / 2
        return Box(Pose.of(centre, frame), (narrow, broad, thickness))

    @property
    def holes(self) -> tuple[Vector, ...]:
        """The centre of each screw hole on the mating face."""
        signs, frame = (1, -1), self.face.frame
        flat = {(i * v, j * u) for u, v in self.flange.holes for i in signs for j in signs}
        return tuple(vector(self.face.point + frame[:, :2] @ hole) for hole in sorted(flat))


@dataclass(frozen=True)
class Driver:
    """The cylinder that a screwdriver needs, from a flange's back face along a hole's axis."""

    start: Vector
    end: Vector
    diameter: float

    def rims(self, corners: int, growth: float = 1.0) -> Array:
        """Points round the start and round the end, (2, corners, 3), at `growth` radii."""
        way = np.subtract(self.end, self.start)
        frame = frame_of(way, np.eye(3)[np.abs(way).argmin()])
        angles = (np.arange(corners) + 0.5) * math.tau / corners
        rim = np.c_[np.cos(angles), np.sin(angles)] @ frame[:, :2].T * growth * self.diameter / 2
        return np.array([rim + self.start, rim + self.end])


def flange_volume(flange: Flange, gauge: Gauge) -> float:
    """In mm³ of metal."""
    holes = len(PlacedFlange(flange, Pose((0, 0, 0), (0, 0, 1), (0, 1, 0))).holes)
    drilled = holes * math.pi * flange.hole_diameter**2 / 4
    return max(0.0, math.prod(flange.size) - math.prod(gauge.outer) - drilled) * flange.thickness


@dataclass(frozen=True)
class Hold:
    """Where a bracket touches a waveguide."""

    guide: str
    at: float


@dataclass(frozen=True)
class Bracket:
    """Boxes that touch without overlapping. The first is the foot, which stands on the wall."""

    wall: str
    holds: tuple[Hold, ...]
    boxes: tuple[Box, ...]


@dataclass(frozen=True)
class Fitting:
    """The hardware of one waveguide, but for the brackets, which it may share."""

    name: str
    flange: Flange | None = None  # at both ports, and twice at each joint
    joints: tuple[float, ...] = ()  # the places of its flange pairs
    unsupported: tuple[tuple[float, float], ...] = ()  # spans in which no bracket fits
    faults: tuple[str, ...] = ()  # what could not be done


@dataclass(frozen=True)
class Hardware:
    fittings: tuple[Fitting, ...] = ()
    brackets: tuple[Bracket, ...] = ()
    bracketed: bool = False  # whether brackets were asked for; short waveguides need none
    order: tuple[str, ...] = ()  # of assembly, where `access` is asked for

    @staticmethod
    def united(parts: Sequence[Hardware], bracketed: bool) -> Hardware:
        fittings = tuple(fitting for part in parts for fitting in part.fittings)
        brackets = tuple(bracket for part in parts for bracket in part.brackets)
        order = tuple(dict.fromkeys(name for part in parts for name in part.order))
        return Hardware(fittings, brackets, bracketed, order)

    def fitting(self, name: str) -> Fitting | None:
        return self._fittings.get(name)

    def brackets_of(self, name: str) -> list[Bracket]:
        """All that hold this waveguide. A shared one belongs to the guide of its first hold."""
        return list(self._brackets.get(name, ()))

    @cached_property
    def _fittings(self) -> dict[str, Fitting]:
        return {fitting.name: fitting for fitting in self.fittings}

    @cached_property
    def _brackets(self) -> dict[str, list[Bracket]]:
        found: dict[str, list[Bracket]] = {}
        for bracket in self.brackets:
            for name in dict.fromkeys(hold.guide for hold in bracket.holds):
                found.setdefault(name, []).append(bracket)
        return found


@dataclass(frozen=True)
class Part:
    """A stretch of waveguide from flange to flange, which is made or bought in one piece."""

    guide: str
    number: int  # from 1, at the `from` port
    gauge: Gauge
    route: Route  # in place
    flanges: tuple[PlacedFlange, ...] = ()  # at its start and its end, or none

    @property
    def name(self) -> str:
        return f"{self.guide}-{self.number}"

    @property
    def bought(self) -> Bend | None:
        """The stock bend, in-line part or taper that it is."""
        return next((bend for bend in self.route.bends if bend.is_bought), None)

    @property
    def flanges_with_gauges(self) -> list[tuple[PlacedFlange, Gauge]]:
        gauges = self.route.gauges(self.gauge)
        return list(zip(self.flanges, (gauges[0], gauges[-1]), strict=False))
