"""The contents of the page in FreeCAD's preferences."""

from __future__ import annotations

from typing import Any

from WaveguideRouter.document.exchange.catalogues import sections_in
from WaveguideRouter.document.preferences import (
    FACTORY,
    check_preferences,
    gauges_with,
    preference,
    store_preferences,
)
from WaveguideRouter.document.sections import SECTIONS
from WaveguideRouter.document.texts import tr
from WaveguideRouter.gui.file_dialogs import JSON, ask_for_file
from WaveguideRouter.gui.inputs import (
    FlagField,
    NumberField,
    SectionForm,
    TextField,
    route_all_fields,
)
from WaveguideRouter.gui.messages import complain, reporting
from WaveguideRouter.gui.qt import QtWidgets
from WaveguideRouter.gui.widgets import Message, button
from WaveguideRouter.model.errors import InputError


class PreferencesForm:
    def __init__(self) -> None:
        self.widget = QtWidgets.QWidget()
        self.widget.setWindowTitle(tr("Defaults"))
        self.widget.setObjectName("WaveguideRouterPreferences")
        column = QtWidgets.QVBoxLayout(self.widget)
        self.file, self.gauge = TextField(self._check), QtWidgets.QComboBox()
        self.file.widget.setPlaceholderText(tr("Only the built-in gauges"))
        self.file.widget.setToolTip(tr("Its gauges add to the built-in ones, or take their place"))
        self.browse = button(tr("Browse…"), self._browse)
        self.depth = NumberField("Length", tr("Wall depth"), self._check)
        self.seconds = NumberField("Time", tr("Time limit of a reroute"), self._check)
        self.seconds.widget.setToolTip(tr("For each waveguide in a recompute; 0 is no limit"))
        chooser = QtWidgets.QHBoxLayout()
        chooser.addWidget(self.file.widget)
        chooser.addWidget(self.browse)

        rows = QtWidgets.QFormLayout(_box(column, tr("New ports and walls")))
        rows.addRow(tr("Gauge"), self.gauge)
        rows.addRow(self.depth.label, self.depth.widget)
        rows = QtWidgets.QFormLayout(_box(column, tr("New documents")))
        rows.addRow(tr("Catalogue file"), chooser)
        rows.addRow(self.seconds.label, self.seconds.widget)
        self.fields: dict[str, Any] = {
            "CatalogueFile": self.file,
            "WallDepth": self.depth,
            "RerouteSeconds": self.seconds,
        }
        self.fields |= (searching := route_all_fields(self._check))
        effort, limit = searching.values()
        rows = QtWidgets.QFormLayout(_box(column, tr("Route All")))
        rows.addRow(tr("Effort"), effort.widget)
        rows.addRow(limit.label, limit.widget)
        envelope = self.fields["ExportEnvelope"] = FlagField(self._check)
        envelope.widget.setToolTip(tr("The room that the harness and its tools need"))
        rows = QtWidgets.QFormLayout(_box(column, tr("Export STEP")))
        rows.addRow(tr("Write the envelope too"), envelope.widget)
        self.sections = {}
        for section in SECTIONS:
            box = _box(column, tr("{title} of new documents", title=tr(section.title)))
            form = self.sections[section.key] = SectionForm(section, box, self._check)
            self.fields |= {row.name: form.fields[row.field] for row in section.rows}
        self.message = Message()
        column.addWidget(self.message.widget)
        column.addStretch()
        self._align()

    def load(self) -> None:
        for name, field in self.fields.items():
            field.set(preference(name))
        self._offer([preference("Gauge")])
        self._check()

    def save(self) -> None:
        """FreeCAD saves every page at each OK, so an untouched one must not complain."""
        try:
            values = self._values()
            if values != {name: preference(name) for name in FACTORY}:
                store_preferences(values)
        except InputError as error:
            complain(tr("The Waveguide Router preferences were not saved. {why}", why=error))

    def _values(self) -> dict[str, Any]:
        values = {name: field.get() for name, field in self.fields.items()}
        return values | {"Gauge": self.gauge.currentText()}

    def _offer(self, gauges: list[str]) -> None:
        chosen = self.gauge.currentText()
        self.gauge.clear()
        self.gauge.addItems(gauges)
        self.gauge.setCurrentText(chosen if chosen in gauges else FACTORY["Gauge"])

    def _check(self) -> None:
        self.message.say(
            tr("A document keeps its own copy: change that with Waveguides > Catalogue and Rules.")
        )
        with reporting(self.message.warn):
            self._offer(list(gauges_with(self.file.get())))
            check_preferences(self._values())

    def _browse(self) -> None:
        if path := ask_for_file(tr("Catalogue file"), JSON):
            with reporting(self.message.warn):
                for key, values in sections_in(path).items():
                    self.sections[key].set(values)
                self.file.set(path)
                self._check()

    def _align(self) -> None:
        """One column of fields down all the boxes."""
        labels = [each for each in self.widget.findChildren(QtWidgets.QLabel) if each.text()]
        width = max(label.sizeHint().width() for label in labels)
        for label in labels:
            label.setMinimumWidth(width)


def _box(column: Any, title: str) -> Any:
    box = QtWidgets.QGroupBox(title)
    column.addWidget(box)
    return box
