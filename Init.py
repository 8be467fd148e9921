"""Run by FreeCAD at start. It restores the objects of a document only from imported packages."""

from WaveguideRouter.install.start import start

start()
