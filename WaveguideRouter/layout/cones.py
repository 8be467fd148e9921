"""The cost of a connection in free space, as a quick function of the span between its ports.

In the optimum of a plan's LP, at most three segments are longer than their minimum. For each such
three, the spans that they can cover form a *cone*, in which the cost is linear. The cheapest cone
that holds a span gives its route. A plan that lies in a plane or on a line gives a *flat* cone.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from WaveguideRouter.compiled import inner, kernel
from WaveguideRouter.model.frames import Array, Vector, frame_of, vector
from WaveguideRouter.model.problem import Connection, Problem
from WaveguideRouter.search.connection_graph import MOVE, TARGET, GraphEdges, packed_moves
from WaveguideRouter.search.context import connection_graph_for
from WaveguideRouter.space.records import INT, VECTOR, Record, record_type
from WaveguideRouter.space.vectors import dot, norm, row

SEGMENTS = 12  # at most, in a plan
# `rows @ span - offsets` is how much longer than their minimum the segments `grown` are. Beyond the
# first `rank`, the rows must give zero. `segments` holds each direction and its least length.
CONE = record_type(
    rows=(float, (3, 3)), offsets=VECTOR, bend_cost=float, least=float, rank=INT, count=INT,
    grown=(INT, 3), segments=(float, (SEGMENTS, 4)),
)  # fmt: skip
# Thousands of these fit the processor's cache. In another order, or numba takes them for one type.
_SLIM = record_type(rank=INT, bend_cost=float, least=float, offsets=VECTOR, rows=(float, (3, 3)))
FITS = 1e-5  # mm
# These are judgements. So many plans are listed, and each sampled span keeps so many cones.
_PLANS, _PARTIAL_PLANS, _FLAT_CONES, _KEPT = 1200, 10_000, 200, 6
_SAMPLES_IN_SPACE, _SAMPLES_IN_PLANE = 1000, 500


def cones_for(
    connection: Connection, problem: Problem, rate: float, normal: Array | None
) -> Array | None:
    """Return the useful cones in the start port's frame, or None if no bends make the angle.

    With a `normal`, they serve only spans that are as long along it as the present one.
    """
    if (graph := connection_graph_for(connection, problem)) is None:
        return None
    moves, rules = packed_moves(graph.edges.moves, connection, problem), problem.rules
    sizes = tuple(map(tuple, moves[["cost", "room", "lead", "is_bought"]].tolist()))
    directions = graph.frames[:, :, 2].tobytes()
    key = graph.edges, graph.goal, directions, sizes, rules.min_straight, rules.max_bends, rate
    if normal is None:
        return _in_space(*key)
    rise = round(float(np.subtract(connection.end.point, connection.start.point) @ normal), 6)
    return _in_plane(key, vector((normal @ connection.start.frame).round(9) + 0.0), rise)


@lru_cache(maxsize=128)
def _in_space(
    edges: GraphEdges, goal: int, directions: bytes, sizes: tuple[tuple[float, ...], ...],
    min_straight: float, max_bends: int, rate: float,
) -> Array:  # fmt: skip
    headings, table = np.frombuffer(directions).reshape(-1, 3), np.reshape(sizes, (-1, 4))
    found = [np.zeros(0, CONE)]
    for plans in _plans(edges, goal, table[:, 0], max_bends + edges.inline):
        frames = np.hstack([np.zeros((len(plans), 1), int), edges.table[plans, TARGET]])
        moves = table[edges.table[plans, MOVE]]
        found += _cones(headings[frames], _least_lengths(moves, min_straight), moves[..., 0].sum(1))
    cones = np.concatenate(found)
    cones = cones[np.argsort(cones["bend_cost"], kind="stable")]
    is_flat = cones["rank"] < 3
    is_kept = _useful(cones, _spans(_SAMPLES_IN_SPACE, 3, cones), rate)
    return np.asarray(cones[is_kept | (is_flat & (np.cumsum(is_flat) <= _FLAT_CONES))])


@lru_cache(maxsize=2048)
def _in_plane(key: tuple[object, ...], normal: Vector, rise: float) -> Array:
    cones = _in_space(*key)
    axes = frame_of(normal, np.eye(3)[np.abs(normal).argmin()])
    spans = _spans(_SAMPLES_IN_PLANE, 2, cones) @ axes[:, :2].T + rise * axes[:, 2]
    flat = np.flatnonzero(cones["rank"] < 3)
    inside = np.resize(spans, (8 * len(flat), 3))
    _move_into(cones, np.repeat(flat, 8), normal, inside)
    return np.asarray(cones[_useful(cones, np.vstack([spans, inside]), float(key[-1]))])  # type: ignore[arg-type]


def _plans(edges: GraphEdges, goal: int, costs: Array, max_bends: int) -> Iterator[Array]:
    """Yield the cheapest plans as rows of edges, for one count of bends after another."""
    graph = edges.packed(np.empty(0), np.empty(0), 0, goal, np.empty(0))
    fewest, order = graph.to_goal["bends"], np.random.default_rng(0)
    most = min(max_bends, max(fewest[0] + 3, 6 + edges.inline), SEGMENTS - 1)
    plans, frames, spent = np.zeros((1, 0), int), np.zeros(1, int), np.zeros(1)
    found = []
    for left in range(most - 1, -2, -1):
        found.append((plans[frames == goal], spent[frames == goal]))
        counts = np.diff(graph.first)[frames]
        parents = np.repeat(np.arange(len(frames)), counts)
        steps = (
            np.arange(len(parents)) + (graph.first[frames] - np.cumsum(counts) + counts)[parents]
        )
        frames, spent = edges.table[steps, TARGET], spent[parents] + costs[edges.table[steps, MOVE]]
        alive = order.permutation(np.flatnonzero(fewest[frames] <= left))
        hopes = (spent + graph.to_goal["cost"][frames])[alive]
        alive = alive[np.argsort(hopes, kind="stable")[:_PARTIAL_PLANS]]
        plans = np.column_stack([plans[parents[alive]], steps[alive]])
        frames, spent = frames[alive], spent[alive]
    ranks = np.argsort(np.argsort(np.concatenate([c for _, c in found]), kind="stable"))
    for plans, _ in found:
        is_listed, ranks = ranks[: len(plans)] < _PLANS, ranks[len(plans) :]
        if is_listed.any():
            yield plans[is_listed]


def _least_lengths(moves: Array, min_straight: float) -> Array:
    """From corner to corner, as in `length_lp.shortest_segment`. A port counts as bought."""
    port = np.tile([0.0, 0.0, 0.0, 1.0], (len(moves), 1, 1))
    (_, before, lead, is_bought), (_, after, next_lead, next_is_bought) = (
        np.concatenate(pair, axis=1).transpose(2, 0, 1) for pair in ([port, moves], [moves, port])
    )
    straight = np.maximum(np.maximum(lead * next_is_bought, next_lead * is_bought), min_straight)
    return np.asarray(before + after + straight)


def _cones(directions: Array, least: Array, bend_costs: Array) -> Iterator[Array]:
    """Of equally long plans: (plans, segments, 3), (plans, segments) and (plans,)."""
    count, (_, spread, axes) = least.shape[1], np.linalg.svd(directions)
    ranks, origins = (spread > 1e-6).sum(axis=1), (directions * least[..., None]).sum(axis=1)
    for rank in (1, 2, 3):
        for grown in itertools.combinations(range(count), rank):
            own = np.flatnonzero(ranks == rank)
            bases = np.concatenate([directions[own][:, grown], axes[own, rank:]], axis=1)
            normals = np.cross(bases[:, [1, 2, 0]], bases[:, [2, 0, 1]])
            volumes = (normals[:, 0] * bases[:, 0]).sum(axis=1)
            is_sound = np.abs(volumes) > 1e-3
            own, cones = own[is_sound], np.zeros(is_sound.sum(), CONE)
            cones["rows"] = rows = normals[is_sound] / volumes[is_sound, None, None]
            cones["offsets"] = (rows * origins[own, None]).sum(axis=2)
            cones["bend_cost"], cones["least"] = bend_costs[own], least[own].sum(axis=1)
            cones["rank"], cones["count"], cones["grown"][:, :rank] = rank, count, grown
            cones["segments"][:, :count] = np.dstack([directions[own], least[own]])
            yield cones


def _spans(count: int, axes: int, cones: Array) -> Array:
    """From about the size of a plan's bends to thirty times that."""
    random, size = np.random.default_rng(0), np.median(cones["least"]) if len(cones) else 1.0
    lengths = size * np.exp(
        random.uniform(-2.5, 2.5, (count, 1)) + random.normal(0, 0.7, (count, axes))
    )
    return np.asarray(lengths * random.normal(size=(count, axes)))


