import numpy as np
import pytest

from WaveguideRouter.model.pieces import EBend, HBend, Twist
from WaveguideRouter.search.orientation_graph import MAX_FRAMES, orientation_graph


def catalogue(*angles):
    bends = [kind(angle, radius=15, cost=100) for kind in (HBend, EBend) for angle in angles]
    return (*bends, Twist(90, length=100, cost=1000))


@pytest.mark.parametrize(
    ("angles", "frames", "edges", "within"),
    [
        ((90,), 24, 120, [6, 17, 24, 24]),
        ((45, 90), 112, 752, [10, 37, 94, 112]),
        ((30, 45, 60, 90), 1104, 11088, [18, 89, 382, 830]),
    ],
)
def test_graphs_have_the_published_sizes(angles, frames, edges, within):
    graph = orientation_graph(catalogue(*angles))
    assert (len(graph.frames), len(graph.edges[0]), graph.complete) == (frames, edges, True)
    reached, counts = {0}, []
    for _ in within:
        reached |= set(graph.successors[list(reached)].ravel()) - {-1}
        counts.append(len(reached))
    assert counts == within


def test_merging_twins_halves_the_graph():
    assert len(orientation_graph(catalogue(30, 45, 60, 90), merge_twins=True).frames) == 552


def test_a_rolled_goal_is_cheaper_by_three_bends_than_by_a_twist():
    graph = orientation_graph(catalogue(90))
    goals = graph.matching(np.array([[0.0, -1, 0], [1, 0, 0], [0, 0, 1]]), 0.1)
    assert len(goals) == 2
    assert (graph.min_bends(goals)[0], graph.min_bend_cost(goals)[0]) == (1, 300)


def test_an_endless_catalogue_is_cut_off():
    graph = orientation_graph(catalogue(37))
    assert (len(graph.frames), graph.complete) == (MAX_FRAMES, False)
