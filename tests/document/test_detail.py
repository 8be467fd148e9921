"""Detailed equipment: nothing is given up, and only what a route comes near is worked on."""

import FreeCAD as App
import numpy as np
import Part
import pytest

import WaveguideRouter as wr
from benchmarks import equipment
from tests.document.scenes import (
    CAD,
    SKEW,
    V,
    add_shape,
    assert_sound,
    move,
    needs_cad,
    reshape,
    unit_shape,
)
from WaveguideRouter.check.checker import check_routes
from WaveguideRouter.document.gathering.contents import DocumentContents
from WaveguideRouter.document.geometry.forms import form_of
from WaveguideRouter.document.geometry.tessellation import ShapeSurface
from WaveguideRouter.document.objects.waveguide import route_of
from WaveguideRouter.files.problem import read_problem
from WaveguideRouter.model.route import Outcome, Status


@pytest.fixture
def meshed(monkeypatch):
    """Each face that is meshed from now on."""
    faces, tessellate = [], ShapeSurface._tessellate

    def counted(surface, face, finer):
        faces.append(face)
        return tessellate(surface, face, finer)

    monkeypatch.setattr(ShapeSurface, "_tessellate", counted)
    return faces


def facing(doc, span=500, aside=0):
    """The first port is at (60, 30, 25), and looks along x."""
    units = (
        add_shape(doc, "A", unit_shape()),
        add_shape(doc, "B", unit_shape(), (120 + span, 60 + aside, 0), 180),
    )
    doc.recompute()
    return [wr.add_port(unit) for unit in units]


def link(doc, source, *at, turn=0):
    obj = doc.addObject("App::Link", "Link")
    obj.LinkedObject, obj.Placement = source, App.Placement(V(*at), App.Rotation(turn, 0, 0))
    return obj


def bulkhead(hole, side=400):
    """Across the x axis, with a ring of bolt holes."""
    plate = Part.makeBox(6, side, side, V(-3, -side / 2, -side / 2))
    ring = [(0.45 * side * np.cos(a), 0.45 * side * np.sin(a)) for a in np.arange(12) / 1.91]
    return plate.cut([hole, *(Part.makeCylinder(2, 9, V(-4, y, z), V(1, 0, 0)) for y, z in ring)])


def vase():
    curve = Part.BSplineCurve()
    curve.interpolate([V(90, 0, 0), V(150, 0, 60), V(70, 0, 140), V(110, 0, 200)])
    return curve.toShape().revolve(V(), V(0, 0, 1), 360)


def turned(shape):
    return Part.makeCompound([shape.transformed(SKEW.toMatrix(), True)])


def step_shape(name):
    return pytest.param(lambda: Part.read(str(CAD / name)), marks=needs_cad, id=name)


