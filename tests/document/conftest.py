import sys

import pytest

App = pytest.importorskip("FreeCAD")
# Imported as a library, Debian's FreeCAD does not find its own modules, such as PartDesign.
sys.path += ["/usr/share/freecad/Mod", "/usr/share/freecad/Ext"]


@pytest.fixture
def doc(capfd):
    document = App.newDocument("Prüfstand")
    document.UndoMode = 1
    yield document
    for name in list(App.listDocuments()):
        App.closeDocument(name)
    # FreeCAD prints the exceptions of proxies and observers, and carries on.
    assert "Traceback" not in "".join(capfd.readouterr())
