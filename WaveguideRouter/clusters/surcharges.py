"""What a candidate costs beyond its length and bends: units that it covers, and its brackets.

A bracket can hold all the waveguides that run parallel within its arm. So a route pays its share of
each bracket that it needs, at the places where that is least, and waveguides are drawn into lanes.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from WaveguideRouter.clusters.boxes import BOX, SHAPE, are_too_close
from WaveguideRouter.clusters.candidates import Candidates
from WaveguideRouter.compiled import inner, kernel
from WaveguideRouter.model.frames import Array, Pose, Vector, unit, vector
from WaveguideRouter.model.hardware import Box, PlacedFlange
from WaveguideRouter.model.route import Guide
from WaveguideRouter.search.context import SearchContext
from WaveguideRouter.space.footprints import footprints_near
from WaveguideRouter.space.records import load
from WaveguideRouter.space.vectors import along, dot, minus, row

# Chosen on repeaters. A member that joins a lane also lowers the shares of the others, so its own
# share weighs so many times. Only straights within this share of the arm count as one lane. And a
# straight that is square to the scene counts as having so many more neighbours: lanes form there.
_WEIGHT, _REACH, _SQUARE_COMPANY = 5.5, 0.7, 2.0
_PLACES_PER_SPAN, _MOST_PLACES = 8, 400  # along a route, at which a bracket is tried
_TOO_SHORT = 50.0  # mm from corner to corner, which leaves a bracket no room between the bends
_BLOCKED_SCREW = 1e4  # times the cost of a millimetre, which is more than any detour


class LanePrices(NamedTuple):
    per_bracket: float
    per_mm_alone: float
    max_span: float
    reach: float
    up: Vector  # from the wall. A post is as tall as it has to be, so only the way aside counts.


class Surcharges:
    def __init__(self, context: SearchContext, joins_lanes: bool) -> None:
        self._context, scene, connection = context, context.scene, context.connection
        rules, self.to_avoid = scene.problem.hardware, list[Guide]()
        prices = _WEIGHT * rules.bracket_cost * rules.brackets, float(rules.bundling)
        reach = rules.bracket_arm * (_REACH if prices[0] else 1.0)
        self.lanes = LanePrices(*prices, float(rules.max_span), float(reach), _up(context))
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
            _price_lanes(drawn, straights, self.lanes, np.empty((2, _MOST_PLACES)), costs)
        return costs

    @property
    def ports(self) -> Array:
        return self._context.stops[[0, -1]]

    def gains_in_corridors(self, axis: int, across: int, lines: Array) -> Array:
        """Return what it saves in each corridor. They run along an axis, at places `across` it."""
        (low, high), lanes = np.sort(self.ports, axis=0), self.lanes
        length, width = high[axis] - low[axis], self._context.connection.gauge.outer[0]
        saved = length * (lanes.per_bracket / _WEIGHT / lanes.max_span + lanes.per_mm_alone)
        aside = np.maximum(np.maximum(low[across] - lines, lines - high[across]), 0.0)
        centres, reaches = self._boxes["centre"], self._boxes["reach"]
        is_passed = abs(centres[:, axis] - low[axis] - length / 2) < reaches[:, axis] + length / 2
        is_under = abs(centres[:, across] - lines[:, None]) < reaches[:, across] + width
        prices = np.minimum(self._prices, self._context.scene.problem.hardware.cover_cost)
        extra = 2 * aside * self._context.query.cost_per_mm + (is_under & is_passed) @ prices
        return np.maximum(saved - extra, 0.0) * (length > lanes.max_span / 2)

    def _drivers(self) -> Iterable[Box]:
        connection, rules = self._context.connection, self._context.scene.problem.hardware
        flange = connection.gauge.flange
        size = rules.tool_diameter, rules.tool_diameter, rules.tool_length
        for port in (connection.start, connection.end) if flange else ():
            assert flange is not None
            out = port.frame[:, 2] * (flange.thickness + rules.tool_length / 2)
            for hole in PlacedFlange(flange, port).holes:
                yield Box(Pose.of(hole + out, port.frame), size)


def _up(context: SearchContext) -> Vector:
    """Return the normal of the wall in whose layer the start lies lowest, in the scene's frame."""
    point, found = np.array(context.connection.start.point), (math.inf, (0.0, 0.0, 0.0))
    for wall in context.scene.problem.walls:
        normal = unit(wall.normal)
        if (height := round((point - wall.outline[0]) @ normal, 3)) >= 0 and height < found[0]:
            found = height, vector(normal @ context.scene.frame)
    return found[1]


