"""Running many moves at once, with a result that no number of workers can change.

A move is a generator: it yields searches, is sent their outcomes, and returns a branch. Moves take
turns in a fixed order, whichever search ends first, so each always sees the same state.
"""

from __future__ import annotations

import itertools
from collections import deque
from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

from WaveguideRouter.harness.outcomes import STOPPED, outcome_of
from WaveguideRouter.harness.spatial_index import Extent, overlap
from WaveguideRouter.harness.state import HarnessState
from WaveguideRouter.harness.workers import Search, Workers
from WaveguideRouter.model.control import Options, Watch
from WaveguideRouter.model.route import Outcome, Status

Found = TypeVar("Found")
Steps = Generator[Search, Outcome, Found]
Change = Steps[HarnessState | None]
Move = Callable[[HarnessState, str], Change]

AT_ONCE = 32  # fixed, as the result depends on it
_LOOK_AHEAD = 32


@dataclass
class _Turn:
    name: str
    box: Extent | None
    steps: Change
    outcome: Callable[[], Outcome] | None = None


@dataclass(frozen=True)
class Schedule:
    state: HarnessState
    workers: Workers
    options: Options
    watch: Watch

    def run(
        self,
        move: Move,
        names: Sequence[str],
        text: str,
        shares: tuple[float, float],
        apart: bool = True,
    ) -> None:
        """Make the move for each name. With `apart`, neighbours wait for each other."""
        waiting = deque((name, self.state.span(name) if apart else None) for name in names)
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
                turn = _Turn(name, box, move(self.state, name))
            try:
                turn.outcome = self._start(self._resume(turn))
                turns.append(turn)
            except StopIteration as end:
                if end.value is None or self._commit(end.value):
                    done += 1
                else:  # another move has taken the room; there are only so many of those
                    waiting.appendleft((turn.name, turn.box))

    def _next(self, waiting: deque[tuple[str, Extent | None]], turns: deque[_Turn]) -> int | None:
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
        self.state.log.seconds[outcome.name] += outcome.seconds
        return turn.steps.send(outcome)

    def _start(self, search: Search) -> Callable[[], Outcome]:
        name, limit = search.connection.name, self.options.time_limit
        left = None if limit is None else limit - self.state.log.seconds[name]
        if self.watch.stop.is_set():
            return lambda: Outcome(name, Status.UNSOLVED, reason=STOPPED)
        if left is not None and left <= 0:
            reason = f"the time limit of {limit:g} s was reached before a route was found"
            return lambda: Outcome(name, Status.UNSOLVED, reason=reason)
        return self.workers.start(replace(search, options=replace(self.options, time_limit=left)))

    def _commit(self, branch: HarnessState) -> bool:
        state = self.state
        rerouted = [n for n in branch.changed() if branch.route(n) is not state.route(n)]
        if not branch.commit():
            return False
        for name in filter(state.route, rerouted):
            self.watch.on_route(outcome_of(state, name))
        return True
