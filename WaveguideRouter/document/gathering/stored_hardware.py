"""The hardware that each waveguide stores, and routing that leaves room for it.

A waveguide stores its fitting and the brackets that it is the first to be held by. They name
waveguides by their objects' names, which outlast a change of label.
"""

from __future__ import annotations

import json
import time
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, replace
from functools import lru_cache
from typing import Any

from WaveguideRouter.child.solving import solve, time_left
from WaveguideRouter.document.feature import assign
from WaveguideRouter.document.geometry.forms import digest
from WaveguideRouter.document.objects.names import name_of
from WaveguideRouter.document.objects.waveguide import ROUTED, Waveguide
from WaveguideRouter.document.texts import tr
from WaveguideRouter.model.control import Earlier, Options, Watch
from WaveguideRouter.model.frames import Pose, vector
from WaveguideRouter.model.gauge import Flange
from WaveguideRouter.model.hardware import Box, Bracket, Fitting, Hardware, Hold
from WaveguideRouter.model.problem import Component, Problem
from WaveguideRouter.model.route import Outcome


@dataclass(frozen=True)
class Fitted(Outcome):
    """An outcome, with the flanges that the router made room for."""

    fitting: Fitting | None = None
    final: bool = False  # every neighbour could be moved, so its faults cannot be mended
    brackets: tuple[Bracket, ...] | None = None  # its own, if those of all waveguides were planned


def stored_hardware(doc: Any, among: list[Any] | None = None) -> Hardware:
    """That of the routed waveguides, or of some, named by their labels."""
    guides = [g for g in (Waveguide.all_in(doc) if among is None else among) if g.Status == ROUTED]
    labels = {name: name_of(g) for name, g in held_with(guides).items() if g.Status == ROUTED}
    fittings, brackets = [], []
    for guide in guides:
        fitting, own = stored_on(guide)
        if fitting:
            fittings.append(replace(fitting, name=name_of(guide)))
        # A copy of a waveguide has the text of the original.
        sound = (b for b in own if all(hold.guide in labels for hold in b.holds))
        brackets += [_renamed(b, labels) for b in sound if b.holds[0].guide == guide.Name]
    return Hardware(tuple(fittings), tuple(brackets))


def held_with(guides: Iterable[Any]) -> dict[str, Any]:
    """These waveguides, and those that their brackets hold, by the names of their objects."""
    found = {guide.Name: guide for guide in guides}
    for guide in list(found.values()):
        for name in {hold.guide for each in stored_on(guide)[1] for hold in each.holds}:
            if name not in found and Waveguide.describes(other := guide.Document.getObject(name)):
                found[name] = other
    return found


def stored_on(guide: Any) -> tuple[Fitting | None, tuple[Bracket, ...]]:
    return _read(guide.Fitting) if guide.Fitting else (None, ())


def store_hardware(guides: Iterable[Any], hardware: Hardware) -> None:
    """In place of what these waveguides have."""
    guides = list(guides)
    names = {name_of(guide): guide.Name for guide in guides}
    for guide in guides:
        own = (
            _renamed(bracket, names)
            for bracket in hardware.brackets_of(name_of(guide))
            if bracket.holds[0].guide == name_of(guide)
            if all(hold.guide in names for hold in bracket.holds)
        )
        _store(guide, hardware.fitting(name_of(guide)), own)


def take_fitting(guide: Any, outcome: Outcome, object_names: Mapping[str, str]) -> None:
    """After its route was placed. The recompute checks this hardware, and adds what is missing."""
    if isinstance(outcome, Fitted) and outcome.fitting:
        fitting, (old, brackets) = outcome.fitting, stored_on(guide)
        if outcome.brackets is None:
            fitting = replace(fitting, unsupported=old.unsupported if old else ())
        else:
            brackets = tuple(_renamed(each, object_names) for each in outcome.brackets)
        _store(guide, fitting, brackets)
        if outcome.final:
            assign(guide, RoomStamp=room_stamp(guide))


