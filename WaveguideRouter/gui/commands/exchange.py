"""The commands that import and export files."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import FreeCAD as App

from WaveguideRouter.document.actions.harness import summary
from WaveguideRouter.document.gathering.contents import DocumentContents
from WaveguideRouter.document.gathering.coverage import gaps_in
from WaveguideRouter.document.texts import tr
from WaveguideRouter.gui import recording
from WaveguideRouter.gui.background_routing import when_followed
from WaveguideRouter.gui.commands.progress import Progress, with_progress
from WaveguideRouter.gui.file_dialogs import JSON, ask_for_file
from WaveguideRouter.gui.messages import complain_of, inform, mention_gaps, waiting
from WaveguideRouter.gui.panels.harness_table import show_table
from WaveguideRouter.gui.scene.framing import show_whole

LISTS = "Lists (*.csv *.xlsx *.tsv *.txt)", "All files (*)"
NEW_LISTS = "CSV (*.csv)", "Excel workbook (*.xlsx)"


def import_connections(doc: Any) -> None:
    if path := ask_for_file(tr("Import connections"), LISTS):
        guides = _call("import_connections", doc, path)
        inform(tr("{count} connections were imported.", count=len(guides)))


def import_ports(doc: Any) -> None:
    if path := ask_for_file(tr("Import ports"), LISTS):
        inform(tr("{count} ports were imported.", count=len(_call("import_ports", doc, path))))


def import_problem(_: Any) -> None:
    if path := ask_for_file(tr("Import problem"), JSON):
        show_whole(_call("import_problem", path), App.Rotation(35, 0, 50))


def import_result(doc: Any) -> None:
    if path := ask_for_file(tr("Import result"), JSON):
        failures = _call("import_result", doc, path)
        when_followed(doc, lambda: inform(summary(doc)))
        if failures:
            show_table()
            lines = [f"{name}: {why}" for name, why in failures.items()]
            heading = tr("No route was placed for {count} of the waveguides.", count=len(failures))
            complain_of(heading, lines)


def exporter(macro_call: str, title: str, filters: tuple[str, ...]) -> Callable[[Any], None]:
    def export(doc: Any) -> None:
        name = f"{doc.Label} {macro_call.removeprefix('export_')}"
        if path := ask_for_file(tr(title), filters, save_as=name):
            _call(macro_call, doc, path)
            inform(tr("Saved {path}", path=path))

    return export


def export_problem(doc: Any) -> None:
    from WaveguideRouter.document.exchange.problems import problem_of
    from WaveguideRouter.files.problem import write_problem

    def write(progress: Progress) -> str:
        problem = problem_of(doc)
        progress.save(lambda: write_problem(problem, path))
        return path

    title = tr("Export problem")
    path = ask_for_file(title, JSON, save_as=f"{doc.Label} problem")
    if path and with_progress(doc, title, write):
        recording.log("export_problem", doc, path)
        inform(tr("Saved {path}", path=path))
        mention_gaps(list(gaps_in(DocumentContents(doc)).values()))


def _call(name: str, *arguments: Any) -> Any:
    with waiting():
        return recording.call(name, *arguments)
