"""Lower bounds that the search does not give: for custom bends, for tilts, and without walls."""

from __future__ import annotations

import math

from WaveguideRouter.model.problem import Connection
from WaveguideRouter.search.context import SearchContext, connection_graph_for
from WaveguideRouter.search.custom_bends import custom_cost
from WaveguideRouter.search.free_space_search import FreeSpaceSearch, straight_line_length
from WaveguideRouter.search.port_misalignment import MAX_TILT, is_misaligned
from WaveguideRouter.search.route_query import END_BOX, HIGHEST, LOWEST
from WaveguideRouter.space.scene import UNBOUNDED, Scene

_STEPS = 200_000  # of the free-space search; a judgement: more give a higher bound, but take longer


def extra_lower_bound(context: SearchContext) -> float:
    """Return a cost that no proof may exceed, which is infinite if there is no such route."""
    return min(_with_a_custom_bend(context), _with_a_tilt(context))


def _with_a_custom_bend(context: SearchContext) -> float:
    rules, gauge = context.rules, context.connection.gauge
    if not (rules.custom_bends and rules.max_bends):
        return math.inf
    cheapest = min((custom_cost(gauge, bend) for bend in gauge.bends), default=0.0)
    return cheapest + rules.cost_per_mm * straight_line_length(context.relaxed_query)


def _with_a_tilt(context: SearchContext) -> float:
    """Without its tilt, such a route ends near its port, but may leave the walls' layers."""
    connection, query = context.connection, context.relaxed_query
    if not is_misaligned(connection, context.scene.problem):
        return math.inf
    least = context.rules.cost_per_mm * straight_line_length(query)
    if not context.connection_graph.complete:
        return least
    start, end = connection.start, connection.end
    span = math.dist(start.point, end.point) + math.hypot(*start.tolerance)
    span += math.hypot(*end.tolerance)
    tilt = MAX_TILT * math.radians(context.rules.angle_tolerance) * span
    return max(least, _without_walls(context, tilt))


def free_space_bound(connection: Connection, scene: Scene) -> float | None:
    """Return a bound for exact ports that holds wherever they are moved, or None."""
    graph = connection_graph_for(connection, scene.problem)
    if graph is None or not graph.complete:
        return None
    return _without_walls(SearchContext(connection, scene, (), graph, 0.0), 0.0)


def _without_walls(context: SearchContext, wider_end: float) -> float:
    query = context.relaxed_query
    boxes = query.boxes.copy()
    boxes[END_BOX + 3] += wider_end
    boxes[LOWEST], boxes[HIGHEST] = -UNBOUNDED, UNBOUNDED
    wide = FreeSpaceSearch(context.graph, query._replace(boxes=boxes), context.work, context.facets)
    return wide.cheapest(1, math.inf, _STEPS, context.stopped).lower_bound