def _useful(cones: Array, spans: Array, rate: float) -> Array:
    is_useful, costs = np.zeros(len(cones), np.bool_), np.empty(len(cones))
    detour, slim = detour_cost(cones), cones[[*(_SLIM.names or ())]].astype(_SLIM)
    _mark_useful(slim, spans, rate, detour, costs, np.empty(len(cones), np.int64), is_useful)
    return is_useful


def detour_cost(cones: Array) -> float:
    """What a route is taken to cost more if it must go round something: two bends and a half."""
    per_bend = cones["bend_cost"] / np.maximum(cones["count"] - 1, 1)
    return 2.5 * float(per_bend[per_bend > 0].min()) if per_bend.any() else 100.0


@inner
def excess_of(cone: Record, k: int, span: Vector) -> float:
    return float(dot(row(cone.rows, k), span) - cone.offsets[k])


@inner
def list_fitting(
    cones: Array, span: Vector, rate: float, margin: float, costs: Array, indices: Array
) -> tuple[int, float]:
    """List those that hold a span, unless `margin` dearer than the best. Return count and best."""
    count, best, straight = 0, math.inf, rate * norm(span)
    for index in range(len(cones)):
        cone = cones[index]
        if cone.bend_cost + straight >= best + margin:
            break
        length = cone.least
        for k in range(3):
            excess = excess_of(cone, k, span)
            if excess < -FITS or (k >= cone.rank and excess > FITS):
                break
            length += excess
        else:
            cost = cone.bend_cost + rate * length
            if cost < best + margin:
                costs[count], indices[count], best = cost, index, min(best, cost)
                count += 1
    return count, best


