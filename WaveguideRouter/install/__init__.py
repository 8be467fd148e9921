"""Getting the workbench and its libraries into FreeCAD, with the standard library alone.

The files that `register` writes call `start.start`, so it never moves.
"""
