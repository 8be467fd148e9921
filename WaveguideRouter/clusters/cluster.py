"""The way into this package: returns checked routes for the members of one cluster."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from WaveguideRouter.check.obstacles import guides_too_close
from WaveguideRouter.check.solid import geometry_of
from WaveguideRouter.clusters.candidates import Candidates, faces_of
from WaveguideRouter.clusters.corridors import plan_corridors
from WaveguideRouter.clusters.member import Member, detour_cost
from WaveguideRouter.clusters.on_tracks import least_square_cost, routes_on_tracks
from WaveguideRouter.clusters.selection import Negotiation
from WaveguideRouter.clusters.surcharges import straights_of
from WaveguideRouter.model.control import Stopped, check_stop, never, stoppable
from WaveguideRouter.model.frames import Array
from WaveguideRouter.model.lanes import lane_gap
from WaveguideRouter.model.problem import Connection
from WaveguideRouter.model.route import Guide, Route
from WaveguideRouter.rf.limits import has_limits
from WaveguideRouter.search.collision_free_lengths import IterationBudget
from WaveguideRouter.search.context import SearchContext, checker_for, connection_graph_for
from WaveguideRouter.search.level_of_detail import DetailSelector
from WaveguideRouter.search.plans import Solution
from WaveguideRouter.search.tuning import Tuner, without_limits
from WaveguideRouter.space.obstacle_tree import overlapping
from WaveguideRouter.space.scene import Scene

_FULL_SIZE = 12  # long members; a smaller cluster needs less work for each
# In detours: a round that gains less for each member is the last; and the excess above which the
# route search looks for more candidates, normally and with `searches`.
_STALLED, _DEAR, _RATHER_DEAR = 0.005, 2.0, 0.6
_LANE_ROUNDS = 4  # more, where lanes have to form
_NO_EXCESS = 1e-6


@dataclass(frozen=True)
class ClusterEffort:
    """All is for each member. Work is counted, not timed, so one input gives one result."""

    plans: int  # the cheapest in free space, from which candidates are drawn
    rounds: int  # of drawing candidates and choosing among them
    draws: int  # in each round
    comparisons: int  # of two candidates, in each round
    track_states: int  # that the searches on tracks may expand
    searches: bool = False  # whether the route search helps every member that is rather dear


@dataclass(frozen=True)
class Cluster:
    connections: tuple[Connection, ...]
    ideal: Mapping[str, Route]  # what each member would take alone
    present: Mapping[str, Route]  # of those that have one; these are valid together
    exits: tuple[Guide, ...]  # the straights at the members' ports, which every route has
    short: set[str]  # the members that are much shorter than all that they collide with
    effort: ClusterEffort
    seed: int = 0


def route_cluster(
    cluster: Cluster,
    scene: Scene,
    guides: Sequence[Guide] = (),
    stopped: Callable[[], bool] = never,
    is_accepted: Callable[[], bool] = never,
) -> dict[str, Route]:
    """Return routes that keep clear of each other and of `guides`. Some may be missing.

    Once `is_accepted`, the search for a lower cost ends as soon as it can.
    """
    with suppress(Stopped), stoppable(stopped):
        return _ClusterRouter(cluster, scene, guides, stopped, is_accepted).run()
    return dict(cluster.present)


def cluster_margin(connection: Connection, scene: Scene, *routes: Route | None) -> float:
    """Return how far round its ports a member may run: a good way beyond its known routes."""
    ports = scene.local([connection.start.point, connection.end.point])
    known = (geometry_of(route, connection.gauge).corners for route in routes if route)
    corners = scene.local(np.vstack(list(known)))
    beyond = np.maximum(ports.min(axis=0) - corners, corners - ports.max(axis=0)).max()
    return float(max(20 * connection.gauge.outer[0], beyond + 10 * connection.gauge.outer[0]))


class _ClusterRouter:
    def __init__(
        self, cluster: Cluster, scene: Scene, guides: Sequence[Guide],
        stopped: Callable[[], bool], is_accepted: Callable[[], bool],
    ) -> None:  # fmt: skip
        self.cluster, self.scene, self.guides = cluster, scene, list(guides)
        self.stopped, self.is_accepted = stopped, lambda: stopped() or is_accepted()
        self.random, self.rules = np.random.default_rng(cluster.seed), scene.problem.rules
        self.long = len(cluster.connections) - len(cluster.short) + 1
        self.members: list[Member] = []
        self._extents = np.array([scene.guide(each).extent for each in guides]).reshape(-1, 6)
        hardware = scene.problem.hardware
        self.has_lanes, self.has_surcharges = hardware.has_lanes, hardware.has_surcharges
        self.size = min(1.0, self.long / _FULL_SIZE + 0.5 * self.has_lanes)

    def run(self) -> dict[str, Route]:
        for connection in self.cluster.connections:
            check_stop()
            if (member := self._member(connection)) is None:
                return dict(self.cluster.present)
            self.members.append(member)
        with suppress(Stopped):
            self._negotiate()
        routes = self._shortened()
        with suppress(Stopped):
            if self._take_tracks(routes):
                routes = max(routes, self._shortened(), key=self._merit)
                self._negotiate()
                routes = max(routes, self._shortened(), key=self._merit)
        return routes

    def _negotiate(self) -> None:
        """In each round, draw candidates near those that did well, and choose among them."""
        effort, members, total = self.cluster.effort, self.members, math.inf
        rounds, draws = (math.ceil(n * self.size**0.5) for n in (effort.rounds, effort.draws))
        comparisons = math.ceil(effort.comparisons * self.size**2 * self.long)
        detour, seed = detour_cost(members[0].context), int(self.random.integers(1 << 30))
        negotiation = Negotiation(len(members), self.rules.clearance, detour, seed)
        # Lanes form step by step, as each member follows where the others ran in the last round.
        more = _LANE_ROUNDS * self.has_lanes
        for count in range(effort.rounds + more):
            before, total = (
                total,
                sum(m.excess + (m.place_cost + m.lane_cost) / detour for m in members),
            )
            is_stalled = count > 1 and not more and abs(before - total) < _STALLED * self.long
            is_ideal = total < _NO_EXCESS and (count > 0 or not self.has_surcharges)
            is_enough = count >= rounds + more or is_stalled or is_ideal or self.is_accepted()
            if total < math.inf and is_enough:
                return
            # If all followed each other at once, they would change places for ever.
            waits = self.random.random(len(members)) < 0.5 * (more and count >= rounds - 1)
            candidates = self._draw((draws * ~waits).tolist(), count)
            given = [bool(member.chosen) for member in members]
            choices = negotiation.choose(candidates, given, comparisons, self.stopped)
            for member, choice in zip(members, choices, strict=True):
                member.take(choice)

    def _draw(self, draws: list[int], count: int) -> list[Candidates]:
        """Return the candidates of each member for the round with this number."""
        members, gauges = self.members, {each.gauge for each in self.cluster.connections}
        gap = lane_gap(gauges, self.scene.problem) if self.has_lanes else None
        long = (faces_of(m.context, m.chosen or m.ideal, gap) for m in members if not m.is_short)
        faces, candidates = np.vstack([np.empty((0, 5)), *long]), []
        routed = (m for m in members if m.chosen and m.surcharges.has_lanes)
        runs = {m: straights_of(m.chosen.corners) for m in routed if m.chosen}
        for member, own in zip(members, draws, strict=True):
            others = np.vstack([self._fixed_straights, *(runs[m] for m in runs if m is not member)])
            drawn = member.draw(own if member.chosen else max(draws), faces, others, self.random)
            if (neighbours := self._to_search_among(member, count)) is not None:
                member.search(neighbours)
                drawn = member.draw(own, faces, others, self.random)
            candidates.append(drawn)
        return candidates

    @cached_property
    def _fixed_straights(self) -> Array:
        """The corridors, and those of the other waveguides that have brackets to share."""
        span = self.scene.problem.hardware.max_span if self.has_lanes else math.inf
        held = (g for g in self.guides if g.gauge.bends and g.route.true_length > span)
        corners = (self.scene.local(geometry_of(g.route, g.gauge).corners) for g in held)
        corridors = plan_corridors([member.surcharges for member in self.members])
        return np.vstack([corridors, *map(straights_of, corners)])

    def _to_search_among(self, member: Member, count: int) -> list[Guide] | None:
        """Return the neighbours for a route search, if random routes do not serve this member."""
        own, cluster = member.context.connection, self.cluster
        if count == 0 and not member.is_short:
            others = (each for each in cluster.connections if each.name in cluster.short)
            short = [Guide(each.name, each.gauge, cluster.ideal[each.name]) for each in others]
            solid = geometry_of(cluster.ideal[own.name], own.gauge).solid
            if len(list(guides_too_close(solid, short, self.rules.clearance))) > 2:
                return short
        if count == 0:
            return [] if member.is_hemmed_in() else None
        is_dear = not member.chosen or (member.was_searched and member.excess > _DEAR)
        if count % 2 and (
            is_dear
            or member.place_cost
            or (cluster.effort.searches and member.excess > _RATHER_DEAR)
        ):
            return [self._guide(each, each.chosen) for each in self.members if each.chosen]
        return None

    def _take_tracks(self, routes: Mapping[str, Route]) -> bool:
        """Give the members routes on tracks, if those might do better. Return whether it did."""
        contexts = [member.context for member in self.members]
        to_beat = -self._merit(routes)[1] if len(routes) == len(contexts) else math.inf
        if to_beat < sum(map(least_square_cost, contexts)) + detour_cost(contexts[0]):
            return False
        is_settled = self.is_accepted() or self.has_surcharges or len(contexts) < 3
        if self.stopped() or (to_beat < math.inf and is_settled):
            return False
        work = math.ceil(self.cluster.effort.track_states * self.size * len(contexts))
        found = routes_on_tracks(
            contexts, self.guides, to_beat, work, self.random, self.is_accepted
        )
        for member in self.members if found else ():
            route = found.get(member.context.connection.name)
            member.chosen = member.context.plan_of(route) if route else None
        return bool(found)

    def _shortened(self) -> dict[str, Route]:
        """Return the chosen routes, each as short as its neighbours let it be, and checked."""
        guides = {each: self._guide(each, each.chosen) for each in self.members if each.chosen}
        for member in sorted(guides, key=lambda each: each.excess):
            choices, context = [guides.pop(member)], member.context
            others = [*self._near(context.loaded), *guides.values()]
            # The LP knows nothing of lanes and covered units.
            is_free = not (self.has_surcharges or self.stopped())
            if member.tuner and member.chosen:
                choices[:0] = self._tuned(member, choices[0], others, is_free)
            elif member.chosen and member.excess > _NO_EXCESS and is_free:
                budget, cutoff = IterationBudget(100, min_gap=0.5), member.chosen.cost - 1e-3
                shorter = context.among(others).solve(member.chosen.as_plans(), cutoff, budget)
                choices[:0] = [self._guide(member, solution) for solution in shorter]
            for guide in choices:
                if not checker_for(self.scene).check(member.connection, guide.route, others):
                    guides[member] = guide
                    break
        return {guide.name: guide.route for guide in guides.values()}

    def _tuned(self, member: Member, own: Guide, others: list[Guide], is_free: bool) -> list[Guide]:
        """Return its route with no more gentle bends than it needs, and shorter if that can be."""
        assert member.tuner and member.chosen
        if own.route is self.cluster.ideal[own.name]:
            return []
        tuner, is_dear = member.tuner.among(others), is_free and member.excess > _NO_EXCESS
        route = tuner.tuned(member.chosen) if is_dear else tuner.tightened(member.chosen)
        return [Guide(own.name, own.gauge, route)] if route else []

    def _guide(self, member: Member, solution: Solution) -> Guide:
        """A route that has not changed stays the same object."""
        connection = member.connection
        route = member.context.route(solution.edges, solution.corners)
        for known in (
            self.cluster.ideal[connection.name],
            self.cluster.present.get(connection.name),
        ):
            if known and route.bends == known.bends:
                is_same = math.dist(route.straights, known.straights) < 1e-6
                route = known if is_same else route
        return Guide(connection.name, connection.gauge, route)

    def _near(self, extent: Array) -> list[Guide]:
        return [self.guides[index] for index in overlapping(self._extents, extent)]

    def _merit(self, routes: Mapping[str, Route]) -> tuple[int, float]:
        return len(routes), -sum(route.cost(self.rules.cost_per_mm) for route in routes.values())

    def _member(self, connection: Connection) -> Member | None:
        """Return None if one of its routes is not a plan of its graph."""
        is_limited = has_limits(connection, self.scene.problem.loss)
        plain = without_limits(connection) if is_limited else connection
        cluster, graph = self.cluster, connection_graph_for(plain, self.scene.problem)
        if graph is None:
            return None
        ideal, present = cluster.ideal[connection.name], cluster.present.get(connection.name)
        detail = DetailSelector(connection, self.scene).needed(ideal, present)
        margin = cluster_margin(connection, self.scene, ideal, present)
        context = SearchContext(plain, self.scene, (), graph, margin, None, detail, self.stopped)
        context = context.among([*self._near(context.loaded), *cluster.exits])
        tuner = Tuner(context, connection) if is_limited else None
        plan_of = (tuner.context if tuner else context).plan_of
        alone, chosen = plan_of(ideal), plan_of(present) if present else None
        if alone is None or (present and not chosen):
            return None
        plans = math.ceil(cluster.effort.plans * self.size**0.5)
        member = Member(context, alone, plans, connection.name in cluster.short, tuner)
        member.chosen = chosen
        return member
