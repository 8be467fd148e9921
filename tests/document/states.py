"""All that a document holds, in a form that can be compared."""

import FreeCAD as App
import Part

_NOT_DATA = ("Proxy", "_GroupTouched", "_LinkTouched", "ShapeMaterial")


def everything(doc):
    return {
        (obj.Name, name): _plain(getattr(obj, name))
        for obj in doc.Objects
        for name in obj.PropertiesList
        if name not in _NOT_DATA
    }


def _plain(value):
    if isinstance(value, Part.Shape):
        return None if value.isNull() else [_plain(vertex.Point) for vertex in value.Vertexes]
    if isinstance(value, App.Placement):
        return _plain(value.toMatrix().A)
    if isinstance(value, list | tuple | App.Vector):
        return [_plain(each) for each in value]
    return round(value, 9) if isinstance(value, float) else getattr(value, "Name", value)
