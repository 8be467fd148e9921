"""Solving a large problem in a Python of its own, for FreeCAD, which cannot start itself as one."""
