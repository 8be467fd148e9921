import numpy as np
import pytest
import shapely
from shapely import affinity
from shapely.geometry import MultiPolygon, Polygon, box

from WaveguideRouter.space import triangulation
from WaveguideRouter.space.triangulation import convex_parts

PANEL = box(0, 0, 100, 60)
AREAS = {
    "holes": PANEL - box(10, 10, 30, 30) - box(50, 20, 60, 50),
    "holes that touch": PANEL - box(10, 10, 30, 30) - box(30, 30, 60, 50),
    "a hole that touches a side": PANEL - Polygon([(50, 0), (60, 20), (40, 20)]),
    "repeated points": Polygon([(0, 0), (0, 0), (9, 0), (9, 9), (9, 9 + 1e-12), (0, 9)]),
    "a sliver hole": PANEL - Polygon([(10, 10), (90, 10), (50, 10 + 1e-7)]),
    "two pieces": MultiPolygon([PANEL, box(100, 60, 130, 90)]),
    "far away": affinity.translate(affinity.rotate(PANEL - box(9, 9, 30, 70), 17), 1e7, -3e7),
}


@pytest.fixture(params=["triangle", "shapely"], autouse=True)
def library(request, monkeypatch):
    if request.param == "shapely":
        monkeypatch.setattr(triangulation, "triangle", None)
    else:
        pytest.importorskip("triangle")


def assert_tiles(area):
    parts = [Polygon(outline) for outline in convex_parts(area)]
    for part in parts:
        assert part.exterior.is_ccw
        assert part.convex_hull.area == pytest.approx(part.area, abs=1e-4)
    assert sum(part.area for part in parts) == pytest.approx(area.area, abs=1e-3)
    assert shapely.union_all(parts).symmetric_difference(area).area < 1e-3


@pytest.mark.parametrize("name", AREAS)
def test_parts_are_convex_and_tile_the_area(name):
    assert_tiles(AREAS[name])


def test_turned_areas_with_touching_holes():
    random = np.random.default_rng(1)
    for _ in range(25):
        turn = random.uniform(0, 90)
        holes = [box(x, y, x + 10, y + 10) for x, y in random.integers(0, 10, (12, 2)) * 10]
        holes = [affinity.rotate(hole, turn, (0, 0)) for hole in holes]
        assert_tiles(affinity.rotate(PANEL, turn, (0, 0)) - shapely.union_all(holes))


def test_triangles_are_merged():
    assert [len(outline) for outline in convex_parts(PANEL.segmentize(10))] == [4]
    assert len(convex_parts(PANEL - box(50, 30, 100, 60))) <= 3  # two for a notch, and one


def test_an_area_of_no_size_has_no_parts():
    assert convex_parts(Polygon()) == []
    assert convex_parts(Polygon([(0, 0), (1, 1), (2, 2)])) == []
