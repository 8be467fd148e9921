"""The task panels of Match Lengths and Match Phase."""

from __future__ import annotations

from typing import Any

from WaveguideRouter.document.actions import harness
from WaveguideRouter.document.objects.settings import gauges_of, section_of
from WaveguideRouter.document.objects.waveguide import Waveguide, group_of
from WaveguideRouter.document.sections import LOSS
from WaveguideRouter.document.texts import length_text, tr
from WaveguideRouter.gui import recording
from WaveguideRouter.gui.inputs import NumberField
from WaveguideRouter.gui.messages import inform
from WaveguideRouter.gui.panels.signal import SignalPanel
from WaveguideRouter.gui.panels.work_panel import WorkPanel
from WaveguideRouter.gui.qt import QtWidgets
from WaveguideRouter.gui.selection import picked_waveguides
from WaveguideRouter.gui.widgets import side_by_side
from WaveguideRouter.model.control import Options
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.route import Outcome


class _GroupPanel(WorkPanel):
    def __init__(self, doc: Any, title: str, icon_name: str, if_none: str) -> None:
        super().__init__(doc, title, icon_name)
        self.guides = picked_waveguides()
        if not self.guides:
            raise InputError(if_none)
        self.names = ", ".join(guide.Label for guide in self.guides)
        self.group = QtWidgets.QComboBox()
        self.group.setEditable(True)
        self.group.addItems(sorted(filter(None, set(map(group_of, Waveguide.all_in(doc))))))
        self.group.setEditText(harness.group_for(self.guides))
        self.rows.addRow(tr("Group"), self.group)
        self._inputs = [self.group]

    def field(self, kind: str, label: str, tip: str, value: float | None) -> NumberField:
        """One that starts empty may stay so."""
        field = NumberField(kind, label, lambda: None, optional=value is None)
        field.set(value)
        field.widget.setToolTip(tip)
        self._inputs.append(field.widget)
        return field

    def apply(self) -> None:
        if self.job is None:
            self.prepare(self._search)

    def show_state(self) -> None:
        super().show_state()
        for widget in filter(None, (self.ok, *self._inputs)):
            widget.setEnabled(self.job is None)

    def match(self) -> harness.Match:
        raise NotImplementedError

    def matched(self, guides: list[Any], outcomes: list[Outcome]) -> None:
        raise NotImplementedError

    def _search(self) -> None:
        if not set(self.guides) <= set(self.doc.Objects):
            raise InputError(tr("A waveguide was deleted: select them again."))
        self.request = self.match()
        job = self.request.job
        self.start(lambda watch: job.search(Options(), watch), self._finish)

    def _finish(self, outcomes: list[Outcome]) -> None:
        self.request.place(outcomes)
        self.close()
        self.matched([guide for guide in self.guides if guide in self.doc.Objects], outcomes)


class MatchPanel(_GroupPanel):
    def __init__(self, doc: Any) -> None:
        if_none = tr("Select the waveguides that must be equally long.")
        super().__init__(doc, tr("Match lengths"), "match-lengths", if_none)
        tightest = min(guide.LengthTolerance.Value for guide in self.guides)
        tip = tr("By how much the longest and the shortest may differ")
        self.tolerance = self.field("Length", tr("Tolerance"), tip, tightest)
        self.rows.addRow(tr("Tolerance"), self.tolerance.widget)
        self.say(tr("{names} will be made as long as the longest in the group.", names=self.names))

    def match(self) -> harness.Match:
        return harness.Match(self.guides, self.group.currentText(), self.tolerance.get())

    def matched(self, guides: list[Any], outcomes: list[Outcome]) -> None:
        request = self.request
        recording.log("match_lengths", *guides, group=request.group, tolerance=request.tolerance)
        longest = length_text(max(each.route.true_length for each in outcomes if each.route))
        inform(tr("Group {name} is {length} long.", name=request.group, length=longest))


class MatchPhasePanel(_GroupPanel):
    def __init__(self, doc: Any) -> None:
        if_none = tr("Select the waveguides that must agree in phase.")
        super().__init__(doc, tr("Match phase"), "match-phase", if_none)
        first, tolerances = self.guides[0], [g.PhaseTolerance.Value for g in self.guides]
        tightest = min((each for each in tolerances if each > 0), default=harness.DEFAULT_DEGREES)
        tip = tr("By how much any two may differ, anywhere in the band")
        self.tolerance = self.field("Angle", tr("Tolerance"), tip, tightest)
        tip = tr("Leave it empty for the band of the document, or else of the gauge")
        self.band = [self.field("Frequency", tr("Band"), tip, None) for _ in range(2)]
        tip = tr("Each waveguide leads the one that was selected before it by this much")
        self.step = self.field("Angle", tr("Step"), tip, None)
        tip = tr("They agree only at this frequency. Steps hold there, or else in mid-band")
        self.frequency = self.field("Frequency", tr("Only at"), tip, None)
        stored = first.BandLow, first.BandHigh, first.PhaseFrequency
        for field, value in zip((*self.band, self.frequency), stored, strict=True):
            field.set(value or None)
        gauge = gauges_of(doc).get(first.Gauge)
        usual = section_of(doc, LOSS).band or (gauge.band if gauge else None)
        for field, value in zip(self.band, usual or (), strict=False):
            field.widget.setPlaceholderText(f"{value:g} GHz")
        self.rows.addRow(tr("Tolerance"), self.tolerance.widget)
        self.rows.addRow(tr("Band"), side_by_side(*(each.widget for each in self.band)))
        self.rows.addRow(tr("Step"), self.step.widget)
        self.rows.addRow(tr("Only at"), self.frequency.widget)
        self.say(tr("{names} will agree in phase, polarity included.", names=self.names))

    def match(self) -> harness.Match:
        band, step = [each.get() for each in self.band], self.step.get()
        if band.count(None) == 1:
            raise InputError(tr("Give both ends of the band, or neither."))
        # Without a step, offsets that were set as properties stay.
        offsets = [
            g.PhaseOffset.Value if step is None else k * step % 360
            for k, g in enumerate(self.guides)
        ]
        given = None if None in band else band, offsets if any(offsets) else None
        phase = harness.PhaseDemand.checked(self.tolerance.get(), *given, self.frequency.get())
        return harness.Match(self.guides, self.group.currentText(), phase=phase)

    def matched(self, guides: list[Any], outcomes: list[Outcome]) -> None:
        recording.log("match_phase", *guides, group=self.request.group, **vars(self.request.phase))
        SignalPanel(self.doc, guides).show()
