"""Qt 5 or 6, whichever FreeCAD runs on. Spell enums in full: `Qt.ArrowType.DownArrow`."""

from typing import Any

from PySide import QtCore, QtGui

try:
    from PySide import QtWidgets
except ImportError:  # FreeCAD 0.20 keeps the widgets in QtGui
    QtWidgets = QtGui

__all__ = ["QtCore", "QtGui", "QtWidgets", "flag_value"]


def flag_value(flags: Any) -> int:
    """Qt 6's flags are no integers."""
    return int(getattr(flags, "value", flags))
