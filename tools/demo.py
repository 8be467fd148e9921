"""Route the example payload in the GUI, and save it with a picture. The argument is the folder."""

import sys
from pathlib import Path

import FreeCADGui as Gui

import WaveguideRouter as wr
from WaveguideRouter.gui.scene.framing import frame_example

folder = Path(sys.argv[1] if len(sys.argv) > 1 else "demo").resolve()
folder.mkdir(parents=True, exist_ok=True)

Gui.activateWorkbench("WaveguideRouterWorkbench")
doc = wr.open_example(routed=True)
view = frame_example(doc, beside_tasks=False)
Gui.updateGui()
doc.saveAs(str(folder / "example.FCStd"))
view.saveImage(str(folder / "example.png"), 1600, 1000, "White")

for guide in doc.WaveguideWaveguides.Group:
    ends = f"{guide.From.Label} to {guide.To.Label}"
    bends = f"{guide.Bends} bend{'s' * (guide.Bends != 1)}"
    print(f"{guide.Label}: {ends}, {guide.Length.UserString}, {bends}")
print(f"Saved example.FCStd and example.png in {folder}")
