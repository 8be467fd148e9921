"""Length groups: agreeing on one true length, and bringing each member to it."""

from __future__ import annotations

from WaveguideRouter.check.violation import TOLERANCE
from WaveguideRouter.harness.board import Board, Draft, Exits
from WaveguideRouter.harness.moves import TRIAL, Patience, fit_in, make_way
from WaveguideRouter.harness.schedule import Steps
from WaveguideRouter.model.problem import Group
from WaveguideRouter.search.effort import FULL

# Added to the longest member, in broad sides: a detour cannot be as small as one likes.
_RAISES = (0, 1, 3, 8, 20)
_SPARE = 0.05  # the share of a group's tolerance that is left for rounding


def groups_of(board: Board) -> dict[str, list[str]]:
    groups: dict[str, list[str]] = {}
    for name, connection in board.asked.items():
        if connection.group:
            groups.setdefault(connection.group, []).append(name)
    return groups


def match(board: Board, member: str) -> Steps[Draft | None]:
    """Match the group of this connection; failing that, as many of its members as will."""
    group = _group(board, member)
    lengths = _lengths(board, groups_of(board)[group.name])
    free = [n for n in lengths if n in board.guides]
    if not free:
        return None
    targets = _targets(board, lengths, free, group)
    for target in targets:
        if draft := (yield from _bring_to(board, free, target, group, whole=True)):
            return draft
    return (yield from _bring_to(board, free, targets[0], group, whole=False))


def unmatched(board: Board) -> dict[str, str]:
    """The fewest waveguides without which every group agrees, each with the reason."""
    reasons = {}
    for members in groups_of(board).values():
        group, lengths = _group(board, members[0]), _lengths(board, members)
        locked = set(lengths) - set(board.guides)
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


def _targets(board: Board, lengths: dict[str, float], free: list[str], group: Group) -> list[float]:
    """The lengths to try, the least disturbing first."""

    def middle(names: list[str]) -> list[float]:
        values = [lengths[name] for name in names]
        agree = values and max(values) - min(values) <= group.tolerance + TOLERANCE
        return [(min(values) + max(values)) / 2] if agree else []

    if locked := [name for name in lengths if name not in free]:
        return middle(locked) or [max(lengths[name] for name in locked)]
    broad = max(board.asked[name].gauge.outer[0] for name in free)
    # The others may stay shorter than the longest, by nearly the whole tolerance.
    least = max(lengths.values()) - (0.5 - _SPARE) * group.tolerance
    raised = [least + steps * broad for steps in _RAISES]
    unmoved = middle(free) or middle([name for name in free if name in board.kept])
    targets = [*unmoved, *raised]
    if ranges := [board.asked[n].length_range for n in free if board.asked[n].length is not None]:
        low, high = max(low for low, _ in ranges), min(high for _, high in ranges)
        if low > high + group.tolerance:  # the set lengths disagree, so no length is right
            return [low]
        targets = [t for t in targets if max(low - t, t - high) <= group.tolerance / 2]
        targets += [(low + high) / 2, high]
    return list(dict.fromkeys(targets))


def _bring_to(
    board: Board, names: list[str], target: float, group: Group, whole: bool
) -> Steps[Draft | None]:
    draft, routes = Draft(board, Exits.LEAST), {name: board.guides[name].route for name in names}
    tolerance = group.tolerance / 2
    able = [name for name in names if draft.set_length(name, target, tolerance)]
    if whole and able != names:
        return None
    # The longest first: they have the least to spare, and their failure ends the try soonest.
    for name in sorted(able, key=lambda name: -routes[name].true_length):
        guide = draft.guide(name)
        if guide and abs(guide.route.true_length - target) <= tolerance + TOLERANCE / 2:
            continue
        trial: Draft | None = draft.branch()
        assert trial
        if not (yield from fit_in(trial, name, trial.rip_up(name), TRIAL if whole else FULL)):
            trial = yield from make_way(trial, name, set(board.kept) - set(names), Patience(3))
        if not trial and whole:
            return None
        draft = trial or draft
    return draft


def _group(board: Board, member: str) -> Group:
    name = board.asked[member].group or ""
    return next((group for group in board.scene.problem.groups if group.name == name), Group(name))


def _lengths(board: Board, members: list[str]) -> dict[str, float]:
    """Of the members that have a route, locked ones included."""
    guides = ((name, board.guides.get(name) or board.locked.get(name)) for name in members)
    return {name: guide.route.true_length for name, guide in guides if guide}
