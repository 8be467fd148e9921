"""The page in FreeCAD's preferences. Imported at every start, so its form waits until it opens."""

import FreeCADGui as Gui

from WaveguideRouter.paths import RESOURCES


class WaveguideRouterPreferences:
    """FreeCAD knows a page by the name of its class, and calls these methods."""

    def __init__(self, parent: object = None) -> None:
        from WaveguideRouter.gui.editors.preferences_form import PreferencesForm

        self.contents = PreferencesForm()
        self.form = self.contents.widget

    def loadSettings(self) -> None:
        self.contents.load()

    def saveSettings(self) -> None:
        self.contents.save()


def add_preferences_page() -> None:
    Gui.addIconPath(str(RESOURCES / "icons"))  # for preferences-waveguides.svg
    Gui.addPreferencePage(WaveguideRouterPreferences, "Waveguides")
