"""Routes one bay of a repeater in the GUI with the settings of a new document, and pictures it."""

import subprocess
from pathlib import Path

import FreeCAD as App
import FreeCADGui as Gui

import WaveguideRouter as wr
from tests.common import BENCHMARKS
from tests.gui.driving import complaints, finish_jobs, settle
from WaveguideRouter.document.objects.port import Port
from WaveguideRouter.document.objects.wall import Wall

FILE = Path(__file__).with_suffix(".png")
PRICES = {"bracket_cost": 200, "design_cost": 50, "cover_cost": 200}

doc = wr.import_problem(str(BENCHMARKS / "repeater-47.json"))
flange = wr.gauge("WR75").flange
wr.edit_catalogue(
    doc, gauges={"WR75": {"flange": vars(flange)}}, hardware={"access": True, **PRICES}
)
wr.add_hardware(doc)
assert wr.route_all(doc) == {}
finish_jobs()
assert wr.check_document(doc) == [] and complaints() == []
walls = {wall.Equipment.Label for wall in Wall.all_in(doc)}
for obj in doc.Objects:
    if Port.describes(obj) or Wall.describes(obj) or obj.Label in walls:
        obj.ViewObject.hide()
view = Gui.getDocument(doc.Name).ActiveView
view.setAnimationEnabled(False)
view.setCameraOrientation(App.Rotation(App.Vector(0, 0, 1), 20) * App.Rotation(App.Vector(1), 45))
view.fitAll()
settle(1)
view.saveImage(str(FILE), 3000, 2000, "White")
options = ["-trim", "+repage", "-resize", "1400x", "+dither", "-colors", "256", "-strip"]
subprocess.run(["convert", FILE, *options, f"PNG8:{FILE}"], check=True)
