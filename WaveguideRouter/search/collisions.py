"""Finds where the present lengths of a plan make it hit an obstacle, or itself."""

from math import inf
from typing import NamedTuple

from WaveguideRouter.compiled import inner
from WaveguideRouter.model.frames import Array
from WaveguideRouter.search.length_lp import NO_CORNER, LengthLp, add_row
from WaveguideRouter.search.separating_planes import (
    PlanSolid,
    probe_of,
    radius_of,
    segment_ends,
    separating_planes,
)
from WaveguideRouter.space.obstacle_tree import AT_END, AT_START, CENTRELINE_ONLY, ObstacleTree
from WaveguideRouter.space.rays import TOUCH, applies, next_near
from WaveguideRouter.space.records import load
from WaveguideRouter.space.vectors import dot, minus, norm, row

# Collisions looked at per piece and round. A judgement: more fill the LP with a mesh's triangles.
_PER_PIECE = 4


class Hints(NamedTuple):
    """The hints of a batch of `Plans`, with what has been learnt about them so far."""

    ends: Array  # (2 * hints, 3)
    planes: Array  # (hints, k) of PLANE: those along each hint that have been needed
    counts: Array  # (hints,): how many of its planes are in use
    min_gap: float  # a hint nearer an obstacle than this does not decide the side


@inner
def add_hinted_rows(lp: LengthLp, hints: Hints, follows: Array) -> None:
    for k in range(lp.header[0].segments):
        for index in range(hints.counts[follows[k]] if follows[k] >= 0 else 0):
            plane = hints.planes[follows[k], index]
            add_row(lp, load(plane.normal), plane.bound, k, NO_CORNER)


@inner
def obstacle_collision(
    obstacles: ObstacleTree, lp: LengthLp, solid: PlanSolid, hints: Hints, follows: Array,
    clearance: float,
) -> tuple[int, int]:  # fmt: skip
    """Add the rows that hints decide. Return the piece and obstacle of the worst hit left."""
    deepest, worst, segments = 0.0, (-1, -1), lp.header[0].segments
    for piece in range(2 * segments - 1):
        k, is_bend, ends = piece // 2, piece % 2, segment_ends(solid, piece)
        exempt = CENTRELINE_ONLY if is_bend else AT_START * (k == 0) + AT_END * (k == segments - 1)
        hint = follows[k] if follows[k + is_bend] >= 0 else -1
        probe, segment = probe_of(solid.pieces, piece, ends, clearance + TOUCH), lp.segments[k]
        other, found = -1, 0
        while found < _PER_PIECE:
            other = next_near(obstacles.tree, other, probe)
            if other < 0:
                break
            if not applies(obstacles.spans, other, segment.zone, exempt):
                continue
            _, widest = separating_planes(obstacles, solid, piece, ends, other, clearance, -TOUCH)
            gap = solid.planes[widest].gap
            if gap >= -TOUCH:
                continue
            found += 1
            if hint >= 0:
                old = row(hints.ends, 2 * hint), row(hints.ends, 2 * hint + 1)
                _, widest = separating_planes(obstacles, solid, piece, old, other, clearance, inf)
                best = solid.planes[widest]
                if best.gap >= hints.min_gap and lp.header[0].rows < len(lp.rows):
                    add_row(lp, load(best.normal), best.bound, best.head, best.tail)
                    parallel = abs(dot(load(best.normal), load(segment.direction))) < 1e-9
                    if parallel and not is_bend and hints.counts[hint] < hints.planes.shape[1]:
                        hints.planes[hint, hints.counts[hint]] = best
                        hints.counts[hint] += 1
                    continue
            if gap < deepest:
                deepest, worst = gap, (piece, other)
    return worst


@inner
def self_collision(
    obstacles: ObstacleTree, solid: PlanSolid, segments: int, stride: int,
    own_gap: tuple[float, float],
) -> tuple[int, int]:  # fmt: skip
    """Return two pieces that cross, as for `separating_planes`. A stride of 2 skips the bends."""
    # No bend exceeds 90°, so pieces closer than four in the sequence cannot meet.
    for piece in range(4, 2 * segments - 1, stride):
        ends = segment_ends(solid, piece)
        a, b, radius = ends[piece % 2], ends[1], radius_of(solid.pieces[piece])
        for other in range(0, piece - 3, stride):
            c, d = row(solid.corners, (other + 1) // 2), row(solid.corners, other // 2 + 1)
            reach = radius + radius_of(solid.pieces[other]) + own_gap[0]
            for k in range(3):
                if min(a[k], b[k]) - max(c[k], d[k]) > reach:
                    break
                if min(c[k], d[k]) - max(a[k], b[k]) > reach:
                    break
            else:
                gap = gap_between(solid, piece, other, own_gap)
                _, best = separating_planes(obstacles, solid, piece, ends, -other - 1, gap, -TOUCH)
                if solid.planes[best].gap < -TOUCH:
                    return piece, -other - 1
    return -1, -1


@inner
def gap_between(solid: PlanSolid, piece: int, earlier: int, own_gap: tuple[float, float]) -> float:
    """Return the gap that two pieces of one route need. Near ones along it may touch."""
    between = 0.0
    for k in range(earlier // 2 + 1, (piece + 1) // 2):
        between += norm(minus(row(solid.corners, k + 1), row(solid.corners, k)))
    return own_gap[0] if between >= own_gap[1] else 0.0
