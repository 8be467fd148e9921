"""Qt 5 or 6, whichever FreeCAD runs on. Spell enums in full: `Qt.ArrowType.DownArrow`."""

import importlib
from typing import Any

from PySide import QtCore, QtGui

try:
    from PySide import QtWidgets
except ImportError:  # FreeCAD 0.20 keeps the widgets in QtGui
    QtWidgets = QtGui

__all__ = ["QtCore", "QtGui", "QtWidgets", "borrow", "flag_value", "mouse_position", "run_dialog"]


def flag_value(flags: Any) -> int:
    """Qt 6's flags are no integers."""
    return int(getattr(flags, "value", flags))


def run_dialog(dialog: Any) -> bool:
    """Whether it was accepted. PySide2 has only the name that PySide6 deprecates."""
    return bool(dialog.exec() if hasattr(dialog, "exec") else dialog.exec_())


def mouse_position(event: Any) -> Any:
    return event.position() if hasattr(event, "position") else event.pos()


def borrow(widget: Any) -> bool:
    """Whether a widget that FreeCAD has handed over can be used.

    When such a widget goes, FreeCAD marks its Python wrapper as dead but leaves it registered.
    The next widget at that address then gets the dead wrapper, unless it is struck off here.
    """
    binding = QtCore.QObject.__module__.partition(".")[0]
    shiboken = importlib.import_module(binding.replace("PySide", "shiboken"))
    if not shiboken.isValid(widget):  # another add-on's
        shiboken.invalidate(widget)
        return False
    widget.destroyed.connect(lambda: shiboken.invalidate(widget))
    return True
