"""The ends that Route and Connect are given: ports, or faces on which ports are yet to be made."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from WaveguideRouter.document.feature import role_of
from WaveguideRouter.document.geometry.forms import MeshForm
from WaveguideRouter.document.geometry.placements import global_placement, pose_of
from WaveguideRouter.document.objects.port import PlannedPort, Port, add_port
from WaveguideRouter.document.objects.port_sites import PortSite, find_site, flange_beside
from WaveguideRouter.document.objects.settings import gauge_named, gauges_of
from WaveguideRouter.document.preferences import preference
from WaveguideRouter.document.texts import tr
from WaveguideRouter.document.transactions import transaction
from WaveguideRouter.gui import recording
from WaveguideRouter.gui.qt import QtWidgets
from WaveguideRouter.gui.scene.overlay import port_lines
from WaveguideRouter.gui.selection import Pick, port_near
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.frames import Array
from WaveguideRouter.model.gauge import Gauge

_SAME_PLACE = 1.0  # mm


@dataclass(frozen=True, eq=False)
class Spot:
    """A face without a port."""

    pick: Pick
    site: PortSite
    name: str

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Spot) or other.site.instance.key != self.site.instance.key:
            return False
        return _coincide(self.site.pose, other.site.pose)

    def __hash__(self) -> int:
        return hash(self.site.instance.key)


def end_at(pick: Pick, doc: Any) -> Any:
    """The port or the `Spot` that a pick means; else whatever object was picked."""
    near, spot = port_near(pick, doc), _spot_at(pick)
    if spot is None:
        return near or pick.obj
    if near and pick.point:
        # A free opening may lie close to another one's port.
        places = spot.site.pose.point, global_placement(near).Base
        to_opening, to_port = (math.dist(pick.point, each) for each in places)
        if spot.site.gauge is None or to_port <= to_opening:
            return near
    there = (p for p in Port.all_in(doc) if _coincide(pose_of(global_placement(p)), spot.site.pose))
    return next(there, spot)


def distinct(picks: Iterable[Pick], doc: Any) -> dict[Any, Pick]:
    """By what they mean. One that cannot be understood is left to say why later."""
    found = {}
    for pick in picks:
        try:
            found[end_at(pick, doc)] = pick
        except InputError:
            found[pick] = pick
    return found


def require_end(end: Any) -> None:
    if not isinstance(end, Spot) and not Port.describes(end):
        text = "{name} is not a port: pick a port's arrow, or a face for a new port."
        raise InputError(tr(text, name=end.Label))


def label_of(end: Any) -> str:
    return end.name if isinstance(end, Spot) else str(end.Label)


class NewPorts:
    """The row of a panel that gives the gauge of plain faces, and the making of their ports."""

    def __init__(self, doc: Any, rows: Any, changed: Callable[[], object]) -> None:
        self._doc, self._label = doc, QtWidgets.QLabel(tr("Gauge"))
        self.box = QtWidgets.QComboBox()
        with suppress(InputError):  # routing says what is wrong with the catalogue
            self.box.addItems(list(gauges_of(doc)))
        self.box.setCurrentText(preference("Gauge"))
        self.box.currentIndexChanged.connect(lambda _: changed())
        rows.addRow(self._label, self.box)
        self.ask_for([])

    def ask_for(self, ends: Sequence[Any]) -> bool:
        """Show the row if none of these ends tells the gauge, and return whether it is shown."""
        plain = bool(ends) and all(isinstance(e, Spot) and not e.site.gauge for e in ends)
        self._label.setVisible(plain)
        self.box.setVisible(plain)
        return plain

    def planned(self, ends: Sequence[Any]) -> list[Any]:
        """Each spot as a `PlannedPort`. A plain face takes the gauge of the other end."""
        return [
            PlannedPort(end.site, end.site.gauge or self._gauge(ends))
            if isinstance(end, Spot)
            else end
            for end in ends
        ]

    def lines(self, ends: Sequence[Any]) -> list[Array]:
        new = (each for each in self.planned(ends) if isinstance(each, PlannedPort))
        return [line for each in new for line in port_lines(each.site.pose, each.gauge)]

    @contextmanager
    def made(self, ends: Sequence[Any], step: str) -> Iterator[list[Any]]:
        """The ports of these ends, in one undo step with whatever is done with them."""
        ports, calls = [], []
        pairs = list(zip(ends, self.planned(ends), strict=True))
        with transaction(self._doc, step):
            for end, plan in pairs:
                if not isinstance(end, Spot):
                    ports.append(end)
                    continue
                if end.pick.root not in self._doc.Objects:
                    raise InputError(tr("{name} was deleted: pick another face.", name=end.name))
                given: dict[str, Any] = {"near": end.pick.point, "gauge": plan.gauge.name}
                ports.append(add_port(end.pick.root, end.pick.sub, **given))
                calls.append((end.pick, given))
            yield ports
        for pick, given in calls:
            recording.log("add_port", pick.root, pick.sub, **given)

    def _gauge(self, ends: Sequence[Any]) -> Gauge:
        gauges = gauges_of(self._doc)
        for end in ends:
            if not isinstance(end, Spot):
                return gauge_named(gauges, end.Gauge)
            if end.site.gauge:
                return end.site.gauge
        return gauge_named(gauges, self.box.currentText())


def _spot_at(pick: Pick) -> Spot | None:
    if role_of(pick.obj):
        return None
    element = pick.sub.rpartition(".")[2]
    if not element and pick.point is None:
        return None
    pick = Pick(pick.root, flange_beside(pick.root, pick.sub, pick.point), pick.point)
    site = find_site(pick.root, pick.sub, pick.point)
    if not site.element.startswith("Face") and not isinstance(site.instance.form, MeshForm):
        return None
    return Spot(pick, site, f"{site.instance.label} {site.element}".strip())


def _coincide(one: Any, other: Any) -> bool:
    aligned = np.dot(one.direction, other.direction) > 0.99
    return bool(aligned and math.dist(one.point, other.point) < _SAME_PLACE)
