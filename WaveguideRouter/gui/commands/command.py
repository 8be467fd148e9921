"""A command and a drop-down of commands, as FreeCAD wants them."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import FreeCAD as App
import FreeCADGui as Gui

from WaveguideRouter.document.texts import tr
from WaveguideRouter.gui import recording
from WaveguideRouter.gui.icons import icon
from WaveguideRouter.gui.installing import has_libraries
from WaveguideRouter.gui.messages import complain
from WaveguideRouter.gui.remedies import remedying

PREFIX = "WaveguideRouter_"


@dataclass(frozen=True)
class Command:
    name: str
    icon: str
    text: str
    tip: str
    run: Callable[[Any], object]  # is given the active document
    needs_document: bool = True
    on_toolbar: bool = True

    def GetResources(self) -> dict[str, str]:
        return {"Pixmap": icon(self.icon), "MenuText": tr(self.text), "ToolTip": tr(self.tip)}

    def IsActive(self) -> bool:
        ready = App.ActiveDocument is not None or not self.needs_document
        return ready and not Gui.Control.activeDialog()

    def Activated(self, index: int = 0) -> None:
        if not has_libraries():
            return
        recording.begin()
        with remedying(complain, self.Activated):
            self.run(App.ActiveDocument)


@dataclass(frozen=True)
class DropDown:
    """One button that holds rare commands."""

    name: str
    text: str
    tip: str
    commands: tuple[Command, ...]
    on_toolbar: bool = True

    def GetCommands(self) -> tuple[str, ...]:
        return tuple(PREFIX + command.name for command in self.commands)

    def GetResources(self) -> dict[str, str]:
        return {"MenuText": tr(self.text), "ToolTip": tr(self.tip)}

    def IsActive(self) -> bool:
        return not Gui.Control.activeDialog()
