"""Find the ports of a payload, import its connection list, and route the whole harness."""

from pathlib import Path

import FreeCAD as App

import WaveguideRouter as wr

doc = wr.open_example(bare=True)
if App.GuiUp:
    view = App.Gui.getDocument(doc.Name).ActiveView
    view.setAnimationEnabled(False)  # an animated turn would go on after the fit
    view.viewIsometric()
    view.fitAll()

for unit in doc.findObjects("Part::Feature"):
    wr.find_ports(unit)
wr.add_wall(doc.Deck, "Face6")
wr.add_wall(doc.NorthPanel, "Face3")

wr.import_connections(doc, Path(__file__).with_name("connections.csv"))
failures = wr.route_all(doc)

for row in wr.harness_table(doc):
    print(f"{row.name}: {row.start} to {row.end}, {row.length:.1f} mm, bends: {row.bends}")
for name, reason in failures.items():
    print(f"{name} has no route: {reason}")
