"""Route one waveguide between two units of your own, round a third, and let it follow a move."""

import FreeCAD as App
import Part

import WaveguideRouter as wr

doc = App.newDocument("OneWaveguide")


def add_box(name, size, corner):
    obj = doc.addObject("Part::Feature", name)
    obj.Shape = Part.makeBox(*size)
    obj.Placement.Base = App.Vector(*corner)
    return obj


panel = add_box("Panel", (700, 400, 10), (0, 0, -10))
amplifier = add_box("Amplifier", (120, 80, 60), (30, 60, 0))
load = add_box("Load", (80, 80, 60), (580, 60, 0))
add_box("Supply", (100, 160, 200), (320, 0, 0))  # in the way, as every visible solid is
doc.recompute()
if App.GuiUp:
    view = App.Gui.getDocument(doc.Name).ActiveView
    view.setAnimationEnabled(False)  # an animated turn would go on after the fit
    view.viewIsometric()
    view.fitAll()

wr.add_wall(panel, "Face6", depth=150)
wr.settings(doc).Clearance = 8
# These faces have no opening, so the gauge is given. On a real flange, the face alone will do.
start = wr.add_port(amplifier, "Face2", gauge="WR75", broad=(0, 1, 0))
end = wr.add_port(load, "Face1", gauge="WR75", broad=(0, 1, 0))

guide = wr.route(start, end, label="Output")  # or raises wr.RoutingError, which says why
print(f"{guide.Label}: {guide.Length.UserString}, bends: {guide.Bends}")

load.Placement.Base.y += 20
doc.recompute()
print(f"After the move: {guide.Status}, {guide.Length.UserString}")
