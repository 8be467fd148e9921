"""The Cells object: a picture of the convex cells in which the router looks for a way."""

from WaveguideRouter.document.feature import HIDDEN, READ_ONLY, Feature, Property


class Cells(Feature):
    ROLE = "Cells"
    TYPE = "App::FeaturePython"
    PROPERTIES = (
        Property("Gauge", "String", "The gauge that the obstacles were grown for", mode=READ_ONLY),
        Property("Count", "Integer", "The number of cells", mode=READ_ONLY),
        Property("Points", "VectorList", "The corners of the cells", mode=HIDDEN),
        Property("Loops", "IntegerList", "The corners of each face, ended by -1", mode=HIDDEN),
    )
