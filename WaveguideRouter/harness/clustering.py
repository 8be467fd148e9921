"""Finding the clusters of a harness, and the move that routes all members of one together."""

from __future__ import annotations

import zlib
from collections.abc import Sequence
from dataclasses import dataclass

from WaveguideRouter.check.obstacles import GuideIndex, guides_too_close
from WaveguideRouter.check.solid import geometry_of
from WaveguideRouter.check.violation import TOLERANCE
from WaveguideRouter.clusters.cluster import Cluster, ClusterEffort, cluster_margin
from WaveguideRouter.clusters.selection import MOST_MEMBERS
from WaveguideRouter.harness import objective
from WaveguideRouter.harness.port_room import ExitRoom
from WaveguideRouter.harness.rerouting import REFIT, TENTATIVE, fit_in, lay, rip_up
from WaveguideRouter.harness.schedule import Change
from WaveguideRouter.harness.spatial_index import union
from WaveguideRouter.harness.state import HarnessState
from WaveguideRouter.harness.workers import ClusterSearch
from WaveguideRouter.model.route import Guide, Route
from WaveguideRouter.search.port_misalignment import is_misaligned

_MOST_LONG = 24  # members. A larger cluster takes longer for each member, and gains little by it.
_MUCH_LONGER = 1.5
_FEW_RIVALS = 4
_LANE_REACH = 3  # arms of a bracket, from which a waveguide may be drawn into a lane


def is_plain(state: HarnessState, name: str) -> bool:
    """Whether a connection has nothing to meet but two exact ports. Clusters take no others."""
    connection = state.asked[name]
    is_steered = connection.waypoints or connection.group or connection.length is not None
    is_exact = not (any(connection.start.tolerance) or is_misaligned(connection, state.problem))
    return is_exact and not (is_steered or connection.has_bought_pieces)


def may_join(state: HarnessState, name: str) -> bool:
    return state.is_new(name) and not state.is_closed(name) and is_plain(state, name)


@dataclass(frozen=True)
class Rivalry:
    """Which connections want the same room."""

    links: dict[str, set[str]]  # in both directions
    short: set[str]  # those that collide with none, or only with much longer ones
    surcharged: set[str]  # those that may gain by another route, even without a rival

    @staticmethod
    def of(state: HarnessState, names: Sequence[str]) -> Rivalry:
        """Link those whose ideal routes collide, or where one collides with the other's route.

        A crowd also takes in those that lie close by, as they may have to move over.
        """
        ideal = {name: _guide(state, name, _ideal(state, name)) for name in names}
        present = [_guide(state, name, route) for name in names if (route := state.route(name))]
        index, clearance = GuideIndex([*ideal.values(), *present]), state.rules.clearance
        hits: dict[str, set[str]] = {name: set() for name in names}
        close: dict[str, set[str]] = {name: set() for name in names}
        for name, guide in ideal.items():
            solid, reach = geometry_of(guide.route, guide.gauge).solid, guide.gauge.outer[1]
            near = index.near(solid, clearance + reach)
            later = (g for g in near if g.name > name or (g.name < name and g is not ideal[g.name]))
            for other, gap in guides_too_close(solid, later, clearance + reach):
                links = hits if gap.width < clearance - TOLERANCE else close
                links[name].add(other.name)
                links[other.name].add(name)
        lengths = {name: guide.route.true_length for name, guide in ideal.items()}
        short = {n for n in names if all(lengths[o] > _MUCH_LONGER * lengths[n] for o in hits[n])}
        surcharged = {name for name in names if _may_gain(state, ideal[name])}
        short -= surcharged
        for name in names:
            crowd = close[name] - short
            for member in crowd if len(crowd) > 1 or name not in short else ():
                hits[name].add(member)
                hits[member].add(name)
        # One without a rival still needs company for a lane.
        rules = state.problem.hardware
        for name in [n for n in names if n in surcharged and rules.has_lanes and not hits[n]]:
            solid, reach = (
                geometry_of(ideal[name].route, ideal[name].gauge).solid,
                _LANE_REACH * rules.bracket_arm,
            )
            others = (g for g in index.near(solid, reach) if g.name in surcharged - {name})
            for other, _ in guides_too_close(solid, others, reach):
                hits[name].add(other.name)
                hits[other.name].add(name)
        return Rivalry(hits, short, surcharged)

    def crowded(self, cluster: Sequence[str]) -> list[str]:
        """Return the members with many rivals; or all, if most of the long ones are such."""
        many = [name for name in cluster if len(self.links[name]) > _FEW_RIVALS]
        long = set(cluster) - self.short
        return list(cluster) if len(long.intersection(many)) > 0.75 * len(long) else many

    def clusters(self, order: Sequence[str]) -> list[tuple[str, ...]]:
        """Grow a cluster from each name in turn, always by the one that is most linked to it."""
        links, taken, clusters = self.links, set[str](), []
        for first in order:
            members: set[str] = set()
            pull = {} if first in taken else {first: 0}
            while pull and len(members - self.short) < _MOST_LONG and len(members) < MOST_MEMBERS:
                name = max(sorted(pull), key=lambda each: pull[each] / (len(links[each]) + 1))
                del pull[name]
                members.add(name)
                taken.add(name)
                for other in links[name] - taken:
                    pull[other] = pull.get(other, 0) + 1
            clusters += (
                [tuple(sorted(members))] if len(members) > 1 or members & self.surcharged else []
            )
        return clusters


