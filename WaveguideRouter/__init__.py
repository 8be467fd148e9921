"""Route rigid rectangular waveguides in FreeCAD."""
