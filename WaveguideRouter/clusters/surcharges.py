"""What a candidate costs beyond its length and bends: units that it covers, and its brackets.

A bracket can hold all the waveguides that run parallel within its arm. So each stretch of a route
pays its share of the brackets there, and waveguides are drawn into lanes.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from WaveguideRouter.clusters.boxes import BOX, SHAPE, are_too_close
from WaveguideRouter.clusters.candidates import Candidates
from WaveguideRouter.compiled import inner, kernel
from WaveguideRouter.model.frames import Array, Pose
from WaveguideRouter.model.hardware import Box, PlacedFlange
from WaveguideRouter.model.route import Guide
from WaveguideRouter.search.context import SearchContext
from WaveguideRouter.space.footprints import footprints_near
from WaveguideRouter.space.records import Record, load
from WaveguideRouter.space.vectors import dot, minus, row

# Chosen on repeaters. A member that joins a lane also lowers the shares of the others, so its own
# share weighs so many times. Only straights within this share of the arm count as one lane. And a
# straight that is square to the scene counts as having so many more neighbours: lanes form there.
_WEIGHT, _REACH, _SQUARE_COMPANY = 3.0, 0.6, 4.0
_BLOCKED_SCREW = 1e4  # times the cost of a millimetre, which is more than any detour


class LanePrices(NamedTuple):
    per_bracket: float
    per_mm_alone: float
    max_span: float
    reach: float


class Surcharges:
    def __init__(self, context: SearchContext, joins_lanes: bool) -> None:
        self._context, scene, connection = context, context.scene, context.connection
        rules, self.to_avoid = scene.problem.hardware, list[Guide]()
        prices = _WEIGHT * rules.bracket_cost * rules.brackets, rules.bundling
        reach = rules.bracket_arm * (_REACH if prices[0] else 1.0)
        self.lanes = LanePrices(*map(float, (*prices, rules.max_span, reach)))
        self.has_lanes = rules.has_lanes and joins_lanes
        near = footprints_near(scene, context.loaded, connection) if rules.cover_cost else []
        priced = [(each.box, rules.cover_cost) for each in near]
        self.to_avoid += [each.box.as_guide(each.unit, -context.rules.clearance) for each in near]
        if rules.access and rules.flanges:
            priced += [(box, _BLOCKED_SCREW * context.query.cost_per_mm) for box in self._drivers()]
        self._prices = np.array([price for _, price in priced], dtype=float)
        self._boxes, self._shapes = _packed(context, [box for box, _ in priced])

    def for_places(self, drawn: Candidates) -> Array:
        """Return what each candidate pays for the units and screws that it passes over."""
        costs = np.zeros(len(drawn.costs))
        if len(self._prices):
            _price_places(drawn, self._boxes, self._shapes, self._prices, costs)
        return costs

    def for_lanes(self, drawn: Candidates, straights: Array) -> Array:
        """Return what each pays for its brackets. `straights` are the neighbours', (n, 7)."""
        costs = np.zeros(len(drawn.costs))
        if self.has_lanes:
            _price_lanes(drawn, straights, self.lanes, costs)
        return costs

    def _drivers(self) -> Iterable[Box]:
        connection, rules = self._context.connection, self._context.scene.problem.hardware
        flange = connection.gauge.flange
        size = rules.tool_diameter, rules.tool_diameter, rules.tool_length
        for port in (connection.start, connection.end) if flange else ():
            assert flange is not None
            out = port.frame[:, 2] * (flange.thickness + rules.tool_length / 2)
            for hole in PlacedFlange(flange, port).holes:
                yield Box(Pose.of(hole + out, port.frame), size)


def straights_of(corners: Array) -> Array:
    """Return the middle, the direction and half the length of each segment, (n, 7)."""
    steps = np.diff(corners, axis=0)
    lengths = np.linalg.norm(steps, axis=1, keepdims=True) + 1e-12
    return np.hstack([corners[:-1] + steps / 2, steps / lengths, lengths / 2])


def _packed(context: SearchContext, boxes: list[Box]) -> tuple[Array, Array]:
    packed, shapes = np.zeros(len(boxes), BOX), np.zeros(len(boxes), SHAPE)
    if boxes:
        shapes["axes"] = np.array([box.pose.frame.T for box in boxes]) @ context.scene.frame
        shapes["half"] = np.array([box.size for box in boxes]) / 2
        packed["centre"] = context.scene.local([box.pose.point for box in boxes])
        packed["reach"] = (np.abs(shapes["axes"]) * shapes["half"][:, :, None]).sum(axis=1)
        packed["half"], packed["shape"] = shapes["half"][:, 2], np.arange(len(boxes))
    return packed, shapes


@kernel
def _price_places(
    drawn: Candidates, boxes: Array, shapes: Array, prices: Array, costs: Array
) -> None:
    for index in range(len(costs)):
        own = drawn.boxes[drawn.spans[index, 0] : drawn.spans[index, 1]]
        for k in range(len(boxes)):
            if are_too_close(boxes[k : k + 1], shapes, own, drawn.shapes, 0.0):
                costs[index] += prices[k]


@kernel
def _price_lanes(drawn: Candidates, straights: Array, prices: LanePrices, costs: Array) -> None:
    for index in range(len(costs)):
        first, end = drawn.spans[index, 0], drawn.spans[index, 1]
        length = shared = alone = 0.0
        for k in range((end - first + 1) // 2):
            box, own = drawn.boxes[first + 2 * k], drawn.lengths[index, k]
            direction = row(drawn.shapes[box.shape].axes, 2)
            company = _company(box, drawn.shapes[box.shape], straights, prices.reach)
            is_square = max(abs(direction[0]), abs(direction[1]), abs(direction[2])) > 1 - 1e-6
            length, alone = length + own, alone + own * max(1 - company, 0.0)
            shared += own / (1 + company + _SQUARE_COMPANY * is_square)
        holds = math.ceil(length / prices.max_span) - 1
        costs[index] = prices.per_bracket * holds * shared / length + prices.per_mm_alone * alone


@inner
def _company(box: Record, shape: Record, straights: Array, reach: float) -> float:
    """Return how many straights run beside this one, on average over its length."""
    direction, beside = row(shape.axes, 2), 0.0
    for k in range(len(straights)):
        if abs(dot(direction, (straights[k, 3], straights[k, 4], straights[k, 5]))) > 1 - 1e-6:
            offset = minus(row(straights, k), load(box.centre))
            along, half = dot(offset, direction), straights[k, 6]
            if dot(offset, offset) - along * along <= reach * reach:
                beside += max(min(along + half, box.half) - max(along - half, -box.half), 0.0)
    return float(beside / (2 * box.half + 1e-9))
