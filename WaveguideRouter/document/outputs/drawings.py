"""A dimensioned TechDraw sheet for each part."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Sequence
from typing import Any

import FreeCAD as App
import numpy as np

from WaveguideRouter.document.feature import folder_named, require, set_shape
from WaveguideRouter.document.geometry.hardware_solids import in_own_frame, part_solid
from WaveguideRouter.document.geometry.placements import app_vector, points_of
from WaveguideRouter.document.objects.hardware import DrawnPart
from WaveguideRouter.document.objects.names import name_of
from WaveguideRouter.document.objects.waveguide import Waveguide
from WaveguideRouter.document.outputs.out_of_date import PAGE, snapshots, take_snapshot
from WaveguideRouter.document.outputs.projecting import Projector
from WaveguideRouter.document.outputs.reports import Progress, checked_report, require_buildable
from WaveguideRouter.document.texts import tr
from WaveguideRouter.document.transactions import transaction
from WaveguideRouter.fabrication import bending, drafting
from WaveguideRouter.fabrication.parts import part_mass
from WaveguideRouter.fabrication.report import Report
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.frames import Array
from WaveguideRouter.model.hardware import Material, Part
from WaveguideRouter.model.pieces import Bend, Inline
from WaveguideRouter.paths import RESOURCES

TEMPLATE = RESOURCES / "part-sheet.svg"
# The template's boxes, by their middles, in mm from its lower left corner.
_PICTURE, _PICTURE_ROOM = (352.5, 240.0), np.array([100.0, 80.0])
_COLUMNS, _TABLE_TOP, _TABLE_HEIGHT = (301, 316, 335, 353, 372, 395), 175.5, 102.0
_ISOMETRIC = np.array([(-1, 0, 1) / np.sqrt(2), (1, 2, 1) / np.sqrt(6)])
_FIELD = 38  # letters in a line of the title block


def make_drawings(doc: Any, *guides: Any) -> list[Any]:
    """A sheet for each part of these waveguides, or of all, in place of their earlier sheets."""
    return draw(doc, guides, lambda share, name: None)


def draw(
    doc: Any, guides: Sequence[Any], progress: Progress, report: Report | None = None
) -> list[Any]:
    for guide in guides:
        require(Waveguide, guide)
        if guide.Document != doc:
            raise InputError(tr("{name} is in another document.", name=guide.Label))
    report = report or checked_report(doc)
    require_buildable(report, doc, guides)
    chosen = {name_of(guide): guide for guide in guides or Waveguide.all_in(doc)}
    parts = [part for entry in report.entries if entry.name in chosen for part in entry.parts]
    redrawn = {chosen[part.guide].Name for part in parts}
    pages, projector, material = [], Projector(), report.problem.loss.material
    with transaction(doc, tr("Make drawings")):
        earlier = snapshots(doc, PAGE)
        for done, part in enumerate(parts):
            progress(done / len(parts), part.name)
            pages.append(_sheet(doc, in_own_frame(part), material, projector))
        for page in earlier:
            if page.SnapshotOf in redrawn:
                _remove(page)
        for page, part in zip(pages, parts, strict=True):
            take_snapshot(page, tr("{name} drawing", name=part.name), chosen[part.guide])
    projector.wait()  # the last recompute has projected every view again
    return pages


def _sheet(doc: Any, part: Part, material: Material, projector: Projector) -> Any:
    shape, source = part_solid(part), DrawnPart.create(doc, tr("{name} solid", name=part.name))
    set_shape(source, shape)
    source.Visibility = False
    page = doc.addObject(PAGE, "PartSheet")
    page.Template = doc.addObject("TechDraw::DrawSVGTemplate", "PartTemplate")
    page.Template.Template = str(TEMPLATE)
    if hasattr(page.ViewObject, "ShowFrames"):
        page.ViewObject.ShowFrames = False
    folder_named(doc, "Drawings").addObjects([page, source])

    def add(kind: str, name: str, place: Any, **values: Any) -> Any:
        obj = doc.addObject(f"TechDraw::DrawView{kind}", name)
        for key, value in values.items():
            setattr(obj, key, value)
        page.addView(obj)  # which centres it
        obj.X, obj.Y = map(float, place)
        return obj

    def add_view(name: str, axes: Array, place: Any, scale: float) -> Any:
        facing = {"Direction": app_vector(np.cross(*axes)), "XDirection": app_vector(axes[0])}
        view = add("Part", name, place, Source=[source], **facing, SmoothVisible=True)
        view.ScaleType, view.Scale = "Custom", scale
        if App.GuiUp:
            view.ViewObject.LineWidth, view.ViewObject.HiddenWidth = 0.35, 0.18
        projector.project(view)
        return view

    outline = _outline(shape)
    scale, views = drafting.lay_out(part.route, outline, part.gauge.outer[0])
    for each in views:
        _dimension(add_view(each.name, each.axes, each.place, scale), each.dimensions, add)
    size = np.ptp(outline @ _ISOMETRIC.T, axis=0)
    add_view("Isometric", _ISOMETRIC, _PICTURE, float((_PICTURE_ROOM / size).min()))
    _bend_table(part, add)
    page.Template.EditableTexts = _title(part, material, scale)
    return page


def _outline(shape: Any) -> Array:
    """Points along the edges. In a bend they lie close, since an overall size may end there."""
    step, points = shape.BoundBox.DiagonalLength / 200, []
    for edge in shape.Edges:
        points += edge.discretize(int(edge.Length / step) + 9)
        if not edge.isClosed():  # as a hole is
            points += edge.discretize(Deflection=0.001)
    return points_of(points)


def _dimension(view: Any, dimensions: list[drafting.Dimension], add: Callable[..., Any]) -> None:
    """Between added vertices, which are numbered after the view's own."""
    numbers = itertools.count(_vertex_count(view))
    for each in dimensions:
        for end in each.ends:
            # Not makeCosmeticVertex3d, which from FreeCAD 1.0 on mirrors the point.
            view.makeCosmeticVertex(App.Vector(*map(float, end), 0))
        ends = [(view, f"Vertex{next(numbers)}") for _ in each.ends]
        values = {"Type": each.kind, "MeasureType": "Projected", "References2D": ends}
        obj = add("Dimension", "Dimension", each.label_at, **values)
        obj.FormatSpec = each.prefix + "%.2f"
        if App.GuiUp:
            obj.ViewObject.Fontsize, obj.ViewObject.LineWidth = 3.5, 0.18


