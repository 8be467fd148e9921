"""Pinning the length of a straight, by a macro call or by editing its piece."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

import FreeCAD as App

from WaveguideRouter import pipeline
from WaveguideRouter.document.actions import refusals
from WaveguideRouter.document.actions.steering import Steering, route_with_pins
from WaveguideRouter.document.arguments import whole_number
from WaveguideRouter.document.feature import assign, require
from WaveguideRouter.document.gathering.contents import DocumentContents
from WaveguideRouter.document.objects.piece import piece_number, update_pieces
from WaveguideRouter.document.objects.waveguide import (
    Waveguide,
    is_locked,
    pins_of,
    route_of,
    set_pins,
    set_route,
)
from WaveguideRouter.document.texts import length_text, millimetres, tr
from WaveguideRouter.document.transactions import transaction
from WaveguideRouter.model.errors import InputError, RoutingError
from WaveguideRouter.model.problem import Connection, Problem
from WaveguideRouter.model.route import Outcome, Route, Status

Range = tuple[float, float]


def pin(guide: Any, straight: int, length: Any = None) -> None:
    """Keep a straight, counted from 1, at this length or at its present one. The others refit."""
    steering, index = steering_for(guide), _index(guide, straight)
    assert steering.route is not None
    wanted = steering.route.straights[index] if length is None else millimetres(length)
    if not math.isfinite(wanted):
        raise InputError(tr("{given} is not a length.", given=length))
    route = pinned_route(steering.problem, steering.route, steering.pins, index, wanted)
    place_pinned(steering, route, index, wanted)


def unpin(guide: Any, straight: int | None = None) -> None:
    """Free one straight, or all. A route that is valid stays as it is."""
    require(Waveguide, guide)
    freed = set(pins_of(guide)) if straight is None else {_index(guide, straight)}
    with transaction(guide.Document, tr("Unpin straights")):
        set_pins(guide, {k: length for k, length in pins_of(guide).items() if k not in freed})


def pin_range(guide: Any, straight: int) -> Range | None:
    """The shortest and the longest that a straight can be pinned to, around its present length."""
    steering, index = steering_for(guide), _index(guide, straight)
    assert steering.route is not None
    return steering.what_if.pin_range(steering.route, steering.pins, index)


def steering_for(guide: Any) -> Steering:
    steering = Steering(guide)
    if steering.route is None:
        raise InputError(tr("{name} has no route yet: route it first.", name=guide.Label))
    return steering


def pinned_route(
    problem: Problem, route: Route, pins: dict[int, float], index: int, length: float
) -> Route:
    """Raises RoutingError with the range that is possible. Touches no document."""
    (connection,) = problem.connections
    # Where it can, a member of a length group keeps its length, and so spares the others.
    matched = (
        [replace(connection, length=route.true_length)]
        if connection.group and not connection.length
        else []
    )
    for each in (*matched, connection):
        alone = replace(problem, connections=(each,))
        if found := route_with_pins(alone, route, {**pins, index: length}):
            return found
    text = "Straight {name} cannot be {length} long."
    refusal = tr(text, name=piece_number(connection.name, 2 * index), length=length_text(length))
    possible = pipeline.what_if(problem).pin_range(route, pins, index)
    raise RoutingError(f"{refusal} {range_text(possible)}")


def range_text(limits: Range | None) -> str:
    if limits is None:
        return tr("No length fits these bends.")
    low, high = limits
    if high == math.inf:
        return tr("It can be {low} or longer.", low=length_text(low))
    if high - low < 0.015:
        return tr("The ports, bends and other pins fix it at {length}.", length=length_text(low))
    return tr("It can be from {low} to {high}.", low=length_text(low), high=length_text(high))


def place_pinned(steering: Steering, route: Route, index: int, length: float) -> None:
    guide, step = steering.guide(), tr("Pin straight")
    with transaction(steering.doc, step):
        set_pins(guide, {**steering.pins, index: length})
        steering.place(Outcome(steering.connection.name, Status.FEASIBLE, route), step)


def follow_piece_edits(contents: DocumentContents, connections: dict[Any, Connection]) -> None:
    """A straight whose `Length` or `Pinned` was edited becomes a pin, or is put back."""
    for guide, connection in connections.items():
        route, pins = route_of(guide), pins_of(guide)
        if route is None or len(guide.Pieces) != 2 * len(route.straights) - 1:
            continue
        edits: dict[int, float | None] = {}
        for k, piece in enumerate(guide.Pieces[::2]):
            if piece.Waveguide != guide:
                continue
            if abs(piece.Length.Value - route.straights[k]) > 1e-6:
                edits[k] = piece.Length.Value
            elif piece.Pinned != (k in pins):
                edits[k] = route.straights[k] if piece.Pinned else None
        if edits:
            _take(contents, guide, connection, edits)


def _take(
    contents: DocumentContents, guide: Any, connection: Connection, edits: dict[int, float | None]
) -> None:
    route, wanted = route_of(guide), pins_of(guide) | edits
    pins = {k: length for k, length in wanted.items() if length is not None}
    assert route is not None
    changed = [k for k in edits if k in pins and pins[k] != route.straights[k]]
    try:
        if changed and is_locked(guide):
            raise refusals.locked(guide)
        if changed:
            problem = contents.problem([connection], contents.guides([guide]))
            route = pinned_route(problem, route, pins, changed[-1], pins[changed[-1]])
    except (InputError, RoutingError) as error:
        update_pieces(guide, route)
        assign(guide.Pieces[2 * changed[-1]], Message=str(error))
        App.Console.PrintWarning(f"{error}\n")
        return
    set_pins(guide, pins)
    if changed:
        set_route(guide, route, connection.gauge, contents.rules)
        guide.Stamp = ""


def _index(guide: Any, straight: Any) -> int:
    return whole_number(straight, "straight", 1, guide.Bends + 1) - 1
