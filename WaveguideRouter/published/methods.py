"""The published methods by name, and which settings go together. Cheap to import."""

from __future__ import annotations

import math

from WaveguideRouter.model.control import Options
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.problem import Connection, Problem
from WaveguideRouter.rf.limits import return_loss_limit

SEARCHES = ("astar", "weighted-astar", "greedy", "beam", "hill-climb", "lss-lrta")
METHODS = ("auto", "milp", *SEARCHES)
FREE_HEURISTICS = ("lazy", "attracted")
CELL_HEURISTICS = ("crow", "trail-length", "trail-cost")
HEURISTICS = FREE_HEURISTICS + CELL_HEURISTICS


def validate(options: Options, problem: Problem) -> None:
    """Raises InputError, with the reason, for settings that make no sense for the problem."""
    _validate_settings(options)
    if options.method == "auto":
        return
    heuristic = options.heuristic
    if heuristic in FREE_HEURISTICS and is_confined(problem):
        raise InputError(
            f"heuristic '{heuristic}' is for free space, but this problem has walls or cells; "
            f"use {_listed(CELL_HEURISTICS)}"
        )
    if heuristic in CELL_HEURISTICS and not (
        is_confined(problem) or problem.components or problem.guides
    ):
        raise InputError(
            f"heuristic '{heuristic}' needs cells, but this problem is in free space; "
            f"use {_listed(FREE_HEURISTICS)}"
        )
    if problem.rules.custom_bends:
        raise InputError(f"method '{options.method}' cannot make custom bends; use 'auto'")
    for connection in problem.connections:
        if lacking := _lacking(connection, problem):
            raise InputError(
                f"connection {connection.name} has {lacking}, which method '{options.method}' "
                "cannot follow; use 'auto'"
            )


def is_confined(problem: Problem) -> bool:
    return bool(problem.walls or problem.cells or problem.cell_cuts)


def default_heuristic(method: str, in_cells: bool) -> str:
    """Strategies that commit early need a tip that is drawn towards the end."""
    if in_cells:
        return "trail-cost"
    return "attracted" if method in ("greedy", "hill-climb", "lss-lrta") else "lazy"


def default_weight(heuristic: str) -> float:
    """Return the best published settings."""
    return {"lazy": 1.5, "attracted": 3.0}.get(heuristic, 2.0)


def default_beam_width(heuristic: str) -> int:
    return 500 if heuristic == "lazy" else 100


def _validate_settings(options: Options) -> None:
    method, heuristic, weight = options.method, options.heuristic, options.weight
    if method not in METHODS:
        raise InputError(f"unknown method '{method}'; use {_listed(METHODS)}")
    if heuristic is not None and heuristic not in HEURISTICS:
        raise InputError(f"unknown heuristic '{heuristic}'; use {_listed(HEURISTICS)}")
    if heuristic is not None and method not in SEARCHES:
        raise InputError(f"method '{method}' takes no heuristic; only {_listed(SEARCHES)} does")
    if weight is not None and method != "weighted-astar":
        raise InputError(f"method '{method}' takes no weight; only 'weighted-astar' does")
    if weight is not None and not 1 <= weight < math.inf:
        raise InputError(f"the weight must be a number of 1 or more, not {weight:g}")
    if options.beam_width is not None and method != "beam":
        raise InputError(f"method '{method}' takes no beam width; only 'beam' does")
    for name, value in (
        ("beam width", options.beam_width),
        ("time limit", options.time_limit),
        ("memory limit", options.memory_limit),
    ):
        if value is not None and not value > 0:
            raise InputError(f"the {name} must be more than 0, not {value:g}")


def _lacking(connection: Connection, problem: Problem) -> str | None:
    if connection.waypoints:
        return "waypoints"
    if connection.length is not None or connection.group is not None:
        return "a length to match"
    if return_loss_limit(connection, problem.loss):
        return "a limit on its return loss"
    if connection.has_bought_pieces:
        return "in-line parts, a taper or stock bends"
    return None


def _listed(names: tuple[str, ...]) -> str:
    return ", ".join(f"'{name}'" for name in names[:-1]) + f" or '{names[-1]}'"
