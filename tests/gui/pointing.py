"""Working FreeCAD's own menus, toolbars and trees with the real mouse and keyboard."""

import FreeCADGui as Gui

from tests.gui.driving import finish_jobs, mouse, panel_button, settle, wait_for, within_dialog
from WaveguideRouter.gui.qt import QtCore, QtWidgets


def click(widget, area=None):
    """The middle of the widget, or of this rectangle in it."""
    spot = widget.mapToGlobal((area or widget.rect()).center())
    mouse("mousemove", spot.x(), spot.y())
    settle(0.1)
    mouse("click", 1)
    settle(0.5)  # any sooner, and the next one is a double click


def visible(kind):
    return [each for each in Gui.getMainWindow().findChildren(kind) if each.isVisible()]


def click_tool(text):
    (tool,) = (each for each in visible(QtWidgets.QToolButton) if each.text() == text)
    wait_for(tool.isEnabled, timeout=10)
    click(tool)
    finish_jobs()


def click_menu(*path):
    menu = Gui.getMainWindow().menuBar()
    for text in path:
        assert menu is not None, f"no menu opened for {text}"
        (entry,) = (each for each in menu.actions() if _plain(each.text()) == text)
        click(menu, menu.actionGeometry(entry))
        menu = QtWidgets.QApplication.activePopupWidget()
    finish_jobs()


def click_menu_and_choose(file, *path):
    def type_the_name(dialog):
        settle(0.3)
        dialog.activateWindow()
        click(dialog.findChild(QtWidgets.QLineEdit, "fileNameEdit"))
        mouse("type", "--delay", 1, file)
        settle(0.3)
        mouse("key", "Return")

    within_dialog(lambda: click_menu(*path), type_the_name)
    Gui.getMainWindow().activateWindow()  # Xvfb has no window manager to do that


def click_in_panel(button):
    click(panel_button(button))


def choose_workbench(text):
    (box,) = (each for each in visible(QtWidgets.QComboBox) if each.findText(text) >= 0)
    click(box)
    _click_cell(box.view(), box.model().index(box.findText(text), 0))


def click_row(*path, column=0):
    """In the model's tree or the property editor. The rows above the last are unfolded."""
    for depth, text in enumerate(path, 1):
        tree, index = _row(text)
        if depth == len(path):
            _click_cell(tree, index.sibling(index.row(), column))
        elif not tree.isExpanded(index):
            arrow = tree.visualRect(index)
            arrow.setRect(arrow.x() - tree.indentation(), arrow.y(), tree.indentation(), 16)
            click(tree.viewport(), arrow)


def _row(text):
    for tree in visible(QtWidgets.QTreeView):
        index = tree.model().index(0, 0)
        while index.isValid():
            if index.data() == text:
                tree.scrollTo(index)
                settle(0.1)
                return tree, index
            index = tree.indexBelow(index)
    raise AssertionError(f"no row reads {text}")


def _click_cell(view, index):
    view.scrollTo(index)
    cell = view.visualRect(index)
    click(view.viewport(), QtCore.QRect(cell.x(), cell.y(), min(cell.width(), 120), cell.height()))


def _plain(text):
    return text.replace("&", "").rstrip("….")
