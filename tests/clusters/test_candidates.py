"""Candidates, the boxes that stand for them, and the choice among them."""

import itertools
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.variations import turned
from tests.common import WR75, box
from tests.harness.scenes import EAST, NORTH, UP, panel
from WaveguideRouter.check.checker import Checker
from WaveguideRouter.clusters.candidates import faces_of
from WaveguideRouter.clusters.member import Member
from WaveguideRouter.clusters.selection import Choice, Negotiation
from WaveguideRouter.model.control import never
from WaveguideRouter.model.problem import Connection, Port
from WaveguideRouter.model.route import Guide
from WaveguideRouter.search.context import SearchContext, connection_graph_for
from WaveguideRouter.search.effort import QUICK
from WaveguideRouter.search.router import route_connection
from WaveguideRouter.space.scene import Scene

GENTLE = replace(WR75, bends=tuple(replace(b, radius=3 * b.radius) for b in WR75.bends))
NO_FACES, ALONE = np.empty((0, 5)), np.empty((0, 7))


def crossing(gauge=WR75, count=2):
    """Ports that face up from the floor, joined so that all routes cross beside a unit."""
    ends = [((100, 200 + 60 * k, 10), (600, 420 - 70 * k, 10)) for k in range(count)]
    connections = (
        Connection(f"W{k}", gauge, Port(start, UP, NORTH), Port(end, UP, EAST if k else NORTH))
        for k, (start, end) in enumerate(ends)
    )
    return panel(*connections, depth=220, components=(box((300, 150, 0), (380, 290, 70)),))


def members_of(problem):
    scene, members = Scene(problem), []
    for each in problem.connections:
        context = SearchContext(each, scene, (), connection_graph_for(each, problem), 400)
        ideal = route_connection(each, scene, effort=QUICK).route
        members.append(Member(context, context.plan_of(ideal), 60, False))
    return members


def guide_of(member, index):
    member.take(Choice(index, np.empty(0, int)))
    own, chosen = member.context.connection, member.chosen
    return Guide(own.name, own.gauge, member.context.route(chosen.edges, chosen.corners))


def only(candidates, indices):
    kept = {key: getattr(candidates, key)[indices] for key in ("source", "costs", "spans")}
    return candidates._replace(**kept)


def choose(candidates, given=False):
    negotiation = Negotiation(len(candidates), 5.0, 100.0, 1)
    choices = negotiation.choose(candidates, [given] * len(candidates), 5000, never)
    return [choice.best for choice in choices]


@pytest.mark.parametrize("gauge", [WR75, GENTLE], ids=["tight", "gentle"])
def test_candidates_are_valid_and_their_boxes_miss_no_collision(gauge):
    problem, random = turned(crossing(gauge), 2), np.random.default_rng(0)
    members, checker = members_of(problem), Checker(problem)
    drawn = [member.draw(40, NO_FACES, ALONE, random) for member in members]
    picks = [random.choice(len(each.costs), 16, replace=False) for each in drawn]
    guides = [[guide_of(m, k) for k in own] for m, own in zip(members, picks, strict=True)]
    for connection, own, each, indices in zip(
        problem.connections, guides, drawn, picks, strict=True
    ):
        assert not any(checker.check(connection, guide.route) for guide in own)
        assert [guide.route.cost(1) for guide in own] == pytest.approx(each.costs[indices])
    verdicts = []
    for i, j in itertools.product(range(16), repeat=2):
        is_taken = None not in choose(
            [only(drawn[0], picks[0][[i]]), only(drawn[1], picks[1][[j]])]
        )
        is_clear = not checker.check(problem.connections[0], guides[0][i].route, [guides[1][j]])
        verdicts.append((is_taken, is_clear))
    assert (True, False) not in verdicts and (False, False) in verdicts
    assert verdicts.count((False, True)) < verdicts.count((True, True)) / 10


def test_candidates_lie_in_the_tiers_of_a_neighbour():
    members, random = members_of(crossing()), np.random.default_rng(0)
    faces = faces_of(members[0].context, members[0].ideal)
    top = faces[faces[:, 2] > 0.999, 3].max()
    drawn = members[1].draw(200, faces, ALONE, random)
    guides = (guide_of(members[1], index) for index in range(len(drawn.costs)))
    heights = np.array([guide.route.corners[:, 2].max() for guide in guides])
    tiers = (heights - top - WR75.outer[1] / 2) / (WR75.outer[1] + 5)
    assert (np.abs(tiers - tiers.round()) < 0.01).sum() > len(tiers) / 10


def test_the_choice_is_the_cheapest_of_all_combinations():
    members, random = members_of(crossing(count=3)), np.random.default_rng(3)
    drawn = [member.draw(20, NO_FACES, ALONE, random) for member in members]
    ranks = (np.linspace(0, len(each.costs) - 1, 12).astype(int) for each in drawn)
    few = [only(each, each.costs.argsort()[own]) for each, own in zip(drawn, ranks, strict=True)]
    fit = {
        (a, i, b, j): None not in choose([only(few[a], [i]), only(few[b], [j])])
        for a, b in itertools.combinations(range(3), 2)
        for i, j in itertools.product(range(12), repeat=2)
    }

    def total(indices):
        return sum(each.costs[index] for each, index in zip(few, indices, strict=True))

    allowed = [
        own
        for own in itertools.product(range(12), repeat=3)
        if all(fit[a, own[a], b, own[b]] for a, b in itertools.combinations(range(3), 2))
    ]
    chosen = tuple(choose(few))
    assert chosen in allowed and total(chosen) == pytest.approx(min(map(total, allowed)))
    assert total(chosen) > sum(each.costs.min() for each in few)


def test_a_member_without_candidates_leaves_the_others_their_choice():
    members, random = members_of(crossing()), np.random.default_rng(0)
    first, second = (member.draw(20, NO_FACES, ALONE, random) for member in members)
    assert choose([only(first, []), second]) == [None, second.costs.argmin()]


def test_between_ports_at_one_height_candidates_still_rise():
    (member, _), random = members_of(replace(crossing(), components=())), np.random.default_rng(0)
    drawn = member.draw(100, NO_FACES, ALONE, random)
    routes = [guide_of(member, index).route for index in range(len(drawn.costs))]
    level = [each for each in routes if each.bends == routes[0].bends]
    assert len({round(each.corners[:, 2].max()) for each in level}) > 5
