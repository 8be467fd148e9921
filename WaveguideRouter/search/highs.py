"""Solves LPs and MILPs with HiGHS: through highspy, or through scipy where that is missing."""

from __future__ import annotations

import threading
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from WaveguideRouter.model.frames import Array

try:
    import highspy
except ImportError:
    highspy = None  # type: ignore[assignment]

_thread = threading.local()
_NONE = np.empty(0, dtype=np.int32)


def solve_lp(
    costs: Array, rows: Array, row_low: Array, row_high: Array, low: Array, high: Array
) -> Array | None:
    """Minimise `costs @ x` with `rows @ x` and x within their bounds, or else return None."""
    if highspy is None:
        from scipy.optimize import Bounds, LinearConstraint, milp

        found = milp(
            costs, constraints=LinearConstraint(rows, row_low, row_high), bounds=Bounds(low, high)
        )
        return found.x if found.status == 0 else None
    highs = _highs()
    highs.clearModel()
    _extend(highs, costs, low, high, rows, row_low, row_high)
    highs.run()
    if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return None
    return np.array(highs.getSolution().col_value)


def _highs() -> Any:
    """Keep one instance per thread, as making one costs more than solving our LPs does."""
    if not hasattr(_thread, "highs"):
        _thread.highs = _quiet(presolve="off")
    return _thread.highs


def _quiet(**options: object) -> Any:
    highs: Any = highspy.Highs()
    for option, value in {"output_flag": False, "threads": 1, **options}.items():
        highs.setOptionValue(option, value)
    return highs


def _extend(
    highs: Any, costs: Array, low: Array, high: Array, rows: Array, row_low: Array, row_high: Array
) -> None:
    highs.addCols(len(costs), costs, low, high, 0, _NONE, _NONE, np.empty(0))
    row, column = np.nonzero(np.abs(rows) > 1e-9)
    starts = np.searchsorted(row, np.arange(len(rows))).astype(np.int32)
    highs.addRows(
        len(rows), row_low, row_high, len(row), starts, column.astype(np.int32), rows[row, column]
    )


class Stage:
    """Some columns and rows added to the LP of a parent stage."""

    __slots__ = ("basis", "parent")

    def __init__(self, parent: Stage | None) -> None:
        self.parent = parent
        self.basis: Any = None

    def columns(self) -> tuple[Array, Array, Array]:
        """Return the costs and the two bounds of the new columns."""
        raise NotImplementedError

    def rows(self) -> tuple[Array, Array, Array]:
        """Return the new rows, over all columns so far, and their two bounds."""
        raise NotImplementedError

    def lineage(self) -> list[Stage]:
        stages = [self]
        while (parent := stages[-1].parent) is not None:
            stages.append(parent)
        return stages[::-1]


class StagedSolver:
    """Solves the LPs of a tree of stages, each warm-started from an ancestor's basis."""

    def __init__(self) -> None:
        self._highs = None if highspy is None else _quiet(presolve="off")
        self._loaded: list[tuple[Stage, int, int]] = []  # with the rows and columns before it

    def solve(self, stage: Stage) -> Array | None:
        stages = stage.lineage()
        if self._highs is None:
            return _solve_afresh(stages)
        warm = len(stages) - 1
        while warm and stages[warm - 1].basis is None:
            warm -= 1
        self._keep_only(stages[:warm])
        for depth in range(len(self._loaded), len(stages) + 1):
            if warm and depth == warm:
                self._highs.setBasis(stages[warm - 1].basis)
            if depth < len(stages):
                self._load(stages[depth])
        self._highs.run()
        if self._highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return None
        stage.basis = self._highs.getBasis()
        return np.array(self._highs.getSolution().col_value)

    def _keep_only(self, stages: list[Stage]) -> None:
        highs: Any = self._highs
        shared = min(len(stages), len(self._loaded))
        while shared and self._loaded[shared - 1][0] is not stages[shared - 1]:
            shared -= 1
        if shared < len(self._loaded):
            rows = np.arange(self._loaded[shared][1], highs.getNumRow(), dtype=np.int32)
            columns = np.arange(self._loaded[shared][2], highs.getNumCol(), dtype=np.int32)
            highs.deleteRows(len(rows), rows)
            highs.deleteCols(len(columns), columns)
            del self._loaded[shared:]

    def _load(self, stage: Stage) -> None:
        highs: Any = self._highs
        self._loaded.append((stage, highs.getNumRow(), highs.getNumCol()))
        _extend(highs, *stage.columns(), *stage.rows())


