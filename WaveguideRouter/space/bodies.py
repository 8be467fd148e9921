"""Bodies: anything to avoid, cut into convex pieces and packed for compiled loops.

A piece lists its vertices, its face normals and its edge directions, which is all that a
separating-axis test needs. A box lists its centre and three half-axes in place of vertices.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from WaveguideRouter.model.frames import Array, unit
from WaveguideRouter.model.gauge import Gauge
from WaveguideRouter.model.pieces import Arc, Bend
from WaveguideRouter.model.route import Route
from WaveguideRouter.space.polytope import CUBE, FLUSH, Polytope, as_box

# Columns of `Body.spans`: ranges of `Body.vectors`. The vertices end where the normals begin.
VERTICES, NORMALS, NORMALS_END, EDGES, EDGES_END, IS_BOX = range(6)
# Past this a hull is quicker to test as triangles, of which only the near ones are looked at.
_MAX_VERTICES = 24  # a judgement


@dataclass(frozen=True, eq=False)
class Convex:
    vectors: Array
    span: tuple[int, ...]
    extent: Array  # (6,): lowest and highest x, y, z


@dataclass(frozen=True, eq=False)
class Body:
    name: str
    spans: Array  # (pieces, 6) int
    vectors: Array  # (n, 3)
    extents: Array  # (pieces, 6)
    margin: float = 0.0

    @cached_property
    def extent(self) -> Array:
        low = self.extents[:, :3].min(axis=0, initial=np.inf)
        return np.concatenate([low, self.extents[:, 3:].max(axis=0, initial=-np.inf)])

    @staticmethod
    def of(name: str, pieces: Sequence[Convex], margin: float = 0.0) -> Body:
        spans = np.array([piece.span for piece in pieces], dtype=np.int64).reshape(-1, 6)
        sizes = np.array([len(piece.vectors) for piece in pieces], dtype=np.int64)
        spans[:, :IS_BOX] += (np.cumsum(sizes) - sizes)[:, None]
        vectors = np.vstack([np.empty((0, 3)), *(piece.vectors for piece in pieces)])
        extents = np.array([piece.extent for piece in pieces]).reshape(-1, 6)
        return Body(name, spans, vectors, extents, margin)


def box(centre: Array, axes: Array, halves: Array) -> Convex:
    arms = axes * halves[:, None]
    reach = np.abs(arms).sum(axis=0)
    extent = np.concatenate([centre - reach, centre + reach])
    return Convex(np.vstack([centre, arms, axes]), (0, 4, 7, 4, 7, 1), extent)


def convex(vertices: Array, normals: Array, edges: Array) -> Convex:
    first, second = len(vertices), len(vertices) + len(normals)
    span = (0, first, second, second, second + len(edges), 0)
    extent = np.concatenate([vertices.min(axis=0), vertices.max(axis=0)])
    return Convex(np.vstack([vertices, normals, edges]), span, extent)


def solid(polytope: Polytope) -> Convex:
    if (found := as_box(polytope.vertices)) is not None:
        return box(*found)
    first, second = polytope.edges()
    edges = polytope.vertices[first] - polytope.vertices[second]
    return convex(polytope.vertices, _lines(polytope.normals), _lines(edges))


def flat(outline: Array, normal: Array) -> Convex:
    return convex(outline, normal[None], _lines(np.roll(outline, -1, axis=0) - outline))


def _lines(vectors: Array) -> Array:
    """Return one unit vector for each set of parallel ones."""
    lengths = np.linalg.norm(vectors, axis=1)
    vectors = vectors[lengths > 1e-9] / lengths[lengths > 1e-9, None]
    parallel = np.abs(vectors @ vectors.T) > 1 - 1e-10
    return np.asarray(vectors[~np.tril(parallel, -1).any(axis=1)])


def thick_hull(points: Array) -> Polytope:
    """Return the convex hull. A plate, a rod or a point is given a very small thickness."""
    if (hull := Polytope.hull(points)) is not None:
        return hull
    centre = points.mean(axis=0)
    axes = np.linalg.eigh((points - centre).T @ (points - centre))[1].T
    hull = Polytope.hull((points[:, None] + (CUBE * 2 * FLUSH) @ axes).reshape(-1, 3))
    if hull is not None:
        return hull
    return Polytope.box(centre, axes, np.abs((points - centre) @ axes.T).max(axis=0) + FLUSH)


def hull_body(name: str, points: Array, margin: float) -> Body:
    if (found := as_box(points)) is not None:
        return Body.of(name, [box(*found)], margin)
    if len(points) > _MAX_VERTICES:
        from scipy.spatial import ConvexHull

        hull = ConvexHull(points - points.mean(axis=0), qhull_options="QJ")
        if len(hull.vertices) > _MAX_VERTICES:
            return mesh_body(name, points[hull.simplices], margin)
    return Body.of(name, [solid(thick_hull(points))], margin)


def mesh_body(name: str, triangles: Array, margin: float) -> Body:
    """Take (m, 3, 3) corners. The surface is enough, as a route must cross it to get in."""
    edges = np.roll(triangles, -1, axis=1) - triangles
    lines = np.concatenate([np.cross(edges[:, :1], edges[:, 1:2]), edges], axis=1)
    lengths = np.linalg.norm(lines, axis=2, keepdims=True)
    lines = np.where(lengths > 1e-12, lines / np.maximum(lengths, 1e-12), (1.0, 0.0, 0.0))
    spans = np.arange(len(triangles))[:, None] * (7, 7, 7, 7, 7, 0) + (0, 3, 4, 4, 7, 0)
    vectors = np.concatenate([triangles, lines], axis=1).reshape(-1, 3)
    extents = np.hstack([triangles.min(axis=1), triangles.max(axis=1)])
    return Body(name, spans.astype(np.int64), vectors, extents, margin)


def guide_body(name: str, gauge: Gauge, route: Route) -> Body:
    pieces = []
    for piece, point, frame in route.placed_pieces():
        gauge = piece.gauge_after(gauge)
        if isinstance(piece, Arc):
            pieces.append(_bend(piece, point, frame, (gauge.outer[1] / 2, gauge.outer[0] / 2)))
            continue
        across = np.array(piece.envelope(gauge.outer))[::-1] / 2
        half = piece.length / 2
        pieces.append(box(point + frame[:, 2] * half, frame.T, np.array([*across, half])))
    return Body.of(name, pieces)


def _bend(bend: Bend, point: Array, frame: Array, halves: tuple[float, float]) -> Convex:
    """Return a six-sided prism round the arc."""
    axis, entering, leaving = frame[:, bend.AXIS], frame[:, 2], frame @ bend.rotation[:, 2]
    outward = unit(entering * (entering @ leaving) - leaving)
    angle, width = math.radians(abs(bend.angle)), halves[1 - bend.AXIS]
    turns = angle * np.array([0, 1, 0, 1, 0.25, 0.75, 0.5])[:, None]
    radials = np.cos(turns) * outward + np.sin(turns) * entering
    inner, outer = bend.radius - width, bend.radius + width
    tangent = outer / math.cos(angle / 4)
    radii = np.array([inner, inner, outer, outer, tangent, tangent])[:, None]
    outline = point - outward * bend.radius + radials[:6] * radii
    lift = axis * halves[bend.AXIS]
    normals = np.array([axis, radials[0], radials[1], radials[6]])
    return convex(np.vstack([outline - lift, outline + lift]), normals, np.array([axis]))
