"""Making room for a flange, by the least change that does it."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from WaveguideRouter.check.site import Item
from WaveguideRouter.check.solid import Solid
from WaveguideRouter.fabrication import spacing
from WaveguideRouter.fabrication.flanging import Flanges, obstacle_at
from WaveguideRouter.fabrication.rerouting import Rerouter
from WaveguideRouter.model.frames import Array, vector
from WaveguideRouter.model.problem import Waypoint
from WaveguideRouter.model.route import Route

_TRIES = 6  # of each kind of remedy
_SPARE = 1.0  # mm more than is needed, so that a remedy does not hang on rounding


def make_room(rerouter: Rerouter, name: str) -> None:
    """Remedy after remedy, for as long as each places a flange that was missing."""
    for _ in range(4 + 2 * len(rerouter.flanges[name].long_parts)):
        own = rerouter.flanges[name]
        own.split()
        if not own.faults() or rerouter.stopped():
            return
        if _move_neighbours(rerouter, own):
            continue
        if not rerouter.may_move(name) or not _depends_on_route(own):
            return
        if not any(_improves(rerouter, name, route) for route in _other_routes(rerouter, own)):
            return


def _depends_on_route(own: Flanges) -> bool:
    """No other route moves a flange away from what stands beside its port."""
    connection = own.site.connections[own.name]
    floats = any((*connection.start.tolerance, *connection.end.tolerance))
    return floats or bool(own.long_parts) or any(f.other is None for f in own.port_faults())


def _improves(rerouter: Rerouter, name: str, route: Route | None) -> bool:
    def state() -> tuple[int, int, bool]:
        own, limit = rerouter.flanges[name], rerouter.problem.hardware.max_part
        missing = sum(int((end - start) // limit) for start, end in own.long_parts)
        return len(own.port_faults()), missing, rerouter.over_budget(name)

    if route is None or not rerouter.is_valid(name, route):
        return False
    before = state()
    with rerouter.trying(name, route) as trial:
        trial.kept = state() < before
    return trial.kept


def _wanted_places(own: Flanges) -> list[float]:
    """On straights, in the parts that are too long; the most useful first."""
    limit, found = own.site.problem.hardware.max_part, []
    for start, end in own.long_parts:
        best = start + min(limit, (end - start) / 2)
        within = [p for p in spacing.stations(own.ranges) if start + limit / 10 < p < end]
        found += sorted((p for p in within if p <= start + limit), key=lambda p: abs(p - best))
    return found


def _move_neighbours(rerouter: Rerouter, own: Flanges) -> bool:
    """Where only other waveguides are in the way of a flange."""
    tried: set[frozenset[str | None]] = set()
    for place in (0.0, own.places.length, *_wanted_places(own)):
        if rerouter.stopped():
            break
        blockers = frozenset(fault.other for fault in own.faults_at(place))
        movable = all(rerouter.may_move(other) and other != own.name for other in blockers)
        if not blockers or not movable or blockers in tried or len(tried) >= _TRIES:
            continue
        tried.add(blockers)
        if _clear(rerouter, own, place, sorted(other for other in blockers if other)):
            return True
    return False


def _clear(rerouter: Rerouter, own: Flanges, place: float, blockers: list[str]) -> bool:
    """Move them all, or none. The flange's room is taken meanwhile, so that they leave it."""
    if not blockers:
        return True
    other, avoid = blockers[0], [obstacle_at(own, place)]
    troubles = rerouter.troubles(other)
    for search in (rerouter.refitted, rerouter.rerouted):
        route = search(other, avoid=avoid)
        if route is None or not rerouter.is_valid(other, route):
            continue
        claim = None if place in own.items else own.site.add(own.item(place))
        with rerouter.trying(other, route) as trial:
            if claim:
                own.site.remove(claim)
            gone = all(fault.other != other for fault in own.faults_at(place))
            no_worse = rerouter.troubles(other) <= troubles
            trial.kept = gone and no_worse and _clear(rerouter, own, place, blockers[1:])
        if trial.kept:
            return True
    return False


def _other_routes(rerouter: Rerouter, own: Flanges) -> Iterator[Route | None]:
    name, rules, flange = own.name, rerouter.problem.rules, own.flange
    for pins in itertools.islice(_longer_straights(own), _TRIES):
        yield rerouter.refitted(name, pins)
    for waypoints in itertools.islice(_free_places(own, rerouter.stopped), _TRIES):
        yield rerouter.rerouted(name, waypoints=waypoints)
    outer = own.site.guides[name].gauge.outer
    overhang = max(size - side for size, side in zip(flange.size, outer, strict=True)) / 2
    wide = replace(rules, clearance=rules.clearance + max(0.0, overhang) + _SPARE)
    long = max(2 * _lead(own), rules.min_straight)
    for stricter in (wide, replace(rules, min_straight=long), replace(wide, min_straight=long)):
        yield rerouter.rerouted(name, rules=stricter)


def _lead(own: Flanges) -> float:
    rules = own.site.problem.rules
    return max(rules.lead_e, rules.lead_h, rules.min_straight, own.flange.thickness) + _SPARE


def _longer_straights(own: Flanges) -> Iterator[dict[int, float]]:
    straights, last = own.places.route.straights, len(own.places.route.bends)
    for place, k, beyond in ((0.0, 0, 1), (own.places.length, last, last - 1)):
        if last and any(fault.other is None for fault in own.faults_at(place)):
            yield {k: max(straights[k] + _lead(own) / 2, own.flange.thickness + _SPARE)}
            yield {beyond: straights[beyond] + max(own.flange.size) / 2}
    lacking = [
        (low - high, k)
        for k, (low, high) in enumerate(own.ranges)
        if low > high and any(start < low < end for start, end in own.long_parts)
    ]
    for lack, k in sorted(lacking):
        yield {k: straights[k] + lack + _SPARE}


def _free_places(own: Flanges, stopped: Callable[[], bool]) -> Iterator[tuple[Waypoint, ...]]:
    """Stretches beside the route, nearest first, where a flange pair and its leads would fit."""
    places, limit, lead = own.places, own.site.problem.hardware.max_part, _lead(own)
    if not own.long_parts:
        return
    start, end = own.long_parts[0]
    best = start + min(0.9 * limit, (end - start) / 2)
    spots = spacing.stations(zip(places.starts, places.ends, strict=True))
    spots = sorted((p for p in spots if start < p < start + limit), key=lambda p: abs(p - best))
    gauge = own.site.guides[own.name].gauge
    outer, bends = gauge.outer, gauge.bends
    steps = np.maximum(np.subtract(own.flange.size, outer)[::-1] / 2, 0) + 2 * _SPARE
    shifts = sorted(itertools.product((0, 1, -1), repeat=2), key=lambda s: np.abs(s) @ steps)
    offered: list[tuple[float, tuple[int, ...]]] = []
    for scale, place, shift in itertools.product((1, 2, 4), spots[::2], shifts):
        if stopped():
            return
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


def _is_free(own: Flanges, centre: Array, frame: Array) -> bool:
    site, (broad, narrow) = own.site, own.flange.size
    clearance = site.problem.rules.clearance + _SPARE
    pair = Solid.of_boxes(centre, frame, (narrow / 2, broad / 2, own.flange.thickness))

    def blocks(item: Item) -> bool:
        return item.owner != own.name and pair.gap_to(item.solid, clearance) is not None

    return not any(site.obstacles.too_close(pair, clearance)) and not any(
        map(blocks, site.near(pair, clearance))
    )
