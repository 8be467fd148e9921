"""Steer one waveguide of the example: alternatives, a waypoint, a pinned straight and a lock."""

import FreeCAD as App

import WaveguideRouter as wr

doc = wr.open_example()
if App.GuiUp:
    view = App.Gui.getDocument(doc.Name).ActiveView
    view.setAnimationEnabled(False)  # an animated turn would go on after the fit
    view.viewIsometric()
    view.fitAll()

start, end = (doc.getObjectsByLabel(name)[0] for name in ("Multiplexer J5", "Filter J1"))
guide = wr.route(start, end)

for route in wr.alternatives(guide, count=2):
    print(f"Alternative: {route.length:.1f} mm, bends: {route.bends}, cost {route.cost:.0f}")

wr.add_waypoint(guide, (440, 525, 385), tolerance=5)
print(f"Through the waypoint: {guide.Length.UserString}, bends: {guide.Bends}")

shortest, longest = wr.pin_range(guide, 1)
wr.pin(guide, 1, (shortest + longest) / 2)
print(f"The first straight may be {shortest:.2f} to {longest:.2f} mm long.")
wr.lock(guide)

for finding in wr.check_document(doc):
    if finding.name == guide.Label:
        print(f"{finding.severity}: {finding.message}")
