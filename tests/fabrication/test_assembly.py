"""Screw access, the order of assembly, covered units, the envelope, and comparing results."""

import csv
import itertools
import json
import random
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import trimesh

import WaveguideRouter as wr
from WaveguideRouter.check.access import Blocker, Screw, Side, assembly_order
from WaveguideRouter.check.cover import covered_units
from WaveguideRouter.cli import main
from WaveguideRouter.fabrication.assembly import assembly_plan
from WaveguideRouter.fabrication.envelope import envelope_of
from WaveguideRouter.fabrication.report import report_of
from WaveguideRouter.files.report import write_report
from WaveguideRouter.files.scene.meshing import tube_mesh
from WaveguideRouter.model.frames import Pose
from WaveguideRouter.model.hardware import Fitting, Hardware
from WaveguideRouter.model.route import Guide, Outcome, Route

FILES = Path(__file__).parents[1] / "fixtures" / "files"
GAUGE = wr.gauge("WR75")
((U, V),) = GAUGE.flange.holes


def straight(at, direction, length=400):
    return Route(Pose(at, direction, (direction[1], direction[0], 0)), (length,), ())


ALONG = straight((0, 0, 60), (1, 0, 0))
ACROSS = straight((40, -200, 78), (0, 1, 0))  # over the upper screws at the start of ALONG


def scene(make, routes, *boxes, joints=(), order=(), **settings):
    problem = make.problem(routes, *boxes, **{"brackets": False, "access": True} | settings)
    fittings = tuple(Fitting(name, GAUGE.flange, joints) for name in routes)
    outcomes = [Outcome(name, wr.Status.FEASIBLE, route) for name, route in routes.items()]
    return problem, wr.Result(outcomes, Hardware(fittings, order=order))


def test_the_order_is_found_or_verified(make):
    routes = {"B": ACROSS, "A": ALONG}
    problem, result = scene(make, routes)
    assert not wr.check_result(problem, result)
    steps = assembly_plan(problem, result).steps
    assert [(s.name, s.before, len(s.drivers)) for s in steps] == [("A", ("B",), 8), ("B", (), 8)]
    assert not wr.check_result(*scene(make, routes, order=("A", "B")))
    (fault,) = wr.check_result(*scene(make, routes, order=("B", "A")))
    assert (fault.name, fault.other) == ("A", "B") and "2 screws" in fault.message
    (fault,) = wr.check_result(*scene(make, routes, order=("A",)))
    assert fault.name == "B" and "missing" in fault.message
    assert not wr.check_result(*scene(make, routes, order=("B", "A"), access=False))


def test_a_locked_waveguide_blocks_in_any_order(make):
    problem, result = scene(make, {"A": ALONG})
    (fault,) = wr.check_result(replace(problem, guides=(Guide("L", GAUGE, ACROSS),)), result)
    assert fault.other == "L"


@pytest.mark.parametrize(("miss", "is_free"), [(0.01, True), (-0.01, False)])
def test_the_driver_is_a_cylinder(make, miss, is_free):
    angle, end = np.radians(15), GAUGE.flange.thickness + 60
    y, z = U + (3 + miss) * np.cos(angle), 60 + V + (3 + miss) * np.sin(angle)
    for corner in ((30, y, z), (end + miss, U - 2, 60 + V - 2)):
        faults = wr.check_result(*scene(make, {"A": ALONG}, (corner, np.add(corner, 20))))
        assert [fault.other for fault in faults] == ([] if is_free else ["Unit1"])


def test_each_screw_of_a_pair_needs_one_side(make):
    def faults(*starts):
        boxes = [((x, y, 72), (x + 10, y + 10, 90)) for x, y in starts]
        return wr.check_result(*scene(make, {"A": ALONG}, *boxes, joints=(200.0,)))

    assert not faults((160, 10), (230, -20))
    (fault,) = faults((160, 10), (230, 10))
    assert "flange pair at 200.0 mm" in fault.message


def test_an_order_is_found_whenever_one_exists():
    rng, names, verdicts = random.Random(1), "ABCDE", set()

    def side(name):
        others = (other for other in names if other != name and rng.random() < 0.25)
        return Side(None, tuple(Blocker(other, other, False, (0, 0, 0)) for other in others))

    def works(order):
        return all(s.is_free(order[:k]) for k, name in enumerate(order) for s in screws[name])

    for _ in range(100):
        screws = {n: [Screw(0, (side(n),)), Screw(1, (side(n), side(n)))] for n in names}
        order, stuck = assembly_order(screws)
        assert sorted(order) == list(names)
        assert works(order) == (not stuck) == any(map(works, itertools.permutations(names)))
        verdicts.add(not stuck)
    assert verdicts == {True, False}


