"""The report folder: tables, Touchstone files, one HTML page, a GLB model and the envelope."""

from __future__ import annotations

from operator import methodcaller
from pathlib import Path

from WaveguideRouter.fabrication import bending
from WaveguideRouter.fabrication.envelope import envelope_of
from WaveguideRouter.fabrication.report import (
    DRILLING,
    GROUPS,
    Report,
    Row,
    Table,
    assembly_table,
    groups_table,
    parts_table,
    units_table,
    wall_tables,
    waveguides_table,
)
from WaveguideRouter.files.disk import PathLike, make_folder, remove_stale, write_atomically
from WaveguideRouter.files.filenames import file_stems
from WaveguideRouter.files.page import page
from WaveguideRouter.files.scene.bodies import bodies_of
from WaveguideRouter.files.scene.envelope import HEADER, envelope_stl
from WaveguideRouter.files.scene.glb import glb
from WaveguideRouter.files.tables import write_table
from WaveguideRouter.files.touchstone import FIRST_LINE, touchstone
from WaveguideRouter.model.hardware import Part

_LRA = (
    *("step", "length_mm", "rotation_deg", "angle_deg", "radius_mm", "plane"),
    *("twist_deg", "twist_length_mm"),
)
_XYZ = (
    *("point", "x_mm", "y_mm", "z_mm", "radius_mm", "plane"),
    *("global_x_mm", "global_y_mm", "global_z_mm"),
)
# How our own files begin, so that those of an earlier report can be told from the user's.
_OURS = {"parts/*.lra.csv": ",".join(_LRA), "parts/*.xyz.csv": ",".join(_XYZ)}
_OURS["touchstone/*.s2p"] = FIRST_LINE
_OURS |= {
    "drilling/*.csv": ",".join(DRILLING),
    "envelope.stl": HEADER,
    "groups.csv": ",".join(GROUPS),
}


def write_report(report: Report, folder: PathLike, title: str = "Waveguides") -> list[Path]:
    """Returns the files, the HTML page first. Tables of parts that are gone are removed."""
    folder = Path(folder)
    for path in (folder, folder / "parts", folder / "touchstone"):
        make_folder(path)
    written = [folder / "report.html", folder / "waveguides.csv", folder / "parts.csv"]
    bodies = bodies_of(report)
    model = glb(bodies) if bodies else b""
    write_atomically(written[0], page(report, title, bodies, model))
    write_table(written[1], *waveguides_table(report))
    write_table(written[2], *parts_table(report))
    if report.groups:
        written.append(folder / "groups.csv")
        write_table(written[-1], *groups_table(report))
    if model:
        written.append(folder / "harness.glb")
        write_atomically(written[-1], model)
    stems = file_stems(entry.name for entry in report.entries)
    for entry in (entry for entry in report.entries if entry.valid):
        written.append(folder / "touchstone" / f"{stems[entry.name]}.s2p")
        write_atomically(written[-1], touchstone(entry, report.problem.loss))
        for part in (part for part in entry.parts if not part.bought):
            for kind, table in (("lra", lra_table(part)), ("xyz", xyz_table(part))):
                written.append(folder / "parts" / f"{stems[entry.name]}-{part.number}.{kind}.csv")
                write_table(written[-1], *table)
    written += _write_assembly(report, folder)
    for pattern, beginning in _OURS.items():
        # A table with names beyond ASCII begins with a byte-order mark.
        starts = beginning.encode(), beginning.encode("utf-8-sig")
        remove_stale(folder.glob(pattern), written, methodcaller("startswith", starts))
    return written


def _write_assembly(report: Report, folder: Path) -> list[Path]:
    tables = {
        folder / "assembly.csv": assembly_table(report),
        folder / "units.csv": units_table(report),
    }
    if walls := wall_tables(report):
        make_folder(folder / "drilling")
        tables |= {folder / "drilling" / f"{s}.csv": walls[w] for w, s in file_stems(walls).items()}
    for path, table in tables.items():
        write_table(path, *table)
    if not (envelope := envelope_of(report)).boxes:
        return list(tables)
    write_atomically(folder / "envelope.stl", envelope_stl(envelope))
    return [*tables, folder / "envelope.stl"]


def lra_table(part: Part) -> Table:
    steps = enumerate(bending.lra(part.route), 1)
    return _LRA, [_rounded([number, *step]) for number, step in steps]


def xyz_table(part: Part) -> Table:
    rows: list[Row] = []
    for number, (own, world, bend) in enumerate(bending.xyz(part.route), 1):
        radius, plane = (bend.radius, bend.kind) if bend else (0.0, "")
        rows.append(_rounded([number, *own, radius, plane, *world]))
    return _XYZ, rows


def _rounded(row: Row) -> Row:
    return [round(cell, 6) + 0.0 if isinstance(cell, float) else cell for cell in row]
