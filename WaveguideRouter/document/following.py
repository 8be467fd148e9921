"""Keeping ports, walls and waveguides true to the equipment.

A waveguide depends on every obstacle near it, and waveguides on each other, which FreeCAD's
dependency graph cannot express. So all are brought up to date together as each recompute ends,
when every shape is final. That is still inside the recompute, and inside its undo step.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from functools import cache
from typing import Any

import FreeCAD as App

from WaveguideRouter.document import forms
from WaveguideRouter.document.objects import assign, role_of
from WaveguideRouter.document.pieces import mend_pieces, remove_orphans
from WaveguideRouter.document.settings import find_settings
from WaveguideRouter.document.survey import Survey
from WaveguideRouter.document.texts import tr
from WaveguideRouter.document.waveguide import (
    OUT_OF_DATE,
    ROUTED,
    UNROUTED,
    Waveguide,
    hold_in_place,
    route_of,
    set_route,
    show_unrouted,
)
from WaveguideRouter.model.control import Options
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.problem import Connection
from WaveguideRouter.model.route import Guide, Route, Status


class _Observer:
    def __init__(self) -> None:
        self.changed: set[Any] | None = None
        self.bereft: set[str] = set()  # the documents in which a waveguide was deleted

    def slotBeforeRecomputeDocument(self, doc: Any) -> None:
        if doc.Name in self.bereft:
            self.bereft.remove(doc.Name)
            remove_orphans(doc)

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
    guides = Waveguide.all_in(doc)
    stale: dict[Any, Connection] = {}
    try:
        survey = Survey(doc)
    except (InputError, ImportError) as error:
        for guide in guides:
            _mark(guide, str(error))
        return
    users = Counter(port for guide in guides if guide.Status == ROUTED for port in _ports(guide))
    for guide in reversed(guides):  # of two on one port, the newer one gives way
        hold_in_place(guide)
        try:
            _refuse_shared_port(guide, users)
            connection, route = survey.connection_of(guide), route_of(guide)
            stamp = survey.stamp(guide, connection, route)
        except InputError as error:
            _mark(guide, str(error))
            continue
        mend_pieces(guide, route)
        if stamp != guide.Stamp and route is None:
            show_unrouted(guide, connection)
            guide.Stamp = stamp
        elif stamp != guide.Stamp:
            stale = {guide: connection, **stale}
    settings = find_settings(doc)
    try:
        if stale:
            _Repair(survey, stale).run(
                not settings or settings.Follow, settings.RerouteSeconds if settings else None
            )
    except Exception as error:  # whatever went wrong, none of these may pass for valid
        for guide in stale:
            _mark(guide, tr("It cannot follow: {why}", why=error))
        if not isinstance(error, InputError | ImportError):
            raise


class _Repair:
    """Keeps what is still valid, then refits what it can, and reroutes only the rest."""

    def __init__(self, survey: Survey, stale: dict[Any, Connection]) -> None:
        self.survey, self.stale = survey, stale
        self.fixed = list(survey.guides(without=stale))
        self.problem = survey.problem(stale.values())

    def run(self, may_change: bool, time_limit: float | None) -> None:
        faults = self._keep_valid()
        if not may_change:
            for guide, fault in faults.items():
                _mark(guide, fault)
            return
        if self.stale:
            self._refit()
        if self.stale:
            self._reroute(Options(time_limit=time_limit if time_limit and time_limit > 0 else None))

    def _keep_valid(self) -> dict[Any, str]:
        from WaveguideRouter.check.checker import Checker

        checker, faults = Checker(self.problem), {}
        for guide, connection in list(self.stale.items()):
            route = route_of(guide)
            assert route is not None
            if violations := checker.check(connection, route, self._others(guide)):
                faults[guide] = violations[0].message
            else:
                self._accept(guide, route)
        return faults

    def _refit(self) -> None:
        from WaveguideRouter.search.refit import refit
        from WaveguideRouter.space.scene import Scene

        scene = Scene(self.problem)
        for guide, connection in list(self.stale.items()):
            old = route_of(guide)
            if old and (route := refit(connection, old, scene, self._others(guide))):
                self._accept(guide, route)

    def _reroute(self, options: Options) -> None:
        from WaveguideRouter.harness.batch import route_problem

        outcomes = route_problem(self.survey.problem(self.stale.values(), self.fixed), options)
        for (guide, connection), outcome in zip(list(self.stale.items()), outcomes, strict=True):
            if outcome.route is not None:
                self._accept(guide, outcome.route, outcome.status is Status.OPTIMAL)
            else:
                # The stamp saves repeating a failed search until something nearby changes.
                _mark(guide, outcome.reason, self.survey.stamp(guide, connection, route_of(guide)))

    def _others(self, guide: Any) -> tuple[Guide, ...]:
        return () if self.survey.is_excluded(guide) else tuple(self.fixed)

    def _accept(self, guide: Any, route: Route, optimal: bool = False) -> None:
        connection = self.stale.pop(guide)
        set_route(guide, route, connection.gauge, self.survey.rules, optimal)
        guide.Stamp = self.survey.stamp(guide, connection, route)
        if not self.survey.is_excluded(guide):
            self.fixed.append(Guide(guide.Label, connection.gauge, route))


def _ports(guide: Any) -> list[Any]:
    return [port for port in (guide.From, guide.To) if port is not None]


def _refuse_shared_port(guide: Any, users: Counter[Any]) -> None:
    own = int(guide.Status == ROUTED)
    for port in _ports(guide):
        if guide.From != guide.To and users[port] > own:
            users.subtract(_ports(guide) * own)
            raise InputError(tr("Another waveguide ends at {port}.", port=port.Label))


def _mark(guide: Any, reason: str, stamp: str = "") -> None:
    """The waveguide keeps its last good shape, and says why that is wrong now."""
    if guide.Message != reason:
        App.Console.PrintWarning(f"{guide.Label}: {reason}\n")
    status = OUT_OF_DATE if guide.Route else UNROUTED
    assign(guide, Status=status, Message=reason, Stamp=stamp, Optimal=False)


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
