"""Routing one connection after the other, as the published methods do."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from WaveguideRouter.check.checker import Checker
from WaveguideRouter.harness.outcomes import STOPPED, routed
from WaveguideRouter.harness.port_room import PortRoom
from WaveguideRouter.model.control import Options, Watch
from WaveguideRouter.model.problem import Connection, Problem
from WaveguideRouter.model.route import Guide, Outcome, Route, Status

Router = Callable[[Connection, Sequence[Guide], Watch], Outcome]


def route_one_by_one(
    problem: Problem,
    router: Router,
    options: Options,
    watch: Watch,
    previous: Mapping[str, Route],
) -> list[Outcome]:
    """Each route keeps clear of those before it, and none is ever moved."""
    outcomes: dict[str, Outcome] = {}
    room = PortRoom(problem, () if options.independent else problem.connections)
    guides = [flange for c in problem.connections for flange in room.flanges(c.name)]

    def add(connection: Connection, outcome: Outcome) -> None:
        outcomes[connection.name] = outcome
        if outcome.route and not options.independent:
            guides.append(Guide(connection.name, connection.gauge, outcome.route))

    if earlier := [c for c in problem.connections if c.name in previous]:
        checker = Checker(problem)
        for connection in earlier:
            if not checker.check(connection, previous[connection.name], guides):
                add(connection, routed(connection, previous[connection.name], problem.rules))
    rest = [connection for connection in problem.connections if connection.name not in outcomes]
    for done, connection in enumerate(rest):
        if watch.stop.is_set():
            add(connection, Outcome(connection.name, Status.UNSOLVED, reason=STOPPED))
            continue
        inner = watch.within(done / len(rest), (done + 1) / len(rest))
        inner.on_progress(0.0, f"Routing {connection.name}")
        others = [guide for guide in guides if guide.name != connection.name]
        outcome = router(connection, others, inner)
        add(connection, _unproved(connection, outcome, problem) if others else outcome)
    return [outcomes[connection.name] for connection in problem.connections]


def _unproved(connection: Connection, outcome: Outcome, problem: Problem) -> Outcome:
    """A proof among neighbours that could have lain elsewhere is none."""
    if outcome.route:
        return replace(routed(connection, outcome.route, problem.rules), seconds=outcome.seconds)
    return replace(outcome, status=Status.UNSOLVED, lower_bound=None)
