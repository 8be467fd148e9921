"""The passes that route a harness: which moves are made, for which waveguides, in what order."""

from __future__ import annotations

import math
import time
from dataclasses import replace
from functools import partial

from WaveguideRouter.harness import hardware, length_matching, moves
from WaveguideRouter.harness.bracket_room import make_holdable
from WaveguideRouter.harness.clustering import Rivalry, is_plain, may_join, route_as_one
from WaveguideRouter.harness.effort import EFFORTS, HarnessEffort, effort_for
from WaveguideRouter.harness.flange_room import make_room
from WaveguideRouter.harness.outcomes import STOPPED, outcomes_of, routed
from WaveguideRouter.harness.port_room import ExitRoom
from WaveguideRouter.harness.repeats import find_ideal_once, make_equal, repeats_of
from WaveguideRouter.harness.rerouting import REFIT, fits
from WaveguideRouter.harness.schedule import Change, Schedule
from WaveguideRouter.harness.screw_access import deadlocks, make_reachable
from WaveguideRouter.harness.state import HarnessState
from WaveguideRouter.harness.workers import Search
from WaveguideRouter.model.control import Earlier
from WaveguideRouter.model.hardware import Hardware
from WaveguideRouter.model.problem import Connection
from WaveguideRouter.model.route import Outcome, Status
from WaveguideRouter.search.effort import QUICK, SHORTCUTS

# If this fails too, its reason is the one that the designer reads.
_LAST_TRY = replace(QUICK, explains=True)
# A new route may cause the same fault elsewhere, so these passes are repeated up to so many times.
_ACCESS_ROUNDS, _HOLDING_ROUNDS = 4, 2


def route_together(schedule: Schedule, earlier: Earlier) -> list[Outcome]:
    """The two numbers of each pass are the shares of the progress at which it begins and ends."""
    state = schedule.state
    _follow_earlier(schedule, earlier)
    effort = effort_for(schedule.options, len(_unrouted(state)), state.problem.hardware.has_lanes)
    middle = 0.9 / (1 + 1.5 * len(effort.again))
    _place_all(replace(schedule, watch=schedule.watch.within(0.05, middle)), effort)
    _lower_the_cost(replace(schedule, watch=schedule.watch.within(middle, 1.0)), effort)
    if state.problem.hardware.design_cost or state.problem.hardware.has_surcharges:
        repeats = repeats_of(state, [name for name in state.routed() if may_join(state, name)])
        schedule.run(make_equal, repeats, "Making repeated parts equal", (1.0, 1.0), apart=False)
    return outcomes_of(state, length_matching.unmatched(state), schedule.watch.stop.is_set())


def route_each_alone(schedule: Schedule, earlier: Earlier) -> list[Outcome]:
    """Route each connection as if it were the only one. The state stays empty."""

    def route(state: HarnessState, name: str) -> Change:
        connection, log = state.asked[name], state.log
        if name in earlier.routes:
            refitted = yield Search(connection, (), REFIT, earlier.routes[name])
            if refitted.route:
                log.alone[name] = routed(connection, refitted.route, state.rules)
                return None
        log.alone[name] = yield Search(
            connection,
            (),
            EFFORTS[schedule.options.effort].single,
            earlier.seeds.get(name),
            announced=True,
        )
        return None

    names, log = list(schedule.state.asked), schedule.state.log
    schedule.run(route, names, "Routing", (0, 1), apart=False)
    stopped = partial(Outcome, status=Status.UNSOLVED, reason=STOPPED)
    return [replace(log.alone.get(n) or stopped(n), seconds=log.seconds[n]) for n in names]


def make_buildable(schedule: Schedule, names: list[str]) -> None:
    """Reroute for the sake of loss, flanges and screws."""
    state, run = schedule.state, schedule.run
    run(moves.meet_budget, list(filter(state.may_move, names)), "Meeting loss budgets", (0.0, 0.2))
    run(make_room, names, "Making room for flanges", (0.2, 0.8))
    tried: set[str] = set()
    for _ in range(_ACCESS_ROUNDS if state.problem.hardware.access else 0):
        stuck = {} if schedule.watch.stop.is_set() else deadlocks(state, names, tried)
        routes = [state.route(name) for name in names]
        run(partial(make_reachable, stuck=stuck), [*stuck], "Freeing screws", (0.8, 1.0))
        is_same = all(state.route(name) is old for name, old in zip(names, routes, strict=True))
        if is_same and tried.issuperset(stuck):
            break
        tried.update(stuck)


def hold_all(
    schedule: Schedule, names: list[str], earlier: Hardware, settled: set[str]
) -> Hardware:
    """Fit the brackets, and reroute where a span has no room for one. `settled` routes stay."""
    state, stopped = schedule.state, schedule.watch.stop.is_set
    schedule.watch.on_progress(0.0, "Placing brackets")
    fitted, tried = hardware.finish(state, names, earlier, stopped), set(settled)
    for _ in range(_HOLDING_ROUNDS if state.problem.walls else 0):
        loose = [f.name for f in fitted.fittings if f.unsupported and state.may_move(f.name)]
        routes = {name: state.route(name) for name in loose if name not in tried}
        schedule.run(
            partial(make_holdable, fitted=fitted), [*routes], "Making room for brackets", (0.8, 1.0)
        )
        if all(state.route(name) is route for name, route in routes.items()):
            break
        tried.update(routes)
        fitted = hardware.finish(state, names, Hardware(brackets=state.take_brackets()), stopped)
    return fitted


