import threading
from dataclasses import replace

import numpy as np
import pytest
import trimesh

from benchmarks.variations import turned
from tests.common import BENCHMARKS
from tests.harness.scenes import EAST, NORTH, gauge
from tests.layout.scenes import (
    QUARTERS,
    box_of,
    gap_between,
    laid_out,
    pair,
    unit,
    with_rules,
    zone,
)
from WaveguideRouter.check.layout import layout_faults
from WaveguideRouter.files.problem import read_problem
from WaveguideRouter.layout import search
from WaveguideRouter.layout.annealing import Cooling
from WaveguideRouter.layout.units import Freedoms
from WaveguideRouter.model.control import Watch
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.layout import Layout
from WaveguideRouter.model.problem import Component, Connection, Movable, Port, UnitDistance
from WaveguideRouter.model.route import Guide
from WaveguideRouter.pipeline import adjusted, solve


@pytest.fixture(autouse=True)
def few_rounds(monkeypatch):
    monkeypatch.setattr(search, "_ROUNDS", (Cooling(8000, 0.6), Cooling(2000, 0.1)))


def test_a_unit_lines_up_with_its_partner_at_the_least_gap():
    best = laid_out(with_rules(pair(), unit_gap=35)).best
    assert best.result.cost == pytest.approx(35)
    assert box_of(best.problem, "B")[0] == pytest.approx((145, 100, 0))
    assert best.layout.changes(pair()) == ["B moves by (-405, -300, 0)"]


def test_it_turns_only_if_it_may():
    problem = pair(turns=QUARTERS)
    away = replace(problem.connections[0], end=Port((610, 430, 30), EAST, NORTH, "B"))
    problem = replace(problem, connections=(away,))
    best = laid_out(problem).best
    assert best.layout.places["B"].turn == 180 and best.figures.bends == 0
    unturned = laid_out(replace(problem, movables=(Movable("B"),))).best
    assert unturned.layout.places["B"].turn == 0 and unturned.figures.bends >= 2


def test_it_keeps_to_a_zone_that_is_not_convex():
    outline = [(300, 50), (700, 50), (700, 600), (500, 600), (500, 250), (300, 250)]
    best = laid_out(pair(zone=tuple((x, y, 0) for x, y in outline))).best
    assert box_of(best.problem, "B")[0] == pytest.approx((300, 100, 0))


def test_it_keeps_off_cut_outs_and_keep_outs():
    problem = pair(Component.box("KeepOut", (180, 150, 0), (330, 300, 10)))
    holed = replace(problem.walls[0], holes=(zone(150, 102, 170, 110),))
    best = laid_out(replace(problem, walls=(holed,))).best
    assert box_of(best.problem, "B")[0] == pytest.approx((350, 100, 0))


def test_it_keeps_off_the_ribs_of_the_panel_that_it_stands_on():
    plate = trimesh.creation.box(bounds=[(0, 0, -10), (700, 600, 0)])
    panel = plate + trimesh.creation.box(bounds=[(150, 0, 0), (160, 600, 8)])
    best = laid_out(pair(Component("Panel", panel.vertices, panel.faces))).best
    assert box_of(best.problem, "B")[0] == pytest.approx((180, 100, 0))


def test_it_keeps_the_distances_that_are_asked():
    rules = UnitDistance(("A", "B"), least=150), UnitDistance(("C", "B"), most=260)
    best = laid_out(replace(pair(unit("C", 620, 100)), distances=rules)).best
    assert best.figures.bends == 0 and gap_between(best.problem, "C", "B") == pytest.approx(260)
    best = laid_out(replace(pair(), distances=rules[:1])).best
    assert gap_between(best.problem, "A", "B") == pytest.approx(150)


def test_tied_units_move_together_and_by_whole_steps_of_their_grid():
    problem = pair(unit("C", 630, 400), along=("C",), grid=50.0)
    best = laid_out(problem).best
    assert best.layout.places["B"].shift == pytest.approx((-400, -300, 0))
    assert box_of(best.problem, "C")[0] == pytest.approx((230, 100, 0))


def test_a_quarter_turn_keeps_the_inserts_under_the_unit():
    (free,) = Freedoms(pair(grid=25.0, insert=(0, 0, 0), turns=QUARTERS)).units
    matrix = free.place(90, (0, 0, 0)).matrix
    assert (matrix @ (550, 400, 0, 1))[:2] % 25 == pytest.approx((0, 0))