def route_as_one(
    state: HarnessState, names: tuple[str, ...], short: set[str], effort: ClusterEffort, turn: int
) -> Change:
    """Each `turn` draws other candidates."""
    branch = state.branch(ExitRoom.ROOMY)
    present, ideal = rip_up(branch, names), {name: _ideal(state, name) for name in names}
    regions = []
    for name in names:
        connection = state.connection(name)
        margin = cluster_margin(connection, state.scene, ideal[name], present.get(name))
        regions.append(state.span(name, margin + connection.gauge.outer[0] + state.rules.clearance))
    guides = branch.to_avoid(names, union(*regions))
    exits = tuple(guide for name in names for guide in state.exits(name, ExitRoom.LEAST))
    connections, seed = (
        tuple(map(state.connection, names)),
        zlib.crc32(repr((names, turn)).encode()),
    )
    cluster = Cluster(connections, ideal, present, exits, short.intersection(names), effort, seed)
    found = yield ClusterSearch(cluster, guides)
    if any(state.route(name) is not present.get(name) for name in names):
        return None
    # Neighbours may have been placed meanwhile.
    branch.exit_room, spoiled = ExitRoom.NONE, {}
    for name, route in found.items():
        if branch.in_the_way(name, route):
            spoiled[name] = route
        else:
            lay(branch, name, present[name] if route == present.get(name) else route)
    branch.exit_room = ExitRoom.LEAST
    for name, route in spoiled.items():
        yield from fit_in(branch, name, route, [REFIT, TENTATIVE])
    routed = [name for name in names if branch.route(name)]
    if len(routed) > len(present):
        return branch
    is_better = (
        routed == [*present] and objective.gain(state, branch, routed) > objective.LEAST_GAIN
    )
    return branch if is_better else None


def _may_gain(state: HarnessState, ideal: Guide) -> bool:
    rules = state.problem.hardware
    needs_brackets = rules.has_lanes and ideal.route.true_length > 2 * rules.max_span
    return needs_brackets or bool(rules.cover_cost and objective.covered_by(state, ideal))


def _ideal(state: HarnessState, name: str) -> Route:
    route = state.log.alone[name].route
    assert route is not None
    return route


def _guide(state: HarnessState, name: str, route: Route) -> Guide:
    return Guide(name, state.asked[name].gauge, route)
