"""The task panel of Route All and Reroute All."""

from __future__ import annotations

import math
from contextlib import suppress
from typing import Any

from WaveguideRouter.document.actions import harness
from WaveguideRouter.document.preferences import FACTORY, preference, store_preferences
from WaveguideRouter.document.texts import tr
from WaveguideRouter.gui import recording
from WaveguideRouter.gui.inputs import route_all_fields
from WaveguideRouter.gui.messages import inform, mention_gaps, reporting
from WaveguideRouter.gui.panels.harness_table import show_table
from WaveguideRouter.gui.panels.work_panel import WorkPanel
from WaveguideRouter.gui.qt import QtCore, flag_value
from WaveguideRouter.gui.widgets import Button, button, cost_text, note, single_shot
from WaveguideRouter.model.control import Options
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.frames import Array
from WaveguideRouter.model.result import Result
from WaveguideRouter.model.route import Outcome

PREVIEW_MS = 1500  # each frame of a large model takes time from the search
PREVIEW_MS_PER_WAVEGUIDE = 8
# Any repaint redraws the whole window. And waveguides that change together come one by one, so the
# total may rise for a moment.
NEWS_MS = 1000


class RouteAllPanel(WorkPanel):
    """It searches at once, with the effort and the limit that were chosen last."""

    def __init__(self, doc: Any, anew: bool = False) -> None:
        super().__init__(doc, tr("Reroute all") if anew else tr("Route all"), "route-all")
        self.anew, self.searching, self.stopped = anew, False, False
        self.lines: dict[str, Array] = {}
        self.costs: dict[str, float] = {}
        self._first_total: float | None = None  # when every waveguide had a route
        self.fields = route_all_fields(self._chosen)
        self.effort, self.limit = self.fields.values()
        self.choice = {name: preference(name) for name in self.fields}
        for name, field in self.fields.items():
            field.set(self.choice[name])
        self.rows.addRow(tr("Effort"), self.effort.widget)
        self.rows.addRow(self.limit.label, self.limit.widget)
        self.again = button(tr("Start again with these"), self._start_again)
        self.rows.addRow(self.again)
        self.again.hide()
        self.total = note("")
        self.column.addWidget(self.total)
        accepting = tr("Accept ends the search for a lower cost, and finishes the harness.")
        keeping = tr("Cancel keeps the routes so far; Discard leaves the document as it was.")
        self.column.addWidget(note(accepting if anew else f"{accepting} {keeping}"))
        self._preview = single_shot(lambda: self.overlay.show(self.lines.values()))
        self._progress, self._news_due = (0.0, ""), single_shot(self._show_news)

    def run(self) -> None:
        harness.require_waveguides(self.doc)
        self.show()
        self.prepare(self._search)

    def _search(self) -> None:
        self.request, self.searching = harness.RouteAll(self.doc), True
        job, (effort, seconds) = self.request.job, self.choice.values()
        self.options = options = Options(effort=effort, seconds=seconds or None)
        self.lines, self.costs, self._first_total = {}, job.kept_costs(self.anew), None
        self.show_gaps(self.request.gaps)
        self.start(lambda watch: job.search(options, watch, self.anew), self._finish)
        self._show_news()

    def progressed(self, share: float, text: str) -> None:
        self._progress = share, text
        if self.searching:
            self._show_news_soon()
        else:
            super().progressed(share, text)

    def found(self, outcome: Outcome) -> None:
        if outcome.route is not None:
            self.lines[outcome.name] = outcome.route.corners
            self.costs[outcome.name] = outcome.cost or 0.0
            self._show_news_soon()
            if not self._preview.isActive():
                count = len(self.request.job.connections)
                self._preview.start(max(PREVIEW_MS, PREVIEW_MS_PER_WAVEGUIDE * count))

    def apply(self) -> None:
        if self.job is not None and self.searching:
            self.job.accept.set()
            self.form.setFocus()  # or it would pass from the disabled button to Discard
            self.say(tr("Finishing the harness…"))
            self.show_state()

    def show_state(self) -> None:
        super().show_state()
        if self.ok is not None:
            job = self.job if self.searching and not self.stopped else None
            self.ok.setEnabled(job is not None and not job.accept.is_set())

    def close(self) -> None:
        self._preview.stop()
        self._news_due.stop()
        super().close()

    def reject(self) -> bool:
        """Half of a new layout would be in conflict with the rest of the old one."""
        if self.job is None or self.anew or not self.searching:
            self.close()
        else:
            self.stopped = True
            self.job.stop.set()
            self.say(tr("Stopping…"))
            self.show_state()
        return False

    def clicked(self, button: Any) -> None:
        if flag_value(button) == flag_value(Button.Discard):
            QtCore.QTimer.singleShot(0, self.close)  # FreeCAD still uses the panel after this call

    def getStandardButtons(self) -> int:
        buttons = Button.Ok | Button.Cancel
        return flag_value(buttons if self.anew else buttons | Button.Discard)

    def modifyStandardButtons(self, box: Any) -> None:
        super().modifyStandardButtons(box)
        for each, text in ((self.ok, tr("Accept")), (self.discard, tr("Discard"))):
            if each is not None:
                each.setText(text)

    def accept(self) -> bool:
        """FreeCAD takes Enter for OK, but in the field it means the limit that was typed."""
        typed = self.limit.widget.hasFocus() and not self.again.isHidden()
        if not typed or (self.ok is not None and self.ok.underMouse()):
            return super().accept()
        self._start_again()
        return False

    def _chosen(self) -> None:
        self.again.show()
        with suppress(InputError):  # it is still being typed
            store_preferences({name: field.get() for name, field in self.fields.items()})

    def _start_again(self) -> None:
        with reporting(self.warn):
            choice = {name: field.get() for name, field in self.fields.items()}
            store_preferences(choice)
            self.choice, self.searching, self.stopped = choice, False, False
            self.again.hide()
            if self.job is not None:
                self.job.abandon()
                self.job = None
            self.overlay.show([])
            self.prepare(self._search)

    def _show_news_soon(self) -> None:
        if not self._news_due.isActive():
            self._news_due.start(NEWS_MS)

    def _show_news(self) -> None:
        self._show_total()
        if self.job is not None and not self.stopped:
            share, text = self._progress
            finishing = self.job.accept.is_set()
            share = max(share, 1e-6)  # at zero the bar would be animated
            super().progressed(share, tr("Finishing the harness…") if finishing else text)

    def _show_total(self) -> None:
        count, total = len(self.request.job.connections), sum(self.costs.values())
        text = tr("Routed so far: {routed} of {count}.", routed=len(self.costs), count=count)
        text += "\n" + tr("Total cost: {cost}", cost=cost_text(total))
        if len(self.costs) == count and self._first_total is None:
            self._first_total = total
        if self._first_total and (saved := 100 * (1 - total / self._first_total)) >= 0.05:
            share = QtCore.QLocale().toString(float(saved), "f", 1)
            text += "\n" + tr("That is {share} % less than at first.", share=share)
        self.total.setText(text)

    def _finish(self, outcomes: list[Outcome]) -> None:
        self.announce(tr("Building the solids…"))
        failures = self.request.place(outcomes, self.stopped)
        effort = self.options.effort if self.options.effort != FACTORY["RouteAllEffort"] else None
        keywords = {"anew": self.anew or None, "effort": effort, "seconds": self.options.seconds}
        recording.log("route_all", self.doc, **keywords)
        inform(f"{harness.summary(self.doc)} {total_text(outcomes)}".strip())
        self.close()
        if failures:
            show_table()
        mention_gaps(self.gaps)


def total_text(outcomes: list[Outcome]) -> str:
    """The total cost, and how far it can be from the optimum."""
    result = Result(outcomes)
    if not result.cost:
        return ""
    total = tr("The total cost is {cost}.", cost=cost_text(result.cost))
    # Rounded up, so that it stays a true bound.
    tenths = math.ceil(1000 * (1 - result.lower_bound / result.cost) - 1e-3)
    if tenths <= 0:
        return f"{total} {tr('That is the optimum.')}"
    share = QtCore.QLocale().toString(tenths / 10, "f", 1)
    return f"{total} {tr('The optimum is at most {share} % lower.', share=share)}"
