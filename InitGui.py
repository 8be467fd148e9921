"""Run by FreeCAD's GUI at start."""

from WaveguideRouter.gui.workbench import register

register()
