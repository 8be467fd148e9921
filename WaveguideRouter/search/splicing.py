"""Joins the first part of one route to the last part of another.

The stretches of a long route hardly depend on each other, so two middling routes often hold one
good one between them.
"""

from __future__ import annotations

import numpy as np

from WaveguideRouter.model.frames import Array
from WaveguideRouter.search.connection_graph import TARGET, PackedGraph
from WaveguideRouter.search.plans import Plans, Solution
from WaveguideRouter.search.route_query import RouteQuery

_MOST_PLANS = 40  # A judgement: each further joint is less promising, and costs as much to solve.


def spliced(
    graph: PackedGraph, query: RouteQuery, first: Solution, second: Solution, cutoff: float
) -> Plans:
    """Join them where two segments run near each other, directly or by one bend."""
    (frames_a, spent_a), (frames_b, spent_b) = (_profile(graph, query, f) for f in (first, second))
    near = 8 * query.section[1]
    leaving = [np.arange(graph.first[frame], graph.first[frame + 1]) for frame in frames_a]
    owners = np.repeat(np.arange(len(frames_a)), [len(edges) for edges in leaving])
    bridges = np.concatenate(leaving)
    way, j = np.nonzero(np.append(frames_a, graph.edges[bridges, TARGET])[:, None] == frames_b)
    i = np.append(np.arange(len(frames_a)), owners)[way]
    bridge = np.append(np.full(len(frames_a), -1), bridges)[way]
    run_a, run_b, gaps = _nearest(first.corners, second.corners, i, j)
    costs = spent_a[i] + second.cost - spent_b[j] + query.cost_per_mm * (run_a - run_b)
    costs += np.where(bridge < 0, 0.0, graph.costs(bridge))
    # Moving the segments to meet may lengthen the route, or shorten it.
    hopeful = np.flatnonzero(
        (gaps < near) & (costs - query.cost_per_mm * (gaps + near / 4) < cutoff)
    )
    heads, tails = first.segment_ends, second.segment_ends
    sketches: dict[bytes, tuple[Array, Array]] = {}
    for k in hopeful[np.argsort(costs[hopeful] + query.cost_per_mm * gaps[hopeful], kind="stable")]:
        link = bridge[k : k + 1][bridge[k : k + 1] >= 0]
        edges = np.concatenate([first.edges[: i[k]], link, second.edges[j[k] :]])
        if len(edges) <= query.max_bends and len(sketches) < _MOST_PLANS:
            joint = np.full((2 + 2 * len(link), 3), np.nan)
            ends = np.vstack([heads[: 2 * i[k]], joint, tails[2 * j[k] + 2 :]])
            sketches.setdefault(edges.tobytes(), (edges, ends))
    return Plans.hinted(list(sketches.values()))


def _profile(graph: PackedGraph, query: RouteQuery, solution: Solution) -> tuple[Array, Array]:
    """Return the frame of each segment, and the cost up to its start."""
    frames = np.append(graph.start, graph.edges[solution.edges, TARGET])
    lengths = np.linalg.norm(np.diff(solution.corners[:-1], axis=0), axis=1)
    costs = query.cost_per_mm * lengths + graph.costs(solution.edges)
    return frames, np.append(0.0, np.cumsum(costs))


def _nearest(first: Array, second: Array, i: Array, j: Array) -> tuple[Array, Array, Array]:
    """Return roughly how far along segments i and j their nearest points lie, and their gap."""
    a, b, offset = first[i + 1] - first[i], second[j + 1] - second[j], second[j] - first[i]
    aa, bb, ab = (a * a).sum(1) + 1e-12, (b * b).sum(1) + 1e-12, (a * b).sum(1)
    on_a, on_b = (offset * a).sum(1), (offset * b).sum(1)
    s = np.clip((on_a * bb - on_b * ab) / (aa * bb - ab * ab + 1e-3), 0, 1)
    t = np.clip((s * ab - on_b) / bb, 0, 1)
    s = np.clip((t * ab + on_a) / aa, 0, 1)
    gaps = np.linalg.norm(offset + t[:, None] * b - s[:, None] * a, axis=1)
    return s * np.sqrt(aa), t * np.sqrt(bb), gaps