def _vertex_count(view: Any) -> int:
    for count in itertools.count():
        try:
            view.getVertexByIndex(count)
        except ValueError:
            break
    return count


def _bend_table(part: Part, add: Callable[..., Any]) -> None:
    """A text for each column: TechDraw scales texts alike in all versions, but not tables."""
    rows = []
    for number, step in enumerate(bending.lra(part.route), 1):
        turn = ["-"] * 4
        if step.plane == "twist":
            turn = ["-", f"{step.twist:+.2f}", "twist", f"{step.twist_length:.2f} long"]
        elif step.twist_length:
            turn = ["-", "-", step.plane, f"{step.twist_length:.2f} long"]
        elif step.plane:
            turn = [f"{step.rotation:.2f}", f"{step.angle:.2f}", step.plane, f"{step.radius:.2f}"]
        rows.append([f"L{number}", f"{step.length:.2f}", *turn])
    line = min(6.0, _TABLE_HEIGHT / len(rows))
    for x, cells in zip(_COLUMNS, zip(*rows, strict=True), strict=True):
        place = x, _TABLE_TOP - line * len(rows) / 2
        add("Annotation", "BendTable", place, Text=list(cells), TextSize=line * 0.6, LineSpace=100)


def _title(part: Part, material: Material, scale: float) -> dict[str, str]:
    gauge, flange = part.gauge, part.flanges[0].flange if part.flanges else None
    sizes = "{:g} x {:g} inside, {:g} x {:g} outside".format(*gauge.inner, *gauge.outer)
    plate = holes = "-"
    if flange:
        plate = "{} {:g} x {:g} x {:g}".format(flange.name, *flange.size, flange.thickness)
        places = ", ".join(f"±{u:g} ±{v:g}" for u, v in flange.holes)
        count = len(part.flanges[0].holes)
        holes = f"{count} x Ø{flange.hole_diameter:g} at {places}" if count else "-"
    return {
        "Part": part.name if len(part.name) <= _FIELD else f"{part.name[:25]}…{part.name[-12:]}",
        "Gauge": f"{gauge.name}: {sizes}",
        "Flanges": plate,
        "Holes": holes,
        "Material": _bought_as(part.bought) if part.bought else material.name,
        "Length": f"{part.route.true_length:.2f} mm",
        "Mass": f"{part_mass(part, material):.1f} g",
        "Scale": f"{scale:g}:1" if scale >= 1 else f"1:{1 / scale:g}",
    }


def _bought_as(piece: Bend) -> str:
    words = piece.called if isinstance(piece, Inline) else "", piece.order
    return ", ".join(["bought", *filter(None, words)])[: _FIELD + 12]


def _remove(page: Any) -> None:
    """Dimensions go before the views that they refer to."""
    views = sorted(page.Views, key=lambda view: view.isDerivedFrom("TechDraw::DrawViewPart"))
    sources = {s for view in views for s in getattr(view, "Source", ()) if DrawnPart.describes(s)}
    doc = page.Document
    for name in [obj.Name for obj in (*views, page, page.Template, *sources) if obj]:
        if doc.getObject(name):
            doc.removeObject(name)
