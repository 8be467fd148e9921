"""Catalogue and Rules: edits a draft, which only OK writes to the document."""

from __future__ import annotations

import re
from collections.abc import Callable
from copy import deepcopy
from typing import Any, ClassVar

import FreeCAD as App
import FreeCADGui as Gui

from WaveguideRouter.document.exchange.catalogues import CatalogueDraft
from WaveguideRouter.document.objects.port import Port
from WaveguideRouter.document.preferences import preference
from WaveguideRouter.document.sections import SECTIONS
from WaveguideRouter.document.texts import tr
from WaveguideRouter.files.catalogue import builtin_gauges
from WaveguideRouter.gui import recording
from WaveguideRouter.gui.editors.gauge_form import GaugeForm
from WaveguideRouter.gui.editors.parts_form import PartsForm
from WaveguideRouter.gui.file_dialogs import JSON, ask_for_file
from WaveguideRouter.gui.inputs import SectionForm, length_unit
from WaveguideRouter.gui.messages import reporting
from WaveguideRouter.gui.qt import QtCore, QtWidgets
from WaveguideRouter.gui.widgets import Button, Message, button, side_by_side
from WaveguideRouter.model.errors import InputError


class CatalogueEditor:
    """A dialog, since its tables do not fit a task panel. While it is open, nothing else is."""

    current: ClassVar[CatalogueEditor | None] = None

    def __init__(self, doc: Any) -> None:
        self.doc, self.before, self.draft = doc, CatalogueDraft.of(doc), CatalogueDraft.of(doc)
        self.used = [port.Gauge for port in Port.all_in(doc)]
        self.shown = ""  # the gauge in the form
        self.form = QtWidgets.QDialog(Gui.getMainWindow())
        self.form.setWindowTitle(tr("Catalogue and rules of {name}", name=doc.Label))
        self.form.setModal(True)
        self.form.finished.connect(lambda _: self._closed())
        self.tabs = QtWidgets.QTabWidget()
        self.tabs.addTab(self._gauges_page(), tr("Gauges"))
        self.message = Message()
        self.inline = PartsForm(self._check, self.message.warn)
        self.sections = {}
        for section in SECTIONS:
            page = QtWidgets.QWidget()
            self.sections[section.key] = SectionForm(section, page, self._check, explained=True)
            self.tabs.addTab(page, tr(section.title))
        self.tabs.addTab(self.inline.widget, tr("Parts"))
        self.importing = self._button(tr("Import…"), self._import)
        self.exporting = self._button(tr("Export…"), self._export)
        self.buttons = QtWidgets.QDialogButtonBox(Button.Ok | Button.Cancel)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.form.reject)
        foot = side_by_side(self.importing, self.exporting)
        foot.addWidget(self.buttons, 1)
        column = QtWidgets.QVBoxLayout(self.form)
        column.addWidget(self.tabs, 1)
        column.addWidget(self.message.widget)
        column.addLayout(foot)
        self._fill(next(iter(self.used), preference("Gauge")))

    def show(self) -> None:
        CatalogueEditor.current = self
        App.addDocumentObserver(self)
        line = self.form.fontMetrics().height()
        self.form.resize(76 * line, 38 * line)
        self.form.show()

    def accept(self) -> None:
        if CatalogueEditor.current is self:
            with reporting(self.message.warn):
                self._checked()
                if changes := self.draft.changes_since(self.before):
                    recording.call("edit_catalogue", self.doc, **changes)
                self.form.accept()

    def slotDeletedDocument(self, doc: Any) -> None:
        if doc == self.doc:
            QtCore.QTimer.singleShot(0, self.form.reject)  # an observer cannot leave just now

    def _closed(self) -> None:
        if CatalogueEditor.current is self:
            CatalogueEditor.current = None
            App.removeDocumentObserver(self)
            self.form.deleteLater()

    def _gauges_page(self) -> Any:
        self.names = QtWidgets.QListWidget()
        self.names.setFixedWidth(10 * self.form.fontMetrics().height())
        self.names.itemSelectionChanged.connect(self._switch)
        self.copy = self._button(tr("Copy…"), self._copy)
        self.copy.setToolTip(tr("Add a gauge that starts as a copy of this one"))
        self.standard = self._button(tr("Standard…"), self._add_standard)
        self.standard.setToolTip(tr("Add a built-in gauge that this catalogue lacks"))
        self.remove = self._button(tr("Remove"), self._remove)
        self.gauge = GaugeForm(self._check)
        page, left = QtWidgets.QWidget(), QtWidgets.QVBoxLayout()
        for widget in (self.names, self.copy, self.standard, self.remove):
            left.addWidget(widget)
        row = QtWidgets.QHBoxLayout(page)
        row.addLayout(left)
        row.addLayout(self.gauge.layout, 1)
        return page

    def _button(self, text: str, work: Callable[[], None]) -> Any:
        def clicked() -> None:
            with reporting(self.message.warn):
                work()

        return button(text, clicked)

    def _fill(self, gauge: str) -> None:
        for key, form in self.sections.items():
            form.set(self.draft.sections[key])
        self.inline.set(self.draft, gauge)
        self._show_gauge(gauge)

    def _show_gauge(self, name: str) -> None:
        self.shown = self.draft.spelling(name) or next(iter(self.draft.gauges))
        self._list_gauges()
        self.remove.setEnabled(len(self.draft.gauges) > 1)
        self.standard.setEnabled(bool(self._lacking()))
        self.gauge.set(self.draft.gauges[self.shown])
        self._check()

    def _list_gauges(self) -> None:
        names = list(self.draft.gauges)
        self.names.blockSignals(True)
        if names != [self.names.item(row).text() for row in range(self.names.count())]:
            self.names.clear()
            self.names.addItems(names)
        self.names.setCurrentRow(names.index(self.shown))
        self.names.blockSignals(False)

    def _checked(self) -> None:
        """Read the fields into the draft, and raise InputError if anything is wrong."""
        self.draft.gauges[self.shown] = self.gauge.get()
        self.draft.sections = {key: form.get() for key, form in self.sections.items()}
        self.draft.parts, self.draft.tapers = self.inline.get()
        try:
            self.draft.checked()
        except InputError as error:
            # Files count from 0, and the tables from 1.
            text = re.sub(
                r"\.?(bends|holes|tapers)\[(\d+)\]\.?",
                lambda found: f" {found[1]} {tr('row {n}', n=int(found[2]) + 1)} ",
                str(error),
            )
            if length_unit() != "mm" and re.search(r": .*\d", text):
                text = tr("{fault} (lengths in mm)", fault=text)
            raise InputError(text.replace(" :", ":").lstrip()) from None

    def _check(self) -> None:
        with reporting(self.message.warn):
            self._checked()
            lost = [name for name in self.used if not self.draft.spelling(name)]
            if lost:
                text = "Ports use {names}: without it their waveguides will be out of date."
                self.message.warn(tr(text, names=", ".join(dict.fromkeys(lost))))
            elif warnings := self.draft.band_warnings(self.used):
                self.message.warn("\n".join(warnings))
            else:
                self.message.say(
                    tr("The document stores these, and routes the same on every machine.")
                )

    def _switch(self) -> None:
        """A gauge with a fault stays in view, so the message is always about what is shown."""
        with reporting(self.message.warn):
            self._checked()
            self._show_gauge(self.names.currentItem().text())
        self._list_gauges()

    def _copy(self) -> None:
        self._checked()
        name, accepted = QtWidgets.QInputDialog.getText(self.form, tr("Copy gauge"), tr("Name"))
        if accepted and (name := name.strip()):
            if known := self.draft.spelling(name):
                raise InputError(tr("The catalogue has a gauge {name} already.", name=known))
            trial = deepcopy(self.draft)
            trial.edit({name: trial.gauges[self.shown]}, {})
            trial.checked()
            self.draft = trial
            self._show_gauge(name)

    def _lacking(self) -> list[str]:
        return [name for name in builtin_gauges() if not self.draft.spelling(name)]

    def _add_standard(self) -> None:
        self._checked()
        name, accepted = QtWidgets.QInputDialog.getItem(
            self.form, tr("Add standard gauge"), tr("Gauge"), self._lacking(), 0, False
        )
        if accepted:
            self.draft.edit({name: {}}, {})
            self._show_gauge(name)

    def _remove(self) -> None:
        del self.draft.gauges[self.shown]
        self._show_gauge("")

    def _import(self) -> None:
        self._checked()
        if path := ask_for_file(tr("Import catalogue"), JSON):
            self.draft.take_file(path)
            self._fill(self.shown)
            self.message.say(tr("Read {path}. OK applies it.", path=path))

    def _export(self) -> None:
        self._checked()
        if path := ask_for_file(
            tr("Export catalogue"), JSON, save_as=f"{self.doc.Label} catalogue"
        ):
            self.draft.save(path)
            if not self.draft.changes_since(self.before):  # else no call would write the same
                recording.log("export_catalogue", self.doc, path)
            self.message.say(tr("Wrote {path}.", path=path))
