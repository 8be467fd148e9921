"""Keeping ports, walls and waveguides true to the equipment.

A waveguide depends on every obstacle near it, and waveguides on each other, which FreeCAD's
dependency graph cannot express. So all are brought up to date together as each recompute ends,
when every shape is final. That is still inside the recompute, and inside its undo step.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache
from typing import Any

import FreeCAD as App

from WaveguideRouter.document.actions.hardware import follow_hardware
from WaveguideRouter.document.actions.pinning import follow_piece_edits
from WaveguideRouter.document.actions.unit_moves import show_shifts
from WaveguideRouter.document.feature import role_of
from WaveguideRouter.document.gathering.orders import Order
from WaveguideRouter.document.gathering.survey import Survey
from WaveguideRouter.document.geometry import forms
from WaveguideRouter.document.objects.hardware import remove_orphaned_hardware
from WaveguideRouter.document.objects.piece import mend_pieces, remove_orphans
from WaveguideRouter.document.objects.settings import find_settings
from WaveguideRouter.document.objects.waveguide import (
    Waveguide,
    hold_in_place,
    mark,
    route_of,
    show_unrouted,
)
from WaveguideRouter.document.objects.waypoint import remove_orphaned_waypoints, show_waypoints
from WaveguideRouter.document.outputs.snapshots import mark_snapshots
from WaveguideRouter.document.texts import tr
from WaveguideRouter.model.control import Options
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.problem import Connection


class _Observer:
    def __init__(self) -> None:
        self.changed: set[Any] | None = None
        self.bereft: set[str] = set()  # the documents in which a waveguide was deleted

    def slotBeforeRecomputeDocument(self, doc: Any) -> None:
        if doc.Name in self.bereft:
            self.bereft.remove(doc.Name)
            remove_orphans(doc)
            remove_orphaned_hardware(doc)
            remove_orphaned_waypoints(doc)

    def slotRecomputedDocument(self, doc: Any) -> None:
        if self.changed is not None or doc.Restoring or not _is_routed_here(doc):
            return
        self.changed = set()
        try:
            follow(doc)
            _recompute_users(self.changed)
        finally:
            self.changed = None

    def slotChangedObject(self, obj: Any, name: str) -> None:
        if self.changed is not None:
            self.changed.add(obj)

    def slotDeletedObject(self, obj: Any) -> None:
        forms.forget(obj.Document, obj.Name)
        if Waveguide.describes(obj):
            self.bereft.add(obj.Document.Name)
        if self.changed is not None:
            self.changed.discard(obj)

    def slotRecomputedObject(self, obj: Any) -> None:
        if obj.isDerivedFrom("Mesh::Feature"):
            forms.forget(obj.Document, obj.Name)

    def slotDeletedDocument(self, doc: Any) -> None:
        forms.forget(doc)


@cache
def watch_recomputes() -> None:
    App.addDocumentObserver(_Observer())


def follow(doc: Any) -> None:
    """Refit or reroute the waveguides whose surroundings changed; mark those that cannot follow."""
    survey = None
    try:
        survey = Survey(doc)
        connections, faults = survey.connections()
        follow_piece_edits(survey, connections)
        stale = _stale(survey, connections)
    except (InputError, ImportError) as error:
        survey, stale, faults = None, {}, dict.fromkeys(Waveguide.all_in(doc), str(error))
    for guide, fault in faults.items():
        hold_in_place(guide)
        mark(guide, fault)
    try:
        if survey and stale:
            _repair(Order(survey, stale), find_settings(doc))
    except Exception as error:  # whatever went wrong, none of these may pass for valid
        for guide in stale:
            mark(guide, tr("It cannot follow: {why}", why=error))
        if not isinstance(error, InputError | ImportError):
            raise
    if survey:
        follow_hardware(survey)
        show_shifts(connections)
    mark_snapshots(doc)


def _stale(survey: Survey, connections: dict[Any, Connection]) -> dict[Any, Connection]:
    """Those whose routes must be checked again, with the others of their length groups."""
    stale = set()
    for guide, connection in connections.items():
        hold_in_place(guide)
        route = route_of(guide)
        mend_pieces(guide, route)
        show_waypoints(guide, connection.gauge.outer[0])
        if guide.Stamp == (stamp := survey.stamp(guide, connection, route)):
            continue
        if route is None:
            show_unrouted(guide, connection)
            guide.Stamp = stamp
        else:
            stale.add(guide)
    groups = {connections[guide].group for guide in stale} - {None}
    return {
        guide: connection
        for guide, connection in connections.items()
        if guide in stale or (connection.group in groups and guide.Route)
    }


def _repair(order: Order, settings: Any | None) -> None:
    faults = order.faults()
    if not (faults or order.steered) or (settings and not settings.Follow):
        order.place_unchanged(faults)
    else:
        seconds = settings.RerouteSeconds if settings else 0
        order.place(order.search(Options(time_limit=seconds if seconds > 0 else None)))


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
