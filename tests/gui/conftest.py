import pytest


@pytest.fixture
def doc():
    """For the scenarios. Outside FreeCAD's GUI, these imports would fail."""
    import FreeCAD as App
    import FreeCADGui as Gui

    from tests.gui.driving import complaints, finish_jobs, settle, text_of
    from WaveguideRouter.gui.panels.advanced import Advanced
    from WaveguideRouter.gui.panels.panel import TaskPanel
    from WaveguideRouter.model.control import Options

    Gui.activateWorkbench("WaveguideRouterWorkbench")
    finish_jobs()
    reported = len(text_of("Report view"))
    yield App.newDocument("Prüfstand")
    for name in list(App.listDocuments()):
        App.closeDocument(name)
    settle()
    Advanced.last = Options()
    assert TaskPanel.current is None
    assert complaints() == []
    assert "Traceback" not in text_of("Report view")[reported:]
