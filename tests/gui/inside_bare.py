"""Opens a routed document in a FreeCAD that lacks the add-on or its libraries: FILE STAGE."""

import sys

import FreeCAD as App
import FreeCADGui as Gui
from pivy import coin

file, stage = sys.argv[1:]
sys.modules["numba"] = sys.modules["highspy"] = None
assert not {"scipy", "shapely", "WaveguideRouter.gui.commands.table"} & set(sys.modules)
doc = App.openDocument(file)
guide = doc.Waveguide
scene = coin.SoGetPrimitiveCountAction()
for obj in doc.Objects:
    if not hasattr(obj, "WaveguideRole") and obj.isDerivedFrom("Part::Feature"):
        obj.Visibility = False
Gui.updateGui()
scene.apply(Gui.getDocument(doc.Name).ActiveView.getSceneGraph())
assert guide.Shape.Volume > 0 and guide.Visibility and scene.getTriangleCount() > 100
ours = [obj for obj in doc.Objects if hasattr(obj, "WaveguideRole")]

if stage == "no add-on":
    assert guide.Proxy is None
    doc.recompute()
    doc.save()
else:
    assert all(obj.Proxy and obj.ViewObject.Proxy.obj is obj for obj in ours)
    assert not any("Touched" in obj.State for obj in ours)
    doc.B.Placement.Base.x += 9
    doc.recompute()
    assert guide.Status == "Out of date" and guide.Shape.Volume > 0

    from WaveguideRouter.gui.installing import InstallDialog

    Gui.activateWorkbench("WaveguideRouterWorkbench")
    assert "numba" in InstallDialog.shown.summary.text()
    assert "highspy" not in [lack.library.name for lack in InstallDialog.shown.lacks]
    (choice,) = InstallDialog.shown.extras.values()
    choice.click()
    assert InstallDialog.shown.lacks[-1].library.name == "highspy"
    InstallDialog.shown.close_button.click()
    assert InstallDialog.shown is None
    Gui.runCommand("WaveguideRouter_Route")
    assert InstallDialog.shown.isVisible() and not Gui.Control.activeDialog()
print("all held")