@inner
def cheapest_of(costs: Array, count: int) -> int:
    least = 0
    for k in range(1, count):
        if costs[k] < costs[least]:
            least = k
    return least


@inner
def into_cone(cone: Record, span: Vector, normal: Vector) -> Vector:
    """Return a span nearby that the cone is likely to hold, and that is as long along `normal`."""
    for step in range(12):
        k = step % 3
        excess, gradient = excess_of(cone, k, span), row(cone.rows, k)
        rise = dot(gradient, normal)
        x, y, z = (
            gradient[0] - rise * normal[0],
            gradient[1] - rise * normal[1],
            gradient[2] - rise * normal[2],
        )
        steepness = x * x + y * y + z * z
        if (excess < 0 or k >= cone.rank) and steepness > 1e-9:
            share = excess / steepness
            span = span[0] - share * x, span[1] - share * y, span[2] - share * z
    return span


@kernel
def _move_into(cones: Array, indices: Array, normal: Vector, spans: Array) -> None:
    for k in range(len(spans)):
        spans[k, 0], spans[k, 1], spans[k, 2] = into_cone(cones[indices[k]], row(spans, k), normal)


@kernel
def _mark_useful(
    cones: Array, spans: Array, rate: float, margin: float, costs: Array, indices: Array,
    is_useful: Array,
) -> None:  # fmt: skip
    for sample in range(len(spans)):
        count, best = list_fitting(cones, row(spans, sample), rate, margin, costs, indices)
        for _ in range(min(count, _KEPT)):
            least = cheapest_of(costs, count)
            is_useful[indices[least]] |= costs[least] < best + margin
            costs[least] = math.inf
