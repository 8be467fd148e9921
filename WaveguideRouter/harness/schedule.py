"""Running many moves at once, with a result that no number of workers can change.

A move is a generator: it yields searches, is sent their outcomes, and returns a draft. Moves take
turns in a fixed order, whichever search ends first, so each always sees the same board.
"""

from __future__ import annotations

import itertools
from collections import deque
from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

from WaveguideRouter.harness.board import Board, Draft
from WaveguideRouter.harness.index import Box, overlap
from WaveguideRouter.harness.workers import Search, Workers
from WaveguideRouter.model.control import Options, Watch
from WaveguideRouter.model.route import Outcome, Status

Result = TypeVar("Result")
Steps = Generator[Search, Outcome, Result]
Move = Callable[[Board, str], Steps[Draft | None]]

AT_ONCE = 32  # fixed, as the result depends on it
_LOOK_AHEAD = 32
STOPPED = "the search was stopped before a route was found"


@dataclass
class _Turn:
    name: str
    box: Box | None
    steps: Steps[Draft | None]
    outcome: Callable[[], Outcome] | None = None


@dataclass(frozen=True)
class Schedule:
    board: Board
    workers: Workers
    options: Options
    watch: Watch
    on_commit: Callable[[Draft], None]

    def run(
        self,
        move: Move,
        names: Sequence[str],
        text: str,
        shares: tuple[float, float],
        apart: bool = True,
    ) -> None:
        """Make the move for each name. With `apart`, neighbours wait for each other."""
        waiting = deque((name, self.board.span(name) if apart else None) for name in names)
        turns: deque[_Turn] = deque()
        done = 0
        while turns or (waiting and not self.watch.stop.is_set()):
            share = shares[0] + (shares[1] - shares[0]) * done / len(names)
            self.watch.on_progress(share, f"{text}: {done} of {len(names)}")
            if (place := self._next(waiting, turns)) is None:
                turn = turns.popleft()
            else:
                name, box = waiting[place]
                del waiting[place]
                turn = _Turn(name, box, move(self.board, name))
            try:
                turn.outcome = self._start(self._resume(turn))
                turns.append(turn)
            except StopIteration as end:
                if end.value is None or self._commit(end.value):
                    done += 1
                else:  # another move has taken the room; there are only so many of those
                    waiting.appendleft((turn.name, turn.box))

    def _next(self, waiting: deque[tuple[str, Box | None]], turns: deque[_Turn]) -> int | None:
        """The first waiting move that is out of the way of those under way."""
        if len(turns) >= AT_ONCE or (turns and self.watch.stop.is_set()):
            return None
        for place, (_, box) in enumerate(itertools.islice(waiting, _LOOK_AHEAD)):
            if not (box and any(turn.box and overlap(box, turn.box) for turn in turns)):
                return place
        return None

    def _resume(self, turn: _Turn) -> Search:
        if turn.outcome is None:
            return next(turn.steps)
        outcome = turn.outcome()
        self.board.seconds[outcome.name] += outcome.seconds
        return turn.steps.send(outcome)

    def _start(self, search: Search) -> Callable[[], Outcome]:
        name, limit = search.connection.name, self.options.time_limit
        left = None if limit is None else limit - self.board.seconds[name]
        if self.watch.stop.is_set():
            return lambda: Outcome(name, Status.UNSOLVED, reason=STOPPED)
        if left is not None and left <= 0:
            reason = f"the time limit of {limit:g} s was reached before a route was found"
            return lambda: Outcome(name, Status.UNSOLVED, reason=reason)
        return self.workers.start(replace(search, options=replace(self.options, time_limit=left)))

    def _commit(self, draft: Draft) -> bool:
        if committed := draft.commit():
            self.on_commit(draft)
        return committed
