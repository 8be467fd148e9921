"""Making room for a flange, by the least change that does it."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from WaveguideRouter.check.placed_items import Item
from WaveguideRouter.check.solid import Solid
from WaveguideRouter.harness import even_spacing, moves, objective
from WaveguideRouter.harness.flanges import FlangePlacer
from WaveguideRouter.harness.rerouting import REFIT, fit_in, rip_up, search
from WaveguideRouter.harness.schedule import Change
from WaveguideRouter.harness.state import HarnessState
from WaveguideRouter.model.frames import Array, vector
from WaveguideRouter.model.problem import Waypoint
from WaveguideRouter.search.effort import QUICK

_TRIES = 6  # of each kind of remedy
_SPARE = 1.0  # mm more than is needed, so that a remedy does not hang on rounding
_MOST_STRETCHES = 2000  # that are tested for a free place; about 0.2 s


def make_room(state: HarnessState, name: str) -> Change:
    """Try remedy after remedy, for as long as each places a flange that was missing."""
    branch = state.branch()
    for _ in range(4 + 2 * len(FlangePlacer(branch, name).long_parts)):
        (own := FlangePlacer(branch, name)).split()
        if not own.faults():
            break
        better = (yield from _move_neighbours(own)) or (yield from _take_another_route(own))
        if not better:
            break
        branch = better
    return branch


def _move_neighbours(own: FlangePlacer) -> Change:
    """Where only other waveguides are in the way of a flange, rip them up and reroute them."""
    state, tried = own.state, set[frozenset[str | None]]()
    for place in (*own.fixed, *_wanted_places(own)):
        blockers = frozenset(fault.other for fault in own.faults_at(place))
        movable = all(state.may_move(other) and other != own.name for other in blockers)
        if not blockers or not movable or blockers in tried or len(tried) >= _TRIES:
            continue
        tried.add(blockers)
        branch = state.branch()
        claimed = FlangePlacer(branch, own.name)
        claimed.add(place)  # so that they leave its room free
        pushed = rip_up(branch, sorted(filter(None, blockers)))
        for other, old in pushed.items():
            if not (yield from fit_in(branch, other, old, [REFIT, QUICK])):
                break
        else:
            if place not in own.items:
                claimed.remove(place)
                claimed.split()
            if objective.gain(state, branch, [own.name, *pushed]) > objective.LEAST_GAIN:
                return branch
    return None


def _take_another_route(own: FlangePlacer) -> Change:
    state, name, mended = own.state, own.name, objective.MISSING_FLANGE_PAIR / 2
    found: list[HarnessState] = []
    for stricter in _demands(own) if state.may_move(name) and _depends_on_route(own) else ():
        effort = REFIT if "pins" in stricter else QUICK
        route = yield from search(state, name, effort, own.places.route, **stricter)
        if branch := moves.if_better(state, name, route, mended):
            if not _covers_more(state, branch, name):
                return branch
            found.append(branch)
    return min(found, key=lambda branch: objective.own_cost(branch, name), default=None)


def _covers_more(before: HarnessState, after: HarnessState, name: str) -> bool:
    priced = (state for state in (before, after) if state.problem.hardware.cover_cost)
    counts = [objective.covered_by(state, state.guide(name)) for state in priced]
    return bool(counts) and counts[1] > counts[0]


def _depends_on_route(own: FlangePlacer) -> bool:
    """No other route moves a flange away from what stands beside its port."""
    connection = own.state.connection(own.name)
    floats = any((*connection.start.tolerance, *connection.end.tolerance))
    is_movable = bool(floats or own.long_parts or own.places.bought)
    return is_movable or any(f.other is None for f in own.fixed_faults())


def _wanted_places(own: FlangePlacer) -> list[float]:
    """On straights, in the parts that are too long; the most useful first."""
    limit, found = own.state.problem.hardware.max_part, []
    for start, end in own.long_parts:
        best = start + min(limit, (end - start) / 2)
        within = [p for p in even_spacing.stations(own.ranges) if start + limit / 10 < p < end]
        found += sorted((p for p in within if p <= start + limit), key=lambda p: abs(p - best))
    return found


def _demands(own: FlangePlacer) -> Iterator[dict[str, Any]]:
    """What a search may be asked for, so that its route has the room; the mildest first."""
    connection, rules, flange = own.state.connection(own.name), own.state.rules, own.type
    for pins in itertools.islice(_longer_straights(own), _TRIES):
        yield {"pins": pins}
    for waypoints in itertools.islice(_free_places(own), 0 if connection.waypoints else _TRIES):
        yield {"connection": replace(connection, waypoints=waypoints)}
    outer = connection.gauge.outer
    overhang = max(size - side for size, side in zip(flange.size, outer, strict=True)) / 2
    wide = replace(rules, clearance=rules.clearance + max(0.0, overhang) + _SPARE)
    long = max(2 * _lead(own), rules.min_straight)
    for stricter in (wide, replace(rules, min_straight=long), replace(wide, min_straight=long)):
        yield {"rules": stricter}


def _lead(own: FlangePlacer) -> float:
    rules = own.state.problem.rules
    return max(rules.lead_e, rules.lead_h, rules.min_straight, own.type.thickness) + _SPARE


def _longer_straights(own: FlangePlacer) -> Iterator[dict[int, float]]:
    straights, last = own.places.route.straights, len(own.places.route.bends)
    for place, k, beyond in ((0.0, 0, 1), (own.places.length, last, last - 1)):
        if last and any(fault.other is None for fault in own.faults_at(place)):
            yield {k: max(straights[k] + _lead(own) / 2, own.type.thickness + _SPARE)}
            yield {beyond: straights[beyond] + max(own.type.size) / 2}
    lacking = [
        (low - high, k)
        for k, (low, high) in enumerate(own.ranges)
        if low > high and any(start < low < end for start, end in own.long_parts)
    ]
    for lack, k in sorted(lacking):
        yield {k: straights[k] + lack + _SPARE}


def _free_places(own: FlangePlacer) -> Iterator[tuple[Waypoint, ...]]:
    """Stretches beside the route, nearest first, where a flange pair and its leads would fit."""
    places, limit, lead = own.places, own.state.problem.hardware.max_part, _lead(own)
    if not own.long_parts:
        return
    start, end = own.long_parts[0]
    best = start + min(0.9 * limit, (end - start) / 2)
    spots = even_spacing.stations(zip(places.starts, places.ends, strict=True))
    spots = sorted((p for p in spots if start < p < start + limit), key=lambda p: abs(p - best))
    gauge = own.state.guide(own.name).gauge
    outer, bends = gauge.outer, gauge.bends
    steps = np.maximum(np.subtract(own.type.size, outer)[::-1] / 2, 0) + 2 * _SPARE
    shifts = sorted(itertools.product((0, 1, -1), repeat=2), key=lambda s: np.abs(s) @ steps)
    offered: list[tuple[float, tuple[int, ...]]] = []
    stretches = itertools.product((1, 2, 4), spots[::2], shifts)
    for scale, place, shift in itertools.islice(stretches, _MOST_STRETCHES):
        if any(abs(place - p) < 4 * lead and shift == s for p, s in offered):
            continue
        pose = places.pose(place)
        frame = pose.frame
        centre = pose.point + frame[:, :2] @ (steps * shift * scale)
        if _is_free(own, centre, frame):
            offered.append((place, shift))
            # The waypoints mark the corner-to-corner line, which is longer than its straight.
            reach = lead + max((min(b.half_length, b.radius) for b in bends), default=0.0)
            ends = (centre - frame[:, 2] * reach, centre + frame[:, 2] * reach)
            yield tuple(Waypoint(vector(end), _SPARE / 2, pose.direction) for end in ends)


def _is_free(own: FlangePlacer, centre: Array, frame: Array) -> bool:
    state, (broad, narrow) = own.state, own.type.size
    clearance = state.problem.rules.clearance + _SPARE
    pair = Solid.of_boxes(centre, frame, (narrow / 2, broad / 2, own.type.thickness))

    def blocks(item: Item) -> bool:
        return item.owner != own.name and pair.gap_to(item.solid, clearance) is not None

    return not any(state.obstacles.too_close(pair, clearance)) and not any(
        map(blocks, state.near(pair, clearance))
    )