def _solve_afresh(stages: list[Stage]) -> Array | None:
    costs, low, high = map(np.concatenate, zip(*(stage.columns() for stage in stages), strict=True))
    blocks, row_low, row_high = zip(*(stage.rows() for stage in stages), strict=True)
    rows = np.vstack([np.pad(rows, ((0, 0), (0, len(costs) - rows.shape[1]))) for rows in blocks])
    return solve_lp(costs, rows, np.concatenate(row_low), np.concatenate(row_high), low, high)


class Milp(NamedTuple):
    costs: Array
    low: Array
    high: Array
    integral: Array
    rows: Any  # a scipy CSR array
    row_low: Array
    row_high: Array


class MilpResult(NamedTuple):
    solution: Array | None
    bound: float  # infinite if there is no solution at all
    closed: bool  # False if it was stopped first


def solve_milp(
    milp: Milp,
    seconds: float,
    on_solution: Callable[[Array], None],
    should_stop: Callable[[int], bool],
) -> MilpResult:
    """`should_stop` is told the nodes searched so far. Through scipy, only the time limit acts.

    `on_solution` hears of each better solution on the way, but only from highspy 1.11 on.
    """
    # HiGHS takes 32-bit indices. scipy 1.11 to 1.14 makes wider ones, and then refuses them.
    rows = milp.rows.copy()
    rows.indptr, rows.indices = rows.indptr.astype(np.int32), rows.indices.astype(np.int32)
    if highspy is None:
        return _milp_by_scipy(milp._replace(rows=rows), seconds)
    highs = _quiet(time_limit=seconds, mip_rel_gap=0.0, mip_abs_gap=1e-5)
    highs.addCols(len(milp.costs), milp.costs, milp.low, milp.high, 0, _NONE, _NONE, np.empty(0))
    highs.addRows(
        rows.shape[0], milp.row_low, milp.row_high, rows.nnz, rows.indptr, rows.indices, rows.data
    )
    integral = np.flatnonzero(milp.integral).astype(np.int32)
    highs.changeColsIntegrality(len(integral), integral, np.ones(len(integral), dtype=np.uint8))

    def interrupt(event: Any) -> None:
        event.data_in.user_interrupt = should_stop(event.data_out.mip_node_count)

    highs.cbMipInterrupt.subscribe(interrupt)
    if (highs.versionMajor(), highs.versionMinor()) >= (1, 11):  # older ones pass a bare pointer
        highs.cbMipImprovingSolution.subscribe(
            lambda event: on_solution(np.array(event.data_out.mip_solution))
        )
    highs.run()
    status, solution = highs.getModelStatus(), highs.getSolution()
    if status == highspy.HighsModelStatus.kInfeasible:
        return MilpResult(None, np.inf, True)
    values = np.array(solution.col_value) if solution.value_valid else None
    closed = status == highspy.HighsModelStatus.kOptimal
    bound = highs.getInfo().mip_dual_bound
    return MilpResult(values, bound if np.isfinite(bound) else -np.inf, closed)


def _milp_by_scipy(milp: Milp, seconds: float) -> MilpResult:
    from scipy import optimize

    found = optimize.milp(
        milp.costs,
        integrality=milp.integral,
        bounds=optimize.Bounds(milp.low, milp.high),
        constraints=optimize.LinearConstraint(milp.rows, milp.row_low, milp.row_high),
        options={"time_limit": seconds, "mip_rel_gap": 0.0},
    )
    if found.status == 2:
        return MilpResult(None, np.inf, True)
    bound = -np.inf if found.x is None else found.mip_dual_bound
    return MilpResult(found.x, bound, found.status == 0)
