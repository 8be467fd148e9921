"""Copies of a problem to which its reference costs still apply."""

from __future__ import annotations

from dataclasses import replace
from typing import TypeVar

import numpy as np

from WaveguideRouter.model.frames import Array, Pose, Vector, frame_of, vector
from WaveguideRouter.model.problem import Component, Connection, Problem, Wall, Waypoint

AnyPose = TypeVar("AnyPose", bound=Pose)


def turned(problem: Problem, seed: int) -> Problem:
    """The whole problem turned at random, and shifted by up to 5 m along each axis."""
    random = np.random.default_rng(seed)
    turn = frame_of(random.normal(size=3), random.normal(size=3))
    return moved(problem, turn, random.uniform(-5000, 5000, 3))


def moved(problem: Problem, turn: Array, shift: Array) -> Problem:
    """The whole problem under a rigid motion. A waypoint's cube stays axis-aligned."""

    def at(point: Vector) -> Vector:
        return vector(turn @ point + shift)

    def along(direction: Vector) -> Vector:
        return vector(turn @ direction)

    def pose(old: AnyPose) -> AnyPose:
        return replace(
            old, point=at(old.point), direction=along(old.direction), broad=along(old.broad)
        )

    def waypoint(old: Waypoint) -> Waypoint:
        return replace(old, point=at(old.point), direction=old.direction and along(old.direction))

    def connection(old: Connection) -> Connection:
        waypoints = tuple(map(waypoint, old.waypoints))
        return replace(old, start=pose(old.start), end=pose(old.end), waypoints=waypoints)

    def wall(old: Wall) -> Wall:
        outline, *holes = (tuple(map(at, ring)) for ring in (old.outline, *old.holes))
        return replace(old, outline=outline, normal=along(old.normal), holes=tuple(holes))

    def shapes(old: tuple[Component, ...]) -> tuple[Component, ...]:
        return tuple(replace(shape, vertices=shape.vertices @ turn.T + shift) for shape in old)

    return replace(
        problem,
        connections=tuple(map(connection, problem.connections)),
        walls=tuple(map(wall, problem.walls)),
        components=shapes(problem.components),
        cells=shapes(problem.cells),
        cell_cuts=shapes(problem.cell_cuts),
        movables=tuple(
            replace(old, zone=tuple(map(at, old.zone)), insert=old.insert and at(old.insert))
            for old in problem.movables
        ),
        guides=tuple(
            replace(guide, route=replace(guide.route, start=pose(guide.route.start)))
            for guide in problem.guides
        ),
    )


def tenfold(problem: Problem) -> Problem:
    """The same connections on a wall of five by two copies of the one rectangular wall.

    Every copy carries the same components; the connections stay on a middle one.
    """
    (wall,) = problem.walls
    origin, right, _, up = np.array(wall.outline)
    right, up = right - origin, up - origin
    copies = [
        replace(old, name=f"{old.name} ({i}, {j})", vertices=old.vertices + i * right + j * up)
        for i in range(-2, 3)
        for j in range(2)
        if i or j
        for old in problem.components
    ]
    corners = ((-2, 0), (3, 0), (3, 2), (-2, 2))
    outline = tuple(vector(origin + i * right + j * up) for i, j in corners)
    return replace(
        problem,
        walls=(replace(wall, outline=outline),),
        components=(*problem.components, *copies),
    )
