"""Moves: placing a waveguide, making way for one, and shortening it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace

from WaveguideRouter.harness.board import Board, Draft, Exits
from WaveguideRouter.harness.index import union
from WaveguideRouter.harness.schedule import Steps
from WaveguideRouter.harness.workers import Search
from WaveguideRouter.model.route import Guide, Route
from WaveguideRouter.search.effort import FULL, QUICK, SHORTCUTS, Effort
from WaveguideRouter.search.preparation import checker_for

# For a try that may well fail, which is dearer than success.
TRIAL = replace(QUICK, last_resort=QUICK.last_resort[:2])
# If this fails too, its reason is the one that the designer reads.
LAST_TRY = replace(QUICK, explains=True)
# Shortcuts through detailed equipment come last, so that they can only make a harness cheaper.
AMONG_BOXES = replace(FULL, shortcuts=False)

_WIDENINGS = 3
_WAYS = 3  # tried for one connection, each round a neighbour that would not move
_DEPTH = 3  # of a chain of waveguides that push each other aside
_DEAD_ENDS = 12
_MOST_TRADED = 3
_GAIN = 0.01


@dataclass
class Patience:
    """How many more searches of one negotiation may fail."""

    left: int = _DEAD_ENDS


def search(
    draft: Draft,
    name: str,
    effort: Effort | None,
    seed: Route | None = None,
    only: set[str] | None = None,
) -> Steps[Route | None]:
    """A route clear of everything in the draft, or of just the waveguides `only`."""
    board, connection = draft.board, draft.connection(name)
    box = board.window(connection)
    for _ in range(_WIDENINGS):
        if seed:
            box = union(box, board.box_of(Guide(name, connection.gauge, seed)))
        outcome = yield Search(connection, draft.around(name, box, only), effort, seed)
        if not outcome.route:
            if effort and only is None:
                board.failures[name] = outcome
            return None
        if not draft.in_the_way(name, outcome.route, only):
            return outcome.route
        seed = outcome.route  # it left the window, or a neighbour has just been placed
    return None


def ideal_of(board: Board, name: str, effort: Effort = AMONG_BOXES) -> Steps[Route | None]:
    """The route with no movable neighbours. Only its bound and proofs hold for the harness."""
    if name not in board.ideals:
        board.ideals[name] = yield Search(board.asked[name], (), effort)
    return board.ideals[name].route


def refit(board: Board, name: str, previous: Mapping[str, Route]) -> Steps[Draft | None]:
    draft = Draft(board)
    if route := (yield from search(draft, name, None, previous[name])):
        draft.put(name, route)
    return draft


def place(
    board: Board, name: str, exits: Exits = Exits.ROOMY, effort: Effort = QUICK
) -> Steps[Draft | None]:
    draft = Draft(board, exits)
    ideal = yield from ideal_of(board, name)
    return draft if ideal and (yield from fit_in(draft, name, ideal, effort)) else None


def fit_in(draft: Draft, name: str, seed: Route | None, effort: Effort = TRIAL) -> Steps[bool]:
    """Put a connection into the draft without moving any other."""
    route = seed
    if not (seed and _fits(draft, name, seed)):
        route = yield from search(draft, name, effort, seed)
    if route:
        draft.put(name, route)
    return route is not None


def negotiate(board: Board, name: str, exits: Exits, spare_kept: bool) -> Steps[Draft | None]:
    if name in board.guides:
        return None
    firm = set(board.kept) if spare_kept else set()
    return (yield from make_way(Draft(board, exits), name, firm, Patience()))


def make_way(
    draft: Draft, name: str, firm: set[str], patience: Patience, depth: int = _DEPTH
) -> Steps[Draft | None]:
    """Route through all but the `firm` waveguides, and find new routes for those in the way.

    Each one that is placed is firm for the rest of the chain, so the chain cannot run in a circle.
    """
    board, avoided = draft.board, set(firm)
    for _ in range(_WAYS):
        if patience.left <= 0:
            break
        route = yield from ideal_of(board, name)
        if not (route and _fits(draft, name, route, avoided)):
            route = yield from search(draft, name, QUICK, route, avoided)
        if not route:
            patience.left -= 1
            break
        route = yield from _sparing_kept(draft, name, route, avoided)
        trial: Draft | None = draft.branch()
        assert trial
        for other, old in _push_aside(trial, name, route).items():
            if not (yield from fit_in(trial, other, old)):
                patience.left -= 1
                deeper = make_way(trial, other, firm | {name}, patience, depth - 1)
                if not (trial := (yield from deeper) if depth > 1 else None):
                    avoided.add(other)
                    break
        else:
            return trial
    return None


def trade(board: Board, name: str) -> Steps[Draft | None]:
    """Give a waveguide its ideal route, if that gains more than those in its way lose."""
    draft, ideal = Draft(board, Exits.NONE), _better_ideal(board, name)
    if not ideal or board.connections[name] is not board.asked[name]:
        return None
    others = set(draft.in_the_way(name, ideal))
    if len(others) > _MOST_TRADED or not others.isdisjoint(board.kept | board.refitted):
        return None
    gain = board.cost(board.guides[name].route) - board.cost(ideal)
    draft.exits = Exits.LEAST
    if draft.in_the_way(name, ideal, only=set()):  # a port or a reservation cannot move
        return None
    pushed = _push_aside(draft, name, ideal)
    hope = sum(_excess(board, other) for other in pushed)
    for other, old in pushed.items():
        hope -= _excess(board, other)
        route = yield from search(draft, other, TRIAL, old)
        if not (route and old):
            return None
        gain -= board.cost(route) - board.cost(old)
        if gain + hope < _GAIN:
            return None
        draft.put(other, route)
    return draft


def shorten(board: Board, name: str) -> Steps[Draft | None]:
    """Search again, and harder, in the room that is left."""
    if not _better_ideal(board, name):
        return None
    return (yield from _improve(board, name, AMONG_BOXES))


def take_shortcuts(board: Board, name: str) -> Steps[Draft | None]:
    """Use the room inside the boxes of detailed equipment."""
    return (yield from _improve(board, name, SHORTCUTS))


def improvable(board: Board) -> list[str]:
    """The waveguides that were routed in this run, and are not proved to be the cheapest."""
    return sorted(
        name
        for name, ideal in board.ideals.items()
        if name in board.guides and name not in board.kept and name not in board.refitted
        if board.cost(board.guides[name].route) > (ideal.lower_bound or 0.0) + _GAIN
    )


def _improve(board: Board, name: str, effort: Effort) -> Steps[Draft | None]:
    draft = Draft(board, Exits.NONE)
    old = draft.rip_up(name)
    route = yield from search(draft, name, effort, old)
    if not (old and route and board.cost(route) < board.cost(old) - _GAIN):
        return None
    draft.put(name, route)
    return draft


def by_excess(board: Board) -> list[str]:
    """The waveguides that cost more than they would alone, the worst first."""
    names = [name for name in board.guides if _better_ideal(board, name)]
    return sorted(names, key=lambda name: (-round(_excess(board, name), 3), name))


def _excess(board: Board, name: str) -> float:
    ideal, guide = board.ideals.get(name), board.guides.get(name)
    return board.cost(guide.route) - ideal.cost if guide and ideal and ideal.cost else 0.0


def _better_ideal(board: Board, name: str) -> Route | None:
    may_change = name not in board.kept and name not in board.refitted
    return board.ideals[name].route if may_change and _excess(board, name) > _GAIN else None


def _fits(draft: Draft, name: str, route: Route, only: set[str] | None = None) -> bool:
    return not (
        draft.in_the_way(name, route, only)
        or checker_for(draft.board.scene).check(draft.connection(name), route)
    )


def _push_aside(draft: Draft, name: str, route: Route) -> dict[str, Route | None]:
    """Put a route in, and return those that were ripped up for it."""
    others = [other for other in draft.in_the_way(name, route) if draft.guide(other)]
    pushed = {other: draft.rip_up(other) for other in others}
    draft.put(name, route)
    return pushed


def _sparing_kept(draft: Draft, name: str, route: Route, avoided: set[str]) -> Steps[Route]:
    """Go round each unchanged waveguide that need not be ripped up."""
    avoided, tried = set(avoided), set[str]()
    while needless := sorted(draft.board.kept.intersection(draft.in_the_way(name, route)) - tried):
        tried.add(needless[0])
        if other := (yield from search(draft, name, TRIAL, route, avoided | {needless[0]})):
            route = other
            avoided.add(needless[0])
    return route
