"""Chooses one candidate for each member of a cluster, so that none collide and the sum is low.

This is negotiated congestion. Each member in turn takes the candidate that is cheapest once it has
paid for every neighbour that it collides with. The price between two members rises while they
collide, and falls while they do not. Two candidates are compared only when the answer is needed.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from WaveguideRouter.clusters.boxes import are_too_close
from WaveguideRouter.clusters.candidates import Candidates
from WaveguideRouter.compiled import inner, kernel
from WaveguideRouter.model.control import slices
from WaveguideRouter.model.frames import Array
from WaveguideRouter.space.records import INT, record_type

MOST_MEMBERS = 62  # A set of members is one integer, with a bit for each.
# Chosen on generated repeaters. In each sweep, the price of a collision is multiplied by _RISE and
# gets about _STEP detours added. Other prices are multiplied by _FALL, until only _SETTLING of the
# work is left; and all by _RELIEF after a sweep that ends without a collision.
_FIRST_PRICE, _STEP, _RISE, _FALL, _RELIEF, _SETTLING = 0.3, 0.3, 1.3, 0.93, 0.9, 0.3
_DEAREST = 1e9  # detours, so that no price overflows
_NONE = -1
_UNROUTED = 10  # times the dearest candidate
_REMEMBERED = 512  # chosen candidates for which all comparisons are kept
_UNKNOWN, _CLEAR, _TOO_CLOSE = range(3)
# Work is counted in looks at a remembered answer. A comparison takes as long as so many of those.
_COMPARISON = 16
# Candidates `first` to `end` are the member's, the cheapest first. `given` is the one that it came
# with. `stale` has the members that have moved since its candidates were last looked at.
_MEMBER = record_type(
    first=INT, end=INT, given=INT, chosen=INT, best=INT, stale=INT, last_blocker=INT,
    unrouted_cost=float,
)  # fmt: skip
_PROGRESS = record_type(work=INT, seed=INT, row=INT, best_total=float)
# The 64 powers of two leave different remainders after division by 67.
_BIT_OF = np.zeros(67, INT)
_BIT_OF[[pow(2, k, 67) for k in range(64)]] = range(64)


class Choice(NamedTuple):
    best: int | None  # the index of the member's candidate
    tried: Array  # the others that it had for a while, the most often chosen first


class _Pool(NamedTuple):
    members: Array  # of _MEMBER
    prices: Array  # (members, members)
    costs: Array  # in detours, as the prices are
    spans: Array  # (candidates, 2): the range of each one's boxes
    tested: Array  # the members with whose chosen route each candidate has been compared
    blockers: Array  # those among them that are too close
    visits: Array  # how often each was chosen
    rows: Array  # each candidate's row of `answers`, if `owners` agrees
    owners: Array
    answers: Array  # (_REMEMBERED, candidates)
    boxes: Array
    shapes: Array
    clearance: float
    progress: Array  # one _PROGRESS


class Negotiation:
    """It keeps its prices from one choice to the next."""

    def __init__(self, members: int, clearance: float, detour_cost: float, seed: int) -> None:
        self._clearance, self._unit = float(clearance), detour_cost
        self._prices = np.full((members, members), _FIRST_PRICE)
        self._progress = np.zeros(1, _PROGRESS)
        self._progress["seed"] = seed

    def choose(
        self, candidates: Sequence[Candidates], given: Sequence[bool], comparisons: int,
        stopped: Callable[[], bool],
    ) -> list[Choice]:  # fmt: skip
        """A member that is `given` starts with its first candidate. No two of those may collide."""
        orders = [np.argsort(each.costs, kind="stable") for each in candidates]
        pool, work = self._pooled(candidates, orders, given), _COMPARISON * comparisons
        at, choices = self._progress[0], []
        at.work, at.best_total = 0, math.inf
        for size in slices(200_000, stopped):
            if _negotiate(pool, min(at.work + size, work), work) >= work:
                break
        for member, order in zip(pool.members, orders, strict=True):
            best = None if member.best == _NONE else int(order[member.best - member.first])
            visits = pool.visits[member.first : member.end]
            tried = order[np.argsort(-visits, kind="stable")[: np.count_nonzero(visits)]]
            choices.append(Choice(best, tried if best is None else tried[tried != best]))
        return choices

    def _pooled(
        self, candidates: Sequence[Candidates], orders: list[Array], given: Sequence[bool]
    ) -> _Pool:
        members, sizes = np.zeros(len(candidates), _MEMBER), [len(order) for order in orders]
        members["end"] = np.cumsum(sizes)
        members["first"] = members["end"] - sizes
        costs = np.concatenate([each.costs[o] for each, o in zip(candidates, orders, strict=True)])
        members["unrouted_cost"] = _UNROUTED * costs.max(initial=0.0) / self._unit
        boxes, spans, box, shape = _joined([each.boxes for each in candidates]), [], 0, 0
        for member, own, order, is_given in zip(members, candidates, orders, given, strict=True):
            member.given = member.first + np.argmin(order) if is_given else _NONE
            boxes["shape"][box : box + len(own.boxes)] += shape
            spans.append(own.spans[order] + box)
            box, shape = box + len(own.boxes), shape + len(own.shapes)
        members["chosen"] = members["best"] = members["given"]
        tested, blockers, visits, rows = np.zeros((4, len(costs)), INT)
        return _Pool(
            members, self._prices, costs / self._unit, np.concatenate(spans),
            tested, blockers, visits, rows,
            np.full(_REMEMBERED, _NONE), np.empty((_REMEMBERED, len(costs)), np.int8),
            boxes, _joined([each.shapes for each in candidates]), self._clearance, self._progress,
        )  # fmt: skip


def _joined(records: list[Array]) -> Array:
    """numpy copies records field by field, but plain bytes at once."""
    return np.concatenate([each.view(np.uint8) for each in records]).view(records[0].dtype)


@kernel
def _negotiate(pool: _Pool, until: int, work: int) -> int:
    """Go on until so much of the work is done."""
    members, prices, at = pool.members, pool.prices, pool.progress[0]
    if at.work == 0:
        _keep_if_best(pool, 0)
    while at.work < until:
        first = int(_chance(pool) * len(members))
        for turn in range(len(members)):
            _choose_cheapest(pool, (first + turn) % len(members))
        relief = _RELIEF if _keep_if_best(pool, first) else 1.0
        fall = _FALL if at.work < (1 - _SETTLING) * work else 1.0
        for i in range(len(members)):
            blockers = 0 if members[i].chosen == _NONE else pool.blockers[members[i].chosen]
            for j in range(i):
                price = prices[i, j] * fall * relief
                if blockers >> j & 1:
                    price = min(prices[i, j] * _RISE + 2 * _STEP * _chance(pool), _DEAREST)
                prices[i, j] = prices[j, i] = max(price, 1e-6)
        at.work += len(members) * len(members)
    return int(at.work)


@inner
def _keep_if_best(pool: _Pool, first: int) -> bool:
    """Leave out each member that collides with an earlier one. Return whether none does."""
    members, at = pool.members, pool.progress[0]
    kept, total, is_clear = 0, 0.0, True
    for turn in range(len(members)):
        index = (first + turn) % len(members)
        member = members[index]
        if member.chosen != _NONE:
            _forget_moved(pool, index)
            _price(pool, index, member.chosen, math.inf)
            is_clear &= pool.blockers[member.chosen] == 0
            kept |= (pool.blockers[member.chosen] & kept == 0) << index
        total += pool.costs[member.chosen] if kept >> index & 1 else member.unrouted_cost
    if total < at.best_total - 1e-8:
        at.best_total = total
        for k in range(len(members)):
            members[k].best = members[k].chosen if kept >> k & 1 else _NONE
    return is_clear


@inner
def _choose_cheapest(pool: _Pool, index: int) -> None:
    members, member, least = pool.members, pool.members[index], math.inf
    found, candidate = member.chosen, member.first
    _forget_moved(pool, index)
    if found != _NONE:
        least = _price(pool, index, found, least) - 1e-8
    while candidate < member.end and pool.costs[candidate] < least:
        price = _price(pool, index, candidate, least)
        if price < least:
            least, found = price, candidate
        candidate += 1
    pool.progress[0].work += (candidate - member.first) // 2 + 2 * _COMPARISON
    if found != member.chosen:
        member.chosen = found
        pool.visits[found] += 1
        for k in range(len(members)):
            members[k].stale |= 1 << index


@inner
def _price(pool: _Pool, index: int, candidate: int, limit: float) -> float:
    """Return a candidate's cost with its collisions, or anything from `limit` up."""
    members, member, price = pool.members, pool.members[index], pool.costs[candidate]
    blockers = pool.blockers[candidate]
    while blockers and price < limit:
        price += pool.prices[index, _lowest_bit(blockers)]
        blockers &= blockers - 1
    untested = ((1 << len(members)) - 1) & ~(1 << index) & ~pool.tested[candidate]
    while untested and price < limit:
        other = (
            member.last_blocker if untested >> member.last_blocker & 1 else _lowest_bit(untested)
        )
        untested &= ~(1 << other)
        pool.tested[candidate] |= 1 << other
        if _collide(pool, index, candidate, other):
            pool.blockers[candidate] |= 1 << other
            price, member.last_blocker = price + pool.prices[index, other], other
    return float(price)


