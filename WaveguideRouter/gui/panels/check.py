"""Check: the list of findings. A click zooms to one, and shows its measured gap."""

from __future__ import annotations

import html
from collections import Counter
from typing import Any

from WaveguideRouter.document.actions.checking import NOTE, VIOLATION, WARNING, Finding, Inspection
from WaveguideRouter.document.texts import length_text, tr
from WaveguideRouter.gui import recording
from WaveguideRouter.gui.panels.work_panel import WorkPanel
from WaveguideRouter.gui.qt import QtWidgets, flag_value
from WaveguideRouter.gui.scene.spotlight import show_blockage, show_driver, show_gap, zoom_to
from WaveguideRouter.gui.widgets import Button, button, note, table_of

_Icon = QtWidgets.QStyle.StandardPixmap
ICONS = {
    VIOLATION: _Icon.SP_MessageBoxCritical,
    WARNING: _Icon.SP_MessageBoxWarning,
    NOTE: _Icon.SP_MessageBoxInformation,
}


class CheckPanel(WorkPanel):
    def __init__(self, doc: Any) -> None:
        super().__init__(doc, tr("Check"), "check")
        self.findings: list[Finding] = []
        self.table = table_of([tr("Name"), tr("Gap"), tr("Finding")], self._visit)
        self.detail = note("")
        self.again = button(tr("Check again"), self._check)
        self.coverage = note("")
        for widget in (self.table, self.detail, self.again, self.coverage):
            self.column.addWidget(widget)

    def run(self) -> None:
        self.show()
        self._check()

    def show_state(self) -> None:
        super().show_state()
        self.again.setEnabled(self.job is None)

    def getStandardButtons(self) -> int:
        return flag_value(Button.Close)

    def _check(self) -> None:
        self.table.clear()
        self.overlay.show([])
        self.detail.setText("")
        self.coverage.setText("")
        self.prepare(self._inspect)

    def _inspect(self) -> None:
        inspection = Inspection(self.doc)
        self.start(
            lambda _: inspection.violations(),
            lambda found: self._list(inspection.findings(found), inspection.coverage),
        )
        self.say(tr("Checking…"))

    def _list(self, findings: list[Finding], coverage: str) -> None:
        self.findings = findings
        self.coverage.setText(coverage)
        recording.log("check_document", self.doc)
        for each in findings:
            gap = "" if each.gap is None else length_text(each.gap)
            item = QtWidgets.QTreeWidgetItem([each.name, gap, each.message])
            item.setIcon(0, self.table.style().standardIcon(ICONS[each.severity]))
            item.setToolTip(2, f"<p>{html.escape(each.message)}</p>")
            self.table.addTopLevelItem(item)
        counts = Counter(each.severity for each in findings)
        text = "Violations: {violations}. Warnings: {warnings}. Notes: {notes}."
        text = tr(text, violations=counts[VIOLATION], warnings=counts[WARNING], notes=counts[NOTE])
        (self.warn if counts[VIOLATION] else self.say)(text if findings else tr("All rules hold."))

    def _visit(self, row: int) -> None:
        each = self.findings[row]
        self.detail.setText(f"{each.name}: {each.message}")
        if each.point is not None and each.driver:
            show_driver(self.overlay, each.driver, each.point, ", ".join(each.others))
        elif each.point is not None and each.gap:
            show_gap(
                self.overlay, self.doc, (each.name, *each.others), each.point, length_text(each.gap)
            )
        else:
            show_blockage(self.overlay, self.doc, each.point, each.others)
        if each.point is not None:
            zoom_to(self.doc, each.point)
