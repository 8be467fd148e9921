import numpy as np
import pytest

from benchmarks import make_crowded, make_repeaters
from benchmarks.suites import FOLDER
from WaveguideRouter import check_result, load_problem, load_result
from WaveguideRouter.files.problem import with_flanges


@pytest.mark.parametrize("kind", make_crowded.KINDS)
def test_each_kind_has_a_valid_witness(kind):
    problem, witness = make_crowded.make(kind, 1, orders=3)
    assert len(witness.routes) == len(problem.connections) > 0
    assert not check_result(problem, witness)


def test_the_command_writes_what_the_seed_gives(tmp_path):
    make_crowded.main([str(tmp_path), "--kinds", "maze-narrow", "--seeds", "1", "2"])
    costs = []
    for seed in (1, 2):
        problem = load_problem(tmp_path / f"maze-narrow-{seed}.json")
        witness = load_result(tmp_path / f"maze-narrow-{seed}.witness.json", problem)
        assert not check_result(problem, witness)
        costs.append(witness.cost)
    assert costs[0] == make_crowded.make("maze-narrow", 1)[1].cost != costs[1]


def ports_of(problem):
    return [port for c in problem.connections for port in (c.start, c.end)]


def test_a_repeater_has_the_units_and_ports_of_the_given_one(tmp_path):
    def seats(problem):
        corners = {unit.name: unit.vertices.min(axis=0) for unit in problem.components}
        return {
            (p.component, *(p.point - corners[p.component]), p.direction, p.broad)
            for p in ports_of(problem)
            if "Switch" not in p.component or p.direction[0] < 1  # the spares differ
        }

    make_repeaters.main([str(tmp_path / "made.json")])
    made, given = load_problem(tmp_path / "made.json"), load_problem(FOLDER / "repeater-504.json")
    assert (len(made.connections), made.walls) == (504, given.walls)
    assert seats(made) == seats(given)


def test_stacked_repeaters_differ_and_leave_room_for_every_port_flange():
    problem = with_flanges(make_repeaters.make(3, repeaters=2))
    ports, flange = ports_of(problem), problem.connections[0].gauge.flange
    points, directions = np.array([(p.point, p.direction) for p in ports]).swapaxes(0, 1)
    assert (points[:1008, :2] != points[1008:, :2]).any(axis=1).sum() > 200

    units = np.array([(u.vertices.min(axis=0), u.vertices.max(axis=0)) for u in problem.components])
    size = np.abs([p.frame for p in ports]) @ (*flange.size[::-1], flange.thickness)
    centres = points + directions * flange.thickness / 2
    low = np.vstack([centres - size / 2, units[:, 0]])
    high = np.vstack([centres + size / 2, units[:, 1]])
    names = [""] * len(ports) + [unit.name for unit in problem.components]
    for k, port in enumerate(ports):
        gaps = np.maximum(low - high[k], low[k] - high).max(axis=1)
        near = [names[n] for n in np.flatnonzero(gaps < problem.rules.clearance) if n != k]
        assert near == [port.component]