def test_a_locked_waveguide_holds_its_units_and_others_keep_clear_of_it():
    problem = pair()
    locked = Guide("W", gauge(), solve(problem).routes["W"])
    found = laid_out(replace(problem, guides=(locked,)))
    assert found.proposals == [] and found.notes == ["B stays, because W is locked"]
    ports = Port((160, 20, 50), NORTH, EAST), Port((160, 500, 50), (0, -1, 0), EAST)
    across = solve(replace(problem, connections=(Connection("X", gauge(), *ports),))).routes["X"]
    best = laid_out(replace(problem, guides=(Guide("X", gauge(), across),))).best
    assert best.figures.bends == 0 and 175 < box_of(best.problem, "B")[0, 0] < 180


def test_with_access_it_leaves_room_for_the_drivers():
    problem = adjusted(pair(), flanges=True)
    best = laid_out(replace(problem, hardware=replace(problem.hardware, access=True))).best
    assert best.figures.bends == 0 and 68.2 <= best.result.cost < 70
    assert best.result.hardware.order == ("W",)


def test_a_turned_problem_gains_the_same():
    problem = turned(pair(zone=zone(300, 0, 700, 600), turns=QUARTERS), 3)
    assert laid_out(problem).best.result.cost == pytest.approx(190, abs=0.01)


def test_a_layout_that_cannot_be_bettered_stays():
    best = laid_out(pair()).best.problem
    assert laid_out(best).proposals == []


def test_a_stop_or_a_limit_leaves_the_best_so_far():
    stop, texts = threading.Event(), []

    def on_progress(share, text):
        texts.append(text)
        if "saved so far" in text:
            stop.set()

    assert laid_out(pair(), Watch(on_progress, stop=stop)).best.figures.bends == 0
    assert stop.is_set() and "Moving units" in texts
    assert laid_out(pair(), seconds=1e-3).proposals == []


def test_proposals_trade_units_moved_against_cost_and_are_seeded():
    problem = read_problem(BENCHMARKS / "repeater-47-free.json")
    names = {f"{kind}0{k}-1" for kind in ("Amp", "Ring") for k in (1, 2, 3)}
    problem = replace(
        problem,
        connections=tuple(
            c.with_gauges(lambda _: gauge()) for c in problem.connections if c.name in names
        ),
        movables=problem.movables[2:6],
    )
    found = laid_out(problem, count=5, jobs=1)
    moved = [len(each.layout.places) for each in found.proposals]
    costs = [each.figures.objective for each in (*found.proposals, found.given)]
    assert len(moved) > 1 and moved == sorted(set(moved), reverse=True) and costs == sorted(costs)
    assert laid_out(problem, count=5, jobs=2).best.layout == found.best.layout


@pytest.mark.parametrize(
    ("change", "turn", "shift", "fault"),
    [
        ({}, 0, (-425, -300, 0), "less than 20 mm from A"),
        ({}, 0, (120, 0, 0), "leaves its zone"),
        ({}, 90, (0, 0, 0), "may not turn by 90°"),
        ({}, 0, (0, 0, 5), "leaves its wall"),
        ({"movables": (Movable("B", grid=25),)}, 0, (30, 0, 0), "leaves its grid"),
        ({"distances": (UnitDistance(("A", "B"), 600),)}, 0, (1, 0, 0), "less than 600 mm from A"),
        ({"distances": (UnitDistance(("A", "B"), 0, 90),)}, 0, (1, 0, 0), "more than 90 mm from A"),
    ],
)
def test_the_checker_finds_each_fault(change, turn, shift, fault):
    problem = replace(pair(), **change)
    place = Freedoms(problem).units[0].place(turn, shift)
    assert fault in layout_faults(problem, Layout({"B": place}))["B"]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"walls": ()}, "B cannot move, because it does not stand on a wall"),
        ({"movables": (Movable("A"), Movable("B", along=("A",)))}, "both A and B"),
        ({"movables": (Movable("B", turns=(45,), grid=10),)}, "only quarter turns"),
        ({"movables": (Movable("B", tuple(map(tuple, np.eye(3) * 99))),)}, "the wall of its zone"),
    ],
)
def test_what_cannot_be_done_is_refused(change, message):
    with pytest.raises(InputError, match=message):
        laid_out(replace(pair(), **change))


def test_a_port_keeps_room_for_its_first_bend():
    """B is drawn to A, and its port would end 20 mm in front of A without that room."""
    ports = Port((80, 130, 60), (0, 0, 1), NORTH, "A"), Port((400, 430, 30), (-1, 0, 0), NORTH, "B")
    problem = replace(
        pair(zone=zone(130, 100, 700, 600)),
        connections=(Connection("W", gauge(), *ports),),
        components=(Component.box("A", (50, 0, 0), (110, 600, 60)), unit("B", 400, 400)),
    )
    best = laid_out(problem).best
    assert 50 < gap_between(best.problem, "A", "B") < 100
