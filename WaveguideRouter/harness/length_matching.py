"""Length groups: agreeing on one true length, and bringing each member to it.

A group that is matched in phase is handed to `phase_matching`.
"""

from __future__ import annotations

from WaveguideRouter.check.violation import TOLERANCE
from WaveguideRouter.harness import phase_matching
from WaveguideRouter.harness.port_room import ExitRoom
from WaveguideRouter.harness.rerouting import TENTATIVE, FailureBudget, fit_in, make_way
from WaveguideRouter.harness.schedule import Change
from WaveguideRouter.harness.state import HarnessState
from WaveguideRouter.model.problem import Group
from WaveguideRouter.search.effort import FULL

# Added to the longest member, in broad sides: a detour cannot be as small as one likes.
_RAISES = (0, 1, 3, 8, 20)
_SPARE = 0.05  # the share of a group's tolerance that is left for rounding


def groups_of(state: HarnessState) -> dict[str, list[str]]:
    groups: dict[str, list[str]] = {}
    for name, connection in state.asked.items():
        if connection.group:
            groups.setdefault(connection.group, []).append(name)
    return groups


def match(state: HarnessState, member: str) -> Change:
    """Match the group of this connection; failing that, as many of its members as will."""
    group = _group(state, member)
    if group.phase_tolerance is not None:
        return (yield from phase_matching.match(state, group, groups_of(state)[group.name]))
    lengths = _lengths(state, groups_of(state)[group.name])
    free = list(filter(state.may_move, lengths))
    if not free or len(lengths) < 2:
        return None
    targets = _targets(state, lengths, free, group)
    for target in targets:
        if branch := (yield from _bring_to(state, free, target, group, whole=True)):
            return branch
    return (yield from _bring_to(state, free, targets[0], group, whole=False))


def unmatched(state: HarnessState) -> dict[str, str]:
    """The fewest waveguides without which every group agrees, each with the reason."""
    reasons: dict[str, str] = {}
    for members in groups_of(state).values():
        group, lengths = _group(state, members[0]), _lengths(state, members)
        if group.phase_tolerance is not None:
            reasons |= phase_matching.unmatched(state, group, members)
            continue
        locked = lengths.keys() & state.fixed.keys()
        sets = (
            {n for n, v in lengths.items() if 0 <= v - low <= group.tolerance + TOLERANCE}
            for low in sorted(lengths.values(), reverse=True)
        )
        agreed = max(sets, key=lambda s: (len(s & locked), len(s)), default=set())
        if not agreed >= locked:  # the locked ones disagree, so no length is right
            agreed = locked
        for name in lengths.keys() - agreed:
            other = max(sorted(agreed), key=lambda n: abs(lengths[n] - lengths[name]))
            reasons[name] = (
                f"it is {lengths[name]:.1f} mm long, and was not brought within "
                f"{group.tolerance:g} mm of {other} ({lengths[other]:.1f} mm) in group {group.name}"
            )
    return reasons


def _targets(
    state: HarnessState, lengths: dict[str, float], free: list[str], group: Group
) -> list[float]:
    """The lengths to try, the least disturbing first."""

    def middle(names: list[str]) -> list[float]:
        values = [lengths[name] for name in names]
        agree = values and max(values) - min(values) <= group.tolerance + TOLERANCE
        return [(min(values) + max(values)) / 2] if agree else []

    if locked := [name for name in lengths if name not in free]:
        return middle(locked) or [max(lengths[name] for name in locked)]
    broad = max(state.asked[name].gauge.outer[0] for name in free)
    # The others may stay shorter than the longest, by nearly the whole tolerance.
    least = max(lengths.values()) - (0.5 - _SPARE) * group.tolerance
    raised = [least + steps * broad for steps in _RAISES]
    unmoved = middle(free) or middle([name for name in free if name in state.log.kept])
    targets = [*unmoved, *raised]
    if ranges := [state.asked[n].length_range for n in free if state.asked[n].length is not None]:
        low, high = max(low for low, _ in ranges), min(high for _, high in ranges)
        if low > high + group.tolerance:  # the set lengths disagree, so no length is right
            return [low]
        targets = [t for t in targets if max(low - t, t - high) <= group.tolerance / 2]
        targets += [(low + high) / 2, high]
    return list(dict.fromkeys(targets))


def _bring_to(
    state: HarnessState, names: list[str], target: float, group: Group, whole: bool
) -> Change:
    branch, routes = state.branch(ExitRoom.LEAST), {name: state.guide(name).route for name in names}
    tolerance = group.tolerance / 2
    able = [name for name in names if branch.set_length(name, target, tolerance)]
    if whole and able != names:
        return None
    # The longest first: they have the least to spare, and their failure ends the try soonest.
    for name in sorted(able, key=lambda name: -routes[name].true_length):
        route = branch.route(name)
        if route and abs(route.true_length - target) <= tolerance + TOLERANCE / 2:
            continue
        trial: HarnessState | None = branch.branch()
        assert trial
        if not (yield from fit_in(trial, name, trial.rip_up(name), [TENTATIVE if whole else FULL])):
            trial = yield from make_way(
                trial, name, set(state.log.kept) - set(names), FailureBudget(3)
            )
        if not trial and whole:
            return None
        branch = trial or branch
    return branch


def _group(state: HarnessState, member: str) -> Group:
    name = state.asked[member].group or ""
    return next((group for group in state.problem.groups if group.name == name), Group(name))


def _lengths(state: HarnessState, members: list[str]) -> dict[str, float]:
    """Of the members that have a route, locked ones included."""
    return {name: route.true_length for name in members if (route := state.route(name))}
