"""Faces with any number of corners, and the triangles that cover exactly them."""

from __future__ import annotations

from typing import NamedTuple, NoReturn

import numpy as np

from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.frames import Array

_ROUNDING = 1e-6  # of a face's width: a corner this far inside a side still lies on it
_SLIVER = 0.01  # mm by which a face may overlap itself, or stand off its plane and be flat


class Faces(NamedTuple):
    vertices: Array  # (n, 3)
    corners: Array  # of one face after another: indices from 0, as read and so perhaps not whole
    sizes: Array  # the number of corners of each face
    lines: Array | None = None  # where each face stands in a text file

    def owner(self, corner: int) -> int:
        return int(np.searchsorted(np.cumsum(self.sizes), corner, "right"))

    def refuse(self, face: int, fault: str) -> NoReturn:
        place = f"face {face + 1}" if self.lines is None else f"line {self.lines[face]}: the face"
        raise InputError(f"{place} {fault}")


def runs(starts: Array, sizes: Array, step: int = 1) -> Array:
    """The indices of several runs, one after another."""
    before = np.cumsum(sizes) - sizes
    return np.asarray(np.repeat(starts - before * step, sizes) + np.arange(sizes.sum()) * step)


def triangles_of(faces: Faces) -> Array:
    """In the file's order, each wound as its face. Points and lines give none."""
    corners, starts = faces.corners.astype(np.int64), np.cumsum(faces.sizes) - faces.sizes
    triangles, owners = [], []
    for size in np.unique(faces.sizes[faces.sizes >= 3]).tolist():
        chosen = np.flatnonzero(faces.sizes == size)
        rings = corners[starts[chosen, None] + np.arange(size)]
        for apex in range(2 if size == 4 else 1):  # one of its diagonals splits any quadrilateral
            turned = np.roll(rings, -apex, axis=1)
            fits = _fans_fit(faces.vertices[turned]) if size > 3 else np.ones(len(rings), bool)
            triangles.append(_fans(turned[fits]))
            owners.append(np.repeat(chosen[fits], size - 2))
            rings, chosen = rings[~fits], chosen[~fits]
        if len(rings):
            found, among = _concave(faces, rings, chosen)
            triangles.append(found)
            owners.append(chosen[among])
    return np.vstack(triangles)[np.argsort(np.concatenate(owners), kind="stable")]


def _fans(rings: Array) -> Array:
    middle = np.arange(1, rings.shape[1] - 1)
    return np.asarray(rings[:, np.c_[0 * middle, middle, middle + 1]].reshape(-1, 3))


def _fan_areas(points: Array) -> tuple[Array, Array]:
    """For faces (m, k, 3): the signed areas (m, k − 2) of their fans, and their unit normals."""
    spokes = points[:, 1:] - points[:, :1]
    areas = np.cross(spokes[:, :-1], spokes[:, 1:]) / 2
    largest = areas[np.arange(len(areas)), np.abs(areas).sum(axis=2).argmax(axis=1)]
    normals = areas.sum(axis=1) + 1e-9 * largest  # the halves of a bow tie cancel
    normals /= np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), 1e-300)
    return np.einsum("fkx,fx->fk", areas, normals), normals


def _widths(points: Array) -> Array:
    return np.asarray(np.ptp(points, axis=1).max(axis=1))


def _fans_fit(points: Array) -> Array:
    """A fan covers its face, and nothing else, unless one of its triangles is turned over."""
    return np.asarray(_fan_areas(points)[0].min(axis=1) >= -_ROUNDING * _widths(points) ** 2)


def _concave(faces: Faces, rings: Array, numbers: Array) -> tuple[Array, Array]:
    """Triangles, and the row of `rings` that each belongs to."""
    import shapely

    points = faces.vertices[rings]
    areas, normals = _fan_areas(points)
    # Seen along an axis, so that corners keep their exact coordinates and can be found again.
    axes = (np.abs(normals).argmax(axis=1)[:, None, None] + [1, 2]) % 3
    flat = np.take_along_axis(points, axes, axis=2)
    # A face with a hole is written with a slit to it, which is no valid polygon as it stands.
    shapes = shapely.make_valid(shapely.polygons(flat), method="structure", keep_collapsed=False)
    try:
        pieces = shapely.constrained_delaunay_triangles(shapes)
    except shapely.errors.GEOSException:
        if len(rings) == 1:
            faces.refuse(numbers[0], "cannot be split into triangles; export it triangulated")
        each = [_concave(faces, rings[[k]], numbers[[k]])[0] for k in range(len(rings))]
        return np.vstack(each), np.repeat(np.arange(len(rings)), list(map(len, each)))
    spots, among = shapely.get_coordinates(pieces, return_index=True)
    rows = np.repeat(np.arange(len(rings)), rings.shape[1])
    keys = zip(rows.tolist(), *flat.reshape(-1, 2).T.tolist(), strict=True)
    vertex_at = dict(zip(keys, rings.ravel().tolist(), strict=True))
    keys = zip(among.tolist(), *spots.T.tolist(), strict=True)
    triangles = np.array([vertex_at.get(key, -1) for key in keys], np.int64).reshape(-1, 4)[:, :3]
    among = among[::4]

    # A corner that the file does not have is where two sides cross.
    crossed = np.bincount(among, minlength=len(rings)) == 0
    crossed[among[(triangles < 0).any(axis=1)]] = True
    warp = np.ptp(np.einsum("fkx,fx->fk", points, normals), axis=1)
    is_twisted = (warp > _SLIVER) & (rings.shape[1] == 4)  # it only looks crossed from here
    is_sliver = areas.min(axis=1) >= -_SLIVER * _widths(points)
    for row in np.flatnonzero(crossed & ~is_twisted & ~is_sliver):
        faces.refuse(numbers[row], "crosses itself; mend it, or export it triangulated")
    triangles, among = triangles[~crossed[among]], among[~crossed[among]]

    a, b, c = faces.vertices[triangles.T]
    backwards = np.einsum("tx,tx->t", np.cross(b - a, c - a), normals[among]) < 0
    triangles[backwards] = triangles[backwards, ::-1]
    fanned = np.repeat(np.flatnonzero(crossed), rings.shape[1] - 2)
    return np.vstack([triangles, _fans(rings[crossed])]), np.concatenate([among, fanned])
