"""Explains a failure that walls cause: which ones, what is wrong, and what to do about it."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import ArrayLike

from WaveguideRouter.check.route_rules import attachable
from WaveguideRouter.check.walls import Cause, Layers, Miss, wall_geometry
from WaveguideRouter.model.frames import Array, vector
from WaveguideRouter.model.problem import Problem, Wall
from WaveguideRouter.model.route import Outcome, Route
from WaveguideRouter.space.scene import Scene

_DEEPER = 3000.0  # mm: enough to pass over anything in a payload
_REMEDIES = {
    Cause.OUTLINE: "add a wall there, or extend {wall}",
    Cause.BEHIND: "add a wall on that side of {wall}",
    Cause.ASKEW: "turn the unit square to {wall}, or add a wall that is square to the unit",
    Cause.DEPTH: "raise the depth of {wall}",
}
_RELAXED: WeakKeyDictionary[Scene, tuple[Scene, Scene]] = WeakKeyDictionary()


def misses_at(problem: Problem, point: ArrayLike, frame: Array | None = None) -> list[Miss]:
    """Return why the nearest walls cannot hold a point, or a straight there in this frame."""
    layers, usable = Layers(problem.walls), np.ones(len(problem.walls), bool)
    if frame is not None:
        usable = attachable(frame[None], layers.normals, problem.rules)[0]
    return layers.misses(np.asarray(point, float), usable)


def described(misses: Sequence[Miss]) -> str:
    """Say what is wrong, in words that follow "it is", and then what to do."""
    remedy = _REMEDIES[misses[0].cause].format(wall=misses[0].wall.name)
    return f"{', and '.join(map(str, misses))}; {remedy}"


def names_of(misses: Sequence[Miss]) -> tuple[str, ...]:
    return tuple(miss.wall.name for miss in misses)


def explained(failure: Outcome, scene: Scene, route_in: Callable[[Scene], Route | None]) -> Outcome:
    """Route with deeper layers, and then with no walls, and see where that route strays."""
    problem = scene.problem
    if not problem.walls:
        return failure
    if scene not in _RELAXED:
        deeper = tuple(replace(wall, depth=wall.depth + _DEEPER) for wall in problem.walls)
        _RELAXED[scene] = Scene(replace(problem, walls=deeper)), Scene(replace(problem, walls=()))
    deep, bare = _RELAXED[scene]
    if (route := route_in(deep)) and (depths := _depths_needed(problem, route)):
        changes = ", and ".join(
            f"the depth of {wall.name} from {wall.depth:g} to {depth:g} mm"
            for wall, depth in depths.items()
        )
        text = f"there is a route if you raise {changes}"
        return _blamed(failure, text, [wall.name for wall in depths], _strays(problem, route)[0][0])
    if (route := route_in(bare)) and (strays := _strays(problem, route)):
        point, misses = min(strays, key=lambda stray: stray[1][0].cause.value)
        text = "a route that ignores the walls passes ({:.0f}, {:.0f}, {:.0f})".format(*point)
        return _blamed(failure, f"{text}, where it is {described(misses)}", names_of(misses), point)
    return failure


def _strays(problem: Problem, route: Route) -> list[tuple[Array, list[Miss]]]:
    layers = Layers(problem.walls)
    usable = attachable(route.frames, layers.normals, problem.rules)
    return [(at, layers.misses(at, usable[k])) for k, at in layers.strays(route.corners, usable)]


def _depths_needed(problem: Problem, route: Route) -> dict[Wall, float]:
    """Return the depths that walls need for this route, or none if depth alone will not do."""
    walls, corners = list(problem.walls), route.corners
    usable = attachable(route.frames, Layers(walls).normals, problem.rules)
    while strays := Layers(walls).strays(corners, usable):
        segment, point = strays[0]
        below = []
        for k in np.flatnonzero(usable[segment]):
            aside, height = wall_geometry(walls[k]).locate(point)
            if aside < 1e-2 and height > walls[k].depth:
                below.append((height - walls[k].depth, k))
        if not below:
            return {}
        k = min(below)[1]
        highest = max(
            wall_geometry(walls[k]).locate(end)[1] for end in corners[segment : segment + 2]
        )
        walls[k] = replace(walls[k], depth=float(math.ceil(highest)))
    return {old: new.depth for old, new in zip(problem.walls, walls, strict=True) if new is not old}


def _blamed(failure: Outcome, text: str, walls: Sequence[str], point: Array) -> Outcome:
    return replace(
        failure,
        reason=f"{failure.reason}; {text}",
        blocked_at=vector(point),
        blocked_by=tuple(dict.fromkeys((*failure.blocked_by, *walls))),
    )
