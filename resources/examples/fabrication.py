"""Fit hardware to one waveguide of the example, and write its files into a temporary folder."""

import tempfile
from pathlib import Path

import FreeCAD as App

import WaveguideRouter as wr

folder = Path(tempfile.mkdtemp(prefix="waveguides-"))

doc = wr.open_example(bare=True)
if App.GuiUp:
    view = App.Gui.getDocument(doc.Name).ActiveView
    view.setAnimationEnabled(False)  # an animated turn would go on after the fit
    view.viewIsometric()
    view.fitAll()

wr.add_wall(doc.NorthPanel, "Face3")
start = wr.add_port(doc.Filter, near=(200, 565, 262))
guide = wr.route(start, wr.add_port(doc.Horn), label="Feed")

wr.edit_catalogue(doc, loss={"frequency": 11.7, "material": "copper"})
for name, warnings in wr.add_hardware(doc).items():
    print(name, *warnings, sep="\n  ")
print(f"{guide.Label}: {guide.Loss:.3f} dB, {guide.Mass:.0f} g")

wr.parts_list(doc)
wr.make_drawings(doc, guide)
page, *_ = wr.export_report(doc, folder / "report")
assembly, *_ = wr.export_step(doc, folder / "step")
print(f"Saved {page} and {assembly}")
