"""FreeCAD objects, gathering a Problem from them, and building solids. Runs headless."""
