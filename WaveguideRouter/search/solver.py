"""Linear programs by HiGHS: through highspy, or through scipy where that cannot be installed."""

from __future__ import annotations

import threading
from typing import Any

import numpy as np

from WaveguideRouter.model.frames import Array

try:
    import highspy
except ImportError:
    highspy = None  # type: ignore[assignment]

_thread = threading.local()


def solve_lp(
    costs: Array, rows: Array, row_low: Array, row_high: Array, low: Array, high: Array
) -> Array | None:
    """Minimise `costs @ x` with `rows @ x` and x within their bounds; None if that fails."""
    if highspy is None:
        from scipy.optimize import Bounds, LinearConstraint, milp

        found = milp(
            costs, constraints=LinearConstraint(rows, row_low, row_high), bounds=Bounds(low, high)
        )
        return found.x if found.status == 0 else None
    highs = _highs()
    highs.clearModel()
    none = np.empty(0, dtype=np.int32)
    highs.addCols(len(costs), costs, low, high, 0, none, none, np.empty(0))
    row, column = np.nonzero(np.abs(rows) > 1e-9)
    starts = np.searchsorted(row, np.arange(len(rows))).astype(np.int32)
    highs.addRows(
        len(rows), row_low, row_high, len(row), starts, column.astype(np.int32), rows[row, column]
    )
    highs.run()
    if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return None
    return np.array(highs.getSolution().col_value)


def _highs() -> Any:
    """One instance per thread: making one costs more than solving our LPs does."""
    if not hasattr(_thread, "highs"):
        _thread.highs = highspy.Highs()
        for option, value in (("output_flag", False), ("presolve", "off"), ("threads", 1)):
            _thread.highs.setOptionValue(option, value)
    return _thread.highs