def room_stamp(guide: Any) -> str:
    """Empty if it needs no room. While it is the same, another search would fail as before."""
    fitting, _ = stored_on(guide)
    return digest(guide.Stamp, *fitting.faults) if fitting and fitting.faults else ""


def route_fitted(
    problem: Problem, options: Options, watch: Watch | None, earlier: Earlier
) -> list[Outcome]:
    """Route with room for flanges, and clear of the hardware of the waveguides that stay.

    Where only that hardware bars the way, it is left to give way to the route.
    """
    names, rules = {each.name for each in problem.connections}, problem.hardware
    final = names.issuperset(guide.name for guide in problem.guides)
    # A waveguide that only follows a move may share brackets with some that stay, which the router
    # cannot see. The recompute places its brackets.
    follows = rules.flanges and not final and names.issubset(earlier.routes)
    bare = replace(problem, hardware=replace(rules, brackets=rules.brackets and not follows))
    in_place, watch = hardware_obstacles(problem, earlier.hardware), watch or Watch()
    among = replace(bare, components=(*bare.components, *in_place))
    began = time.monotonic()
    result = solve(among, options, watch, earlier)
    if in_place and len(result.routes) < len(result.outcomes) and not watch.stop.is_set():
        earlier = replace(earlier, routes={**earlier.routes, **result.routes})
        result = solve(bare, time_left(options, began), watch, earlier)
    outcomes, fitted = result.outcomes, result.hardware
    if not (fitted and fitted.fittings):
        return outcomes

    def own(name: str) -> tuple[Bracket, ...] | None:
        brackets = (each for each in fitted.brackets_of(name) if each.holds[0].guide == name)
        return tuple(brackets) if final and fitted.bracketed else None

    return [
        Fitted(**vars(o), fitting=fitted.fitting(o.name), final=final, brackets=own(o.name))
        for o in outcomes
    ]


def hardware_obstacles(problem: Problem, hardware: Hardware) -> tuple[Component, ...]:
    from WaveguideRouter.fabrication.parts import parts_of

    moving, found = {each.name for each in problem.connections}, []
    for guide in problem.guides:
        if guide.name not in moving and (fitting := hardware.fitting(guide.name)):
            name = tr("a flange of {name}", name=guide.name)
            flanges = (flange for part in parts_of(guide, fitting) for flange in part.flanges)
            found += [Component(name, flange.box.corners) for flange in flanges]
            name = tr("a bracket of {name}", name=guide.name)
            for bracket in hardware.brackets_of(guide.name):
                held = [hold.guide for hold in bracket.holds]
                if held[0] == guide.name and moving.isdisjoint(held):
                    found += [Component(name, box.corners) for box in bracket.boxes]
    return tuple(found)


def _renamed(bracket: Bracket, names: Mapping[str, str]) -> Bracket:
    return replace(bracket, holds=tuple(Hold(names[h.guide], h.at) for h in bracket.holds))


def _store(guide: Any, fitting: Fitting | None, brackets: Iterable[Bracket]) -> None:
    text = ""
    if fitting:
        data = asdict(replace(fitting, name=guide.Name)), [asdict(each) for each in brackets]
        text = json.dumps(data, default=float)
    assign(guide, Fitting=text)


@lru_cache(maxsize=4096)
def _read(text: str) -> tuple[Fitting, tuple[Bracket, ...]]:
    def box(data: Any) -> Box:
        pose = Pose(**{name: vector(values) for name, values in data["pose"].items()})
        return Box(pose, vector(data["size"]))

    def bracket(data: Any) -> Bracket:
        holds = tuple(Hold(**hold) for hold in data["holds"])
        return Bracket(data["wall"], holds, tuple(map(box, data["boxes"])))

    fitting, brackets = json.loads(text)
    flange = fitting["flange"] and Flange(**_frozen(fitting["flange"]))
    return Fitting(**_frozen(fitting) | {"flange": flange}), tuple(map(bracket, brackets))


def _frozen(data: Any) -> Any:
    if isinstance(data, dict):
        return {key: _frozen(value) for key, value in data.items()}
    return tuple(map(_frozen, data)) if isinstance(data, list) else data
