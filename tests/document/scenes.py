"""Small documents to route in, and OpenCASCADE's own verdict on a waveguide."""

import math
from pathlib import Path

import FreeCAD as App
import Part
import pytest

import WaveguideRouter as wr

V = App.Vector
CAD = Path(__file__).resolve().parents[3] / "shared" / "cad"
SKEW = App.Placement(V(310, -120, 75), App.Rotation(V(1, 2, 3), 37))
WR75 = (19.05, 9.525)
needs_cad = pytest.mark.skipif(not CAD.is_dir(), reason="the public CAD files are not here")
DETOUR = (200, -120, 25)


def unit_shape(length=60, openings=(30,), size=WR75):
    """A box whose +x face has an opening at each y, with the broad side along y."""
    shape = Part.makeBox(length, 100, 50)
    for y in openings:
        corner = V(length - 10, y - size[0] / 2, 25 - size[1] / 2)
        shape = shape.cut(Part.makeBox(10, *size, corner))
    return shape


def add_shape(doc, name, shape, at=(0, 0, 0), turn=0):
    obj = doc.addObject("Part::Feature", name)
    obj.Shape = shape
    obj.Placement = App.Placement(V(*at), App.Rotation(V(0, 0, 1), turn))
    return obj


def reshape(obj, shape):
    shape.Placement = obj.Placement
    obj.Shape = shape
    obj.Document.recompute()


def move(obj, *shift):
    obj.Placement = App.Placement(obj.Placement.Base + V(*shift), obj.Placement.Rotation)
    obj.Document.recompute()


def open_face(obj):
    return next(f"Face{k}" for k, face in enumerate(obj.Shape.Faces, 1) if len(face.Wires) > 1)


def two_units(doc):
    """Their ports face each other, 300 apart and 140 to the side."""
    units = add_shape(doc, "A", unit_shape()), add_shape(doc, "B", unit_shape(), (420, 200, 0), 180)
    doc.recompute()
    return [wr.add_port(unit, open_face(unit)) for unit in units]


def square_bends(doc):
    """Only bends of 90°, so that a route's lengths can be worked out by hand."""
    bends = [{"kind": "H", "angle": 90, "radius": 15}, {"kind": "E", "angle": 90, "radius": 10.3}]
    wr.edit_catalogue(doc, gauges={"WR75": {"bends": [{**each, "cost": 100} for each in bends]}})


def axis(port, *local):
    return port.getGlobalPlacement().Rotation.multVec(V(*local))


def near(a, b, tolerance=1e-6):
    return math.dist(a, b) < tolerance


def state_of(doc):
    return [(obj.Name, obj.Label) for obj in doc.Objects], doc.UndoNames


def assert_sound(guide, obstacles=(), clearance=5.0):
    """Valid hollow solids, joined end to end from port to port, and clear of the shapes given."""
    assert (guide.Status, guide.Message) == ("Routed", "")
    solids = Part.getShape(guide).Solids
    assert len(solids) == len(guide.Pieces) == 2 * guide.Bends + 1
    assert all(solid.isValid() for solid in solids)
    metal = 20.32 * 10.79 - WR75[0] * WR75[1]
    assert sum(s.Volume for s in solids) == pytest.approx(metal * guide.Length.Value, rel=1e-4)
    ends = []
    for solid in solids:
        caps = [face for face in solid.Faces if len(face.Wires) == 2]
        assert len(caps) == 2
        ends.append([[vertex.Point for vertex in cap.Vertexes] for cap in caps])
    section = _section_at(guide.From)
    for caps in ends:
        (section,) = [cap for cap in caps if not _same_corners(cap, section)]
    assert _same_corners(section, _section_at(guide.To))
    for shape in obstacles:
        assert Part.makeCompound(solids).distToShape(shape)[0] >= clearance - 1e-5


def _section_at(port):
    sizes = (WR75, (20.32, 10.79))
    signs = [(x, y) for x in (-0.5, 0.5) for y in (-0.5, 0.5)]
    place = port.getGlobalPlacement()
    return [place.multVec(V(x * b, y * a, 0)) for a, b in sizes for x, y in signs]


def _same_corners(some, others):
    return all(any(near(a, b, 1e-4) for b in others) for a in some)


def lanes(doc, *spans):
    """For each span, two units side by side with the others, and their connection."""
    guides = []
    for k, span in enumerate(spans):
        units = [
            add_shape(doc, f"A{k}", unit_shape(), (0, 400 * k, 0)),
            add_shape(doc, f"B{k}", unit_shape(), (120 + span, 400 * k + 140, 0), 180),
        ]
        guides.append(wr.connect(*map(wr.add_port, units)))
    return guides


def on_a_panel(doc, lanes=1, span=1300):
    """Straight waveguides side by side, 60 apart and 25 above a wall."""
    panel = add_shape(doc, "Panel", Part.makeBox(1800, 700, 10), (-100, -200, -10))
    units = []
    for k in range(lanes):
        shape = unit_shape().common(Part.makeBox(60, 56, 50, App.Vector(0, 2, 0)))
        units += [add_shape(doc, f"A{k}", shape, (0, 60 * k, 0))]
        units += [add_shape(doc, f"B{k}", shape, (120 + span, 60 * k + 60, 0), 180)]
    doc.recompute()
    wr.add_wall(panel, "Face6", 150)
    ports = [wr.add_port(unit, open_face(unit)) for unit in units]
    return list(zip(ports[::2], ports[1::2], strict=True))


def floating(doc, aside=8):
    """Ports that face each other but for a step aside, which the second one's box takes up."""
    start, end = two_units(doc)
    move(doc.B, 0, aside - 140, 0)
    end.Tolerance = (0, 10, 0)
    return start, end


def askew(doc):
    start, end = two_units(doc)
    doc.B.Placement = App.Placement(V(420, 200, 0), App.Rotation(V(0, 0, 1), 197))
    return start, end


def steered(doc):
    square_bends(doc)
    wr.add_wall(add_shape(doc, "Panel", Part.makeBox(600, 500, 10), (-50, -200, -10)), "Face6")
    guide = wr.route(*two_units(doc))
    wr.add_waypoint(guide, (200, -60, 25))
    wr.pin(guide, 1)
    return guide


def block_a_screw(doc):
    """Clear of the first waveguide of `on_a_panel`, but behind a screw at its start."""
    wr.settings(doc).Follow = False
    add_shape(doc, "Sensor", Part.makeBox(20, 25, 20), (95, 35, 37))
    doc.recompute()
