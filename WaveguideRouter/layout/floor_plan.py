"""A region packed for the compiled loops: boxes, ports and connections in the frame of its wall."""

from __future__ import annotations

from typing import NamedTuple

from WaveguideRouter.layout.cones import SEGMENTS
from WaveguideRouter.model.frames import Array
from WaveguideRouter.space.records import INT, VECTOR, record_type

FIXED = -1  # as the owner of what no unit of the region carries
# `boxes` and `edges` are its ranges in the arrays of those names. Its first turn is none.
UNIT = record_type(
    turns=INT, may_shift_unturned=INT, boxes=(INT, 2), edges=(INT, 2), grid=float, pivot=VECTOR,
    low=VECTOR, high=VECTOR,
)  # fmt: skip
# A *room* is what the flange and the drivers of a `port` need, or what its first bend needs. Two
# boxes keep the smaller of their gaps. `has_moved` is for those of other regions, whose ports count
# as -1.
BOX = record_type(owner=INT, room=INT, gap=float, has_moved=INT, is_unit=INT, port=INT)
NO_ROOM, FLANGE_ROOM, BEND_ROOM = range(3)
# `via` is its first and its last waypoint, and `top` how high it may run.
LINK = record_type(
    kind=INT, rate=float, radius=float, detour=float, shortest=float, longest=float, top=float,
    has_waypoints=INT, via=(float, (2, 3)),
)  # fmt: skip
# The ranges of the boxes of two units, and the gap that they must keep.
DISTANCE = record_type(first=(INT, 2), second=(INT, 2), least=float, most=float)
# `blockers` has a bit for each unit that made it dearer, and `box` holds its corners.
ESTIMATE = record_type(
    cost=float, rank=INT, blockers=INT, count=INT, box=(float, 6),
    corners=(float, (SEGMENTS + 1, 3)),
)  # fmt: skip
TURN, X, Y = range(3)  # the columns of `State.places`
NO_ROUTE = 1e6


class FloorPlan(NamedTuple):
    units: Array  # of UNIT
    edges: Array  # (n, 4): the two ends of each edge of a zone
    boxes: Array  # of BOX
    shapes: Array  # (boxes, turns, 6): before any shift
    distances: Array  # of DISTANCE
    owners: Array  # of each port
    points: Array  # (ports, turns, 3): before any shift
    poses: Array  # (ports, turns): ports of one pose have the same frame and height
    axes: Array  # (3 * poses, 3): x, y and z of each
    links: Array  # of LINK, one for each connection
    ranges: Array  # (kinds of link, poses, poses, 2): of the cones; -1 if no bends make the angle
    cones: Array
    swaps: Array  # (ends, 4): a link, its side, and the range of the rows of its group
    grid_axis: tuple[float, float]
    cover_cost: float
    shares_room: bool = False  # whether the rooms of any two ports may overlap


class State(NamedTuple):
    places: Array  # (units, 3)
    ports: Array  # (links, 2). As given, link k has the ports 2k and 2k + 1.
    boxes: Array  # (boxes, 6): where they are
    estimates: Array  # of ESTIMATE
