"""Exact set covers, and the division of a large one into groups that are quick to solve."""

from __future__ import annotations

import itertools
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Sequence

import numpy as np

_MOST_NODES = 20
_SECONDS = 30.0  # a last resort; the limit on nodes gives the same answer on any machine


def smallest_cover(rows: Sequence[Collection[int]], stopped: Callable[[], bool]) -> list[int]:
    """Few columns, such that each row has one of its own. None if the search found no cover."""
    from scipy.sparse import csr_array

    from WaveguideRouter.search.highs import Milp, solve_milp

    if not rows:
        return []
    columns, indices = np.unique([k for row in rows for k in sorted(row)], return_inverse=True)
    starts = np.cumsum([0, *map(len, rows)])
    matrix = csr_array((np.ones(len(indices)), indices, starts), shape=(len(rows), len(columns)))
    ones, least = np.ones(len(columns)), np.ones(len(rows))
    milp = Milp(ones, 0 * ones, ones, ones, matrix, least, np.inf * least)
    found = solve_milp(milp, _SECONDS, lambda _: None, lambda n: n > _MOST_NODES or stopped())
    return [] if found.solution is None else columns[found.solution > 0.5].tolist()


def groups_of(names: Iterable[str], sets: Iterable[Iterable[str]], most: int) -> list[list[str]]:
    """Groups of at most so many names. Those that are most often in one set are joined first."""
    groups = {name: [name] for name in names}
    ties = Counter(
        pair for each in sets for pair in itertools.combinations(sorted(groups.keys() & each), 2)
    )
    for (a, b), _ in ties.most_common():
        if groups[a] is not groups[b] and len(groups[a]) + len(groups[b]) <= most:
            joined = sorted(groups[a] + groups[b])
            groups.update(dict.fromkeys(joined, joined))
    return [group for name, group in groups.items() if name == group[0]]
