"""What one connection asks for, in scene coordinates and packed for compiled loops."""

from __future__ import annotations

from typing import NamedTuple

from WaveguideRouter.model.frames import Array, Vector
from WaveguideRouter.space.records import VECTOR, record_type

# Rows of `RouteQuery.boxes`: three axes and then the half-sizes, for the start and for the end;
# then the axes of the waypoints' cubes; then the lowest and highest corner allowed; then the
# stages, as `stages.py` lays them out.
START_BOX, END_BOX, CUBE_AXES, LOWEST, HIGHEST, STAGES = 0, 4, 8, 11, 12, 13
# A direction d is allowed if `heading @ d >= 1`. The heading is zero where any direction will do.
WAYPOINT = record_type(point=VECTOR, tolerance=float, heading=VECTOR)


class RouteQuery(NamedTuple):
    start: Vector
    end: Vector
    boxes: Array
    waypoints: Array  # of WAYPOINT
    pins: Array  # per straight, its set length or NaN; may be empty
    section: Vector  # at the start: half the narrow side, half the broad side, the clearance
    port_reach: tuple[float, float]  # how far each port's straight can run before its own unit
    true_length: tuple[float, float]  # shortest and longest
    own_gap: tuple[float, float]  # between its own pieces, if they are so far apart along it
    min_straight: float
    cost_per_mm: float
    max_bends: int  # with the in-line pieces
    start_freedoms: int  # 3 if the start may float in its box, else 0
