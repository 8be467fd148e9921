from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from scipy.spatial import ConvexHull

from benchmarks.variations import turned
from tests.common import BENCHMARKS
from WaveguideRouter.files.problem import read_problem
from WaveguideRouter.model.problem import Component, Problem, Wall
from WaveguideRouter.model.route import Guide, Route
from WaveguideRouter.space.cells import build_cells
from WaveguideRouter.space.partition import area
from WaveguideRouter.space.polytope import CUBE
from WaveguideRouter.space.shadows import reach

PANEL = read_problem(BENCHMARKS / "panel-single.json")
GAUGE = PANEL.connections[0].gauge
GROWTH = reach(GAUGE) + 5
FLOOR = Wall("Floor", ((0, 0, 0), (900, 0, 0), (900, 600, 0), (0, 600, 0)), (0, 0, 1), 220)


def box(low, high):
    return Component("Box", np.where(CUBE < 0, low, high).astype(float))


def volume(cell_map):
    return sum(ConvexHull(cell.polytope.vertices).volume for cell in cell_map.cells)


def islands(cell_map):
    graph = nx.empty_graph(len(cell_map.cells))
    graph.add_edges_from(portal.cells for portal in cell_map.portals)
    return nx.number_connected_components(graph)


def cells_at(cell_map, point):
    return [cell for cell in cell_map.cells if cell.polytope.contains(np.array(point))]


def test_reach_covers_the_inside_of_a_bend():
    assert reach(GAUGE) == pytest.approx(np.hypot(15 - 4.84 * 0.5**0.5, 5.395))


def test_there_are_cells_beside_above_and_below_a_component():
    problem = Problem(walls=(FLOOR,), components=(box((300, 200, 80), (400, 300, 120)),))
    cell_map = build_cells(problem, GAUGE)
    taken = (100 + 2 * GROWTH) ** 2 * (40 + 2 * GROWTH)
    assert volume(cell_map) == pytest.approx(900 * 600 * (220 - GROWTH) - taken)
    assert [len(cells_at(cell_map, (350, 250, z))) for z in (10, 40, 70, 200)] == [0, 1, 0, 1]
    assert islands(cell_map) == 1
    assert len(build_cells(problem, GAUGE, components=()).cells) == 1


def test_the_panel_has_one_cell_at_each_point_that_is_clear():
    cell_map = build_cells(PANEL, GAUGE)
    points = np.random.default_rng(0).uniform(0, (2400, 1600, 220), (5000, 3))
    clear = points[:, 2] > GROWTH
    for component in PANEL.components:
        low, high = component.vertices.min(axis=0), component.vertices.max(axis=0)
        clear &= np.maximum(low - points, points - high).max(axis=1) > GROWTH
    assert (sum(cell.polytope.contains(points, 0) for cell in cell_map.cells) == clear).all()
    assert islands(cell_map) == 1


@pytest.mark.parametrize("name", ["panel-single", "baffles-10-b90"])
def test_a_turned_problem_has_the_same_space(name):
    problem = read_problem(BENCHMARKS / f"{name}.json")
    given, other = build_cells(problem, GAUGE), build_cells(turned(problem, 3), GAUGE)
    assert volume(other) == pytest.approx(volume(given))
    assert (len(other.cells), len(other.portals)) == (len(given.cells), len(given.portals))
    for portal in other.portals:
        assert area(portal.outline) > 0.1
        for cell in portal.cells:
            assert other.cells[cell].polytope.contains(portal.outline).all()


def test_a_concave_wall_with_a_hole():
    outline = ((0, 0, 0), (900, 0, 0), (900, 300, 0), (300, 300, 0), (300, 600, 0), (0, 600, 0))
    hole = ((100, 100, 0), (200, 100, 0), (200, 200, 0), (100, 200, 0))
    problem = turned(Problem(walls=(replace(FLOOR, outline=outline, holes=(hole,)),)), 1)
    assert volume(build_cells(problem, GAUGE)) == pytest.approx(350_000 * (220 - GROWTH))


@pytest.mark.parametrize(("degrees", "parts"), [(60, 3), (90, 1), (135, 1)])
def test_layers_that_meet_share_cells(degrees, parts):
    """At a sharp angle each layer also stands out behind the other wall."""
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    outline = ((0, 0, 0), (0, 600, 0), (700 * cos, 600, 700 * sin), (700 * cos, 0, 700 * sin))
    side = Wall("Side", outline, (sin, 0, -cos), 220)
    problem = Problem(walls=(FLOOR, side), components=(box((100, 100, 0), (200, 200, 50)),))
    cell_map = build_cells(problem, GAUGE)
    assert islands(cell_map) == islands(build_cells(turned(problem, 2), GAUGE)) == parts
    middle = np.radians(degrees / 2)
    (shared,) = cells_at(cell_map, (90 * np.cos(middle), 400, 90 * np.sin(middle)))
    assert len(shared.wall_normals) == 2
    assert cells_at(cell_map, (800, 400, 100))[0].wall_normals == ((0, 0, 1),)
    assert not cells_at(cell_map, (100 * cos + 10 * sin, 400, 100 * sin - 10 * cos))


def test_each_port_gets_a_corridor_into_the_cells():
    ports = [port for c in PANEL.connections[:5] for port in (c.start, c.end)]
    cell_map = build_cells(PANEL, GAUGE, ports=ports)
    assert [[cell.port for cell in cells_at(cell_map, p.point)] for p in ports] == [
        [port] for port in ports
    ]
    assert islands(cell_map) == 1


def test_without_walls_a_box_surrounds_components_and_guides():
    start = PANEL.connections[0].start
    guide = Guide("Old", GAUGE, Route(start, (500.0,), ()))
    cell_map = build_cells(Problem(components=(box(0, 100),), guides=(guide,)), GAUGE)
    assert cells_at(cell_map, (50, 50, -30))[0].wall_normals == ()
    assert not cells_at(cell_map, (50, 50, -10))
    assert not cells_at(cell_map, guide.route.corners.mean(axis=0))


def test_given_cells_are_not_grown_and_may_overlap():
    problem = Problem(cells=(box(0, 100), box(50, 150)), cell_cuts=(box(10, 20),))
    cell_map = build_cells(problem, GAUGE)
    assert volume(cell_map) == pytest.approx(2e6 - 50**3 - 10**3)
    assert islands(cell_map) == 1


def test_a_gap_of_no_thickness_is_no_way_through():
    cuts = (box((40, 0, 0), (60, 50, 100)), box((40, 50, 0), (60, 100, 100)))
    at_an_edge = box((100, 100, 0), (200, 200, 100))
    problem = Problem(cells=(box(0, 100), at_an_edge), cell_cuts=cuts)
    assert islands(build_cells(turned(problem, 4), GAUGE)) == 3
