"""The library's calls for files and gauges. With those of `pipeline`, they need no FreeCAD."""

from __future__ import annotations

from WaveguideRouter.files.catalogue import builtin_gauges
from WaveguideRouter.files.disk import PathLike
from WaveguideRouter.files.gauge_names import find_gauge
from WaveguideRouter.files.problem import read_problem, write_problem
from WaveguideRouter.files.result import read_result, write_result
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.gauge import Gauge
from WaveguideRouter.model.problem import Problem
from WaveguideRouter.model.result import Result
from WaveguideRouter.model.validation import validated


def load_problem(path: PathLike) -> Problem:
    """Read a problem file, with the meshes that it names.

    Args:
        path: The file. If it cannot be used, InputError names the cause and the place.
    """
    return read_problem(path)


def save_problem(problem: Problem, path: PathLike) -> None:
    """Write a problem file. Its meshes become files beside it.

    Args:
        problem: The problem to write.
        path: The file, which is replaced if it exists.
    """
    write_problem(validated(problem), path)


def load_result(path: PathLike, problem: Problem) -> Result:
    """Read a result file. A route that breaks a rule is read all the same.

    Args:
        path: The file.
        problem: The problem that it is for, which gives each route its gauge.
    """
    return read_result(path, validated(problem))


def save_result(result: Result, path: PathLike) -> None:
    """Write a result file.

    Args:
        result: What `solve` or `load_result` returned.
        path: The file, which is replaced if it exists.
    """
    if not isinstance(result, Result):
        raise InputError(f"the result must be a Result, not {type(result).__name__}")
    write_result(result.outcomes, path, result.hardware, result.independent)


def gauge(name: str) -> Gauge:
    """A built-in gauge, with its bends and its flange.

    Args:
        name: Its WR, R or WG name, such as "WR75".
    """
    gauges = builtin_gauges()
    if (found := find_gauge(str(name), gauges)) is None:
        raise InputError(f"there is no built-in gauge {name}; there are {', '.join(gauges)}")
    return gauges[found]
