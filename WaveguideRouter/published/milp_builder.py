"""A MILP written down block by block."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import coo_array

from WaveguideRouter.model.frames import Array
from WaveguideRouter.search.highs import Milp

Term = tuple[ArrayLike, ArrayLike]  # coefficients and variables
_ENTRY_BYTES = 600  # HiGHS keeps many copies of the matrix
_NODE_BYTES = 1000


class MilpBuilder:
    def __init__(self, guard: Callable[[float], None]) -> None:
        self._guard = guard
        self._columns: list[Array] = []  # cost, low, high, integral
        self._entries: list[list[Array]] = []  # row, variable, coefficient
        self._bounds: list[Array] = []
        self._width = self._height = self._size = 0
        self.nodes = 0  # of the solver's search tree

    def variables(
        self,
        count: int,
        low: ArrayLike = 0.0,
        high: ArrayLike = np.inf,
        cost: ArrayLike = 0.0,
        integral: bool = False,
    ) -> Array:
        self._columns.append(_table(count, cost, low, high, integral))
        self._width += count
        return np.arange(self._width - count, self._width)

    def binaries(self, count: int, cost: ArrayLike = 0.0) -> Array:
        return self.variables(count, 0, 1, cost, integral=True)

    def row(self, *terms: Term, low: float = -np.inf, high: float = np.inf) -> None:
        """Add one row, which is the sum over all terms."""
        self.rows(1, *((0, *term) for term in terms), low=low, high=high)

    def rows(
        self,
        count: int,
        *terms: tuple[ArrayLike, ArrayLike, ArrayLike],
        low: ArrayLike = -np.inf,
        high: ArrayLike = np.inf,
    ) -> None:
        """Add a block. Each term is rows, coefficients and variables, which broadcast together."""
        for rows, coefficients, variables in terms:
            indices = np.add(rows, self._height), np.asarray(variables, dtype=int)
            entries = np.broadcast_arrays(*indices, np.asarray(coefficients, dtype=float))
            self._entries.append([entry.ravel() for entry in entries])
            self._size += entries[0].size
        self._bounds.append(_table(count, low, high))
        self._height += count
        self.check_limits()

    def total(self, coefficients: ArrayLike, variables: Array) -> int:
        """Return a variable that equals a long sum, so that other rows stay short."""
        (total,) = self.variables(1)
        self.row((coefficients, variables), (-1, total), low=0, high=0)
        return int(total)

    def check_limits(self) -> None:
        self._guard(self._size * _ENTRY_BYTES + self.nodes * _NODE_BYTES)

    def milp(self) -> Milp:
        rows, variables, coefficients = map(np.concatenate, zip(*self._entries, strict=True))
        kept = np.abs(coefficients) > 1e-9
        matrix = coo_array(
            (coefficients[kept], (rows[kept], variables[kept])), (self._height, self._width)
        )
        costs, low, high, integral = np.hstack(self._columns)
        row_low, row_high = np.hstack(self._bounds)
        return Milp(costs, low, high, integral, matrix.tocsr(), row_low, row_high)


def _table(count: int, *lines: ArrayLike) -> Array:
    return np.array([np.broadcast_to(line, count) for line in lines], dtype=float)
