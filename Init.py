"""Run by FreeCAD at start. It restores the objects of a document only from imported packages."""

import WaveguideRouter  # noqa: F401
