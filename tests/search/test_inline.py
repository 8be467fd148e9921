"""In-line parts, tapers and stock bends, as the router and the checker see them."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import linprog

import WaveguideRouter as wr
from tests import common
from tests.common import box
from tests.harness.scenes import EAST, UP, WEST, across, gauge, link, panel
from WaveguideRouter.files.problem import with_flanges
from WaveguideRouter.model.frames import vector
from WaveguideRouter.model.pieces import Inline
from WaveguideRouter.model.places import Places
from WaveguideRouter.model.route import Outcome, Status

SMALL, LARGE = gauge("WR75"), gauge("WR90")
ISOLATOR = wr.InlinePart(name="Isolator", gauge="WR75", length=40, body=(44, 40), loss=0.2, mass=60)
COUPLER = wr.InlinePart(name="Coupler", gauge="WR90", length=70, body=(50, 60), loss=0.1)
TAPER = wr.Taper(gauges=(SMALL, LARGE), length=50)
STOCK = replace(
    SMALL,
    bends=tuple(replace(b, leg=b.half_length + 20, order=f"N-{b.LETTER}") for b in SMALL.bends),
)


def routed(problem, **settings):
    result = wr.solve(problem, jobs=1, **settings)
    assert all(each.route for each in result.outcomes), result.outcomes
    assert wr.check_result(problem, result) == []
    return result


def kinds(route):
    return [bend.kind for bend in route.bends]


def start_of(route, kind):
    return Places(route).ends[kinds(route).index(kind)]


def brute_force(connection, rules, most):
    """Try every sequence of bends, and every place of the in-line pieces among them."""
    goal, best = connection.end.frame * (-1, 1, -1), np.inf
    span = np.subtract(connection.end.point, connection.start.point)
    axis = (
        connection.start.direction
        if abs(goal[:, :2].T @ connection.start.direction).min() < 1e-6
        else connection.end.direction
    )

    def cost(pieces, frames):
        ends, least = [None, *pieces, None], []
        for a, b in itertools.pairwise(ends):
            arcs = [each for each in (a, b) if each and not isinstance(each, Inline)]
            straight = [rules.lead_h, *map(rules.lead, arcs), rules.min_straight][
                len(arcs) * 3 // 2
            ]
            least.append(straight + sum(each.half_length for each in (a, b) if each))
        rows, limits = [], []
        for k, piece in enumerate(pieces):
            if getattr(piece, "within", None) is not None:
                cut = sum(2 * each.half_length - each.true_length for each in pieces[:k])
                rows.append(np.arange(len(least)) <= k)
                limits.append(piece.within + piece.half_length + cut)
        ways = np.array(frames)[:, :, 2].T
        if np.linalg.norm(ways @ np.linalg.lstsq(ways, span, rcond=None)[0] - span) > 1e-6:
            return np.inf
        bounds = [(each, None) for each in least]
        found = linprog(np.ones(len(least)), rows or None, limits or None, ways, span, bounds)
        return found.fun + sum(each.cost for each in pieces) if found.success else np.inf

    def walk(pieces, frames, own, left, turns):
        nonlocal best
        if sum(each.cost for each in pieces) + np.abs(span).sum() >= best:
            return
        if not left and (
            np.abs(frames[-1].T @ goal).trace() > 2.999 and frames[-1][:, 2] @ goal[:, 2] > 0
        ):
            best = min(best, cost(pieces, frames))
        if left:
            walk(
                [*pieces, left[0]], [*frames, frames[-1]], left[0].gauge_after(own), left[1:], turns
            )
        for bend, sign in itertools.product(own.bends if turns else (), (1, -1)):
            turned = replace(bend, angle=sign * bend.angle)
            if abs((frame := frames[-1] @ turned.rotation)[:, :2].T @ axis).min() < 1e-6:
                walk([*pieces, turned], [*frames, frame], own, left, turns - 1)

    for turns in range(most + 1):
        walk([], [connection.start.frame], connection.gauge, connection.inline, turns)
    return best


@pytest.mark.parametrize("seed", range(6))
def test_the_placement_is_as_cheap_as_a_brute_force_search_finds(seed):
    random, rules = np.random.default_rng(seed), wr.Rules(max_bends=3)
    arcs = tuple(bend for bend in SMALL.bends if bend.radius)
    small = replace(SMALL, bends=arcs)
    large = replace(LARGE, bends=tuple(replace(b, cost=70) for b in LARGE.bends if b.radius))
    turns = random.choice(["H90", "H-90", "E90", "E-90"], 2 + seed % 2)
    lengths = random.uniform(60, 130, len(turns) + 1)
    lengths[random.integers(len(lengths))] += 150
    model = common.route(*[*itertools.chain(*zip(lengths, turns, strict=False)), lengths[-1]])
    part = replace(ISOLATOR, within=[None, 160][seed // 2 % 2])
    taper = replace(TAPER, gauges=(small, large)) if seed % 3 else None
    connection = replace(common.connection(model), gauge=small, parts=(part,), taper=taper)
    problem = wr.Problem((connection,), rules)
    (outcome,) = routed(problem).outcomes
    assert outcome.status is Status.OPTIMAL
    assert outcome.cost == pytest.approx(brute_force(connection, rules, 3), abs=1e-3)


def test_parts_keep_their_order_and_each_side_has_its_own_bends():
    connection = link("W", (50, 100, 60), EAST, (600, 400, 60), WEST)
    connection = replace(connection, parts=(replace(ISOLATOR, within=30), COUPLER), taper=TAPER)
    route = routed(panel(connection)).routes["W"]
    assert [kind for kind in kinds(route) if kind != "H"] == ["part", "taper", "part"]
    assert start_of(route, "part") == pytest.approx(15) and route.turns == 2
    # The larger gauge loses less, so it gets all that the cost leaves open.
    assert start_of(route, "taper") == pytest.approx(70, abs=1e-3)
    assert {bend.radius for bend in route.bends if bend.radius} == {LARGE.bends[0].radius}


def test_for_the_least_loss_the_larger_gauge_takes_the_long_way():
    taper = replace(TAPER, gauges=(LARGE, SMALL))
    connection = link("W", (50, 100, 60), EAST, (600, 400, 60), WEST, size="WR90", taper=taper)
    route = routed(panel(connection), minimise_loss=True).routes["W"]
    assert kinds(route)[-1] == "taper" and route.straights[-1] == pytest.approx(15)


def test_a_body_keeps_the_clearance_where_the_tube_alone_would_fit():
    sides = [box((60, y, 0), (330, y + 50, 200), f"Side{y}") for y in (230, 320)]
    problem = panel(across("W", 300, parts=(ISOLATOR,)), components=tuple(sides))
    assert start_of(routed(problem).routes["W"], "part") == pytest.approx(285, abs=0.2)
    near = replace(problem.connections[0], parts=(replace(ISOLATOR, within=100),))
    (outcome,) = wr.solve(replace(problem, connections=(near,)), effort="quick").outcomes
    assert outcome.reason == (
        "no room was found for Isolator (40 by 44 by 40 mm) within 100 mm of the 'from' port; "
        "there is a route without it"
    )


def test_a_part_that_cannot_begin_so_near_is_proved_impossible():
    (outcome,) = wr.solve(panel(across("W", 300, parts=(replace(ISOLATOR, within=8),)))).outcomes
    assert outcome.status is Status.INFEASIBLE and "cannot begin before 15 mm" in outcome.reason


def test_the_beam_takes_parts_round_obstacles():
    fences = [box((200, -50, 0), (220, 420, 200), "A"), box((420, 180, 0), (440, 650, 200), "B")]
    connection = across("W", 300, 600, parts=(replace(ISOLATOR, within=90), COUPLER), taper=TAPER)
    route = routed(panel(connection, components=tuple(fences))).routes["W"]
    assert route.turns == 6 and start_of(route, "part") <= 90


def test_bought_pieces_get_flanges_and_a_bracket_and_their_screws_can_be_reached():
    connections = [
        across(f"W{k}", 200 + 70 * k, 600, 60, parts=(ISOLATOR,), taper=TAPER) for k in range(2)
    ]
    problem = with_flanges(panel(*connections))
    problem = replace(problem, hardware=replace(problem.hardware, access=True, bracket_cost=200))
    result = routed(problem)
    for name, route in result.routes.items():
        fitting, fixed = result.hardware.fitting(name), Places(route).fixed_joints
        assert list(fitting.joints) == fixed and len(fixed) == 4
        assert not fitting.faults and not fitting.unsupported
        holds = [h.at for b in result.hardware.brackets for h in b.holds if h.guide == name]
        assert min(abs(hold - joint) for hold in holds for joint in fixed[:2]) <= 100


@pytest.mark.parametrize("flanges", [False, True])
def test_a_part_without_room_beside_it_is_held_by_its_body(flanges):
    problem = panel(across("W", 300, 90, 60, parts=(ISOLATOR,)))
    problem = replace(problem, hardware=wr.HardwareRules(flanges, brackets=True, bracket_width=24))
    result = routed(problem)
    ((hold,),) = (each.holds for each in result.hardware.brackets)
    assert hold.at == pytest.approx(start_of(result.routes["W"], "part") + 20)


def test_stock_bends_meet_cut_straights_at_flange_pairs():
    connection = replace(link("W", (50, 100, 60), EAST, (600, 400, 120), UP), gauge=STOCK)
    low = box((200, 0, 0), (300, 250, 45), "Low")  # It leaves room for the tube, but not a flange.
    result = routed(with_flanges(panel(connection, depth=300, components=(low,))))
    route, fitting = result.routes["W"], result.hardware.fitting("W")
    assert {bend.order for bend in route.bends} <= {"N-H", "N-E", "N-T"}
    assert len(fitting.joints) == 2 * len(route.bends) and not fitting.faults


@pytest.mark.parametrize(
    ("bends", "straights", "message"),
    [
        ((), (400,), "it lacks its Isolator"),
        ((replace(ISOLATOR, name="Load"),), (20, 340), "is Load, where Isolator belongs"),
        (
            (replace(ISOLATOR, length=30, within=50),),
            (20, 350),
            "not Isolator as the catalogue has",
        ),
        ((replace(ISOLATOR, within=50),), (60, 300), "begins 60 mm from the start; it must be"),
        ((replace(ISOLATOR, within=50),), (10, 350), "is 10 mm long; its two flanges need 15"),
        ((replace(ISOLATOR, within=50), ISOLATOR), (20, 20, 280), "is not asked for"),
    ],
)
def test_the_checker_finds_each_fault(bends, straights, message):
    problem = panel(across("W", 300, parts=(replace(ISOLATOR, within=50),)))
    route = replace(
        common.route(1, at=(50, 300, 40), direction=EAST), straights=straights, bends=bends
    )
    (fault,) = wr.check_result(problem, wr.Result([Outcome("W", Status.FEASIBLE, route)]))
    assert message in fault.message


def test_limits_on_the_signal_hold_across_a_taper():
    whole = wr.gauge("WR75"), wr.gauge("WR90")
    connection = link("W", (50, 100, 60), EAST, (600, 400, 60), WEST, return_loss=26)
    taper = replace(TAPER, gauges=whole)
    assert routed(panel(replace(connection, gauge=whole[0], parts=(ISOLATOR,), taper=taper))).cost


def test_a_moved_port_keeps_the_pieces():
    connection = link(
        "W", (50, 100, 60), EAST, (600, 400, 60), WEST, parts=(ISOLATOR,), taper=TAPER
    )
    before = routed(panel(connection))
    end = replace(connection.end, point=vector((630, 420, 60)))
    after = routed(panel(replace(connection, end=end)), earlier=before)
    assert after.routes["W"].bends == before.routes["W"].bends
