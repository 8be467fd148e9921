"""In-line Parts: choose those of the selected waveguides, or make one of a solid with two ports."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from WaveguideRouter.document.actions.inline_parts import SetParts
from WaveguideRouter.document.objects.anchors import carrier_of
from WaveguideRouter.document.objects.port import Port
from WaveguideRouter.document.objects.settings import inline_of
from WaveguideRouter.document.texts import tr
from WaveguideRouter.files.inline_parts import parts_in_text
from WaveguideRouter.gui import recording
from WaveguideRouter.gui.inputs import ChoiceField, Grid, NumberField, TextField
from WaveguideRouter.gui.messages import inform
from WaveguideRouter.gui.panels.panel import TaskPanel
from WaveguideRouter.gui.panels.work_panel import WorkPanel
from WaveguideRouter.gui.selection import picked_objects, picked_waveguides
from WaveguideRouter.model.control import Options
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.route import Outcome


def edit_inline_parts(doc: Any) -> None:
    ports = [obj for obj in picked_objects() if Port.describes(obj)]
    if guides := picked_waveguides():
        PartsPanel(doc, guides).show()
    elif len(ports) == 2:
        NewPartPanel(doc, ports).show()
    else:
        raise InputError(tr("Select waveguides, or the inlet and then the outlet of a solid."))


class PartsPanel(WorkPanel):
    def __init__(self, doc: Any, guides: list[Any]) -> None:
        super().__init__(doc, tr("In-line parts"), "inline-part")
        self.guides, parts = guides, inline_of(doc)[0]
        if not parts and not guides[0].Parts:
            text = "The catalogue has no in-line parts: add one under Parts in Catalogue and Rules."
            raise InputError(tr(text))

        def row() -> list[Any]:
            within = NumberField("Length", tr("Within"), lambda: None, optional=True)
            return [ChoiceField({name: name for name in parts}, lambda: None), within]

        first = next(iter(parts), "")
        self.grid = Grid([tr("Part"), tr("Within")], row, lambda: [first, None], lambda: None)
        with suppress(InputError):  # its Message says what is wrong with its present list
            self.grid.set([[p.name, p.within] for p in parts_in_text(guides[0].Parts, parts)])
        self.rows.addRow(self.grid.widget)
        text = "List the parts in their order from {port}. A part must begin within its distance."
        self.say(tr(text, port=guides[0].From.Label if guides[0].From else "?"))

    def apply(self) -> None:
        if self.job is None:
            self.prepare(self._search)

    def _search(self) -> None:
        if not set(self.guides) <= set(self.doc.Objects):
            raise InputError(tr("A waveguide was deleted: select them again."))
        rows = self.grid.get()
        self.listed = [n if within is None else {"name": n, "within": within} for n, within in rows]
        self.request = SetParts(self.listed, self.guides)
        job = self.request.job
        self.start(lambda watch: job.search(Options(), watch), self._finish)

    def _finish(self, outcomes: list[Outcome]) -> None:
        self.request.place(outcomes)
        recording.log("set_parts", self.listed, *(g for g in self.guides if g in self.doc.Objects))
        self.close()


class NewPartPanel(TaskPanel):
    def __init__(self, doc: Any, ports: list[Any]) -> None:
        super().__init__(doc, tr("New in-line part"), "inline-part")
        self.ports, self.name = ports, TextField(lambda: None)
        self.name.set(carrier_of(ports[0]).label)
        self.rows.addRow(tr("Name"), self.name.widget)
        titles = {"loss": tr("Loss, dB"), "mass": tr("Mass, g")}
        self.figures = {
            key: NumberField("Float", title, lambda: None) for key, title in titles.items()
        }
        for field in self.figures.values():
            field.set(0.0)
            self.rows.addRow(field.label, field.widget)
        text = "The signal enters at {inlet} and leaves at {outlet}. The solid will be no obstacle."
        self.say(tr(text, inlet=ports[0].Label, outlet=ports[1].Label))

    def apply(self) -> None:
        if not set(self.ports) <= set(self.doc.Objects):
            raise InputError(tr("A port was deleted: pick another."))
        figures = {key: field.get() for key, field in self.figures.items()}
        name = recording.call("add_part", *self.ports, name=self.name.get().strip(), **figures)
        inform(tr("{name} is in the catalogue. Select waveguides to give it to.", name=name))
        self.close()
