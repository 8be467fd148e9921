"""STEP files: each part, each kind of bracket, the whole as an assembly, and its envelope."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import FreeCAD as App

from WaveguideRouter.document.geometry.hardware_solids import (
    box_solid,
    bracket_solid,
    driver_solid,
    in_own_frame,
    part_solid,
)
from WaveguideRouter.document.geometry.placements import placement_of
from WaveguideRouter.document.geometry.solids import compound
from WaveguideRouter.document.outputs.reports import Progress, checked_report, require_buildable
from WaveguideRouter.document.texts import tr
from WaveguideRouter.fabrication.envelope import envelope_of
from WaveguideRouter.fabrication.report import Report
from WaveguideRouter.files.disk import (
    PathLike,
    ensure_writable,
    make_folder,
    remove_stale,
    write_atomically,
)
from WaveguideRouter.files.filenames import file_stems
from WaveguideRouter.model.errors import InputError

# A comment by which the files of an earlier export are told from the user's.
_OURS = b"/* Written by WaveguideRouter */"


def export_step(doc: Any, folder: PathLike, *, envelope: bool = False) -> list[Path]:
    """Write `assembly.step`, and a file for each part and bracket. Returns them in that order.

    With `envelope`, the last is `envelope.step`: the room that the harness and its tools need.
    """
    return write_step(doc, folder, lambda share, name: None, envelope=envelope)


def write_step(
    doc: Any,
    folder: PathLike,
    progress: Progress,
    report: Report | None = None,
    envelope: bool = False,
) -> list[Path]:
    """Nothing reaches the folder until every file is made."""
    report, folder = report or checked_report(doc), Path(folder)
    require_buildable(report, doc)
    with tempfile.TemporaryDirectory() as stage, _scratch_document() as scratch:
        made: dict[Path, Path] = {}
        for name, obj in _objects(scratch, report, doc.Label, progress):
            made[folder / name] = _exported(obj, Path(stage) / f"{len(made)}.step")
        paths = list(made)[-1:] + list(made)[:-1]
        if envelope:
            progress(0.95, tr("the envelope"))
            paths.append(folder / "envelope.step")
            made[paths[-1]] = _exported(_envelope(scratch, report), Path(stage) / "envelope.step")
        progress(1.0, "")
        _prepare(paths)
        for path in paths:
            first, _, rest = made[path].read_bytes().partition(b"HEADER;")
            write_atomically(path, first + b"HEADER;\n" + _OURS + rest)
    # A part that is gone must not be ordered.
    earlier = (
        *folder.glob("parts/*.step"),
        *folder.glob("brackets/*.step"),
        folder / "envelope.step",
    )
    remove_stale(earlier, paths, lambda beginning: _OURS in beginning)
    return paths


def _objects(
    scratch: Any, report: Report, title: str, progress: Progress
) -> Iterator[tuple[str, Any]]:
    """Each is in its own frame while it is yielded. The assembly comes last."""

    def add(kind: str, label: str, parent: Any = None) -> Any:
        obj = scratch.addObject(kind, f"Item{len(scratch.Objects)}")
        obj.Label = label
        if parent:
            parent.addObject(obj)
        return obj

    entries = [entry for entry in report.entries if entry.valid]
    stems, assembly = file_stems(entry.name for entry in report.entries), add("App::Part", title)
    for done, entry in enumerate(entries):
        for part in entry.parts:
            progress(0.8 * done / len(entries), part.name)
            obj = add("Part::Feature", part.name, assembly)
            obj.Shape = part_solid(in_own_frame(part))
            yield f"parts/{stems[entry.name]}-{part.number}.step", obj
            obj.Placement = placement_of(part.route.start)
    for item, brackets in report.bracket_groups.items():
        progress(0.8, item)
        for number, bracket in enumerate(brackets, 1):
            obj = add("Part::Feature", f"{item}.{number}", assembly)
            obj.Shape = bracket_solid(bracket)
            if number == 1:
                place, obj.Placement = obj.Placement, App.Placement()
                yield f"brackets/{item}.step", obj
                obj.Placement = place
    progress(0.9, tr("the assembly"))
    yield "assembly.step", assembly


def _envelope(scratch: Any, report: Report) -> Any:
    boxes, drivers = envelope_of(report)
    obj = scratch.addObject("Part::Feature", "Envelope")
    obj.Shape = compound([*map(box_solid, boxes), *map(driver_solid, drivers)])
    return obj


def _exported(obj: Any, path: Path) -> Path:
    import Import

    Import.export([obj], str(path))
    if not path.is_file() or not path.read_bytes().rstrip().endswith(b"END-ISO-10303-21;"):
        raise InputError(tr("{name} could not be written as STEP.", name=obj.Label))
    return path


@contextmanager
def _scratch_document() -> Iterator[Any]:
    """STEP takes its names from objects, which must not appear in the user's document."""
    before = App.ActiveDocument
    scratch = App.newDocument("WaveguideExport", hidden=True, temp=True)
    scratch.UndoMode = 0
    try:
        yield scratch
    finally:
        App.closeDocument(scratch.Name)
        if before is not None:
            App.setActiveDocument(before.Name)


def _prepare(paths: list[Path]) -> None:
    """If any of them cannot be written, no new folder is left either."""
    new = {each for path in paths for each in path.parents if not os.path.lexists(each)}
    try:
        for path in paths:
            make_folder(path.parent)
            ensure_writable(path)
    except InputError:
        for folder in sorted(new, reverse=True):
            with suppress(OSError, ValueError):
                folder.rmdir()
        raise
