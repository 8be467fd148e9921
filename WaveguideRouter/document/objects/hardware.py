"""The Flanges and Brackets objects under a waveguide, and the solid behind a drawing.

Each of the two holds all its waveguide's solids of that kind, which keeps a large harness light.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, ClassVar

from WaveguideRouter.document.feature import HIDDEN, READ_ONLY, Feature, Property, assign, set_shape
from WaveguideRouter.document.geometry.solids import compound
from WaveguideRouter.document.objects.readings import mass_text
from WaveguideRouter.document.objects.waveguide import hold_in_place
from WaveguideRouter.document.texts import tr
from WaveguideRouter.document.undo import may_remove

_COMMON = (
    Property("Count", "Integer", "How many there are", mode=READ_ONLY),
    Property("Mass", "Float", "The mass of all, in grams, without screws", mode=HIDDEN),
    Property("TotalMass", "String", "Of them all, without screws", mode=READ_ONLY),
    Property("Waveguide", "LinkHidden", "The waveguide that it is part of", mode=HIDDEN),
    Property("SolidsDigest", "String", "Tells when to build it anew", mode=HIDDEN),
)


class _Fitted:
    REARRANGED: ClassVar[tuple[str, ...]] = ("Mass",)

    def set_up(self, obj: Any) -> None:
        super().set_up(obj)  # type: ignore[misc]
        assign(obj, TotalMass=mass_text(obj.Mass))

    def stand_by(self, obj: Any) -> str:
        """Empty one that is not needed, but may not be removed. Returns the list that keeps it."""
        if obj.SolidsDigest:
            set_shape(obj, compound([]))
        assign(obj, SolidsDigest="", Count=0, Mass=0.0, TotalMass=mass_text(0), Places=[])
        return "Hardware"


class Flanges(_Fitted, Feature):
    ROLE = "Flanges"
    PROPERTIES = (
        Property("Flange", "String", "Its name in the catalogue", mode=READ_ONLY),
        Property(
            "Places", "FloatList", "Where the pairs are, in mm from the first port", mode=READ_ONLY
        ),
        *_COMMON,
    )


class Brackets(_Fitted, Feature):
    ROLE = "Brackets"
    PROPERTIES = (
        Property("Places", "FloatList", "In mm from the first port", mode=READ_ONLY),
        Property("SharedWith", "String", "The other waveguides that they hold", mode=READ_ONLY),
        *_COMMON,
    )


class DrawnPart(Feature):
    """One part in its own frame, for a drawing. Its role keeps it from being an obstacle."""

    ROLE = "DrawnPart"


def child_of(guide: Any, kind: type[Feature]) -> Any | None:
    """A copy of a waveguide may still list those of the original."""
    own = (obj for obj in guide.Hardware if obj.Waveguide == guide)
    return next(filter(kind.describes, own), None)


def show(
    guide: Any, kind: type[Feature], built: str, solids: Callable[[], list[Any]], **values: Any
) -> None:
    """`solids` is called only if `built`, their digest, is new."""
    obj = child_of(guide, kind)
    if obj is None:
        obj = kind.create(guide.Document, name=f"{guide.Name}_{kind.ROLE}")
        obj.Waveguide = guide
        if container := guide.getParentGeoFeatureGroup():
            container.addObject(obj)
        guide.Hardware = [*(each for each in guide.Hardware if each.Waveguide == guide), obj]
    hold_in_place(obj)
    if obj.SolidsDigest != built:
        set_shape(obj, compound(solids()))
    label = f"{guide.Label} {tr(kind.ROLE).lower()}"
    if not obj.Label.startswith(label):  # FreeCAD numbers a label that is taken
        obj.Label = label
    assign(obj, SolidsDigest=built, **values)
    assign(obj, TotalMass=mass_text(obj.Mass))


def remove(guide: Any, kind: type[Feature]) -> None:
    doc, obj = guide.Document, child_of(guide, kind)
    if obj is None:
        return
    if not may_remove(doc):
        obj.Proxy.stand_by(obj)
    else:
        guide.Hardware = [each for each in guide.Hardware if each != obj]
        doc.removeObject(obj.Name)


def remove_orphaned_hardware(doc: Any) -> None:
    for obj in (*Flanges.all_in(doc), *Brackets.all_in(doc)):
        if obj.Waveguide is None:
            doc.removeObject(obj.Name)