def straights_of(corners: Array) -> Array:
    """Return the middle, the direction and half the length of each long segment, (n, 7)."""
    steps = np.diff(corners, axis=0)
    lengths = np.linalg.norm(steps, axis=1, keepdims=True) + 1e-12
    straights = np.hstack([corners[:-1] + steps / 2, steps / lengths, lengths / 2])
    return np.asarray(straights[lengths[:, 0] > _TOO_SHORT])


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
def _price_lanes(
    drawn: Candidates, straights: Array, prices: LanePrices, work: Array, costs: Array
) -> None:
    company, shares = work[0], work[1]
    for index in range(len(costs)):
        first, lengths = drawn.spans[index, 0], drawn.lengths[index]
        segments, length = (drawn.spans[index, 1] - first + 1) // 2, 0.0
        for k in range(segments):
            length += lengths[k]
        step = max(prices.max_span / _PLACES_PER_SPAN, length / (_MOST_PLACES - 1))
        start = alone = 0.0
        for k in range(segments):
            box, end = drawn.boxes[first + 2 * k], start + lengths[k]
            shape, low, high = drawn.shapes[box.shape], int(start / step) + 1, int(end / step) + 1
            direction, ahead = row(shape.axes, 2), low * step - start - shape.inset[0] - box.half
            is_square = max(abs(direction[0]), abs(direction[1]), abs(direction[2])) > 1 - 1e-6
            if low < high:
                point = along(load(box.centre), direction, ahead)
                _count_company(point, direction, step, straights, prices, company[low:high])
            for place in range(low, high):
                alone += step * (company[place] == 0)
                shares[place] = 1 / (1 + company[place] + _SQUARE_COMPANY * is_square)
            start = end
        held = _least_sum(shares, length / step, max(prices.max_span / step, 1.0))
        costs[index] = prices.per_bracket * held + prices.per_mm_alone * alone


@inner
def _count_company(
    point: Vector, direction: Vector, step: float, straights: Array, prices: LanePrices,
    company: Array,
) -> None:  # fmt: skip
    """Count the straights that run beside the point, and beside each step on from it."""
    for place in range(len(company)):
        company[place] = 0.0
    is_level = abs(dot(direction, prices.up)) < 0.1
    for k in range(len(straights)):
        if abs(dot(direction, (straights[k, 3], straights[k, 4], straights[k, 5]))) > 1 - 1e-6:
            offset, half = minus(row(straights, k), point), straights[k, 6]
            ahead, above = dot(offset, direction), dot(offset, prices.up) * is_level
            if dot(offset, offset) - ahead * ahead - above * above <= prices.reach**2:
                low, high = math.ceil((ahead - half) / step), math.floor((ahead + half) / step)
                for place in range(max(low, 0), min(high + 1, len(company))):
                    company[place] += 1


@inner
def _least_sum(shares: Array, end: float, span: float) -> float:
    """Return the least sum of the shares at places that leave no span too long."""
    shares[0], least = 0.0, math.inf
    for place in range(int(end) + 1):
        before = math.inf if place else 0.0
        for other in range(max(place - int(span + 1e-6), 0), place):
            before = min(before, shares[other])
        shares[place] += before
        if end - place <= span:
            least = min(least, shares[place])
    return float(least)
