"""Routing every connection of a problem, by the method asked for."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from WaveguideRouter.model.control import Options, Watch
from WaveguideRouter.model.problem import Connection, Problem
from WaveguideRouter.model.route import Guide, Outcome, Route
from WaveguideRouter.published.methods import route_published, validate
from WaveguideRouter.search.router import route_connection
from WaveguideRouter.search.warmup import is_compiled, warm_up
from WaveguideRouter.space.scene import Scene


def route_problem(
    problem: Problem,
    options: Options | None = None,
    watch: Watch | None = None,
    previous: Mapping[str, Route] | None = None,
    *,
    reserved: Mapping[str, Sequence[Guide]] | None = None,
) -> list[Outcome]:
    """One outcome per connection, in their order. Each route keeps clear of those before it."""
    options, watch = options or Options(), watch or Watch()
    validate(options, problem)
    if not is_compiled():
        watch.on_progress(0.0, "Compiling the router; this happens once")
    warm_up()
    scene = Scene(problem)

    def route(connection: Connection, guides: Sequence[Guide]) -> Outcome:
        if options.method == "auto":
            return route_connection(connection, scene, guides, options, watch)
        return route_published(connection, problem, guides, options, watch)

    outcomes: list[Outcome] = []
    guides: list[Guide] = []
    for done, connection in enumerate(problem.connections):
        watch.on_progress(done / len(problem.connections), f"Routing {connection.name}")
        outcomes.append(route(connection, guides))
        if (found := outcomes[-1].route) and not options.independent:
            guides.append(Guide(connection.name, connection.gauge, found))
    return outcomes
