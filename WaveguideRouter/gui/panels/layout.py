"""The task panel of Optimise Layout."""

from __future__ import annotations

from contextlib import suppress
from typing import Any, ClassVar

from WaveguideRouter.document.actions.harness import require_waveguides
from WaveguideRouter.document.actions.layout import OptimiseLayout, Proposal
from WaveguideRouter.document.gathering.contents import fresh_contents
from WaveguideRouter.document.objects.freedoms import Freedoms
from WaveguideRouter.document.texts import length_text, tr
from WaveguideRouter.gui import recording
from WaveguideRouter.gui.inputs import NumberField
from WaveguideRouter.gui.messages import inform
from WaveguideRouter.gui.panels.freedoms_form import FreedomsForm
from WaveguideRouter.gui.panels.work_panel import WorkPanel
from WaveguideRouter.gui.qt import QtWidgets
from WaveguideRouter.gui.scene.colours import CHOSEN
from WaveguideRouter.gui.selection import Pick
from WaveguideRouter.gui.widgets import button, cost_text, table_of
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.layout import Figures, LayoutResult


class LayoutPanel(WorkPanel):
    """What may move is stored with the layout that is accepted. Until then it is a draft."""

    # By document: what it held, and the draft, so that Cancel loses no work.
    _drafts: ClassVar[dict[str, tuple[Freedoms, Freedoms]]] = {}

    def __init__(self, doc: Any) -> None:
        require_waveguides(doc)
        super().__init__(doc, tr("Optimise layout"), "layout")
        self.freedoms: FreedomsForm | None = None
        self.proposals: list[Proposal] = []
        self.is_searching = False
        self.gap = NumberField("Length", tr("Gap between units"), lambda: None)
        self.limit = NumberField("Time", tr("Time limit"), lambda: None, optional=True)
        self.seed = NumberField("Integer", tr("Seed"), lambda: None)
        self.seed.set(0)
        self.setup, self.results = QtWidgets.QWidget(), QtWidgets.QWidget()
        self.table = _short(table_of([tr("Moved"), tr("Swapped"), tr("Saves")], self._preview), 5)
        self.figures = _short(table_of(["", tr("Today"), tr("Proposal")], lambda _: None), 6)
        self.changes = _short(QtWidgets.QPlainTextEdit(), 4)
        self.changes.setReadOnly(True)
        self.back = button(tr("Change what may move"), self._set_up_again)
        self.stop = button(tr("Stop, and show the best so far"), self._stop)
        column = QtWidgets.QVBoxLayout(self.results)
        column.setContentsMargins(0, 0, 0, 0)
        for widget in (self.table, self.figures, self.changes, self.back):
            column.addWidget(widget)
        for widget in (self.setup, self.results, self.stop):
            self.column.addWidget(widget)

    def run(self, picked: list[Pick]) -> None:
        self.show()
        self.show_state()
        self.prepare(lambda: self._set_up(picked))

    def _set_up(self, picked: list[Pick]) -> None:
        contents, self._stored = fresh_contents(self.doc), Freedoms.of(self.doc)
        given = self._stored
        with suppress(KeyError, ReferenceError):  # there is no draft, or one of its objects is gone
            stored, draft = self._drafts[self.doc.Uid]
            self.freedoms = FreedomsForm(contents, draft if stored == given else given, self.warn)
        self.freedoms = self.freedoms or FreedomsForm(contents, given, self.warn)
        self.gap.set(contents.rules.unit_gap)
        rows = QtWidgets.QFormLayout(self.setup)
        rows.setContentsMargins(0, 0, 0, 0)
        rows.addRow(self.freedoms.widget)
        for field in (self.gap, self.limit, self.seed):
            rows.addRow(field.label, field.widget)
        for pick in picked:
            self.picked(pick)
        self._set_up_again()

    def _set_up_again(self) -> None:
        self.proposals = []
        self.overlay.show([])
        self.say(tr("Tick the units that may move along their walls, and click Search."))
        self.show_state()

    def picked(self, pick: Pick) -> None:
        if self.freedoms and not (self.is_searching or self.proposals):
            self.freedoms.pick(pick)

    def apply(self) -> None:
        if self.proposals:
            self._accept(self.table.currentIndex().row())
        elif self.freedoms and self.job is None:
            self.prepare(self._search)

    def _search(self) -> None:
        assert self.freedoms is not None
        if not {*self.freedoms.units, *self.freedoms.ports} <= {*self.doc.Objects}:
            raise InputError(tr("A unit or a port was deleted: start Optimise Layout again."))
        self.request = request = OptimiseLayout(self.doc, self.freedoms.get(), self.gap.get())
        self._asked = seconds, seed = self.limit.get() or None, self.seed.get()
        self.show_gaps(request.gaps)
        self.start(lambda watch: request.search(seconds, seed, watch), self._list)
        self.is_searching = True
        self.show_state()

    def _stop(self) -> None:
        if self.job is not None:
            self.job.stop.set()
            self.show_state()

    def show_state(self) -> None:
        super().show_state()
        self.is_searching &= self.job is not None
        self.setup.setVisible(not (self.is_searching or self.proposals))
        self.results.setVisible(bool(self.proposals))
        self.stop.setVisible(self.is_searching)
        self.stop.setEnabled(self.job is not None and not self.job.stop.is_set())
        if self.ok is not None:
            self.ok.setText(tr("Accept") if self.proposals else tr("Search"))
            self.ok.setEnabled(self.job is None)

    def _list(self, found: LayoutResult) -> None:
        self._today, self.proposals = found.given.figures, self.request.proposals(found)
        self.show_gaps([*self.request.notes_on(found), *self.request.gaps])
        self.table.clear()
        for each in self.proposals:
            cells = [str(each.units_moved), str(each.ports_swapped), f"{100 * each.saving:.1f} %"]
            self.table.addTopLevelItem(QtWidgets.QTreeWidgetItem(cells))
        chosen = tr("Step through the proposals. The ghosts show where the units would stand.")
        self.say(chosen if self.proposals else tr("No better layout was found."))
        self.show_state()
        self.table.setCurrentItem(self.table.topLevelItem(0))

    def _preview(self, row: int) -> None:
        if not 0 <= row < len(self.proposals):
            return
        found = self.proposals[row].found
        self.overlay.show([route.corners for route in found.result.routes.values()], CHOSEN)
        self.overlay.add_boxes(self.request.ghosts(found), CHOSEN)
        titles = tr("Cost"), tr("Length"), tr("Bends"), tr("Brackets"), tr("Mass"), tr("Loss")
        self.figures.clear()
        for cells in zip(titles, _texts(self._today), _texts(found.figures), strict=True):
            self.figures.addTopLevelItem(QtWidgets.QTreeWidgetItem(list(cells)))
        self.changes.setPlainText("\n".join(self.proposals[row].changes))

    def _accept(self, index: int) -> None:
        freedoms, (seconds, seed) = self.request.freedoms, self._asked
        self.announce(tr("Moving the units…"))
        self.proposals[index].accept()
        recording.log("set_freedoms", self.doc, **vars(freedoms))
        recording.log(
            "edit_catalogue", self.doc, rules={"unit_gap": self.request.problem.rules.unit_gap}
        )
        recording.log("optimise_layout", self.doc, seconds=seconds, seed=seed, accept=index)
        for line in self.proposals[index].changes:  # the report view keeps them, for the schematic
            inform(line)
        inform(tr("The layout saves {share:.1f} %.", share=100 * self.proposals[index].saving))
        self.freedoms = None
        self._drafts.pop(self.doc.Uid, None)
        self.close()

    def close(self) -> None:
        with suppress(InputError, ReferenceError):
            if self.freedoms:
                self._drafts[self.doc.Uid] = self._stored, self.freedoms.get()
        super().close()


def _short(widget: Any, rows: int) -> Any:
    widget.setFixedHeight(round(1.3 * (rows + 1.6) * widget.fontMetrics().height()))
    return widget


def _texts(figures: Figures) -> list[str]:
    cost, length, bends, brackets, mass, loss = figures
    return [
        cost_text(cost),
        length_text(round(length)),
        str(bends),
        str(brackets),
        f"{cost_text(mass)} g",
        f"{loss:.2f} dB",
    ]
