"""Takes the screenshot of the catalogue editor in the real GUI: `make pictures`."""

from pathlib import Path

import FreeCAD as App

from tests.gui.driving import settle
from WaveguideRouter.gui.editors.catalogue import CatalogueEditor

editor = CatalogueEditor(App.newDocument("Payload"))
editor.show()
settle(0.3)
editor.form.grab().save(str(Path(__file__).with_name("catalogue.png")))
