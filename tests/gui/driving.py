"""Using the GUI as a designer does. For scripts that run inside FreeCAD."""

import subprocess
import time

import FreeCAD as App
import FreeCADGui as Gui
from pivy import coin

from WaveguideRouter.gui.jobs import Job
from WaveguideRouter.gui.qt import QtCore, QtWidgets

Button = QtWidgets.QDialogButtonBox.StandardButton


def settle(seconds=0.0):
    """Run the event loop, and delete the widgets that are waiting for it."""
    end = time.monotonic() + seconds
    while True:
        QtWidgets.QApplication.processEvents()
        QtCore.QCoreApplication.sendPostedEvents(None, QtCore.QEvent.Type.DeferredDelete)
        if time.monotonic() >= end:
            return
        time.sleep(0.005)


def wait_for(condition, timeout=300):
    end = time.monotonic() + timeout
    while not condition():
        assert time.monotonic() < end, "waited in vain"
        settle(0.005)
    settle()


def finish_jobs():
    wait_for(lambda: not Job.running)


def select(*picks):
    """Each pick is an object, or the object, a sub-path and optionally the point clicked."""
    Gui.Selection.clearSelection()
    for pick in picks:
        obj, sub, *point = pick if isinstance(pick, tuple) else (pick, "")
        Gui.Selection.addSelection(obj.Document.Name, obj.Name, sub, *point)


def action(text):
    window = Gui.getMainWindow()
    (toolbar,) = window.findChildren(QtWidgets.QToolBar, "Waveguide Router")
    menus = filter(None, (tool.menu() for tool in toolbar.findChildren(QtWidgets.QToolButton)))
    held = (each for menu in menus for each in menu.actions())
    return next(each for each in (*held, *toolbar.actions()) if each.text() == text)


def trigger(text):
    """Choose the toolbar button or drop-down entry with this text, once FreeCAD has enabled it."""
    wait_for(action(text).isEnabled, timeout=10)
    action(text).trigger()
    settle()


def panel_button(button):
    """The overlay of FreeCAD 1.1 shows a panel a moment after it is opened."""

    def shown():
        boxes = Gui.getMainWindow().findChildren(QtWidgets.QDialogButtonBox)
        return [box for box in boxes if box.isVisible()]

    wait_for(shown, timeout=20)
    return shown()[0].button(button)


def press(button):
    """Click OK or Cancel in the task panel."""
    panel_button(button).click()
    settle()


def use_units(doc, schema):
    """From FreeCAD 1.0 on a document has its own, which return when it comes to the front."""
    if hasattr(doc, "UnitSystem"):
        doc.UnitSystem = schema
    App.Units.setSchema(schema)


def mouse(*words):
    subprocess.run(["xdotool", *map(str, words)], check=True)


def pixel_of(point):
    """Where on the screen the 3D view shows this global point."""
    view = Gui.ActiveDocument.ActiveView
    width, height = view.getSize()
    volume = view.getCameraNode().getViewVolume(width / height)
    x, y, _ = volume.projectToScreen(coin.SbVec3f(*map(float, point))).getValue()
    area = Gui.getMainWindow().findChild(QtWidgets.QMdiArea).activeSubWindow().widget()
    spot = area.mapToGlobal(QtCore.QPoint(round(x * width), round((1 - y) * height)))
    return spot.x(), spot.y()


def click_at(point):
    """A real mouse click on this global point in the 3D view."""
    mouse("mousemove", *pixel_of(point), "click", 1)
    settle(0.5)  # any sooner, and the next one is a double click


def complaints():
    """The texts of the open message boxes, which are closed."""
    boxes = Gui.getMainWindow().findChildren(QtWidgets.QMessageBox)
    texts = [box.text() for box in boxes if box.isVisible()]
    for box in boxes:
        box.close()
    settle()
    return texts


def text_of(name):
    """What the "Report view" or the "Python console" holds."""
    dock = Gui.getMainWindow().findChild(QtWidgets.QDockWidget, name)
    return (
        dock.findChild(QtWidgets.QPlainTextEdit) or dock.findChild(QtWidgets.QTextEdit)
    ).toPlainText()


def screenshot(path):
    settle(0.4)
    subprocess.run(["import", "-window", "root", str(path)], check=True)


def within_dialog(opens, work):
    """`opens` blocks on a modal dialog, in which `work` is done."""
    faults = [AssertionError("no dialog opened")]

    def inside():
        # FreeCAD 1.x handles events while it builds a dialog, so the first tick may be too early.
        if (dialog := QtWidgets.QApplication.activeModalWidget()) is None:
            return
        timer.stop()
        faults.clear()
        try:
            work(dialog)
        except Exception as error:
            faults.append(error)
            dialog.reject()

    timer = QtCore.QTimer()
    timer.timeout.connect(inside)
    timer.start(20)
    opens()
    timer.stop()
    settle()
    if faults:
        raise faults[0]


def run(command, path=None):
    """Run a command of the menu, and type the path into its file dialog."""

    def answer():
        if isinstance(dialog := QtWidgets.QApplication.activeModalWidget(), QtWidgets.QFileDialog):
            dialog.findChild(QtWidgets.QLineEdit, "fileNameEdit").setText(str(path))
            dialog.accept()

    timer = QtCore.QTimer()
    timer.timeout.connect(answer)
    timer.start(20)
    Gui.runCommand(f"WaveguideRouter_{command}")
    timer.stop()
    settle()


def type_in(line, text):
    line.selectAll()
    line.insert(text)
    line.editingFinished.emit()
