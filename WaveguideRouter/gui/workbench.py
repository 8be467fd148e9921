"""The workbench. FreeCAD imports this at every start, so all else waits until it is chosen."""

import FreeCADGui as Gui

from WaveguideRouter.gui.icons import icon
from WaveguideRouter.gui.preferences_page import add_preferences_page
from WaveguideRouter.paths import RESOURCES


class WaveguideRouterWorkbench(Gui.Workbench):
    MenuText = "Waveguide Router"
    ToolTip = "Route rigid rectangular waveguides"
    Icon = icon("workbench")

    def Initialize(self) -> None:
        from WaveguideRouter.gui.commands import add_commands

        toolbar, menu = add_commands()
        self.appendToolbar("Waveguide Router", toolbar)
        self.appendMenu("&Waveguides", menu)

    def Activated(self) -> None:
        from WaveguideRouter.gui.highlight import highlight_pieces
        from WaveguideRouter.gui.warming import start_warming

        highlight_pieces()
        start_warming()

    def GetClassName(self) -> str:
        return "Gui::PythonWorkbench"


def register() -> None:
    if WaveguideRouterWorkbench.__name__ not in Gui.listWorkbenches():
        Gui.addLanguagePath(str(RESOURCES / "translations"))
        Gui.updateLocale()
        add_preferences_page()
        Gui.addWorkbench(WaveguideRouterWorkbench())
