"""The offer to install the libraries that are missing. It needs none of them itself."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from concurrent.futures import Future
from pathlib import Path
from typing import Any, ClassVar

import FreeCADGui as Gui

from WaveguideRouter.document.texts import tr
from WaveguideRouter.gui.icons import icon
from WaveguideRouter.gui.jobs import Job
from WaveguideRouter.gui.precompile import start_precompiling
from WaveguideRouter.gui.qt import QtCore, QtWidgets
from WaveguideRouter.install.fetching import InstallError, install
from WaveguideRouter.install.libraries import Lack, complaint, lacking
from WaveguideRouter.install.start import packages_folder


def has_libraries() -> bool:
    """If not, they are offered."""
    if missing := complaint():
        offer_libraries()
    return not missing


def offer_libraries(lacks: Sequence[Lack] | None = None) -> None:
    if InstallDialog.shown is None:
        InstallDialog.shown = InstallDialog(lacking(optional=True) if lacks is None else lacks)
    InstallDialog.shown.show()
    InstallDialog.shown.raise_()


class InstallCommand:
    NAME = "WaveguideRouter_InstallLibraries"

    def GetResources(self) -> dict[str, str]:
        return {
            "Pixmap": icon("workbench"),
            "MenuText": tr("Install libraries…"),
            "ToolTip": tr("Install the Python libraries that the router lacks"),
        }

    def Activated(self) -> None:
        offer_libraries(lacking(optional=True, load=True))


class InstallDialog(QtWidgets.QDialog):
    shown: ClassVar[InstallDialog | None] = None

    def __init__(self, lacks: Sequence[Lack]) -> None:
        super().__init__(Gui.getMainWindow())
        self.usual = [lack for lack in lacks if lack.library.allowed]
        self.extras = {lack: self._choice(lack) for lack in lacks if not lack.library.allowed}
        self.folder = Path(packages_folder())
        self.job: Job | None = None
        self.setWindowTitle(tr("Waveguide Router: libraries"))
        self.setMinimumWidth(520)
        self.summary, self.status = QtWidgets.QLabel(self._summary()), QtWidgets.QLabel()
        self.bar = QtWidgets.QProgressBar()
        self.bar.setRange(0, 0)
        self.install_button = QtWidgets.QPushButton(tr("Install"))
        self.install_button.clicked.connect(self._install)
        self.close_button = QtWidgets.QPushButton(tr("Close"))
        self.close_button.clicked.connect(self.reject)
        buttons = QtWidgets.QHBoxLayout()
        buttons.addStretch()
        buttons.addWidget(self.install_button)
        buttons.addWidget(self.close_button)
        layout = QtWidgets.QVBoxLayout(self)
        for label in (self.summary, self.status):
            label.setTextFormat(QtCore.Qt.TextFormat.PlainText)
            label.setTextInteractionFlags(QtCore.Qt.TextInteractionFlag.TextSelectableByMouse)
            label.setWordWrap(True)
            layout.addWidget(label)
        for number, choice in enumerate(self.extras.values(), 1):
            layout.insertWidget(number, choice)
        layout.addWidget(self.bar)
        layout.addLayout(buttons)
        self.bar.hide()
        self._offer()

    @property
    def lacks(self) -> list[Lack]:
        """What Install installs."""
        return [*self.usual, *(lack for lack, choice in self.extras.items() if choice.isChecked())]

    def _choice(self, lack: Lack) -> Any:
        text = tr("Also install {name}, which the Addon Manager does not offer", name=lack)
        choice = QtWidgets.QCheckBox(text)
        choice.setToolTip(tr("Routing works without it: scipy's solver is used instead"))
        choice.toggled.connect(lambda _: self._offer())
        return choice

    def _offer(self) -> None:
        self.install_button.setEnabled(bool(self.lacks))
        for choice in self.extras.values():
            choice.setEnabled(True)

    def _summary(self) -> str:
        if not self.usual:
            return tr("All libraries that routing needs are installed.")
        needed = ", ".join(str(lack) for lack in self.usual if not lack.library.optional)
        optional = ", ".join(str(lack) for lack in self.usual if lack.library.optional)
        parts = [
            needed and tr("Routing needs these Python libraries: {names}.", names=needed),
            optional and tr("These are optional, and are tried too: {names}.", names=optional),
            tr(
                "They are downloaded with pip into {folder}. FreeCAD's own numpy and scipy stay "
                "as they are.",
                folder=self.folder,
            ),
        ]
        return "\n\n".join(filter(None, parts))

    def _install(self) -> None:
        job = self.job = Job()
        lacks = self.lacks
        for widget in (self.install_button, *self.extras.values()):
            widget.setEnabled(False)
        self.close_button.setText(tr("Cancel"))
        self.bar.show()
        self._say(tr("Starting pip…"))
        say = job.relay(self._say)
        job.start(lambda: install(lacks, self.folder, say, job.stop), self._finish)

    def _say(self, text: str) -> None:
        self.status.setText(text)
        self.resize(self.width(), max(self.height(), self.heightForWidth(self.width())))

    def _finish(self, future: Future[list[str]]) -> None:
        self.job = None
        self.bar.hide()
        self.close_button.setText(tr("Close"))
        try:
            skipped = future.result()
        except InstallError as error:
            self._say(str(error))
            self._offer()
            return
        text = tr("The libraries are installed.")
        if skipped:
            names = ", ".join(skipped)
            text += " " + tr(
                "Routing works without these, which were not installed: {names}.", names=names
            )
        if any(_needs_restart(lack) for lack in self.lacks if lack.library.name not in skipped):
            text += " " + tr("Restart FreeCAD to use them.")
        else:
            start_precompiling(offer_libraries)
        self._say(text)

    def reject(self) -> None:
        if self.job:
            self.job.abandon()
        InstallDialog.shown = None
        super().reject()
        self.deleteLater()


def _needs_restart(lack: Lack) -> bool:
    """Python cannot swap a loaded library, and the router picks its fall-backs as it loads."""
    if lack.library.optional and "WaveguideRouter.compiled" in sys.modules:
        return True
    return bool(lack.fault) or lack.library.name == "numpy"
