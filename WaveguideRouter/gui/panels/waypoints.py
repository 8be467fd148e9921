"""Waypoints: click to add, drag to move. Each change that has a route is one undo step."""

from __future__ import annotations

from dataclasses import asdict, replace
from typing import Any

import FreeCAD as App
import FreeCADGui as Gui
import numpy as np
import Part

from WaveguideRouter.document.actions.refusals import Cause
from WaveguideRouter.document.actions.steering import Steering
from WaveguideRouter.document.geometry.placements import app_vector
from WaveguideRouter.document.objects.waypoint import Waypoint as WaypointObject
from WaveguideRouter.document.objects.waypoint import checked_waypoint, waypoint_lines
from WaveguideRouter.document.texts import tr
from WaveguideRouter.gui import recording
from WaveguideRouter.gui.inputs import NumberField
from WaveguideRouter.gui.messages import Offer, reporting
from WaveguideRouter.gui.panels.live_preview import LivePreview
from WaveguideRouter.gui.panels.route import figures_of
from WaveguideRouter.gui.panels.work_panel import WorkPanel
from WaveguideRouter.gui.qt import QtCore, QtWidgets, flag_value
from WaveguideRouter.gui.remedies import remedy
from WaveguideRouter.gui.scene.colours import CHOSEN, WAYPOINT
from WaveguideRouter.gui.scene.dragger import Dragger
from WaveguideRouter.gui.scene.overlay import Overlay, cross_lines
from WaveguideRouter.gui.scene.spotlight import show_blockage, view_of
from WaveguideRouter.gui.selection import Pick, nearest_on, picked_objects, picked_waveguide
from WaveguideRouter.gui.widgets import Button, button, note, side_by_side, single_shot
from WaveguideRouter.model.frames import Array, Vector, vector
from WaveguideRouter.model.problem import Waypoint
from WaveguideRouter.model.route import Outcome

FIRST_TOLERANCE = 5.0  # mm: a click is not exact, and must not cost bends


def edit_waypoints(doc: Any) -> None:
    """Starting from the waypoint that is selected, if one is."""
    guide, picked = picked_waveguide(), picked_objects()
    WaypointPanel(guide).run(next((k for k, w in enumerate(guide.Waypoints) if w in picked), 0))


