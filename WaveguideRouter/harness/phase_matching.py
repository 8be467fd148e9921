"""Phase groups: agreeing on one polarity and one curve of phase, and bringing each member to it.

Over a band, no length makes up for the wrong polarity, and none for very different bends. The
members therefore first get one polarity and about one length. Their bends then set the curve.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from WaveguideRouter.check.signal_rules import DEGREES, disagreement
from WaveguideRouter.harness.objective import route_cost
from WaveguideRouter.harness.port_room import ExitRoom
from WaveguideRouter.harness.rerouting import (
    REFIT,
    TENTATIVE,
    FailureBudget,
    fit_in,
    fits,
    make_way,
    search,
)
from WaveguideRouter.harness.schedule import Change, Steps
from WaveguideRouter.harness.state import HarnessState
from WaveguideRouter.model.frames import Array
from WaveguideRouter.model.problem import Connection, Group, PhaseTarget
from WaveguideRouter.model.route import Route
from WaveguideRouter.rf import groups, loss
from WaveguideRouter.rf.cascade import Sweep
from WaveguideRouter.rf.signal import polarity_of, wrapped
from WaveguideRouter.search.effort import FULL, QUICK
from WaveguideRouter.search.phase_fitting import best_shift

# Added to the longest member, in broad sides: a detour cannot be as small as one likes.
_RAISES = (0.1, 1, 3, 8, 20)
_SHARE = 0.485  # of a group's tolerance, for each member to either side of the curve
_POINTS = 129  # of a curve
_MOST_COMPARED = 3  # ways of matching one group


def match(state: HarnessState, group: Group, names: Sequence[str]) -> Change:
    """Match these members of a group; failing that, as many of them as will."""
    own = _PhaseGroup(state, group, names)
    if not own.free or len(own.routes) < 2:
        return None
    locked = [name for name in own.routes if name not in own.free]
    kept = [name for name in own.routes if name in locked or name in state.log.kept]
    # Those that agree already stay as they are, if the others can come to them.
    for model in dict.fromkeys(tuple(own.agreed(among)) for among in (own.routes, kept, locked)):
        is_due = len(model) == len(own.routes) or set(model) <= set(kept)
        if model and is_due and (branch := (yield from own.follow(state, model))):
            return branch
    fixed = locked or [name for name in own.free if state.asked[name].length is not None][:1]
    found: list[HarnessState] = []
    for polarities, length in () if fixed else (yield from own.goals()):
        if found and own.least_cost(length) > min(map(own.cost, found)):
            break
        if branch := (yield from own.bring_to(polarities, length)):
            found.append(branch)
            # A short detour takes many bends, so a longer one may be cheaper.
            if own.added_bends(branch) <= 2 * len(own.free) or len(found) == _MOST_COMPARED:
                break
    if found:
        return min(found, key=own.cost)
    model = tuple(own.agreed(fixed or own.routes))
    return (yield from own.follow(state, model, whole=False))


def unmatched(state: HarnessState, group: Group, names: Sequence[str]) -> dict[str, str]:
    """Waveguides without which the group agrees, each with the reason."""
    own = _PhaseGroup(state, group, names)
    if own.phase is None:
        return {}
    agreed, locked = own.agreed(own.routes), [n for n in own.routes if n not in own.free]
    if not set(agreed) >= set(locked):  # the locked ones disagree, so no phase is right
        agreed = locked
    places, reasons = [own.phase.names.index(name) for name in agreed], {}
    for k, name in enumerate(own.phase.names):
        if name not in agreed:
            other = max(places, key=own.differences[k].__getitem__)
            why = disagreement(own.phase, k, other)
            reasons[name] = f"no route was found that matches: {why}"
    return reasons


class _PhaseGroup:
    def __init__(self, state: HarnessState, group: Group, names: Sequence[str]) -> None:
        self.state, self.group, self.rules = state, group, state.problem.loss
        self.routes = {name: route for name in names if (route := state.route(name))}
        self.free = list(filter(state.may_move, self.routes))
        members = [state.asked[name] for name in names]
        self.phase = groups.group_phase(group, members, self.routes, self.rules)
        self.differences = self.phase.differences if self.phase else np.zeros((1, 1))
        band = groups.group_band(group, members, self.rules)
        assert band is not None and group.phase_tolerance is not None
        self.band, self.tolerance, self.is_wide = band, group.phase_tolerance, band[0] < band[1]
        self.sweep = Sweep(*band, _POINTS if self.is_wide else 1)

    def agreed(self, among: Sequence[str] | Mapping[str, Route]) -> list[str]:
        """Many of these that agree with each other. The locked and the long ones come first."""
        names, best = list(self.routes), list[str]()
        ranked = sorted(among, key=lambda n: (n in self.free, -self.routes[n].true_length))
        is_near = self.differences <= self.tolerance + DEGREES
        for first in [name for name in ranked if name not in self.free][:1] or ranked:
            found = [first]
            for name in ranked:
                if name != first and all(is_near[names.index(name), names.index(n)] for n in found):
                    found.append(name)
            best = max(best, found, key=len)
        return best

    def cost(self, state: HarnessState) -> float:
        return sum(route_cost(state, state.guide(name).route) for name in self.free)

    def least_cost(self, length: float) -> float:
        """About what the members cost at this length, if they need no further bends."""
        bends = sum(bend.cost for name in self.free for bend in self.routes[name].bends)
        return bends + len(self.free) * length * self.state.rules.cost_per_mm

    def added_bends(self, state: HarnessState) -> int:
        return sum(len(state.guide(n).route.bends) - len(self.routes[n].bends) for n in self.free)

    def goals(self) -> Steps[list[tuple[dict[str, int], float]]]:
        """The polarities of the members and the lengths to try, the shortest first."""
        state, goals = self.state, []
        own = {name: polarity_of(state.asked[name], route) for name, route in self.routes.items()}
        lengths = {name: self._length_like(name, route) for name, route in self.routes.items()}
        broad = max(state.asked[name].gauge.outer[0] for name in self.free)
        # At one frequency, half a wavelength makes up for either polarity.
        choices = [dict.fromkeys(own, side) for side in (1, -1)] if self.is_wide else [own]
        for polarities in choices:
            longest, turned = 0.0, [name for name in own if own[name] != polarities[name]]
            for name in sorted(own, key=lambda name: -lengths[name]):
                length = lengths[name]
                if name in turned and length > longest - 10 * broad:
                    asked = replace(state.asked[name], polarity=polarities[name])
                    route = yield from search(state.branch(), name, QUICK, connection=asked)
                    length = self._length_like(name, route) if route else length + 10 * broad
                longest = max(longest, length)
            # A member that is turned over mostly needs two more bends.
            price = 2 * len(turned) * broad / len(own)
            goals += [
                (longest + k * broad + price, polarities, longest + k * broad) for k in _RAISES
            ]
        return [goal[1:] for goal in sorted(goals, key=lambda goal: goal[0])]

    def bring_to(self, polarities: dict[str, int], length: float) -> Change:
        """Give every member about this length, and then the phase that their bends suggest."""
        branch: HarnessState | None = self.state.branch(ExitRoom.LEAST)
        assert branch
        for name in self._longest_first():
            asked, own = self.state.asked[name], length / self._length_like(name, None)
            rough = replace(asked, length=own, length_tolerance=0.05 * asked.gauge.inner[0])
            branch.demand(replace(rough, polarity=polarities[name]))
        for name in self._longest_first():
            if not (branch := (yield from self._placed(branch, name, True))):
                return None
        routes = {name: branch.guide(name).route for name in self.free}
        for curve in self._curves(routes):
            if found := (yield from self._onto(branch, curve, polarities, routes, True)):
                return found
        return None

    def follow(self, state: HarnessState, model: Sequence[str], whole: bool = True) -> Change:
        """Bring the others to the phase of these members, which agree."""
        lags = np.array([self._lag(name, self.routes[name]) for name in model])
        lags -= (lags - lags[0] - wrapped(lags - lags[0]))[:, :1]
        curve, branch = (lags.min(axis=0) + lags.max(axis=0)) / 2, state.branch(ExitRoom.LEAST)
        own = {name: polarity_of(state.asked[name], route) for name, route in self.routes.items()}
        polarities = {n: own[model[0] if self.is_wide and n not in model else n] for n in own}
        return (yield from self._onto(branch, curve, polarities, self.routes, whole, model))

    def _onto(
        self, state: HarnessState, curve: Array, polarities: Mapping[str, int],
        routes: Mapping[str, Route], whole: bool, staying: Sequence[str] = (),
    ) -> Change:  # fmt: skip
        branch = state.branch()
        for name in self.free:
            branch.demand(self._held_to(name, curve, polarities[name], routes[name]))
        for name in (name for name in self._longest_first() if name not in staying):
            placed = yield from self._placed(branch, name, whole)
            if whole and not placed:
                return None
            branch = placed or branch
        return branch

    def _placed(self, state: HarnessState, name: str, is_tentative: bool) -> Change:
        """A branch in which this member meets what is now demanded of it."""
        if (route := state.route(name)) and fits(state, name, route):
            return state
        trial = state.branch()
        efforts = [REFIT, TENTATIVE if is_tentative else FULL]
        if (yield from fit_in(trial, name, trial.rip_up(name), efforts)):
            return trial
        firm = set(state.log.kept) - set(self.routes)
        return (yield from make_way(trial, name, firm, FailureBudget(3)))

    def _curves(self, routes: Mapping[str, Route]) -> Iterator[Array]:
        """Curves of lag that members of about one length may all reach; the likeliest first."""
        lags = np.array([self._lag(name, route) for name, route in routes.items()])
        per_mm = loss.phase(self.state.asked[self.free[0]].gauge, self.sweep.frequencies)
        if not self.is_wide:
            # Each then has to grow by less than a wavelength, and one not at all.
            yield from sorted(lags, key=lambda own: ((own - lags) % 360).sum())
            return
        shifts, _ = best_shift(lags - lags[0], per_mm)
        level = lags + (shifts - shifts.min())[:, None] * per_mm
        slopes = level[:, -1] - level[:, 0]
        flat, steep = level[slopes.argmin()], level[slopes.argmax()]
        # Bends make the lag steeper, and it is easier to add some than to do without.
        share = min(0.5, 1.2 * _SHARE * self.tolerance / max(float(np.ptp(slopes)), 1e-9))
        yield steep + share * (flat - steep)
        if share < 0.5:
            yield (steep + flat) / 2

    def _held_to(self, name: str, curve: Array, polarity: int, route: Route) -> Connection:
        """The member with the target that this curve sets it."""
        asked = self.state.asked[name]
        per_mm = loss.phase(asked.gauge, self.sweep.frequencies)
        wanted = curve - asked.phase_offset
        if self.is_wide:
            # The bends of its present route are the best guess at those that it will have.
            bends = self._lag(name, route) - asked.phase_offset - per_mm * route.true_length
            bends += 180 * ((polarity < 0) - (polarity_of(asked, route) < 0))
            length = float(best_shift(bends - wanted, per_mm)[0])
        else:
            behind = (curve - self._lag(name, route) + self.tolerance) % 360 - self.tolerance
            length = route.true_length + float(behind[0] / per_mm[0])
        extra = tuple((wanted - per_mm * length).tolist())
        target = PhaseTarget(self.band, length, extra, _SHARE * self.tolerance)
        return replace(asked, polarity=polarity, phase_target=target)

    def _lag(self, name: str, route: Route) -> Array:
        return groups.lag_of(self.group, self.state.asked[name], route, self.rules, self.sweep)

    def _length_like(self, name: str, route: Route | None) -> float:
        """How much of the first member's tube has the same phase as this route, or as 1 mm."""
        gauges = (self.state.asked[each].gauge for each in (name, self.free[0]))
        own, first = (float(loss.phase(gauge, sum(self.band) / 2)) for gauge in gauges)
        return (route.true_length if route else 1.0) * own / first

    def _longest_first(self) -> list[str]:
        """They have the least to spare, and their failure ends a try soonest."""
        return sorted(self.free, key=lambda name: -self.routes[name].true_length)
