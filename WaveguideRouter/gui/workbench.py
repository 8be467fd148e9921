"""The workbench. FreeCAD imports this at every start, so all else waits until it is chosen."""

import sys

import FreeCADGui as Gui

from WaveguideRouter.gui.editors.preferences_page import add_preferences_page
from WaveguideRouter.gui.icons import icon
from WaveguideRouter.install.start import OLDEST_PYTHON
from WaveguideRouter.paths import RESOURCES


class WaveguideRouterWorkbench(Gui.Workbench):
    MenuText = "Waveguide Router"
    ToolTip = "Route rigid rectangular waveguides"
    Icon = icon("workbench")

    def Initialize(self) -> None:
        from WaveguideRouter.gui.installing import InstallCommand

        Gui.addCommand(InstallCommand.NAME, InstallCommand())
        toolbar, menu = [InstallCommand.NAME], [InstallCommand.NAME]
        if _has_numpy():
            from WaveguideRouter.gui.commands.table import add_commands

            toolbar, menu = add_commands()
            menu += ["Separator", InstallCommand.NAME]
        self.appendToolbar("Waveguide Router", toolbar)
        self.appendMenu("&Waveguides", menu)

    def Activated(self) -> None:
        from WaveguideRouter.gui.installing import has_libraries, offer_libraries
        from WaveguideRouter.gui.precompile import start_precompiling

        if _has_numpy():
            from WaveguideRouter.gui.scene.highlight import highlight_pieces

            highlight_pieces()
        if has_libraries():
            start_precompiling(offer_libraries)

    def GetClassName(self) -> str:
        return "Gui::PythonWorkbench"


def _has_numpy() -> bool:
    """The commands load without the other libraries, and offer them when they are clicked."""
    from WaveguideRouter.install.libraries import lacking

    return all(lack.library.name != "numpy" for lack in lacking())


def register() -> None:
    if sys.version_info < OLDEST_PYTHON:
        return
    if WaveguideRouterWorkbench.__name__ not in Gui.listWorkbenches():
        Gui.addLanguagePath(str(RESOURCES / "translations"))
        Gui.updateLocale()
        add_preferences_page()
        Gui.addWorkbench(WaveguideRouterWorkbench())
