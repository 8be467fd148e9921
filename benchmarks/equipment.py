"""A panel of ported units among detailed equipment, or among the boxes of that equipment."""

import itertools
import math
import random
from pathlib import Path

import FreeCAD as App
import Part

V = App.Vector
CAD = Path(__file__).resolve().parents[2] / "shared" / "cad"
PITCH, ROWS = 150.0, 13  # of the sites on the 2 m panel


def board(variant=0):
    """An upright board with 81 rounded chips: 2,112 faces, of which 1,620 are curved."""
    chip = Part.makeBox(6, 3 + variant / 100, 4)
    chip = chip.makeFillet(0.4, chip.Edges)
    places = itertools.product(range(-47, 50, 11), range(4, 76, 8))
    chips = [chip.translated(V(x, 2, z)) for x, z in places]
    return Part.makeCompound([Part.makeBox(104, 4, 78, V(-52, -2, 0)), *chips])


def cage(variant=0):
    """An open frame, with 400 domed cans under its lid: 2,034 faces, of which 1,200 are curved."""
    frame = Part.makeBox(104, 104, 90, V(-52, -52, 0))
    frame = frame.cut([Part.makeBox(120, 88, 64, V(-60, -44, 4))])
    frame = frame.cut([Part.makeBox(88, 120, 64, V(-44, -60, 4))])
    can = Part.makeCylinder(1.8, 6 + variant / 100)
    can = can.makeFillet(0.5, [edge for edge in can.Edges if edge.isClosed()])
    places = itertools.product(range(-48, 50, 5), repeat=2)
    return Part.makeCompound([frame, *(can.translated(V(x, y, 90)) for x, y in places)])


def generated(count=2):
    return [(board, cage)[k % 2](k // 2) for k in range(count)]


def from_step_files():
    return [_centred(Part.read(str(path))) for path in sorted(CAD.glob("*.step"))]


def box_of(shape):
    box = shape.copy().BoundBox
    return Part.makeBox(box.XLength, box.YLength, box.ZLength, V(box.XMin, box.YMin, box.ZMin))


def build(doc, shapes, links=120, connections=20, seed=1):
    """Returns the panel, the pairs of units to connect, and the links.

    The units and the first 120 links stand on 2 × 2 m. For more, the panel grows round them.
    """
    chance = random.Random(seed)
    rows = max(ROWS, math.ceil(math.sqrt(links + 2 * connections + 9)))
    everywhere = list(itertools.product(range(rows), repeat=2))
    sites = [site for site in everywhere if max(site) < ROWS]
    chance.shuffle(sites)
    sites += [site for site in everywhere if max(site) >= ROWS]
    side = rows * PITCH + 50
    panel = _add(doc, "Panel", Part.makeBox(side, side, 20, V(-100, -100, -20)))
    placements = [
        App.Placement(V(i * PITCH, j * PITCH, 0), App.Rotation(90 * chance.randrange(4), 0, 0))
        for i, j in sites
    ]
    ported = Part.makeBox(50, 60, 60, V(-50, -30, 0))
    ported = ported.cut(Part.makeBox(10, 19.05, 9.525, V(-10, -9.525, 30 - 9.525 / 2))).Solids[0]
    units = [_add(doc, "Unit", ported, place) for place in placements[: 2 * connections]]
    sources = [_add(doc, "Design", shape) for shape in shapes]
    made = []
    for k, place in enumerate(placements[len(units) : len(units) + links]):
        link = doc.addObject("App::Link", "Equipment")
        link.LinkedObject, link.Placement = sources[k % len(sources)], place
        made.append(link)
    for source in sources:
        source.Visibility = False
    doc.recompute()
    return panel, list(zip(units[::2], units[1::2], strict=True)), made


def least_gap(guides, links, clearance):
    """Measure in OpenCASCADE, on the original shapes, up to a millimetre beyond the clearance."""
    least, faces = clearance + 1, {}
    for solid in (solid for guide in guides for solid in guide.Shape.Solids):
        for link in links:
            source, inverse = link.LinkedObject, link.Placement.inverse().toMatrix()
            if source not in faces:
                shape = source.Shape.copy()
                faces[source] = shape.BoundBox, [(face.BoundBox, face) for face in shape.Faces]
            if not _reach(solid, least).transformed(inverse).intersect(faces[source][0]):
                continue
            # Face by face, since a solid would have every vertex tested for lying inside it.
            for side in solid.transformed(inverse).Faces:
                reach = _reach(side, least)
                if near := [face for box, face in faces[source][1] if reach.intersect(box)]:
                    least = min(least, side.distToShape(Part.makeCompound(near))[0])
    return least


def _reach(shape, distance):
    box = shape.BoundBox
    box.enlarge(distance)
    return box


def _centred(shape):
    box = shape.BoundBox
    return Part.makeCompound([shape.translated(V(-box.Center.x, -box.Center.y, -box.ZMin))])


def _add(doc, name, shape, placement=None):
    obj = doc.addObject("Part::Feature", name)
    obj.Shape = shape
    obj.Placement = placement or obj.Placement
    return obj
