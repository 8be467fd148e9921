"""Following without freezing: what a user's edit needs is searched for in the background."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable
from concurrent.futures import Future
from functools import cache
from types import FrameType
from typing import Any

import FreeCAD as App

from WaveguideRouter.document import recompute
from WaveguideRouter.document.objects.waveguide import has_routes
from WaveguideRouter.document.tasks import Task, Work
from WaveguideRouter.document.texts import tr
from WaveguideRouter.document.transactions import open_for_macro
from WaveguideRouter.document.undo import is_recording
from WaveguideRouter.gui.jobs import Job
from WaveguideRouter.gui.qt import QtCore
from WaveguideRouter.gui.widgets import single_shot
from WaveguideRouter.model.control import Watch
from WaveguideRouter.model.route import Outcome

AT_ONCE = 0.3  # seconds that an edit may hold up the GUI, which is plenty for a refit
_REST_MS = 100


@cache
def follow_in_background() -> None:
    recompute.set_runner(_Runner())


def when_followed(doc: Any, callback: Callable[[], None]) -> None:
    """Call back once the document's waveguides and hardware are up to date."""
    if doc.Name in _Runner.waiting:
        _Runner.waiting[doc.Name].callbacks.append(callback)
    else:
        callback()


def is_following(doc: Any) -> bool:
    return doc.Name in _Runner.waiting


class _Runner(recompute.Runner):
    waiting: dict[str, _Run] = {}  # noqa: RUF012

    def __init__(self) -> None:
        self._spinning: tuple[int, int] | None = None
        self._due: set[str] = set()
        self._timer = single_shot(self._run_due)
        QtCore.QAbstractEventDispatcher.instance().awake.connect(self._note_event_loop)

    def moving(self, unit: Any) -> None:
        doc = unit.Document
        if not has_routes(doc):
            return
        if not self._is_macro():
            if is_recording(doc):  # Transform and Assembly recompute only when they are closed
                self.later(doc)
        elif not is_recording(doc):  # Ctrl+Z should take back a macro's move too
            open_for_macro(doc, tr("Move {name}", name=unit.Label))

    def _is_macro(self) -> bool:
        """Whether a script waits for the call under way, and not just for the event loop."""
        frame: FrameType | None = sys._getframe()
        while frame and _is_passed_over(frame):
            frame = frame.f_back
        if frame is None or _module_of(frame).startswith("WaveguideRouter.gui."):
            return False
        return (id(frame), frame.f_lasti) != self._spinning

    def run(self, doc: Any, at_once: bool) -> None:
        earlier = self.waiting.get(doc.Name)
        at_once = at_once or self._is_macro()
        if earlier and not at_once and earlier.edits == recompute.edits():
            return
        callbacks = earlier.callbacks if earlier else []
        self.drop(doc)
        if at_once:
            super().run(doc, at_once)
            for callback in callbacks:
                callback()
        else:
            _Run(self, doc, recompute.follow(doc), callbacks).resume(None)

    def drop(self, doc: Any) -> None:
        self._due.discard(doc.Name)
        if run := self.waiting.pop(doc.Name, None):
            run.job.abandon()

    def later(self, doc: Any) -> None:
        """Once the edits have come to rest, unless a recompute sees to it first."""
        self._due.add(doc.Name)
        self._timer.start(_REST_MS)

    def _run_due(self) -> None:
        for doc in App.listDocuments().values():
            if doc.Name in self._due and not doc.Recomputing:
                self.run(doc, at_once=False)
        self._due.clear()

    def _note_event_loop(self) -> None:
        """A script that runs the event loop is not the one that makes the user's edits."""
        frame = sys._getframe().f_back
        # A recompute runs the loop too, for its progress bar.
        if frame and not any(doc.Recomputing for doc in App.listDocuments().values()):
            self._spinning = id(frame), frame.f_lasti


class _Run:
    """One task, which goes on whenever its work is done."""

    def __init__(
        self, runner: _Runner, doc: Any, task: Task, callbacks: list[Callable[[], None]]
    ) -> None:
        self._runner, self._doc, self._task, self.callbacks = runner, doc, task, callbacks
        self.job, self.edits = Job(), 0

    def resume(self, done: Future[Any] | None) -> None:
        self._runner.waiting.pop(self._doc.Name, None)
        with recompute.updating(self._doc):
            finished = self._advance(done)
        self.edits = recompute.edits()
        if not finished:
            self._runner.waiting[self._doc.Name] = self
        for callback in self.callbacks if finished else ():
            callback()

    def _advance(self, done: Future[Any] | None) -> bool:
        """As far as it gets without holding up the user. True at its end."""
        patience = QtCore.QDeadlineTimer(round(1000 * AT_ONCE))
        while True:
            try:
                error = done and done.exception()
                work = self._task.throw(error) if error else self._task.send(done and done.result())
            except StopIteration:
                return True
            future, found = self._start(work)
            if not self.job.wait(patience.remainingTime() / 1000):
                work.meanwhile(list(found))
                return False
            self.job.abandon()
            done = future

    def _start(self, work: Work) -> tuple[Future[Any], list[Outcome]]:
        self.job, found = Job(), list[Outcome]()
        watch = Watch(on_route=found.append, stop=self.job.stop)
        return self.job.start(lambda: work.run(watch), self._done), found

    def _done(self, future: Future[Any]) -> None:
        doc = self._doc
        if self._runner.waiting.get(doc.Name) is not self:
            return
        if doc.Recomputing or doc.Restoring:  # a progress bar is running the event loop
            QtCore.QTimer.singleShot(_REST_MS, lambda: self._done(future))
        elif self.edits == recompute.edits():
            self.resume(future)
        else:  # it was found for a document that has changed since
            self._runner.run(doc, at_once=False)


def _is_passed_over(frame: FrameType) -> bool:
    """Our own way here, the lines that FreeCAD's commands run, and FreeCAD's own workbenches."""
    code, module = frame.f_code, _module_of(frame)
    if code.co_filename == "<string>":
        return code.co_name == "<module>" and frame.f_lineno == 1
    ours = module in (__name__, "contextlib") or module.startswith("WaveguideRouter.document.")
    return ours or os.path.realpath(code.co_filename).startswith(_workbench_folders())


def _module_of(frame: FrameType) -> str:
    return str(frame.f_globals.get("__name__"))


@cache
def _workbench_folders() -> tuple[str, ...]:
    homes = App.getHomePath(), App.getResourceDir()
    return tuple(os.path.realpath(os.path.join(home, "Mod")) + os.sep for home in homes)