def _follow_earlier(schedule: Schedule, earlier: Earlier) -> None:
    """Keep the earlier routes that are valid, and refit the other routes."""
    state, run = schedule.state, schedule.run
    _keep_valid_routes(state, earlier)
    moved = [name for name in _unrouted(state) if name in earlier.routes]
    run(partial(moves.refit, earlier=earlier.routes), moved, "Refitting", (0.0, 0.05))
    state.log.refitted.update(set(state.routed()) - state.log.kept)


def _keep_valid_routes(state: HarnessState, earlier: Earlier) -> None:
    """Of two earlier routes that are in conflict, the first stays."""
    for name in filter(state.may_move, state.asked):
        began, route = time.perf_counter(), earlier.routes.get(name)
        if route and fits(state, name, route):
            state.put(name, route)
            state.log.kept.add(name)
        state.log.seconds[name] += time.perf_counter() - began


def _place_all(schedule: Schedule, effort: HarnessEffort) -> None:
    state, run = schedule.state, schedule.run
    ideal = partial(moves.find_ideal, effort=effort.ideal)
    repeats = repeats_of(state, [name for name in _unrouted(state) if is_plain(state, name)])
    once, repeats = (
        partial(find_ideal_once, effort=effort.ideal),
        [r for r in repeats if len(r) > 3],
    )
    run(once, repeats, "Routing each alone", (0.0, 0.05), apart=False)
    run(ideal, _unrouted(state), "Routing each alone", (0.05, 0.25), apart=False)
    names = _unrouted(state)
    run(moves.place, [n for n in names if _has_length(state.asked[n])], "Routing", (0.25, 0.25))
    rivalry = Rivalry.of(state, [name for name in names if may_join(state, name)])
    alone = [name for name, others in rivalry.links.items() if not others]
    alone = [name for name in alone if name not in rivalry.surcharged]
    run(partial(moves.place, exit_room=ExitRoom.LEAST), alone, "Routing", (0.25, 0.3))
    clusters = rivalry.clusters(sorted(rivalry.links, key=lambda name: -len(rivalry.links[name])))
    together = partial(route_as_one, short=rivalry.short, effort=effort.cluster, turn=0)
    run(together, clusters, "Routing clusters", (0.3, 0.85))
    state.log.clustered.update((name, state.route(name)) for name in rivalry.links)
    state.log.crowded.update(name for each in clusters for name in rivalry.crowded(each))
    run(moves.place, _unrouted(state), "Routing", (0.85, 0.9))
    _place_the_rest(schedule)
    members = [names[0] for names in length_matching.groups_of(state).values()]
    run(length_matching.match, members, "Matching lengths", (0.95, 1.0))


def _lower_the_cost(schedule: Schedule, effort: HarnessEffort) -> None:
    state, run = schedule.state, partial(schedule.run, optional=True)
    step = 1 / (len(effort.again) + 0.5)
    for turn, deeper in enumerate(effort.again, 1):
        if schedule.watch.accept.is_set() or schedule.watch.stop.is_set():
            return
        rivalry = Rivalry.of(state, [name for name in state.routed() if may_join(state, name)])
        clusters = rivalry.clusters([n for n in moves.by_excess(state) if n in rivalry.links])
        together = partial(route_as_one, short=rivalry.short, effort=deeper, turn=turn)
        run(together, clusters, "Routing clusters again", ((turn - 1) * step, turn * step))

    def dear() -> list[str]:
        """In a crowd, single searches seldom beat what the cluster has found."""
        log = state.log
        settled = set() if effort.shortens_all else log.crowded
        names = moves.by_excess(state)
        return [n for n in names if n not in settled or log.clustered[n] is not state.route(n)]

    # These searches know nothing of lanes, so with those they would only be turned down.
    if effort.shorten and not state.problem.hardware.has_lanes:
        run(moves.trade, dear(), "Trading places", (1 - step / 2, 1 - step / 3))
        shorten = partial(moves.shorten, effort=effort.shorten)
        run(shorten, dear(), "Shortening", (1 - step / 3, 1 - step / 6))
    if len(state.scene.detailed) and effort.shorten:
        shortcut = partial(moves.improve, effort=SHORTCUTS)
        run(shortcut, moves.unproved(state), "Looking for shortcuts", (1 - step / 6, 1.0))


def _has_length(connection: Connection) -> bool:
    return connection.group is not None or connection.length is not None


def _place_the_rest(schedule: Schedule) -> None:
    """Ask ever more of the neighbours of those that found no room."""
    state, by_force = schedule.state, moves.place_by_force
    steps = [
        partial(by_force, exit_room=ExitRoom.ROOMY, spare_kept=True),
        partial(moves.place, exit_room=ExitRoom.LEAST),
        partial(by_force, exit_room=ExitRoom.LEAST, spare_kept=True),
        *[partial(by_force, exit_room=ExitRoom.LEAST, spare_kept=False)] * bool(state.log.kept),
        partial(moves.place, exit_room=ExitRoom.NONE, effort=_LAST_TRY),
    ]
    for k, move in enumerate(steps):
        schedule.run(move, _unrouted(state), "Making way", (0.9 + k / 100, 0.9 + (k + 1) / 100))


def _unrouted(state: HarnessState) -> list[str]:
    """Groups first, as a detour of their longest member costs every member. Then the short ones."""

    def rank(name: str) -> tuple[bool, float, str]:
        connection = state.asked[name]
        span = math.dist(connection.start.point, connection.end.point)
        return not _has_length(connection), round(span, 3), name

    return sorted((n for n in state.asked if not (state.route(n) or state.is_closed(n))), key=rank)
