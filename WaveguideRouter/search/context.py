"""Sets one connection up in its scene for a search, and converts between plans and routes."""

from __future__ import annotations

import copy
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np

from WaveguideRouter.check.checker import Checker, own_gap
from WaveguideRouter.model.control import never
from WaveguideRouter.model.frames import Array, Pose, unit, vector
from WaveguideRouter.model.pieces import Bend
from WaveguideRouter.model.problem import Connection, Problem
from WaveguideRouter.model.route import Guide, Route
from WaveguideRouter.search.collision_free_lengths import IterationBudget, Workspace, solve_plans
from WaveguideRouter.search.connection_graph import (
    MOVE,
    TARGET,
    ConnectionGraph,
    facets,
    packed_moves,
    zones_of,
)
from WaveguideRouter.search.custom_bends import graph_with_custom_bends
from WaveguideRouter.search.orientation_graph import goal_frame, section_errors
from WaveguideRouter.search.plans import Plans, Solution
from WaveguideRouter.search.route_query import WAYPOINT, RouteQuery
from WaveguideRouter.search.stages import stage_rows, staged
from WaveguideRouter.space.detail import Detail
from WaveguideRouter.space.obstacle_tree import (
    ALL_ZONES,
    AT_END,
    AT_START,
    CENTRELINE_ONLY,
    GUIDE,
    OWNER,
    VOID,
    ObstacleTree,
    TaggedBody,
    grown,
    overlapping,
    pack,
)
from WaveguideRouter.space.rays import cast
from WaveguideRouter.space.scene import Scene

# A port's face is never exactly flat, so its own unit is looked for from this far out (mm).
_PORT_FACE = 0.1
_ROUND = 100.0  # mm
_CHECKERS: WeakKeyDictionary[Scene, Checker] = WeakKeyDictionary()


def checker_for(scene: Scene) -> Checker:
    if scene not in _CHECKERS:
        _CHECKERS[scene] = Checker(scene.problem)
    return _CHECKERS[scene]


def connection_graph_for(connection: Connection, problem: Problem) -> ConnectionGraph | None:
    graph = ConnectionGraph.of(connection, problem)
    if graph is None and problem.rules.custom_bends:
        graph = graph_with_custom_bends(connection, problem)
    return graph and staged(graph, connection)


def first_margin(connection: Connection) -> float:
    """Return how far round its ports a route is looked for at first."""
    span = math.dist(connection.start.point, connection.end.point)
    inline = sum(piece.length for piece in connection.inline)
    least = 20 * max(gauge.outer[0] for gauge in connection.gauges) + inline
    return max(least, span / 2, ((connection.length or 0) - span) / 2)


