"""Show Cells: cutting the free space of a document into cells, and drawing them."""

from __future__ import annotations

from typing import Any

from WaveguideRouter.document.gathering.contents import DocumentContents
from WaveguideRouter.document.objects.cells import Cells
from WaveguideRouter.document.objects.port import Port
from WaveguideRouter.document.objects.settings import gauge_named
from WaveguideRouter.document.texts import tr
from WaveguideRouter.document.transactions import transaction
from WaveguideRouter.model.control import Watch
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.frames import Array
from WaveguideRouter.model.gauge import Gauge
from WaveguideRouter.model.problem import Problem


def show_cells(doc: Any, gauge: str | None = None) -> Any:
    """Show the free space above the walls as it is now; by default for the first port's gauge."""
    problem, chosen = gather(doc, gauge)
    return place(doc, chosen, faces_of(problem, chosen))


def gather(doc: Any, gauge: str | None = None) -> tuple[Problem, Gauge]:
    contents = DocumentContents(doc)
    if not contents.walls:
        raise InputError(tr("Cells lie in the layers of walls: add a wall first."))
    names = [*(port.Gauge for port in Port.all_in(doc)), "WR75"]
    return contents.problem(()), gauge_named(contents.gauges, gauge or names[0])


def faces_of(problem: Problem, gauge: Gauge, watch: Watch | None = None) -> list[list[Array]]:
    """The faces of each cell. Touches no document, so it may run on a worker thread."""
    from WaveguideRouter.space.cells import build_cells

    watch, faces = watch or Watch(), []
    watch.on_progress(0.0, tr("Cutting the free space into cells…"))
    cells = build_cells(problem, gauge).cells
    for k, cell in enumerate(cells):
        if k % 100 == 0:
            if watch.stop.is_set():
                break
            watch.on_progress(k / len(cells), tr("Drawing {count} cells…", count=len(cells)))
        faces.append(list(cell.polytope.faces()))
    return faces


def place(doc: Any, gauge: Gauge, cells: list[list[Array]]) -> Any:
    points: list[Any] = []
    loops: list[int] = []
    for face in (face for cell in cells for face in cell):
        loops += [*range(len(points), len(points) + len(face)), -1]
        points += map(tuple, face.tolist())
    with transaction(doc, tr("Show cells")):
        obj = next(iter(Cells.all_in(doc)), None) or Cells.create(doc, tr("Cells"))
        obj.Gauge, obj.Count, obj.Points, obj.Loops = gauge.name, len(cells), points, loops
        obj.Visibility = True
    return obj


def hide_cells(doc: Any) -> None:
    with transaction(doc, tr("Hide cells")):
        for obj in Cells.all_in(doc):
            doc.removeObject(obj.Name)
