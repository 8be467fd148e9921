"""The Cells object: a picture of the convex cells in which the router looks for a way."""

from __future__ import annotations

from typing import Any

from WaveguideRouter.document.objects import HIDDEN, READ_ONLY, Feature, Property
from WaveguideRouter.document.placements import app_vector
from WaveguideRouter.document.port import Port
from WaveguideRouter.document.settings import gauge_named
from WaveguideRouter.document.survey import Survey
from WaveguideRouter.document.texts import tr
from WaveguideRouter.document.transactions import transaction
from WaveguideRouter.model.errors import InputError


class Cells(Feature):
    ROLE = "Cells"
    TYPE = "App::FeaturePython"
    PROPERTIES = (
        Property("Gauge", "String", "The gauge that the obstacles were grown for", mode=READ_ONLY),
        Property("Count", "Integer", "The number of cells", mode=READ_ONLY),
        Property("Points", "VectorList", "The corners of the cells", mode=HIDDEN),
        Property("Loops", "IntegerList", "The corners of each face, ended by -1", mode=HIDDEN),
    )


def show_cells(doc: Any, gauge: str | None = None) -> Any:
    """Show the free space above the walls as it is now; by default for the first port's gauge."""
    from WaveguideRouter.space.cells import build_cells

    survey = Survey(doc)
    if not survey.walls:
        raise InputError(tr("Cells lie in the layers of walls: add a wall first."))
    names = [*(port.Gauge for port in Port.all_in(doc)), "WR75"]
    chosen = gauge_named(survey.gauges, gauge or names[0])
    cells = build_cells(survey.problem(()), chosen).cells
    points: list[Any] = []
    loops: list[int] = []
    for cell in cells:
        for face in cell.polytope.faces():
            loops += [*range(len(points), len(points) + len(face)), -1]
            points += map(app_vector, face)
    with transaction(doc, tr("Show cells")):
        obj = next(iter(Cells.all_in(doc)), None) or Cells.create(doc, tr("Cells"))
        obj.Gauge, obj.Count, obj.Points, obj.Loops = chosen.name, len(cells), points, loops
        obj.Visibility = True
    return obj


def hide_cells(doc: Any) -> None:
    with transaction(doc, tr("Hide cells")):
        for obj in Cells.all_in(doc):
            doc.removeObject(obj.Name)
