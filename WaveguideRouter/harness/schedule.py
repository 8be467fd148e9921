"""Running many moves at once, with a result that no number of workers can change.

A move is a generator: it yields searches, is sent their outcomes, and returns a branch. Moves take
turns in a fixed order, whichever search ends first, so each always sees the same state.
"""

from __future__ import annotations

import itertools
from collections import deque
from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from WaveguideRouter.harness.outcomes import STOPPED, outcome_of
from WaveguideRouter.harness.spatial_index import Extent, overlap, union
from WaveguideRouter.harness.state import HarnessState
from WaveguideRouter.harness.workers import Answer, Task, Workers
from WaveguideRouter.model.control import Options, Watch

Found = TypeVar("Found")
Subject = TypeVar("Subject", str, tuple[str, ...])  # of a move: one connection, or a cluster
Steps = Generator[Task, Any, Found]
Change = Steps[HarnessState | None]

AT_ONCE = 32  # fixed, as the result depends on it
_LOOK_AHEAD = 32


@dataclass
class _Turn:
    subject: Any
    box: Extent | None
    steps: Change
    names: Sequence[str] = ()  # of the task that it waits for
    answer: Callable[[], Answer] | None = None


@dataclass(frozen=True)
class Schedule:
    state: HarnessState
    workers: Workers
    options: Options
    watch: Watch

    def run(
        self,
        move: Callable[[HarnessState, Subject], Change],
        subjects: Sequence[Subject],
        text: str,
        shares: tuple[float, float],
        apart: bool = True,
        optional: bool = False,
    ) -> None:
        """Make the move for each subject. With `apart`, neighbours wait for each other.

        An `optional` move only lowers the cost, so none begins once the harness is accepted.
        """
        waiting = deque((each, self._box(each) if apart else None) for each in subjects)
        turns: deque[_Turn] = deque()
        done = 0
        while True:
            if self.watch.stop.is_set() or (optional and self.watch.accept.is_set()):
                waiting.clear()
            if not (turns or waiting):
                return
            share = shares[0] + (shares[1] - shares[0]) * done / len(subjects)
            self.watch.on_progress(share, f"{text}: {done} of {len(subjects)}")
            if (place := self._next(waiting, turns)) is None:
                turn = turns.popleft()
            else:
                subject, box = waiting[place]
                del waiting[place]
                turn = _Turn(subject, box, move(self.state, subject))
            try:
                task = self._resume(turn)
                turn.names, turn.answer = task.names, self._start(task, optional)
                turns.append(turn)
            except StopIteration as end:
                if end.value is None or self._commit(end.value):
                    done += 1
                else:  # another move has taken the room; there are only so many of those
                    waiting.appendleft((turn.subject, turn.box))

    def _box(self, subject: str | tuple[str, ...]) -> Extent:
        return union(*map(self.state.span, [subject] if isinstance(subject, str) else subject))

    def _next(self, waiting: deque[tuple[Any, Extent | None]], turns: deque[_Turn]) -> int | None:
        """The first waiting move that is out of the way of those under way."""
        if len(turns) >= AT_ONCE:
            return None
        for place, (_, box) in enumerate(itertools.islice(waiting, _LOOK_AHEAD)):
            if not (box and any(turn.box and overlap(box, turn.box) for turn in turns)):
                return place
        return None

    def _resume(self, turn: _Turn) -> Task:
        if turn.answer is None:
            return next(turn.steps)
        found, seconds = turn.answer()
        for name in turn.names:
            self.state.log.seconds[name] += seconds / len(turn.names)
        return turn.steps.send(found)

    def _start(self, task: Task, optional: bool) -> Callable[[], Answer]:
        limit, spent = (
            self.options.time_limit,
            max(map(self.state.log.seconds.__getitem__, task.names)),
        )
        left = None if limit is None else (limit - spent) * len(task.names)
        if self.watch.stop.is_set() or (optional and self.watch.accept.is_set()):
            return lambda: (task.given_up(STOPPED), 0.0)
        if left is not None and left <= 0:
            reason = f"the time limit of {limit:g} s was reached before a route was found"
            return lambda: (task.given_up(reason), 0.0)
        return self.workers.start(replace(task, options=replace(self.options, time_limit=left)))

    def _commit(self, branch: HarnessState) -> bool:
        state = self.state
        rerouted = [n for n in branch.changed() if branch.route(n) is not state.route(n)]
        if not branch.commit():
            return False
        for name in filter(state.route, rerouted):
            self.watch.on_route(outcome_of(state, name))
        return True
