"""Six ways to search a tree of plans.

Each is a generator of finished plans. Its caller takes the first that passes the checker, so the
search simply goes on after a route that crosses itself.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from heapq import heappop, heappush, nsmallest
from itertools import count
from typing import Generic, Protocol, TypeVar

from WaveguideRouter.published.background_cleanup import discard


class Scored(Protocol):
    spent: float  # g: the cost so far
    estimate: float  # h: the cost still to come; 0 once finished
    finished: bool


Node = TypeVar("Node", bound=Scored)


class Tree(Protocol[Node]):
    """All that a strategy knows of the problem."""

    def root(self) -> Node: ...

    def successors(self, plan: Node) -> list[Node]: ...

    def holding(self, plans: int) -> None:
        """Hear before each expansion how many plans are in memory; raise to end the search."""


def best_first(tree: Tree[Node], rank: Callable[[Node], float]) -> Iterator[Node]:
    """Expand the plan of lowest rank; of equal ones, the nearest to the end."""
    order = count(1)
    queue = [(0.0, 0.0, 0, tree.root())]
    made = 0
    try:
        while queue:
            plan = heappop(queue)[3]
            if plan.finished:
                yield plan
                continue
            tree.holding(made)
            for successor in tree.successors(plan):
                made = next(order)
                heappush(queue, (rank(successor), successor.estimate, made, successor))
    finally:
        discard(queue)


def astar(tree: Tree[Node]) -> Iterator[Node]:
    return weighted_astar(tree, 1.0)


def weighted_astar(tree: Tree[Node], weight: float) -> Iterator[Node]:
    return best_first(tree, lambda plan: plan.spent + weight * plan.estimate)


def greedy(tree: Tree[Node]) -> Iterator[Node]:
    return best_first(tree, lambda plan: plan.estimate)


def beam(tree: Tree[Node], width: int) -> Iterator[Node]:
    """Go breadth first, keeping of each level the plans that seem nearest to the end."""
    level = [tree.root()]
    while level:
        successors: list[Node] = []
        for plan in level:
            tree.holding(len(level) + len(successors))
            successors += tree.successors(plan)
        yield from sorted((plan for plan in successors if plan.finished), key=_nearness)
        level = nsmallest(width, (plan for plan in successors if not plan.finished), key=_nearness)


def hill_climb(tree: Tree[Node]) -> Iterator[Node]:
    """Always go on to the best successor, and never back."""
    return beam(tree, 1)


def _nearness(plan: Scored) -> tuple[float, float]:
    return plan.estimate, plan.spent


@dataclass(eq=False, slots=True)
class _Visit(Generic[Node]):
    """A plan with what LSS-LRTA* has learnt about it."""

    plan: Node
    parent: _Visit[Node] | None
    total: float  # g + the raised h; infinite for a dead end
    children: list[_Visit[Node]] | None = None


def lss_lrta(tree: Tree[Node], lookahead: int) -> Iterator[Node]:
    """Run A* for a fixed lookahead, raise h where it expanded, commit to the best, and repeat.

    From a dead end it steps back to the last plan that has a way left.
    """
    order = count()
    made = 0
    current: _Visit[Node] | None = _Visit(tree.root(), None, 0.0)
    while current is not None:
        frontier = [(current.total, 0.0, next(order), current)]
        expanded: list[_Visit[Node]] = []
        while frontier and len(expanded) < lookahead and not frontier[0][3].plan.finished:
            visit = heappop(frontier)[3]
            tree.holding(made)
            if visit.children is None:
                plans = tree.successors(visit.plan)
                visit.children = [_Visit(p, visit, p.spent + p.estimate) for p in plans]
                made += len(plans)
            expanded.append(visit)
            for child in visit.children:
                if child.total < math.inf:
                    heappush(frontier, (child.total, child.plan.estimate, next(order), child))
        for visit in reversed(expanded):
            totals = (child.total for child in visit.children or ())
            visit.total = max(visit.total, min(totals, default=math.inf))
        current = frontier[0][3] if frontier else current.parent
        if current is not None and current.plan.finished:
            yield current.plan
            current.total, current = math.inf, current.parent