def test_the_report_says_what_must_come_off(make, tmp_path):
    under, aside = ((200, -30, 0), (260, 30, 40)), ((200, 11, 0), (260, 60, 40))
    problem, result = scene(make, {"A": ALONG, "B": ACROSS}, under, aside)
    assert covered_units(problem, result.routes) == {"Unit1": ["A"], "Unit2": []}
    shallow = replace(problem, walls=(replace(make.floor, depth=50),))
    assert not any(covered_units(shallow, result.routes).values())
    page = write_report(report_of(problem, result), tmp_path)[0].read_text("utf-8")
    assert "Order of assembly" in page and "<b>1 of 2</b>covered units" in page
    rows = list(csv.reader((tmp_path / "units.csv").read_text().splitlines()))
    assert rows[1:] == [["Unit1", "2", "", "A", "B", "B; A"], ["Unit2", "0", "", "", "", ""]]


def test_the_envelope_holds_the_tubes_and_their_clearance(tmp_path):
    problem = wr.load_problem(FILES / "hardware-problem-1.json")
    report = report_of(problem, wr.load_result(FILES / "hardware-result-1.json", problem))
    boxes, drivers = envelope_of(report)
    points = np.vstack(
        [tube_mesh(e.route, e.connection.gauge.outer).vertices for e in report.entries]
    )
    flanges = [f.box.corners for e in report.entries for part in e.parts for f in part.flanges]
    points = np.vstack([points, *flanges, *(b.boxes[0].corners for b in report.hardware.brackets)])
    depths = [
        (np.divide(b.size, 2) - np.abs((points - b.pose.point) @ b.pose.frame)).min(axis=1)
        for b in boxes
    ]
    assert np.max(depths, axis=0).min() > problem.rules.clearance - 1e-6
    write_report(report, tmp_path)
    prisms = len(drivers) * 8 * np.tan(np.pi / 8) * 3**2 * 60
    volume = trimesh.load(tmp_path / "envelope.stl", process=False).volume
    assert drivers and volume == pytest.approx(sum(np.prod(b.size) for b in boxes) + prisms, 1e-4)
    feet = [path.read_text().splitlines()[1:] for path in (tmp_path / "drilling").iterdir()]
    assert sum(map(len, feet)) == len(report.hardware.brackets) > 0


def test_comparing_lists_what_is_new_changed_or_gone(make):
    def changes(routes, **settings):
        new = scene(make, routes, **settings)[1]
        return [(c.name, c.state, c.detail) for c in wr.compare_results(problem, old, new)]

    problem, old = scene(make, {"A": ALONG, "B": ACROSS})
    assert changes({"B": ACROSS, "A": ALONG}) == []
    moved = straight((0, 5, 60), (1, 0, 0))
    assert changes({"A": moved}) == [
        ("A-1", "changed", "the same design, moved"),
        ("B-1", "gone", ""),
    ]
    cut = changes({"A": ALONG}, joints=(150.0,))
    assert cut[:2] == [("A-1", "changed", "another design"), ("A-2", "new", "")]
    with pytest.raises(wr.InputError, match="new result: A: a flange pair is not on a straight"):
        changes({"A": ALONG}, joints=(900.0,))
    with pytest.raises(wr.InputError, match="routes 'C'"):
        changes({"C": ALONG})
    with pytest.raises(wr.InputError, match="must be a Result"):
        wr.compare_results(problem, "old.json", old)


def test_the_compare_command(tmp_path, capsys):
    problem, old = (str(FILES / f"hardware-{kind}-1.json") for kind in ("problem", "result"))
    data = json.loads(Path(old).read_text("utf-8"))
    data["hardware"]["brackets"].pop()
    (tmp_path / "new.json").write_text(json.dumps(data))
    assert main(["compare", problem, old, str(tmp_path / "new.json")]) == 0
    gone, summary = capsys.readouterr().out.splitlines()
    assert gone.startswith("gone: bracket of") and summary.endswith("0 new, 0 changed, 1 gone.")
    assert main(["compare", problem, old, problem]) == 2


def test_the_order_is_kept_in_result_files(tmp_path, capsys):
    paths = [str(FILES / f"access-{kind}-1.json") for kind in ("problem", "result")]
    assert main(["check", *paths]) == 0
    assert "Order of assembly: A, B." in capsys.readouterr().out
    problem, copy = wr.load_problem(paths[0]), tmp_path / "copy.json"
    wr.save_result(wr.load_result(paths[1], problem), copy)
    data = json.loads(copy.read_text())
    assert data["hardware"]["order"] == ["A", "B"]
    for order, cause in ((["A", "A"], "twice"), (["A", "Z"], "Z"), ("A", "list")):
        data["hardware"]["order"] = order
        copy.write_text(json.dumps(data))
        with pytest.raises(wr.InputError, match=f"order.*{cause}"):
            wr.load_result(copy, problem)
