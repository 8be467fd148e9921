"""Telling the user, without a traceback and without stopping a macro."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

import FreeCAD as App
import FreeCADGui as Gui

from WaveguideRouter.document.texts import tr
from WaveguideRouter.gui.qt import QtCore, QtWidgets
from WaveguideRouter.model.errors import InputError, RoutingError

_LISTED = 8  # lines in one message box


class Offer(NamedTuple):
    """The next step, as a button beside a message."""

    text: str
    take: Callable[[], None]


def inform(text: str) -> None:
    App.Console.PrintMessage(text + "\n")
    Gui.getMainWindow().statusBar().showMessage(text, 15_000)


def complain(text: str, offer: Offer | None = None) -> None:
    box = QtWidgets.QMessageBox(Gui.getMainWindow())
    box.setIcon(QtWidgets.QMessageBox.Icon.Warning)
    box.setWindowTitle(tr("Waveguide Router"))
    box.setTextFormat(QtCore.Qt.TextFormat.PlainText)
    box.setText(text)
    box.setAttribute(QtCore.Qt.WidgetAttribute.WA_DeleteOnClose)
    if offer is not None:
        box.addButton(QtWidgets.QMessageBox.StandardButton.Close)
        button = box.addButton(offer.text, QtWidgets.QMessageBox.ButtonRole.AcceptRole)
        button.clicked.connect(lambda *_: QtCore.QTimer.singleShot(0, offer.take))
    box.show()


def complain_of(heading: str, lines: list[str], offer: Offer | None = None) -> None:
    more = [tr("… and {count} more.", count=len(lines) - _LISTED)] * (len(lines) > _LISTED)
    complain("\n".join([heading, *lines[:_LISTED], *more]), offer)


def mention_gaps(gaps: list[str]) -> None:
    if gaps:
        complain_of(tr("Not all of the equipment could be read."), gaps)


@contextmanager
def waiting() -> Iterator[None]:
    QtWidgets.QApplication.setOverrideCursor(QtCore.Qt.CursorShape.WaitCursor)
    try:
        yield
    finally:
        QtWidgets.QApplication.restoreOverrideCursor()


@contextmanager
def reporting(show: Callable[[str], None] = complain) -> Iterator[None]:
    """Show the errors that are meant for users; any other is a fault, and keeps its traceback."""
    try:
        yield
    except (InputError, RoutingError) as error:
        show(str(error))
    except ModuleNotFoundError as error:
        show(tr("The Python package {name} is needed, but is not installed.", name=error.name))
