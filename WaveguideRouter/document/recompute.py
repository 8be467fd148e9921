"""Keeping ports, walls and waveguides true to the equipment.

A waveguide depends on every obstacle near it, and waveguides on each other, which FreeCAD's
dependency graph cannot express. So all are brought up to date together as each recompute ends,
when every shape is final. A macro's recompute returns with that done; the GUI may finish it later.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cache, partial
from typing import Any

import FreeCAD as App

from WaveguideRouter.document import transactions, undo
from WaveguideRouter.document.actions.hardware import follow_hardware
from WaveguideRouter.document.actions.pinning import follow_piece_edits
from WaveguideRouter.document.actions.unit_moves import show_shifts
from WaveguideRouter.document.feature import role_of
from WaveguideRouter.document.gathering.contents import DocumentContents, read_equipment
from WaveguideRouter.document.gathering.routing_job import RoutingJob
from WaveguideRouter.document.gathering.tracking import (
    TrackedContents,
    changed_equipment,
    stop_tracking,
    tracked_contents,
)
from WaveguideRouter.document.geometry import forms
from WaveguideRouter.document.geometry.memory import has_changed
from WaveguideRouter.document.objects.hardware import remove_orphaned_hardware
from WaveguideRouter.document.objects.part_link import remove_orphaned_links
from WaveguideRouter.document.objects.piece import mend_pieces, remove_orphans
from WaveguideRouter.document.objects.settings import find_settings
from WaveguideRouter.document.objects.waveguide import (
    Waveguide,
    has_routes,
    hold_in_place,
    is_waiting,
    mark,
    mark_as_waiting,
    route_of,
    show_unrouted,
)
from WaveguideRouter.document.objects.waypoint import remove_orphaned_waypoints, show_waypoints
from WaveguideRouter.document.outputs.out_of_date import mark_snapshots
from WaveguideRouter.document.tasks import Task, Work, finish
from WaveguideRouter.document.texts import tr
from WaveguideRouter.model.control import Options
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.problem import Connection
from WaveguideRouter.model.route import Outcome


class Runner:
    """Brings a document up to date here and now. The GUI has one that can do so later."""

    def moving(self, unit: Any) -> None:
        """Called before a unit is moved, unless a recompute or an undo moves it."""

    def run(self, doc: Any, at_once: bool) -> None:
        with updating(doc):
            finish(follow(doc))

    def drop(self, doc: Any) -> None:
        """Give up what is under way."""

    def later(self, doc: Any) -> None:
        """Outside a recompute; here, the next recompute sees to it."""


class _Observer:
    def __init__(self) -> None:
        self.runner, self.edits = Runner(), 0
        self.changed: set[Any] | None = None  # by the update that is under way
        self._bereft: set[str] = set()  # the documents in which a waveguide was deleted
        self._new: set[str] = set()  # the objects that have seen no recompute yet

    def slotRecomputedDocument(self, doc: Any) -> None:
        self._new.clear()
        if self.changed is None and not doc.Restoring and _is_routed_here(doc):
            self.runner.run(doc, transactions.wants_results(doc))
        transactions.close_for_macro()

    def slotBeforeChangeObject(self, obj: Any, name: str) -> None:
        if name not in ("Placement", "LinkPlacement") or self.changed is not None:
            return
        doc = obj.Document
        busy = doc.Recomputing or doc.Restoring or doc.Transacting
        if busy or not doc.UndoMode or role_of(obj) or obj.FullName in self._new:
            return
        self.runner.moving(obj)

    def slotChangedObject(self, obj: Any, name: str) -> None:
        self.edits += 1
        if self.changed is not None:
            self.changed.add(obj)

    def slotCreatedObject(self, obj: Any) -> None:
        self._new.add(obj.FullName)

    def slotDeletedObject(self, obj: Any) -> None:
        self.edits += 1
        forms.forget(obj.Document, obj.Name)
        if Waveguide.describes(obj) and not obj.Document.Transacting:
            self._bereft.add(obj.Document.Name)
            for waypoint in obj.Waypoints:  # so that the next recompute has an object to visit
                waypoint.touch()
        if self.changed is not None:
            self.changed.discard(obj)

    def slotRecomputedObject(self, obj: Any) -> None:
        """FreeCAD 1.1 tells nobody that a recompute begins. It puts off removals until the end."""
        self._remove_orphans(obj.Document)

    def slotBeforeCloseTransaction(self, aborted: bool) -> None:
        """Undoing the deletion of a waveguide must bring its pieces back too."""
        for doc in () if aborted else App.listDocuments().values():
            if doc.HasPendingTransaction:
                self._remove_orphans(doc)

    def slotUndoDocument(self, doc: Any) -> None:
        self.runner.drop(doc)
        if any(is_waiting(guide) for guide in Waveguide.all_in(doc)):
            self.runner.later(doc)

    slotRedoDocument = slotAbortTransaction = slotUndoDocument

    def slotDeletedDocument(self, doc: Any) -> None:
        self.runner.drop(doc)
        forms.forget(doc)
        stop_tracking(doc)

    def _remove_orphans(self, doc: Any) -> None:
        if doc.Name in self._bereft:
            self._bereft.remove(doc.Name)
            remove_orphans(doc)
            remove_orphaned_hardware(doc)
            remove_orphaned_links(doc)
            remove_orphaned_waypoints(doc)


@cache
def watch_recomputes() -> _Observer:
    undo.watch_undo()  # first, so that its undo comes before ours
    observer = _Observer()
    App.addDocumentObserver(observer)
    return observer


def set_runner(runner: Runner) -> None:
    watch_recomputes().runner = runner


def edits() -> int:
    """A number that grows with each change to any document."""
    return watch_recomputes().edits


@contextmanager
def updating(doc: Any) -> Iterator[None]:
    """What is changed in here belongs to the last edit, and is passed on to what depends on it."""
    observer = watch_recomputes()
    changed = observer.changed = set[Any]()
    try:
        with undo.in_last_step(doc):
            yield
        _recompute_users(changed)
    finally:
        observer.changed = None


def follow(doc: Any) -> Task:
    """Refit or reroute the waveguides whose surroundings changed; mark those that cannot follow."""
    if has_routes(doc):
        for _ in read_equipment(doc, changed_equipment(doc)):
            yield Work(lambda watch: None)  # lets the GUI go on between two shapes
    contents, edited = None, {}
    try:
        contents = tracked_contents(doc)
        connections, faults = contents.concerned_connections()
        edited = {guide: each for guide, each in connections.items() if has_changed(guide)}
        follow_piece_edits(contents, edited)
        for guide, connection in edited.items():
            hold_in_place(guide)
            mend_pieces(guide, route_of(guide))
            show_waypoints(guide, connection.gauge.outer[0])
        stale = _stale(contents, connections)
    except (InputError, ImportError) as error:
        stop_tracking(doc)
        contents, stale, faults = None, {}, dict.fromkeys(Waveguide.all_in(doc), str(error))
    for guide, fault in faults.items():
        hold_in_place(guide)
        mark(guide, fault)
    try:
        if contents and stale:
            yield from _repair(contents.jobs_for(stale), find_settings(doc))
    except Exception as error:  # whatever went wrong, none of these may pass for valid
        for guide in stale:
            mark(guide, tr("It cannot follow: {why}", why=error))
        if not isinstance(error, InputError | ImportError):
            raise
    if contents:
        is_fitted = yield from follow_hardware(contents)
        sound = {g: contents.sound[g] for g in contents.concerned if g in contents.sound}
        show_shifts({g: each for g, each in sound.items() if g in edited or has_changed(g)})
        if is_fitted:
            contents.settle(_unfinished(contents))
    mark_snapshots(doc)


def _unfinished(contents: TrackedContents) -> list[Any]:
    """Those that the next recompute must look at again, whether anything changes or not."""
    return [
        guide
        for guide in contents.concerned
        if guide not in contents.sound
        or guide.Stamp != contents.present_stamp(guide, contents.sound[guide])
    ]


def _stale(contents: DocumentContents, connections: dict[Any, Connection]) -> dict[Any, Connection]:
    """Those whose routes must be checked again, with the others of their length groups."""
    stale = set()
    for guide, connection in connections.items():
        if guide.Stamp == (stamp := contents.present_stamp(guide, connection)):
            continue
        if guide.Route:
            stale.add(guide)
        else:
            show_unrouted(guide, connection)
            guide.Stamp = stamp
    groups = {connections[guide].group for guide in stale} - {None}
    return {
        guide: connection
        for guide, connection in connections.items()
        if guide in stale or (connection.group in groups and guide.Route)
    }


def _repair(jobs: Iterator[RoutingJob], settings: Any | None) -> Task:
    job = next(jobs)

    def mark_waiting(names: Iterable[str]) -> None:
        for name in names:
            mark_as_waiting(job.contents.doc.getObject(job.object_names[name]))

    def place_refitted(found: list[Outcome]) -> None:
        """The rest of a length group may yet have to change."""
        routes = {each.name: each for each in found if not job.connections[each.name].group}
        refitted = [each for name, each in routes.items() if name in faults and job.is_refit(each)]
        refitted = [each for each in refitted if job.stays_near([each])]
        job.place(refitted, settled=False)
        mark_waiting((faults.keys() | job.steered) - {each.name for each in refitted})

    faults = yield Work(lambda watch: job.faults(), lambda found: mark_waiting(job.connections))
    if not (faults or job.steered) or (settings and not settings.Follow):
        job.place_unchanged(faults)
    else:
        seconds = settings.RerouteSeconds if settings else 0
        options = Options(time_limit=seconds if seconds > 0 else None)
        while not job.stays_near(
            found := (yield Work(partial(job.search, options), place_refitted))
        ):
            job = next(jobs)
        job.place(found)


def _is_routed_here(doc: Any) -> bool:
    return find_settings(doc) is not None or any(
        map(role_of, doc.findObjects("Part::FeaturePython"))
    )


def _recompute_users(changed: Iterable[Any]) -> None:
    """Finish the recompute for what depends on the changed objects, such as a drawing."""
    order: dict[Any, None] = {}
    seen: set[Any] = set()

    def visit(obj: Any) -> None:
        if obj not in seen:
            seen.add(obj)
            for user in obj.InList:
                visit(user)
            order[obj] = None

    for obj in list(changed):
        visit(obj)
    for obj in reversed(order):
        if role_of(obj) or obj.recompute():
            obj.purgeTouched()
