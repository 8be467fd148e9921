"""Catalogue and Rules: edits a draft, which only OK writes to the document."""

from __future__ import annotations

import re
from collections.abc import Callable
from copy import deepcopy
from typing import Any

from WaveguideRouter.document.catalogues import Draft
from WaveguideRouter.document.port import Port
from WaveguideRouter.document.preferences import preference
from WaveguideRouter.document.sections import SECTIONS
from WaveguideRouter.document.texts import tr
from WaveguideRouter.gui import recording
from WaveguideRouter.gui.fields import SectionForm, button, choose_catalogue
from WaveguideRouter.gui.gauge_form import GaugeForm
from WaveguideRouter.gui.messages import reporting
from WaveguideRouter.gui.panel import Panel, side_by_side
from WaveguideRouter.gui.qt import QtWidgets
from WaveguideRouter.model.errors import InputError


class CataloguePanel(Panel):
    def __init__(self, doc: Any) -> None:
        super().__init__(doc, tr("Catalogue and rules"), "catalogue")
        self.before, self.draft = Draft.of(doc), Draft.of(doc)
        self.used = [port.Gauge for port in Port.all_in(doc)]
        self.shown = ""  # the gauge in the form
        self.tabs = QtWidgets.QTabWidget()
        self.sections = {}
        for section in SECTIONS:
            page = QtWidgets.QWidget()
            self.sections[section.key] = SectionForm(section, page, self._check)
            self.tabs.addTab(page, tr(section.title))
        self.tabs.addTab(self._gauges_page(), tr("Gauges"))
        self.importing = self._button(tr("Import…"), self._import)
        self.exporting = self._button(tr("Export…"), self._export)
        self.column.insertWidget(0, self.tabs)
        self.column.insertLayout(1, side_by_side(self.importing, self.exporting))
        self._fill(next(iter(self.used), preference("Gauge")))

    def apply(self) -> None:
        self._checked()
        if changes := self.draft.changes_since(self.before):
            recording.call("edit_catalogue", self.doc, **changes)
        self.close()

    def _gauges_page(self) -> Any:
        self.names = QtWidgets.QComboBox()
        self.names.activated.connect(lambda _: self._switch())
        self.copy = self._button(tr("Copy…"), self._copy)
        self.copy.setToolTip(tr("Add a gauge that starts as a copy of this one"))
        self.remove = self._button(tr("Remove"), self._remove)
        self.gauge = GaugeForm(self._check)
        page = QtWidgets.QWidget()
        column = QtWidgets.QVBoxLayout(page)
        column.addLayout(side_by_side(self.names, self.copy, self.remove))
        column.addWidget(self.gauge.tabs)
        return page

    def _button(self, text: str, work: Callable[[], None]) -> Any:
        def clicked() -> None:
            with reporting(self.warn):
                work()

        return button(text, clicked)

    def _fill(self, gauge: str) -> None:
        for key, form in self.sections.items():
            form.set(self.draft.sections[key])
        self._show_gauge(gauge)

    def _show_gauge(self, name: str) -> None:
        self.shown = self.draft.spelling(name) or next(iter(self.draft.gauges))
        self.names.clear()
        self.names.addItems(list(self.draft.gauges))
        self.names.setCurrentText(self.shown)
        self.remove.setEnabled(len(self.draft.gauges) > 1)
        self.gauge.set(self.draft.gauges[self.shown])
        self._check()

    def _checked(self) -> None:
        """Read the fields into the draft, and raise InputError if anything is wrong."""
        self.draft.gauges[self.shown] = self.gauge.get()
        self.draft.sections = {key: form.get() for key, form in self.sections.items()}
        try:
            self.draft.checked()
        except InputError as error:
            # Files count from 0, and the tables from 1.
            text = re.sub(
                r"\.(bends|holes)\[(\d+)\]\.?",
                lambda found: f" {found[1]} {tr('row {n}', n=int(found[2]) + 1)} ",
                str(error),
            )
            raise InputError(text.replace(" :", ":")) from None

    def _check(self) -> None:
        with reporting(self.warn):
            self._checked()
            lost = [name for name in self.used if not self.draft.spelling(name)]
            if lost:
                text = "Ports use {names}: without it their waveguides will be out of date."
                self.warn(tr(text, names=", ".join(dict.fromkeys(lost))))
            else:
                self.say(tr("The document stores these, and routes the same on every machine."))

    def _switch(self) -> None:
        """A gauge with a fault stays in view, so the message is always about what is shown."""
        wanted = self.names.currentText()
        self.names.setCurrentText(self.shown)
        with reporting(self.warn):
            self._checked()
            self._show_gauge(wanted)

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

    def _remove(self) -> None:
        del self.draft.gauges[self.shown]
        self._show_gauge("")

    def _import(self) -> None:
        self._checked()
        if path := choose_catalogue(self.form, tr("Import catalogue")):
            self.draft.take_file(path)
            self._fill(self.shown)
            self.say(tr("Read {path}. OK applies it.", path=path))

    def _export(self) -> None:
        self._checked()
        if path := choose_catalogue(self.form, tr("Export catalogue"), saving=True):
            self.draft.save(path)
            if not self.draft.changes_since(self.before):  # else no call would write the same
                recording.log("export_catalogue", self.doc, path)
            self.say(tr("Wrote {path}.", path=path))
