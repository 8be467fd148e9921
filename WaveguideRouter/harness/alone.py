"""Routing each connection as if it were the only one."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from WaveguideRouter.harness.board import Board
from WaveguideRouter.harness.moves import ideal_of
from WaveguideRouter.harness.outcomes import routed
from WaveguideRouter.harness.schedule import STOPPED, Schedule, Steps
from WaveguideRouter.harness.workers import Search
from WaveguideRouter.model.route import Outcome, Route, Status
from WaveguideRouter.search.effort import FULL


def route_alone(schedule: Schedule, previous: Mapping[str, Route]) -> list[Outcome]:
    board = schedule.board
    schedule.run(partial(_alone, previous=previous), list(board.asked), "Routing", (0, 1), False)
    stopped = partial(Outcome, status=Status.UNSOLVED, reason=STOPPED)
    return [
        replace(board.ideals.get(name) or stopped(name), seconds=board.seconds[name])
        for name in board.asked
    ]


def _alone(board: Board, name: str, previous: Mapping[str, Route]) -> Steps[None]:
    if name in previous:
        refitted = yield Search(board.asked[name], (), None, previous[name])
        if refitted.route:
            board.ideals[name] = routed(board.asked[name], refitted.route, board.rules)
    yield from ideal_of(board, name, FULL)