@inner
def _collide(pool: _Pool, index: int, candidate: int, other: int) -> bool:
    members, spans, at = pool.members, pool.spans, pool.progress[0]
    theirs = members[other].chosen
    if theirs == _NONE or (candidate == members[index].given and theirs == members[other].given):
        return False
    if pool.owners[pool.rows[theirs]] != theirs:
        at.row = (at.row + 1) % _REMEMBERED
        pool.rows[theirs], pool.owners[at.row] = at.row, theirs
        answers = pool.answers[at.row]
        for k in range(len(answers)):
            answers[k] = _UNKNOWN
    answers = pool.answers[pool.rows[theirs]]
    at.work += 1
    if answers[candidate] == _UNKNOWN:
        at.work += _COMPARISON
        ours = pool.boxes[spans[candidate, 0] : spans[candidate, 1]]
        boxes = pool.boxes[spans[theirs, 0] : spans[theirs, 1]]
        is_close = are_too_close(ours, pool.shapes, boxes, pool.shapes, pool.clearance)
        answers[candidate] = _TOO_CLOSE if is_close else _CLEAR
    return bool(answers[candidate] == _TOO_CLOSE)


@inner
def _forget_moved(pool: _Pool, index: int) -> None:
    member = pool.members[index]
    if member.stale:
        kept, member.stale = ~member.stale, 0
        tested = pool.tested[member.first : member.end]
        blockers = pool.blockers[member.first : member.end]
        for k in range(len(tested)):
            tested[k] &= kept
            blockers[k] &= kept


@inner
def _lowest_bit(bits: int) -> int:
    return int(_BIT_OF[(bits & -bits) % 67])


@inner
def _chance(pool: _Pool) -> float:
    """Return a pseudo-random number above 0 and below 1, by Lehmer's method."""
    at = pool.progress[0]
    at.seed = (at.seed % 2147483646 + 1) * 48271 % 2147483647
    return float(at.seed / 2147483647)
