"""What routing and refitting both need before they start."""

from __future__ import annotations

import math
from weakref import WeakKeyDictionary

from WaveguideRouter.check.checker import Checker
from WaveguideRouter.model.problem import Connection, Problem
from WaveguideRouter.search.custom import custom_chart
from WaveguideRouter.search.network import Chart
from WaveguideRouter.space.scene import Scene

_CHECKERS: WeakKeyDictionary[Scene, Checker] = WeakKeyDictionary()


def checker_for(scene: Scene) -> Checker:
    if scene not in _CHECKERS:
        _CHECKERS[scene] = Checker(scene.problem)
    return _CHECKERS[scene]


def chart_for(connection: Connection, problem: Problem) -> Chart | None:
    chart = Chart.of(connection, problem)
    if chart is None and problem.rules.custom_bends:
        return custom_chart(connection, problem)
    return chart


def first_margin(connection: Connection) -> float:
    """How far round its ports a route is looked for at first."""
    span = math.dist(connection.start.point, connection.end.point)
    return max(20 * connection.gauge.outer[0], span / 2, ((connection.length or 0) - span) / 2)