class WaypointPanel(WorkPanel):
    def __init__(self, guide: Any) -> None:
        super().__init__(guide.Document, tr("Waypoints of {name}", name=guide.Label), "waypoints")
        self.steering = Steering(guide)
        self.draft = list(self.steering.connection.waypoints)  # ahead of the document's
        self.seed = self.steering.route
        self.live: LivePreview | None = None
        self._closing = self._placing = False
        self._lay_out()
        self._stale = single_shot(self._reload)

    def _lay_out(self) -> None:
        self.list = QtWidgets.QListWidget()
        self.list.setMaximumHeight(7 * self.list.fontMetrics().height())
        self.list.currentRowChanged.connect(lambda _: self._show_current())
        self.add, self.remove = button(tr("Add"), self._add), button(tr("Delete"), self._remove)
        self.earlier = button(tr("Up"), lambda: self._reorder(-1))
        self.later = button(tr("Down"), lambda: self._reorder(1))
        self.point = [self._field("Length", axis) for axis in "XYZ"]
        self.tolerance = self._field("Length", tr("Tolerance"))
        self.direction = [self._field("Float", tr("Direction")) for _ in range(3)]
        self.directed = QtWidgets.QCheckBox(tr("Direction"))
        self.directed.clicked.connect(lambda *_: self._typed())
        self.rows.addRow(self.list)
        self.rows.addRow(side_by_side(self.add, self.remove, self.earlier, self.later))
        for field in (*self.point, self.tolerance):
            self.rows.addRow(field.label, field.widget)
        self.rows.addRow(self.directed, side_by_side(*(each.widget for each in self.direction)))
        hint = "Click the waveguide or a surface to add a waypoint. Drag it, or one of its arrows."
        self.rows.addRow(note(tr(hint)))
        self.progress.setTextVisible(False)

    def _field(self, kind: str, label: str) -> NumberField:
        field = NumberField(kind, label, lambda: None)
        field.widget.editingFinished.connect(self._typed)
        return field

    def run(self, current: int = 0) -> None:
        self.marks = Overlay(self.doc)
        calls = {"moved": self.drag_to, "released": self.commit, "deleted": self._remove}
        frame = self.steering.connection.start.frame
        self.dragger = Dragger(self.doc, frame, chosen=self.list.setCurrentRow, **calls)  # type: ignore[arg-type]
        Gui.Selection.clearSelection()
        self.show()
        App.addDocumentObserver(self)
        self._fill(current)
        self.say(figures_of(self.seed) if self.seed else "")

    def picked(self, pick: Pick) -> None:
        guide = self.steering.guide()
        QtCore.QTimer.singleShot(0, Gui.Selection.clearSelection)
        if WaypointObject.describes(pick.obj):
            if pick.obj in guide.Waypoints:
                self.list.setCurrentRow(guide.Waypoints.index(pick.obj))
        elif pick.point is not None:
            own = guide in (pick.obj, getattr(pick.obj, "Waveguide", None))
            self._insert(
                nearest_on(self._centreline(), pick.point)[1] if own else self._above(pick)
            )

    def drag_to(self, point: Vector) -> None:
        row = self.list.currentRow()
        self.draft[row] = replace(self.draft[row], point=point)
        self._show_current()
        if self.live is None:
            self._stop()
            self.live = LivePreview(self.steering, self.seed, self.previewed)
        self.live.ask(self.draft)

    def previewed(self, outcome: Outcome) -> None:
        if outcome.route is None:
            show_blockage(self.overlay, self.doc, outcome.blocked_at, outcome.blocked_by)
            self.warn(outcome.reason)
        else:
            self.seed = outcome.route
            self.overlay.show([outcome.route.corners], CHOSEN)
            self.say(figures_of(outcome.route))

    def commit(self) -> None:
        self._stop()
        steering, draft, seed = self.steering, tuple(self.draft), self.seed
        self.start(lambda watch: steering.search(draft, seed, watch), self._finish)

    def found(self, outcome: Outcome) -> None:
        self.previewed(outcome)

    def _finish(self, outcome: Outcome) -> None:
        self.previewed(outcome)
        closing, self._closing = self._closing, False
        if outcome.route is None:
            text = tr("{why}. The waveguide stays as it was.", why=outcome.reason.rstrip("."))
            self.warn(text, self._unpinning() if self.steering.pins else None)
            return
        guide, self._placing = self.steering.guide(), True
        try:
            self.steering.place(outcome, tr("Edit waypoints"), self.draft)
        finally:
            self._placing = False
        recording.log("set_waypoints", guide, [asdict(each) for each in self.draft])
        if closing:
            self.close()
        else:
            self._reload()

    def _unpinning(self) -> Offer:
        def go_on() -> None:
            self._stale.stop()  # which would drop the waypoints that were refused
            self.steering = Steering(self.steering.guide())
            self.commit()

        return remedy(self.steering.guide(), Cause.PINS, go_on)

    def _reload(self) -> None:
        """After any change to the document, an undo for example."""
        self._stop()
        if self.dragger.dragging:
            self._stale.start(100)
            return
        with reporting(self._give_up):
            self.steering = Steering(self.steering.guide())
            self.draft, self.seed = list(self.steering.connection.waypoints), self.steering.route
            self._stale.stop()
            self.overlay.show([])
            self._fill(self.list.currentRow())
            self.say(figures_of(self.seed) if self.seed else "")

    def _give_up(self, why: str) -> None:
        self.close()
        App.Console.PrintWarning(why + "\n")

    def _stop(self) -> None:
        if self.live is not None:
            self.live.close()
        if self.job is not None:
            self.job.abandon()
        self.live = self.job = None
        self.show_state()

    def _centreline(self) -> Array:
        ends = self.steering.connection.start, self.steering.connection.end
        return (
            self.seed.corners
            if self.seed
            else np.array([ends[0].point, *(each.point for each in self.draft), ends[1].point])
        )

    def _above(self, pick: Pick) -> Vector:
        """Far enough off the clicked surface for the waveguide to pass."""
        assert pick.point is not None
        point, view = app_vector(pick.point), view_of(self.doc)
        outward = view.getViewDirection() * -1 if view else App.Vector(0, 0, 1)
        if "Face" in pick.sub and (
            faces := Part.getShape(pick.root, pick.sub, needSubElement=True).Faces
        ):
            normal = faces[0].normalAt(*faces[0].Surface.parameter(point))
            outward = normal if normal.dot(outward) >= 0 else -normal
        lift = (
            self.steering.request.problem.rules.clearance + self.steering.connection.gauge.outer[0]
        )
        return vector(point + outward * lift)

    def _add(self) -> None:
        """In the middle of the longest stretch between corners and waypoints."""
        corners = self._centreline()
        places = np.unique(
            [*range(len(corners)), *(nearest_on(corners, w.point)[0] for w in self.draft)]
        )
        points = np.array([np.interp(places, range(len(corners)), axis) for axis in corners.T]).T
        longest = np.linalg.norm(np.diff(points, axis=0), axis=1).argmax()
        self._insert(vector(points[longest : longest + 2].mean(axis=0)))

    def _insert(self, point: Vector) -> None:
        corners = self._centreline()
        place = nearest_on(corners, point)[0]
        row = sum(nearest_on(corners, each.point)[0] <= place for each in self.draft)
        self.draft.insert(row, Waypoint(point, FIRST_TOLERANCE))
        self._changed(row)

    def _remove(self) -> None:
        if (row := self.list.currentRow()) >= 0:
            del self.draft[row]
            self._changed(row)

    def _reorder(self, step: int) -> None:
        row = self.list.currentRow()
        self.draft.insert(row + step, self.draft.pop(row))
        self._changed(row + step)

    def _typed(self) -> None:
        if (row := self.list.currentRow()) < 0 or WorkPanel.current is not self:
            return
        with reporting(self.warn):
            point, direction = ([each.get() for each in f] for f in (self.point, self.direction))
            given = {"point": point, "tolerance": self.tolerance.get()}
            typed = checked_waypoint(
                given | {"direction": direction if self.directed.isChecked() else None}
            )
            old = self.draft[row]
            if np.allclose(typed.direction or 0, old.direction or 0, rtol=0, atol=1e-12):
                typed = replace(typed, direction=old.direction)
            if typed != old:
                self.draft[row] = typed
                self._changed(row)

    def _changed(self, row: int) -> None:
        self._fill(row)
        self.commit()

    def _fill(self, row: int) -> None:
        self.list.blockSignals(True)
        self.list.clear()
        name, numbers = self.steering.connection.name, range(1, len(self.draft) + 1)
        self.list.addItems([tr("{name} waypoint {n}", name=name, n=n) for n in numbers])
        self.list.setCurrentRow(min(max(row, 0), len(self.draft) - 1))
        self.list.blockSignals(False)
        self._show_current()

    def _show_current(self) -> None:
        row, size = self.list.currentRow(), self.steering.connection.gauge.outer[0]
        each = self.draft[row] if row >= 0 else None
        values: list[Any] = [None] * 7
        if each is not None:
            corners = self._centreline()
            k = min(int(nearest_on(corners, each.point)[0]), len(corners) - 2)
            ahead = (corners[k + 1] - corners[k]) / (
                np.linalg.norm(corners[k + 1] - corners[k]) + 1e-12
            )
            values = [
                *each.point,
                each.tolerance,
                *(each.direction or vector(ahead.round(9) + 0.0)),
            ]
        self.directed.setChecked(bool(each and each.direction))
        for field, value in zip(
            (*self.point, self.tolerance, *self.direction), values, strict=True
        ):
            field.set(value)
            field.widget.setEnabled(
                self.directed.isChecked() if field in self.direction else row >= 0
            )
        for widget in (self.directed, self.remove):
            widget.setEnabled(row >= 0)
        self.earlier.setEnabled(row > 0)
        self.later.setEnabled(0 <= row < len(self.draft) - 1)
        marks = ([*cross_lines(w.point, size / 4), *waypoint_lines(w, size)] for w in self.draft)
        self.marks.show((line for lines in marks for line in lines), WAYPOINT, width=2)
        for number, waypoint in enumerate(self.draft, 1):
            self.marks.label(waypoint.point, str(number), WAYPOINT)
        self.dragger.show([waypoint.point for waypoint in self.draft], row)

    def close(self) -> None:
        if WorkPanel.current is self:
            App.removeDocumentObserver(self)
            self._stale.stop()
            self._stop()
            self.dragger.close()
            self.marks.close()
        super().close()

    # FreeCAD calls the methods below.

    def slotRecomputedDocument(self, doc: Any) -> None:
        if doc == self.doc and not self._placing:
            self._stale.start(0)

    slotUndoDocument = slotRedoDocument = slotRecomputedDocument

    def reject(self) -> bool:
        """The first Close lets a change that is being routed finish."""
        if self.job is None or self._closing:
            self.close()
        self._closing = True
        return False

    def getStandardButtons(self) -> int:
        return flag_value(Button.Close)
