from dataclasses import dataclass

import pytest

from WaveguideRouter.published import strategies

# Each plan's cost so far and estimate. "a" looks best but is dear, "b" is a dead end.
PLANS = {
    "": (0, 3),
    "a": (3, 1),
    "b": (1, 2),
    "c": (2, 4),
    "a!": (9, 0),
    "bb": (2, 1.5),
    "cc": (4, 2),
    "cc!": (6, 0),
}


@dataclass
class Plan:
    name: str
    spent: float
    estimate: float
    finished: bool


class Tree:
    def root(self):
        return Plan("", *PLANS[""], False)

    def successors(self, plan):
        names = [name for name in PLANS if name and name[:-1] == plan.name]
        return [Plan(name, *PLANS[name], name.endswith("!")) for name in names]

    def holding(self, plans):
        pass


@pytest.mark.parametrize(
    ("search", "found"),
    [
        (strategies.astar(Tree()), ["cc!", "a!"]),
        (strategies.weighted_astar(Tree(), 3), ["a!", "cc!"]),
        (strategies.greedy(Tree()), ["a!", "cc!"]),
        (strategies.beam(Tree(), 3), ["a!", "cc!"]),
        (strategies.beam(Tree(), 2), ["a!"]),
        (strategies.hill_climb(Tree()), ["a!"]),
        (strategies.lss_lrta(Tree(), 1), ["a!", "cc!"]),
        (strategies.lss_lrta(Tree(), 100), ["cc!", "a!"]),
    ],
)
def test_the_order_of_finished_plans(search, found):
    assert [plan.name for plan in search] == found
