from dataclasses import replace

import numpy as np
import pytest

from WaveguideRouter.fabrication.drilling import drilling_tables
from WaveguideRouter.harness.bracket_shapes import Plane
from WaveguideRouter.harness.comb_shapes import Arm, Comb
from WaveguideRouter.model.frames import frame_of, rotation, vector
from WaveguideRouter.model.hardware import Bracket, Hardware, Hold


@pytest.mark.parametrize("turn", [np.eye(3), rotation(0, 33) @ rotation(2, 71)])
def test_feet_are_listed_in_the_walls_own_coordinates(make, turn):
    def bracket(comb, x, degrees):
        frame = turn @ rotation(2, degrees) @ frame_of((0, -1, 0), (0, 0, 1))
        boxes = Plane(turn @ (x, 50, 0), frame, 12).boxes(comb.rectangles(4))
        return Bracket("Floor", (Hold("W", x),), boxes)

    outline = tuple(vector(turn @ point) for point in make.floor.outline)
    wall = replace(make.floor, outline=outline, normal=vector(turn[:, 2]))
    problem = make.problem({}, walls=(wall, replace(wall, name="Bare")))
    arm = Comb(60, (Arm(56, 1, 50),))
    brackets = bracket(arm, 300, 30), bracket(arm.mirrored(), 100, 30), bracket(Comb(60), 200, 270)
    assert drilling_tables(problem, Hardware(brackets=brackets)) == {
        "Floor": [
            ("B1", 300, 650, 210, ("W",)),
            ("B2", 400, 650, 90, ("W",)),
            ("B1", 500, 650, 30, ("W",)),
        ]
    }
