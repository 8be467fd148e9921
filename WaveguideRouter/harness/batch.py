"""Routing every connection of a problem, by the method asked for."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import closing
from dataclasses import replace

from WaveguideRouter.harness.alone import route_alone
from WaveguideRouter.harness.board import Board, Draft
from WaveguideRouter.harness.in_turn import route_in_turn
from WaveguideRouter.harness.outcomes import outcome_of
from WaveguideRouter.harness.passes import route_together
from WaveguideRouter.harness.schedule import AT_ONCE, Schedule
from WaveguideRouter.harness.workers import Workers, cores
from WaveguideRouter.model.control import Options, Watch
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.problem import Connection, Problem
from WaveguideRouter.model.route import Guide, Outcome, Route
from WaveguideRouter.published.methods import validate
from WaveguideRouter.search.warmup import is_compiled, warm_up
from WaveguideRouter.space.scene import Scene

Reserved = Mapping[str, Sequence[Guide]]


def route_problem(
    problem: Problem,
    options: Options | None = None,
    watch: Watch | None = None,
    previous: Mapping[str, Route] | None = None,
    *,
    reserved: Reserved | None = None,
    processes: bool = False,
) -> list[Outcome]:
    """One outcome per connection, in their order. The routes are checked, and never in conflict.

    A `previous` route that is still valid comes back as the same object, unless another
    connection cannot do without its room. `reserved` gives, by a connection's name, room that all
    the others keep clear of. `processes` is for programs that Python can start again: not FreeCAD.
    """
    options, watch, previous = options or Options(), _rising(watch or Watch()), previous or {}
    _validate(options, problem)
    reserved = {
        name: [replace(guide, name=name) for guide in guides]
        for name, guides in (reserved or {}).items()
        if guides and not options.independent
    }
    if options.method == "auto":
        outcomes = _route_auto(problem, options, watch, previous, reserved, processes)
    else:
        from WaveguideRouter.published.routing import route_published  # loads scipy

        def router(connection: Connection, guides: Sequence[Guide], inner: Watch) -> Outcome:
            return route_published(connection, problem, guides, options, inner)

        outcomes = route_in_turn(problem, router, options, watch, previous, reserved)
    if not watch.stop.is_set():
        watch.on_progress(1.0, "Done")
    return outcomes


def _route_auto(
    problem: Problem,
    options: Options,
    watch: Watch,
    previous: Mapping[str, Route],
    reserved: Reserved,
    processes: bool,
) -> list[Outcome]:
    if not is_compiled():
        watch.on_progress(0.0, "Compiling the router; this happens once")
    warm_up()
    board = Board(Scene(problem), reserved)
    is_single = len(board.asked) <= 1 and reserved.keys() <= board.asked.keys() and not board.locked
    alone = options.independent or is_single

    def on_commit(draft: Draft) -> None:
        for guide in draft.placed():
            watch.on_route(outcome_of(board, guide.name))

    jobs = min(options.jobs or cores(), AT_ONCE, len(board.asked))
    inner = Watch(on_route=watch.on_route, stop=watch.stop) if alone else Watch(stop=watch.stop)
    with closing(Workers(board.scene, jobs, processes, inner)) as workers:
        schedule = Schedule(board, workers, options, watch, on_commit)
        return (route_alone if alone else route_together)(schedule, previous)


def _validate(options: Options, problem: Problem) -> None:
    validate(options, problem)
    if options.jobs is not None and options.jobs < 1:
        raise InputError(f"the number of jobs must be 1 or more, not {options.jobs}")
    seen = set()
    for connection in problem.connections:
        if connection.name in seen:
            raise InputError(f"two connections are named {connection.name!r}")
        seen.add(connection.name)


def _rising(watch: Watch) -> Watch:
    highest = 0.0

    def on_progress(share: float, text: str) -> None:
        nonlocal highest
        highest = max(highest, share)
        watch.on_progress(highest, text)

    return replace(watch, on_progress=on_progress)
