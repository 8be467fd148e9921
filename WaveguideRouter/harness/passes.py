"""The passes that route a harness."""

from __future__ import annotations

import math
import time
from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from WaveguideRouter.harness import matching, moves
from WaveguideRouter.harness.board import Board, Draft, Exits
from WaveguideRouter.harness.outcomes import outcome_of, routed
from WaveguideRouter.harness.schedule import Schedule
from WaveguideRouter.model.route import Guide, Outcome, Route, Status
from WaveguideRouter.search.preparation import checker_for


def route_together(schedule: Schedule, previous: Mapping[str, Route]) -> list[Outcome]:
    board, run = schedule.board, schedule.run
    _keep(board, previous)
    moved = [name for name in _unrouted(board) if name in previous]
    run(partial(moves.refit, previous=previous), moved, "Refitting", (0.0, 0.05))
    board.refitted = set(board.guides) - board.kept
    run(moves.place, _unrouted(board), "Routing", (0.05, 0.6))
    _settle(schedule)
    members = [names[0] for names in matching.groups_of(board).values()]
    run(matching.match, members, "Matching lengths", (0.7, 0.75))
    run(moves.trade, moves.by_excess(board), "Trading places", (0.75, 0.85))
    run(moves.shorten, moves.by_excess(board), "Shortening", (0.85, 0.95))
    if len(board.scene.detailed):
        run(moves.take_shortcuts, moves.improvable(board), "Looking for shortcuts", (0.95, 1.0))
    return _outcomes(board, schedule.watch.stop.is_set())


def _keep(board: Board, previous: Mapping[str, Route]) -> None:
    """Of two earlier routes that are in conflict, the first stays."""
    checker, draft = checker_for(board.scene), Draft(board, Exits.NONE)
    for name, connection in board.asked.items():
        if name in previous and name not in board.locked:
            began, route = time.perf_counter(), previous[name]
            if not (checker.check(connection, route) or draft.in_the_way(name, route)):
                board.place(name, Guide(name, connection.gauge, route))
                board.kept.add(name)
            board.seconds[name] += time.perf_counter() - began


def _settle(schedule: Schedule) -> None:
    """Ask ever more of the neighbours of those that found no room."""
    board = schedule.board
    steps = [
        partial(moves.negotiate, exits=Exits.ROOMY, spare_kept=True),
        partial(moves.place, exits=Exits.LEAST),
        partial(moves.negotiate, exits=Exits.LEAST, spare_kept=True),
        *([partial(moves.negotiate, exits=Exits.LEAST, spare_kept=False)] if board.kept else []),
        partial(moves.place, exits=Exits.NONE, effort=moves.LAST_TRY),
    ]
    for k, move in enumerate(steps):
        schedule.run(move, _unrouted(board), "Making way", (0.6 + k / 50, 0.6 + (k + 1) / 50))


def _unrouted(board: Board) -> list[str]:
    """Groups first, as a detour of their longest member costs every member. Then the short ones."""

    def rank(name: str) -> tuple[bool, float, str]:
        connection = board.asked[name]
        span = math.dist(connection.start.point, connection.end.point)
        return connection.group is None and connection.length is None, round(span, 3), name

    names = board.asked.keys() - board.guides.keys()
    return sorted((name for name in names if not board.is_closed(name)), key=rank)


def _outcomes(board: Board, stopped: bool) -> list[Outcome]:
    outcomes = {name: outcome_of(board, name, stopped) for name in board.asked}
    for name, reason in matching.unmatched(board).items():
        last = board.failures.get(name, outcomes[name])
        outcomes[name] = Outcome(
            name,
            Status.UNSOLVED,
            seconds=board.seconds[name],
            reason=reason + ("; the search was stopped" if stopped else ""),
            blocked_at=last.blocked_at,
            blocked_by=last.blocked_by,
        )
    for name, guide in board.locked.items():
        outcomes[name] = _locked(board, guide)
    return list(outcomes.values())


def _locked(board: Board, guide: Guide) -> Outcome:
    connection = board.asked[guide.name]
    for fault in checker_for(board.scene).check(connection, guide.route):
        failure = Outcome(guide.name, Status.UNSOLVED, reason=f"it is locked, but {fault.message}")
        others = (fault.other,) if fault.other else ()
        return replace(failure, blocked_at=fault.point, blocked_by=others)
    return routed(connection, guide.route, board.rules)
