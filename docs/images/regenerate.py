"""Takes the manual's screenshots in the real GUI: `make pictures`."""

from pathlib import Path

import FreeCAD as App
import FreeCADGui as Gui

import WaveguideRouter as wr
from tests.gui.driving import finish_jobs, screenshot, settle
from WaveguideRouter.gui.commands.table import frame_example
from WaveguideRouter.gui.panels.harness_table import show_table
from WaveguideRouter.gui.qt import QtCore, QtWidgets

preferences = App.ParamGet("User parameter:BaseApp/Preferences/View")
preferences.SetUnsigned("BackgroundColor2", 0xB4C4DCFF)
preferences.SetUnsigned("BackgroundColor3", 0xF6F8FBFF)
preferences.SetBool("ShowNaviCube", False)
preferences.SetInt("AntiAliasing", 3)

window = Gui.getMainWindow()
Gui.activateWorkbench("WaveguideRouterWorkbench")
finish_jobs()
for dock in window.findChildren(QtWidgets.QDockWidget):
    if dock.objectName() in ("Python console", "Report view"):
        dock.hide()
    elif dock.objectName() in ("Combo View", "Model"):
        dock.setMinimumWidth(330)
        dock.show()
for toolbar in window.findChildren(QtWidgets.QToolBar):
    if toolbar.objectName() in ("Macro", "Structure", "View"):
        toolbar.hide()
    window.removeToolBarBreak(toolbar)
settle(0.3)

doc = wr.open_example(routed=True)
table = show_table()
window.resizeDocks([table.dock], [190], QtCore.Qt.Orientation.Vertical)
settle(0.3)
frame_example(doc)
settle(0.3)
tree = Gui.getDocument(doc.Name)
tree.toggleTreeItem(doc.WaveguideWaveguides, 2)
tree.toggleTreeItem(doc.Waveguide, 2)
Gui.Selection.addSelection(doc.Waveguide.Pieces[1])
window.statusBar().clearMessage()
screenshot(Path(__file__).with_name("workbench.png"))
table.dock.hide()

Gui.Selection.clearSelection()
guide = max(doc.WaveguideWaveguides.Group, key=lambda each: each.Bends)
page = wr.make_drawings(doc, guide)[0]
page.ViewObject.doubleClicked()
settle(1)
Gui.SendMsgToActiveView("ViewFit")
settle(0.5)
sheet = window.findChild(QtWidgets.QMdiArea).activeSubWindow().widget()
sheet.grab().save(str(Path(__file__).with_name("drawing.png")))
