"""Whether things can be seen and read. test_gui.py runs these in a light and in a dark theme."""

import runpy

import FreeCAD as App
import FreeCADGui as Gui
import numpy as np
import Part
import pytest

import WaveguideRouter as wr
from tests.common import BENCHMARKS
from tests.document.scenes import add_shape, askew, floating, two_units
from tests.gui.driving import (
    Button,
    finish_jobs,
    press,
    run,
    select,
    settle,
    trigger,
    type_in,
    wait_for,
)
from WaveguideRouter.gui.editors.catalogue import CatalogueEditor
from WaveguideRouter.gui.panels.panel import TaskPanel
from WaveguideRouter.gui.qt import QtCore, QtWidgets
from WaveguideRouter.gui.scene import colours
from WaveguideRouter.paths import RESOURCES

LONG_NAME = "Travelling_wave_tube_amplifier_of_the_redundant_north_channel_17_rev_C"
# FreeCAD's own task panels need about this much, and its overlay starts a little wider.
ROOM = 300
BACKGROUNDS = (0.97, 0.97, 0.97), (0.12, 0.12, 0.12)  # of the 3D view in FreeCAD's two themes


def contrast(*pair):
    """The ratio that WCAG defines. It asks 4.5 of text, and 3 of lines."""
    rgb = np.array(pair)
    linear = np.where(rgb <= 0.04045, rgb / 12.92, ((rgb + 0.055) / 1.055) ** 2.4)
    brightness = linear @ (0.2126, 0.7152, 0.0722) + 0.05
    return brightness.max() / brightness.min()


def contrast_on_screen(label):
    """Of its text, against the commonest colour behind it."""
    wait_for(label.isVisible, timeout=20)
    settle(0.2)
    window = label.window()
    image = window.grab(QtCore.QRect(label.mapTo(window, QtCore.QPoint()), label.size())).toImage()
    columns, rows = range(4, image.width() - 4), range(4, image.height() - 4)
    seen = [image.pixelColor(x, y).getRgbF()[:3] for x in columns for y in rows]
    shades, counts = np.unique(seen, axis=0, return_counts=True)
    return max(contrast(shades[counts.argmax()], shade) for shade in shades)


def assert_fits():
    settle(0.1)
    form, areas = TaskPanel.current.form, Gui.getMainWindow().findChildren(QtWidgets.QScrollArea)
    widths = [area.widget().minimumSizeHint().width() for area in areas if area.isAncestorOf(form)]
    assert max(widths) <= ROOM, form.windowTitle()
    TaskPanel.current.close()
    settle()


def assert_in_sight(doc):
    settle(0.7)  # any animation has ended
    view = Gui.getDocument(doc.Name).ActiveView
    shown = [obj for obj in doc.findObjects("Part::Feature") if obj.Visibility]
    corners = [vertex.Point for obj in shown for vertex in obj.Shape.Vertexes[:64]]
    shares = np.divide([view.getPointOnScreen(each) for each in corners], view.getSize())
    assert shares.min() > 0 and shares.max() < 1 and np.ptp(shares, axis=0).max() > 0.4
    assert max(map(abs, view.getViewDirection())) < 0.9  # and not straight from a side


def test_every_panel_fits_a_narrow_task_view_whatever_the_names(doc):
    wr.add_wall(add_shape(doc, "Panel", Part.makeBox(600, 450, 10), (-50, -200, -10)), "Face6")
    start, end = floating(doc)
    guide = wr.route(start, end, label=LONG_NAME)
    doc.B.Label, end.Label = f"{LONG_NAME}_unit", f"{LONG_NAME}_J1"
    guide.LengthGroup = LONG_NAME
    wr.edit_catalogue(doc, parts={LONG_NAME: {"gauge": "WR75", "length": 30, "size": [40, 40]}})
    doc.recompute()
    opened = set()
    for command, *picks in (
        ("AddWall", (doc.B, "Face1")),
        ("AddPort", (doc.B, "Vertex1")),
        ("Connect", end),
        ("Route", end),
        ("Check",),
        *((name, guide) for name in ("Waypoints", "Alternatives", "Pin", "MoveUnit")),
        *((name, guide) for name in ("MatchLengths", "MatchPhase", "PlotSignal")),
        ("OptimiseLayout", doc.B),
        ("InlineParts", guide),
        ("InlineParts", start, end),
        ("RouteAlong", guide, add_shape(doc, "Line", Part.makePolygon([(0, 0, 0), (900, 0, 0)]))),
    ):
        select(*picks)
        run(command)
        finish_jobs()
        if command == "Route":
            TaskPanel.current.advanced.toggle.click()
        opened.add(type(TaskPanel.current))
        assert_fits()
    for command in ("RerouteAll", "ShowCells"):  # these close when they are done
        Gui.runCommand(f"WaveguideRouter_{command}")
        TaskPanel.current.job.abandon()
        opened.add(type(TaskPanel.current))
        assert_fits()
    kinds = TaskPanel.__subclasses__()
    for kind in kinds:
        kinds += kind.__subclasses__()
    assert opened == {kind for kind in kinds if not kind.__subclasses__()}


def test_the_offers_after_a_failed_route_fit_too(doc):
    select(*askew(doc))
    doc.recompute()
    run("Route")
    finish_jobs()
    assert TaskPanel.current.custom.isVisible()
    assert_fits()


def test_messages_can_be_read(doc):
    two_units(doc)
    select()
    trigger("Route")
    assert contrast_on_screen(TaskPanel.current.message) > 4.5
    select(doc.A)
    assert "not a port" in TaskPanel.current.message.text()
    assert contrast_on_screen(TaskPanel.current.message) > 4.5
    press(Button.Cancel)
    trigger("Catalogue and Rules")
    editor = CatalogueEditor.current
    type_in(editor.sections["loss"].fields["frequency"].widget, "5")
    editor.accept()
    seen = contrast_on_screen(editor.message.widget)
    editor.form.reject()
    assert seen > 4.5


def test_lines_over_the_view_show_on_both_backgrounds():
    lines = {name: value for name, value in vars(colours).items() if name.isupper()}
    faint = [name for name in lines for back in BACKGROUNDS if contrast(lines[name], back) < 3]
    assert lines and faint == []


@pytest.mark.parametrize(
    ("command", "file"),
    [("OpenBareExample", None), ("ImportProblem", BENCHMARKS / "panel-single.json")],
)
def test_a_new_document_opens_in_full_view(doc, command, file):
    run(command, file)
    assert App.ActiveDocument != doc
    assert_in_sight(App.ActiveDocument)


def test_an_example_macro_leaves_its_document_in_full_view(doc):
    assert_in_sight(runpy.run_path(str(RESOURCES / "examples" / "one_waveguide.py"))["doc"])