class SearchContext:
    """Only what is within `margin` of the ports and waypoints is loaded; routes stay there."""

    def __init__(
        self,
        connection: Connection,
        scene: Scene,
        guides: Sequence[Guide],
        graph: ConnectionGraph,
        margin: float,
        pins: Mapping[int, float] | None = None,
        detail: Detail | None = None,
        stopped: Callable[[], bool] = never,
    ) -> None:
        self.margin, self.detail, self.stopped = margin, detail or Detail(), stopped
        self.connection, self.scene, self.connection_graph = connection, scene, graph
        self.rules = scene.problem.rules
        self.guides = self._foreign(guides)
        self.frames = scene.frame.T @ connection.start.frame @ graph.frames
        zones, self._zone_walls = self._zones()
        axes = np.ascontiguousarray(self.frames.transpose(0, 2, 1)).reshape(-1, 3)
        moves = packed_moves(graph.edges.moves, connection, scene.problem)
        self.graph = graph.edges.packed(axes, zones, 0, graph.goal, moves)
        between = [waypoint.point for waypoint in connection.waypoints]
        self.stops = scene.local([connection.start.point, *between, connection.end.point])
        slack = max(*connection.start.tolerance, *connection.end.tolerance)
        box = np.concatenate([self.stops.min(axis=0), self.stops.max(axis=0)])
        around = grown(box, margin + slack)
        self.extent = np.clip(around, np.tile(scene.bounds[:3], 2), np.tile(scene.bounds[3:], 2))
        self.covers_all = bool((self.extent == scene.bounds).all())
        problem = scene.problem
        self.is_free_space = not any(
            (problem.walls, problem.components, problem.cells, problem.cell_cuts, self.guides)
        )
        self._pins = pins or {}
        self.work = Workspace.sized(self.relaxed_query)

    @cached_property
    def relaxed_query(self) -> RouteQuery:
        """This has only the limits that hold for every valid route, so its bounds are true."""
        return self._query(self.scene.bounds, (math.inf, math.inf))

    @cached_property
    def query(self) -> RouteQuery:
        if self.is_free_space:
            return self.relaxed_query
        return self._query(self.extent, (self._port_reach(AT_START), self._port_reach(AT_END)))

    @cached_property
    def facets(self) -> Array:
        """These are the graph's `facets`, in the scene's coordinates."""
        return np.asarray(facets(self.connection_graph) @ self.frames[0].T)

    @cached_property
    def members(self) -> list[TaggedBody]:
        scene = self.scene
        solids = [body for index in self._near for body in scene.component(index, self.detail)]
        solids += [scene.surfaces[k] for k in overlapping(scene.surface_extents, self.loaded)]
        start, end = self.connection.start, self.connection.end
        members = [
            TaggedBody(b, AT_START * start.is_on(b.name) + AT_END * end.is_on(b.name))
            for b in solids
        ]
        guides = [self.guides[index] for index in overlapping(self._guide_extents, self.loaded)]
        members += [TaggedBody(scene.guide(guide), GUIDE) for guide in guides]
        members.append(TaggedBody(scene.cuts, CENTRELINE_ONLY))
        members.append(TaggedBody(scene.cell_voids, CENTRELINE_ONLY | VOID))
        for zone, walls in enumerate(self._zone_walls):
            members.append(TaggedBody(scene.layer_voids(walls), CENTRELINE_ONLY | VOID, zone))
        return [member for member in members if len(member.body.spans)]

    @property
    def margin_for_all(self) -> float:
        """Return the margin with which the whole scene is loaded."""
        scene = self.scene
        extents = np.vstack(
            [
                scene.component_extents,
                self._guide_extents,
                scene.cuts.extents,
                scene.allowed_space.extents,
            ]
        )
        return float(np.abs(extents - np.tile(self.stops[0], 2)).max(initial=0.0))

    @cached_property
    def _near(self) -> list[int]:
        return list(map(int, overlapping(self.scene.component_extents, self.loaded)))

    @cached_property
    def _guide_extents(self) -> Array:
        return np.array([self.scene.guide(guide).extent for guide in self.guides]).reshape(-1, 6)

    @cached_property
    def obstacles(self) -> ObstacleTree:
        return self.scene.trees.packed(self.members, self.loaded)

    def among(self, guides: Sequence[Guide]) -> SearchContext:
        """Return the same context with other waveguides to keep clear of."""
        other = copy.copy(self)
        other.guides = self._foreign(guides)
        for name in ("members", "obstacles", "_guide_extents"):
            vars(other).pop(name, None)
        return other

    def solve(
        self, plans: Plans, cutoff: float, budget: IterationBudget, query: RouteQuery | None = None
    ) -> list[Solution]:
        inputs = self.graph, query or self.query, self.obstacles, self.work
        return solve_plans(*inputs, plans, cutoff, budget, self.stopped)[0]

    def bends(self, edges: Array) -> list[Bend]:
        """Return a plan's bends, each with the sign that it has in the frame really reached."""
        bends, frame = [], self.frames[0]
        for edge in self.graph.edges[edges]:
            bend = self.connection_graph.edges.moves[edge[MOVE]]
            if section_errors((frame @ bend.rotation)[None], self.frames[edge[TARGET]])[0] > 1e-2:
                bend = replace(bend, angle=-bend.angle)
            bends.append(bend)
            frame = frame @ bend.rotation
        return bends

    def route(self, edges: Array, corners: Array) -> Route:
        port = self.connection.start
        point = vector(self.scene.world(corners[0])) if self.query.start_freedoms else port.point
        segments = np.linalg.norm(np.diff(corners, axis=0), axis=1)
        start = Pose(point, port.direction, port.broad)
        return Route.from_segments(start, segments.tolist(), self.bends(edges))

    def plan_of(self, route: Route) -> Solution | None:
        """Return a route's bends as a plan from this start, with its corners as they were."""
        graph, frame, at, edges = self.graph, self.frames[0], 0, []
        sizes = range(0, len(graph.edges), max(graph.first[-1], 1))  # several, if it is widened
        for bend in route.bends:
            frame = frame @ bend.rotation
            for edge in (e + k for k in sizes for e in range(graph.first[at], graph.first[at + 1])):
                move, target = graph.edges[edge, [MOVE, TARGET]]
                known = self.connection_graph.edges.moves[move]
                alike = known.kind == bend.kind and abs(known.half_length - bend.half_length) < 1e-3
                if alike and self.connection.polarity and not known.custom:
                    alike = known.angle * bend.angle >= 0
                if alike and section_errors(frame[None], self.frames[target])[0] < 1e-2:
                    edges.append(edge)
                    at = target
                    break
            else:
                return None
        if at != graph.goal or len(edges) > self.rules.max_bends + graph.inline:
            return None
        cost = route.cost(self.rules.cost_per_mm)
        return Solution(cost, np.array(edges, dtype=np.int64), self.scene.local(route.corners))

    def port_ray(self, side: int) -> tuple[Array, Array, int]:
        """Return the point, frame (as rows) and zone in which a port's straight leaves it."""
        frame = self.graph.start if side == AT_START else self.graph.goal
        axes = self.frames[frame].T * (1 if side == AT_START else -1)
        point = self.stops[0 if side == AT_START else -1]
        return point, np.ascontiguousarray(axes), int(self.graph.zones[frame])

    def port_free_length(self, side: int) -> tuple[float, str]:
        """Return how far a port's straight can run, and the name of what stops it."""
        point, axes, zone = self.port_ray(side)
        broad, narrow = self.connection.gauges[-(side == AT_END)].outer
        section = vector((narrow / 2, broad / 2, self.rules.clearance))
        length, piece = cast(self.obstacles, vector(point), axes, section, 1e7, zone, side)
        name = self.members[self.obstacles.spans[piece, OWNER]].body.name if piece >= 0 else ""
        port = self.connection.start if side == AT_START else self.connection.end
        return min((length, name), (self.query.port_reach[side == AT_END], port.component or ""))

    def _foreign(self, guides: Sequence[Guide]) -> list[Guide]:
        return [g for g in (*self.scene.problem.guides, *guides) if g.name != self.connection.name]

    def _port_reach(self, side: int) -> float:
        """A port's straight may come close to its own unit, but not run through it."""
        point, axes, _ = self.port_ray(side)
        scene, start = self.scene, point + axes[2] * _PORT_FACE
        port = self.connection.start if side == AT_START else self.connection.end
        units = (index for index in self._near if port.is_on(scene.problem.components[index].name))
        bodies = [scene.component_along(index, start, axes[2]) for index in units]
        bodies += [wall for wall in scene.surfaces if port.is_on(wall.name)]
        own = [
            TaggedBody(replace(body, margin=0.0))
            for body in bodies
            if len(body.spans) and _reaches(body.extent, start, axes[2])
        ]
        if not own:
            return math.inf
        line = np.array([start, start + axes[2] * 1e7])
        obstacles = pack(own, grown(np.concatenate([line.min(axis=0), line.max(axis=0)]), 1.0))
        length, piece = cast(obstacles, vector(start), axes, (0.0, 0.0, 0.01), 1e7, ALL_ZONES, 0)
        return length + _PORT_FACE if piece >= 0 else math.inf

    @cached_property
    def loaded(self) -> Array:
        """This box is wide enough for the solid of any centreline that stays in `extent`."""
        connection, reach = self.connection, 2 * self.rules.clearance
        flanges = (g.flange.size for g in connection.gauges if g.flange and connection.inline)
        reach += max([connection.reach, *(math.hypot(*size) / 2 for size in flanges)])
        # In round figures, so that a small move of a port or a waypoint loads the same region.
        extent = grown(self.extent, reach + 1) / _ROUND
        return np.append(np.floor(extent[:3]), np.ceil(extent[3:])) * _ROUND

    def _zones(self) -> tuple[Array, list[tuple[int, ...]]]:
        walls = len(self.scene.problem.walls)
        if walls <= 1:
            return np.zeros(len(self.frames), np.int64), [(0,)] * walls
        return zones_of(self.connection_graph)

    def _query(self, extent: Array, port_reach: tuple[float, float]) -> RouteQuery:
        connection, rules, turn = self.connection, self.rules, self.scene.frame
        boxes = np.vstack(
            [
                *(connection.start.frame.T @ turn, connection.start.tolerance),
                *(goal_frame(connection).T @ turn, connection.end.tolerance),
                *(turn, extent[:3], extent[3:]),
                stage_rows(connection, self.scene.problem),
            ]
        )
        least_cos = math.cos(math.radians(rules.angle_tolerance + 1e-4))
        waypoints = np.zeros(len(connection.waypoints), WAYPOINT)
        for k, waypoint in enumerate(connection.waypoints):
            waypoints[k]["point"], waypoints[k]["tolerance"] = self.stops[k + 1], waypoint.tolerance
            if waypoint.direction is not None:
                waypoints[k]["heading"] = unit(waypoint.direction) @ turn / least_cos
        pins = [self._pins.get(k, math.nan) for k in range(max(self._pins, default=-1) + 1)]
        shortest, longest = connection.length_range
        return RouteQuery(
            vector(self.stops[0]),
            vector(self.stops[-1]),
            boxes,
            waypoints,
            np.array(pins, dtype=float),
            vector((connection.gauge.outer[1] / 2, connection.gauge.outer[0] / 2, rules.clearance)),
            port_reach,
            (float(shortest), float(longest)),
            own_gap(connection.gauge, self.scene.problem),
            float(rules.min_straight),
            max(float(rules.cost_per_mm), 1e-9),
            int(rules.max_bends) + self.graph.inline,
            3 * any(connection.start.tolerance),
        )


def _reaches(extent: Array, point: Array, direction: Array) -> bool:
    """Return whether a ray meets a box."""
    steps = (extent.reshape(2, 3) - point) / (direction + 1e-30)
    return bool(max(steps.min(axis=0).max(), 0) <= steps.max(axis=0).min() + 1e-6)
