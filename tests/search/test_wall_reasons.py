"""A wall that shuts a route out is named, with what is wrong and the next step."""

import re
from dataclasses import replace

import pytest

from tests import common
from tests.common import connection, route
from WaveguideRouter.check.checker import Checker
from WaveguideRouter.model.control import Options
from WaveguideRouter.model.frames import rotation, vector
from WaveguideRouter.model.problem import Connection, Port, Problem, Wall, Waypoint
from WaveguideRouter.model.route import Status


def panel(name, left, right, depth=100):
    outline = (left, 0, 0), (right, 0, 0), (right, 200, 0), (left, 200, 0)
    return Wall(name, outline, (0, 0, 1), depth)


def failure(make, link, *components, walls, method="auto"):
    problem = make.problem(link, *components, walls=walls, rules={"max_bends": 4})
    (found,) = common.solved(problem, Options(method, jobs=1)).outcomes
    assert not found.route
    return found


@pytest.mark.parametrize("method", ["auto", "astar"])
@pytest.mark.parametrize(
    ("point", "roll", "words"),
    [
        ((50, 100, 130), 0, "beyond the layer of Deck, whose depth is 100 mm; raise the depth"),
        ((50, 260, 40), 0, "outside the outline of Deck, 60 mm from its layer; add a wall"),
        ((50, 100, -40), 0, "40 mm behind Deck"),
        ((50, 100, 40), 20, "askew to Deck; turn the unit"),
    ],
)
def test_a_port_that_no_wall_can_hold(make, method, point, roll, words):
    link = make.across(point, (350, 100, 40), make.B90)
    link = replace(link, start=replace(link.start, broad=vector(rotation(0, roll)[:, 1])))
    walls = panel("Far", 900, 1000), panel("Deck", 0, 400)
    found = failure(make, link, walls=walls, method=method)
    assert (found.status, found.blocked_by) == (Status.INFEASIBLE, ("Deck",))
    assert words in found.reason


def test_a_waypoint_above_the_layer(make):
    link = make.across((50, 100, 40), (350, 100, 40), waypoints=(Waypoint((200, 100, 150)),))
    found = failure(make, link, walls=(panel("Deck", 0, 400),))
    assert found.blocked_by == ("Deck",) and "raise the depth of Deck, or move" in found.reason


@pytest.mark.parametrize("over_a_unit", [False, True])
def test_the_depth_that_is_asked_for_is_enough(make, over_a_unit):
    link, units = make.across((50, 100, 40), (350, 100, 40), make.B90), []
    if over_a_unit:
        units.append(make.box((190, -50, 0), (210, 250, 150), "Bulkhead"))
    else:
        ports = (Port((x, 100, 80), (0, 0, 1), (0, 1, 0)) for x in (50, 350))
        link = Connection("W", make.B90, *ports)
    found = failure(make, link, *units, walls=(panel("Deck", 0, 400),))
    assert "Deck" in found.blocked_by
    depth = float(re.search(r"raise the depth of Deck from 100 to (\d+) mm", found.reason)[1])
    assert depth < 200
    assert make.outcome(make.problem(link, *units, walls=(panel("Deck", 0, 400, depth),))).route


def test_a_gap_between_two_walls_names_both(make):
    link = make.across((50, 100, 40), (350, 100, 40), make.B90)
    found = failure(make, link, walls=(panel("Left", 0, 180), panel("Right", 220, 400)))
    assert set(found.blocked_by) == {"Left", "Right"}
    assert "outside the outline of Left" in found.reason and "add a wall there" in found.reason


def test_the_checker_names_the_piece_as_the_tree_does_and_the_wall(make):
    way = route(30, "E90", 100, "H90", 2, at=(50, 50, 80))
    unit = make.box((178, 30, 100), (200, 45, 160), "Amp")
    problem = Problem(walls=(panel("Deck", 0, 400),), components=(unit,))
    faults = Checker(problem).check(connection(way, "W1"), way)
    text = "\n".join(fault.message for fault in faults)
    assert "straight W1.5 is 2 mm long" in text and "H bend W1.4 " in text
    assert "no bracket can hold straight W1.3: it is 20.3 mm beyond the layer of Deck" in text
    assert "Deck" in {fault.other for fault in faults}
