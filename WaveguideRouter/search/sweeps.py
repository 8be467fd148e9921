"""Sweeps: one run of the beam from either port, and its arrivals as plans."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from WaveguideRouter.model.control import slices
from WaveguideRouter.model.frames import Array
from WaveguideRouter.search.bands import (
    AIM,
    ARRIVAL_SIZE,
    EDGE,
    ESTIMATE,
    FIRST_EDGE,
    FRAME,
    FROM_NODE,
    LEG,
    NODE_SIZE,
    ORIGIN,
    PARENT,
    RUN,
    TAIL_EDGES,
    TAIL_RUNS,
    Beam,
    Tuning,
)
from WaveguideRouter.search.beam import grow
from WaveguideRouter.search.course import Course
from WaveguideRouter.search.fitting import Plans
from WaveguideRouter.search.network import TARGET, Network, backwards, facets
from WaveguideRouter.search.task import HEADING, HIGHEST, LOWEST, Task
from WaveguideRouter.space.region import AT_END, AT_START, Member, pack
from WaveguideRouter.space.trails import STEPS, Grid, Trails

# Bands past the end of the trail, for the turns that line a route up with its port.
_LAST_TURNS = 10
_MAX_NODES = 1_000_000
_FIRST_SLICE = 16  # nodes


@dataclass(frozen=True)
class Sweep:
    width: int
    step: float  # in broad sides of the gauge
    backwards: bool = False
    grid: int = 20_000  # points
    spread: float = 0.7  # in steps
    caution: float = 1.0
    thrift: float = 0.0  # a bend counts as this share of the trail, besides its cost
    plans: int = 6


class Sweeper:
    def __init__(self, course: Course) -> None:
        self._course = course
        self._grids: dict[int, Grid] = {}
        self._trails: dict[tuple[int, bool], tuple[Trails, float]] = {}
        self.farthest: Array | None = None  # the corner nearest the end, of the last forward sweep

    def connected(self, grid: int) -> bool:
        """Does a grid of so many points see a way between the ports?"""
        return self._trails_for(grid, False)[1] < math.inf

    def run(self, sweep: Sweep, cutoff: float, stopped: Callable[[], bool]) -> Plans:
        course, broad = self._course, self._course.connection.gauge.outer[0]
        network, task = self._reversed if sweep.backwards else (course.network, self._task)
        trails, trail = self._trails_for(sweep.grid, sweep.backwards)
        if trail == math.inf:
            trails, trail = self._trails_for(0, sweep.backwards)
        trail = min(trail, 1e6)
        # A long way across open space needs no fine steps.
        step = sweep.step * max(broad, trails.spacing * (sweep.grid / 40_000) ** (1 / 3))
        start, end = (AT_END, AT_START) if sweep.backwards else (AT_START, AT_END)
        give = math.hypot(*course.connection.start.tolerance, *course.connection.end.tolerance)
        tuning = Tuning(
            step, 1.25 * step, trail, sweep.spread * step, sweep.caution,
            sweep.thrift * trail * task.cost_per_mm,
            cutoff + task.cost_per_mm * step, course.run_from(end)[0], give, start,
        )  # fmt: skip
        stops = len(task.waypoints)
        bands = (int(trail / tuning.band) + _LAST_TURNS + 4 * stops) * (2 if stops else 1)
        beam = _empty_beam(bands, min(sweep.width, _MAX_NODES // bands), network, task)
        band = index = 0
        for size in slices(_FIRST_SLICE, stopped):
            band, index = grow(
                network, task, course.obstacles, trails, beam, tuning, band, index, size
            )
            if band == bands:
                break
        if not sweep.backwards:
            self._note_farthest(beam, trails)
        return self._plans(beam, network, task, sweep)

    def _note_farthest(self, beam: Beam, trails: Trails) -> None:
        nodes = beam.nodes[beam.heaps[beam.counts > 0, 0]]
        nodes = nodes[nodes[:, LEG] == nodes[:, LEG].max()]
        target = self._course.stops[int(nodes[0, LEG]) + 1]
        self.farthest = nodes[np.argmin(np.linalg.norm(nodes[:, :3] - target, axis=1)), :3]

    def _plans(self, beam: Beam, network: Network, task: Task, sweep: Sweep) -> Plans:
        # A near miss may have no room to close, so the best exact hits are always among them.
        halves = beam.arrivals[::2], beam.arrivals[1::2]
        arrivals = np.vstack(
            [half[np.argsort(half[:, ESTIMATE])[: sweep.plans]] for half in halves]
        )
        arrivals = arrivals[np.argsort(arrivals[:, ESTIMATE], kind="stable")]
        traced = [_trace(beam.nodes, network, task, a) for a in arrivals if a[ESTIMATE] < np.inf]
        if sweep.backwards:
            forward = backwards(self._course.chart.links)[1]
            traced = [(forward[edges[::-1]], ends[::-1]) for edges, ends in traced]
        return Plans.hinted(traced)

    @cached_property
    def _task(self) -> Task:
        """Rays need an end even in open space."""
        boxes = self._course.task.boxes.copy()
        boxes[[LOWEST, HIGHEST]] = self._course.extent.reshape(2, 3)
        return self._course.task._replace(boxes=boxes)

    @cached_property
    def _reversed(self) -> tuple[Network, Task]:
        course, task, network = self._course, self._task, self._course.network
        axes = network.axes * np.tile([-1.0, 1.0, -1.0], len(network.zones))[:, None]
        links = backwards(course.chart.links)[0]
        waypoints = task.waypoints[::-1].copy()
        waypoints[:, HEADING:] *= -1
        return (
            links.placed(axes, network.zones, network.goal, network.start, course.rules),
            task._replace(
                start=task.end, end=task.start, waypoints=waypoints, exits=task.exits[::-1]
            ),
        )

    def _trails_for(self, points: int, backwards: bool) -> tuple[Trails, float]:
        """With no points asked for, as the crow flies."""
        if (points, backwards) not in self._trails:
            course, grid = self._course, self._grid(points)
            stops = course.stops.copy()
            for at, side in ((0, AT_START), (-1, AT_END)):
                out = min(course.run_from(side)[0], grid.spacing + course.task.section[2])
                stops[at] += course.port_ray(side)[1][2] * out
            stops = stops[::-1] if backwards else stops
            to_start = STEPS @ course.frames[0] * (-1 if not backwards else 1)
            step_lengths = (to_start @ facets(course.chart).T).max(axis=1)
            trails = grid.trails(list(stops[1:]), step_lengths)
            self._trails[points, backwards] = trails, grid.length_from(trails.lengths[0], stops[0])
        return self._trails[points, backwards]

    def _grid(self, points: int) -> Grid:
        if points not in self._grids:
            course, section = self._course, self._course.task.section
            if not points:
                self._grids[points] = Grid.over(course.extent, None, 8000)
                return self._grids[points]
            rooms = course.scene.rooms
            grid = Grid.over(
                course.extent,
                pack([Member(rooms)], course.extent) if len(rooms.spans) else None,
                points,
            )
            # Hopeful, so that a gap which a flat guide just fits stays open.
            growth = max(section[0] + section[2] - 0.5 * grid.spacing, 0.0)
            self._grids[points] = grid.without(course.obstacles, growth)
        return self._grids[points]


def _empty_beam(bands: int, width: int, network: Network, task: Task) -> Beam:
    beam = Beam(
        np.empty((bands * width, NODE_SIZE)),
        np.empty(bands * width),
        np.zeros((bands, width), np.int64),
        np.zeros(bands, np.int64),
        np.zeros(4 * bands * width + 1, np.int64),
        np.full((2 * 251, ARRIVAL_SIZE), np.inf),
    )
    port = beam.nodes[0]
    port[:], beam.counts[0] = 0, 1
    port[:3], port[FRAME], port[[EDGE, AIM]] = task.start, network.start, -1
    return beam


def _trace(nodes: Array, network: Network, task: Task, arrival: Array) -> tuple[Array, Array]:
    """The edges of an arrival, and the two ends of each segment. They need not quite join."""

    def direction(edge: float) -> Array:
        frame = network.start if edge < 0 else network.edges[int(edge), TARGET]
        return np.asarray(network.axes[3 * frame + 2])

    first, second = arrival[TAIL_EDGES : TAIL_EDGES + 2]
    run, between, lead = arrival[TAIL_RUNS : TAIL_RUNS + 3]
    origin = arrival[ORIGIN : ORIGIN + 3]
    corner = origin + direction(arrival[FIRST_EDGE]) * run
    edges, ends = [arrival[FIRST_EDGE], first], [origin, corner]
    if second >= 0:
        edges.append(second)
        ends += [corner, corner + direction(first) * between]
    ends += [task.end - direction(edges[-1]) * lead, np.array(task.end)]
    node = int(arrival[FROM_NODE])
    while node > 0:
        edges.insert(0, nodes[node, EDGE])
        ends[:0] = [nodes[node, :3] - direction(edges[0]) * nodes[node, RUN], ends[0]]
        node = int(nodes[node, PARENT])
    return np.array(edges[1:], dtype=np.int64), np.array(ends)
