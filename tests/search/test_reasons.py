from dataclasses import replace

import pytest

from WaveguideRouter.model.frames import rotation, vector
from WaveguideRouter.model.problem import Connection, Port
from WaveguideRouter.model.route import Status
from WaveguideRouter.search.effort import QUICK


def test_a_blocked_port_names_what_blocks_it(make):
    lid = make.box((10, -50, -50), (30, 50, 50), "Lid")
    found = make.outcome(make.problem(make.across((0, 0, 0), (500, 0, 0)), lid))
    assert (found.status, found.blocked_by) == (Status.INFEASIBLE, ("Lid",))
    assert "'from' port is blocked by Lid" in found.reason


def test_a_port_with_no_room_to_turn_is_not_called_impossible(make):
    lid = make.box((24, -500, -500), (30, 500, 500), "Lid")
    found = make.outcome(make.problem(make.across((0, 0, 0), (500, 0, 0)), lid), effort=QUICK)
    assert (found.status, found.blocked_by) == (Status.UNSOLVED, ("Lid",))
    assert found.blocked_at == pytest.approx((19, 0, 0), abs=0.1)


def test_a_buried_port(make):
    found = make.outcome(
        make.problem(make.across((0, 0, 0), (500, 0, 0)), make.box((450, -50, -50), (550, 50, 50)))
    )
    assert found.status is Status.INFEASIBLE
    assert "'to' port is buried in Unit" in found.reason


def test_close_ports_that_face_each_other_are_not_blocked_by_their_units(make):
    units = make.box((-50, -50, -50), (0, 50, 50), "A"), make.box((8, -50, -50), (50, 50, 50), "B")
    ports = Port((0, 0, 0), (1, 0, 0), (0, 1, 0), "A"), Port((8, 0, 0), (-1, 0, 0), (0, 1, 0), "B")
    assert make.outcome(
        make.problem(Connection("W", make.B30, *ports), *units)
    ).cost == pytest.approx(8)


def test_a_port_outside_the_layer(make):
    found = make.outcome(
        make.problem(make.across((100, 100, 300), (500, 100, 50)), walls=(make.floor(),))
    )
    assert found.status is Status.INFEASIBLE
    assert "80 mm beyond the layer of Floor, whose depth is 220 mm" in found.reason
    assert "raise the depth of Floor" in found.reason and found.blocked_by == ("Floor",)


def test_a_closed_bulkhead_is_named(make):
    bulkhead = make.box((400, -50, 0), (420, 650, 400), "Bulkhead")
    problem = make.problem(
        make.across((100, 200, 40), (800, 400, 40)), bulkhead, walls=(make.floor(),)
    )
    found = make.outcome(problem, effort=QUICK)
    assert found.status is Status.UNSOLVED
    assert "Bulkhead" in found.blocked_by


def test_an_odd_angle_is_named(make):
    connection, turn = make.across((0, 0, 0), (500, 100, 0)), rotation(2, 17)
    end = Port(connection.end.point, vector(-turn[:, 0]), vector(turn[:, 1]))
    found = make.outcome(make.problem(replace(connection, end=end)))
    assert found.status is Status.INFEASIBLE
    assert "17°" in found.reason


def test_too_few_bends_is_proved(make):
    found = make.outcome(
        make.problem(make.across((0, 0, 0), (500, 100, 0)), rules={"max_bends": 1})
    )
    assert found.status is Status.INFEASIBLE
    assert "at most 1 bend" in found.reason


def test_ports_whose_straights_would_overlap(make):
    ports = Port((0, 0, 0), (0, 0, 1), (0, 1, 0)), Port((3, 9, 2), (0, 0, 1), (0, 1, 0))
    found = make.outcome(make.problem(Connection("W", make.B30, *ports)))
    assert found.status is Status.INFEASIBLE
    assert "run into each other" in found.reason