@pytest.mark.parametrize(
    "make",
    [
        lambda: Part.makeSphere(150),
        lambda: Part.makeTorus(80, 25),
        lambda: Part.makeCompound([Part.makeBox(300, 300, 1), turned(Part.makeTorus(30, 25))]),
        lambda: Part.makeCone(400, 3, 900),
        lambda: turned(Part.makeCylinder(20, 90)),
        vase,
        lambda: vase().toNurbs(),
        step_shape("proves_l_bracket.step"),
    ],
)
def test_the_true_shape_is_within_its_boxes_and_near_its_triangles(doc, make):
    shape = make()
    surface, placement = form_of(add_shape(doc, "Curved", shape)).component.placed_surface
    shape.Placement = App.Placement()
    for number, face in enumerate(shape.copy().Faces):
        u_low, u_high, v_low, v_high = face.ParameterRange
        grid = [
            (u, v) for u in np.linspace(u_low, u_high, 41) for v in np.linspace(v_low, v_high, 41)
        ]
        whole = len(face.Edges) <= 4 and not isinstance(face.Surface, Part.Plane)
        points = [face.valueAt(*each) for each in grid if whole and face.isPartOfDomain(*each)]
        points += [
            point for edge in face.Edges if edge.Length > 1e-6 for point in edge.discretize(50)
        ]
        points = np.array([tuple(point) for point in points]) @ placement[:3, :3]
        box = surface.face_boxes[number]
        assert (points >= box[:3] - 1e-4).all() and (points <= box[3:] + 1e-4).all()
    for fine, deviation in ((False, surface.deviation), (True, surface.fine_deviation)):
        corners = surface.triangles(np.arange(len(shape.Faces)), fine) @ placement[:3, :3].T
        sides = np.linalg.norm(corners - np.roll(corners, 1, axis=1), axis=2).max(axis=1)
        largest = np.argsort(-sides)
        sample = corners[[*largest[:4], *largest[:: len(largest) // 8]]]
        points = [*sample.mean(axis=1), *sample[:, :2].mean(axis=1)]
        skin = Part.makeCompound(shape.Faces)
        assert 0 < max(skin.distToShape(Part.Vertex(V(*p)))[0] for p in points) <= deviation


def test_links_and_copies_share_one_surface_and_what_is_far_away_is_not_meshed(doc, meshed):
    source = add_shape(doc, "Board", equipment.board(), (300, 900, 0))
    for k in range(20):
        link(doc, source, 120 * k, 1500, 0, turn=17 * k)
    add_shape(doc, "Copy", source.Shape.copy(), (0, -900, 0))
    guide = wr.route(*facing(doc, aside=140))
    move(doc.B, 10, 10, 0)
    wr.add_hardware(doc, brackets=False)
    assert not wr.check_document(doc) and guide.Status == "Routed"
    surfaces = [
        each.surface for each in DocumentContents(doc).problem(()).components if each.is_detailed
    ]
    assert (len(surfaces), len(set(surfaces)), meshed) == (22, 1, [])


def test_a_route_among_boards_is_clear_and_no_dearer_than_among_their_boxes(doc, meshed):
    shape = equipment.board()
    source = add_shape(doc, "Board", equipment.box_of(shape), (0, 0, -500))
    links = [link(doc, source, 160 + 110 * k, 30 + 40 * k, -10, turn=90) for k in range(3)]
    ports = facing(doc, aside=90)
    among_boxes = wr.route(*ports).Cost
    reshape(source, shape)
    guide = wr.route(*ports)
    assert guide.Bends > 2 and guide.Cost <= among_boxes + 1e-6
    assert_sound(guide)
    assert equipment.least_gap([guide], links, 5.0) > 5 - 1e-3
    assert len(meshed) < len(shape.Faces) / 4


@pytest.mark.parametrize("turn", [False, True])
def test_a_tight_window_beside_the_straight_way_is_used(doc, turn):
    window = Part.makeBox(20, 31.5, 22, V(-10, 44.25, -11))
    shape = bulkhead(window).translated(V(300, 30, 25))
    plate = add_shape(doc, "Bulkhead", Part.makeCompound([shape]))
    ports = facing(doc, aside=140)
    if turn:  # its own frame is then askew to its faces
        plate.Shape = Part.makeCompound([shape.transformed(SKEW.toMatrix(), True)])
        plate.Placement = SKEW.inverse()
    guide = wr.route(*ports)
    assert_sound(guide, [shape])
    assert guide.Shape.BoundBox.ZLength < 11 and guide.Shape.BoundBox.YMax < 200


def test_a_round_hole_that_just_fits_is_used(doc):
    shape = bulkhead(Part.makeCylinder(16.9, 20, V(-10, 0, 0), V(1, 0, 0)))
    plate = add_shape(doc, "Bulkhead", shape, (300, 30, 25))
    guide = wr.route(*facing(doc))
    assert (guide.Bends, guide.Optimal) == (0, True)
    assert_sound(guide, [plate.Shape])
    move(plate, 0, 1, 0)
    assert guide.Bends > 0
    assert_sound(guide, [plate.Shape])


def test_a_port_deep_in_a_round_housing_is_reached(doc):
    cup = Part.makeCylinder(70, 120, V(-40, 30, 25), V(1, 0, 0))
    cup = cup.cut(Part.makeCylinder(64, 120, V(-20, 30, 25), V(1, 0, 0)))
    cup = cup.cut(Part.makeBox(10, 19.05, 9.525, V(-30, 30 - 9.525, 25 - 4.7625)))
    housing, other = (
        add_shape(doc, "Cup", cup),
        add_shape(doc, "B", unit_shape(), (400, 260, 0), 180),
    )
    lid = add_shape(doc, "Lid", Part.makeCylinder(25, 5, V(70, 30, 25), V(1, 0, 0)))
    guide = wr.route(*wr.find_ports(housing), wr.add_port(other))
    assert_sound(guide, [lid.Shape])
    assert guide.Pieces[0].Length.Value < 85
    assert Part.makeCompound(guide.Shape.Solids[1:]).distToShape(cup)[0] > 5 - 1e-5


def test_a_route_stays_inside_a_closed_shell(doc):
    hollow = Part.makeBox(800, 500, 200, V(-80, -150, -60))
    hollow = hollow.makeFillet(8, hollow.Edges)
    hollow = hollow.cut(Part.makeBox(780, 480, 180, V(-70, -140, -50)))
    rib = Part.makeBox(5, 260, 180, V(300, -140, -50))
    shell = add_shape(doc, "Shell", hollow.fuse(rib))
    guide = wr.route(*facing(doc))
    assert guide.Bends >= 2
    assert_sound(guide, [shell.Shape])


def test_a_route_hugs_a_tank_and_not_its_box(doc):
    tank = add_shape(doc, "Tank", Part.makeSphere(150), (310, 130, 125))
    guide = wr.route(*facing(doc))
    assert_sound(guide, [tank.Shape])
    assert guide.Shape.distToShape(tank.Shape)[0] < 7.5


@pytest.mark.parametrize("scale", [(2, 2, 2), (-1, 1, 1), (1, 3, 0.5)])
def test_a_link_that_scales_or_mirrors_is_avoided_where_it_shows(doc, scale):
    source = add_shape(doc, "Post", Part.makeCylinder(12, 160, V(20, 0, -80)), (0, 900, 0))
    post = link(doc, source, 300, 30, 25, turn=10)
    post.ScaleVector = scale
    guide = wr.route(*facing(doc))
    assert guide.Bends > 0
    assert_sound(guide, [Part.getShape(post)])


def test_an_exported_problem_holds_each_shape_once_and_keeps_its_routes_valid(doc, tmp_path):
    shape = Part.makeBox(60, 120, 120).cut(Part.makeCylinder(3, 120, V(9, 9, 0)))
    source = add_shape(doc, "Block", shape, (270, -30, -35))
    for k in range(5):
        link(doc, source, 100 * k, 600, 0, turn=30 * k)
    guide = wr.route(*facing(doc))
    wr.lock(guide)
    wr.export_problem(doc, tmp_path / "problem.json")
    problem = read_problem(tmp_path / "problem.json")
    assert len(list(tmp_path.glob("*Block*.off"))) == 1 and not list(tmp_path.glob("*Link*"))
    assert not check_routes(problem, [Outcome("W1", Status.FEASIBLE, route_of(guide))])
    again = wr.import_problem(tmp_path / "problem.json")
    assert len(again.findObjects("App::Link")) == 5
    assert not wr.check_document(again)
    for old, new in zip(
        problem.components, DocumentContents(again).problem(()).components, strict=True
    ):
        assert np.allclose(old.vertices.mean(axis=0), new.vertices.mean(axis=0), atol=1e-3)
