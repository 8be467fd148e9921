"""Whatever is done to a port, a unit or a wall, its waveguide is right or says that it is not."""

import Part
import pytest

from tests.document.checks import assert_right_or_marked
from tests.document.scenes import V, assert_sound, reshape, steered, unit_shape


def onto_the_route(obj):
    obj.Placement.Base = V(230, -10, 0)


UPSETS = {
    **{
        f"delete {n}": lambda doc, n=n: doc.removeObject(n)
        for n in ("Port", "B", "Wall", "Panel", "WaveguideSettings")
    },
    **{
        f"copy {n}": lambda doc, n=n: doc.copyObject(doc.getObject(n))
        for n in ("Port", "B", "Wall", "Waypoint")
    },
    **{
        f"copy all of {n}": lambda doc, n=n: doc.copyObject(doc.getObject(n), True)
        for n in ("Port", "Wall", "Waveguide")
    },
    "copy a unit onto the route": lambda doc: onto_the_route(doc.copyObject(doc.B)),
    "lengthen a unit": lambda doc: reshape(doc.B, unit_shape(75)),
    "close an opening": lambda doc: reshape(doc.B, unit_shape(openings=())),
    "widen an opening": lambda doc: reshape(doc.B, unit_shape(size=(22.86, 10.16))),
    "empty a unit": lambda doc: setattr(doc.B, "Shape", Part.Shape()),
    "shift a port": lambda doc: setattr(doc.Port.Offset, "Base", V(0, 3, 0)),
    "shrink a panel": lambda doc: reshape(doc.Panel, Part.makeBox(150, 500, 10)),
    "raise a panel": lambda doc: reshape(doc.Panel, Part.makeBox(600, 500, 28)),
    "round a panel": lambda doc: reshape(doc.Panel, Part.makeSphere(20)),
    "flatten a wall": lambda doc: setattr(doc.Wall, "Depth", 10),
}
MUST_BE_MARKED = {
    "delete Port", "delete B", "delete Panel", "close an opening", "widen an opening",
    "copy B", "copy all of Port", "copy all of Waveguide", "copy a unit onto the route",
    "empty a unit", "shrink a panel", "raise a panel", "round a panel", "flatten a wall",
}  # fmt: skip


@pytest.mark.parametrize("name", UPSETS)
def test_an_upset_is_followed_or_marked_and_can_be_undone(doc, name):
    guide = steered(doc)
    route = guide.Route
    doc.openTransaction(name)
    UPSETS[name](doc)
    doc.recompute()
    doc.commitTransaction()
    assert (guide.Status != "Routed") == (name in MUST_BE_MARKED), guide.Message
    assert_right_or_marked(doc)
    doc.undo()
    doc.recompute()
    assert_sound(guide)
    assert guide.Route == route and guide.Pieces[0].Pinned
