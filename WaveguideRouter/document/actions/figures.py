"""What a waveguide shows of its fitting: hardware solids, loss, mass and warnings."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

import FreeCAD as App

from WaveguideRouter.document.actions.signal_figures import group_phases, show_signal, signal_facts
from WaveguideRouter.document.feature import assign
from WaveguideRouter.document.gathering.contents import DocumentContents
from WaveguideRouter.document.gathering.stored_hardware import held_with, stored_on
from WaveguideRouter.document.gathering.tracking import TrackedContents
from WaveguideRouter.document.geometry.forms import digest
from WaveguideRouter.document.geometry.hardware_solids import bracket_solid, flange_solid
from WaveguideRouter.document.geometry.part_solids import PartSolid
from WaveguideRouter.document.objects import hardware as hardware_objects
from WaveguideRouter.document.objects.hardware import Brackets, Flanges
from WaveguideRouter.document.objects.names import name_of
from WaveguideRouter.document.objects.part_link import update_links
from WaveguideRouter.document.objects.readings import NO_SIGNAL
from WaveguideRouter.document.objects.waveguide import ROUTED, hold_in_place, route_of
from WaveguideRouter.document.texts import length_text, tr
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.gauge import Gauge
from WaveguideRouter.model.hardware import Fitting, LossRules
from WaveguideRouter.model.problem import Connection, Problem
from WaveguideRouter.model.route import Guide, Route

_NO_LOSS = {"Frequency": 0.0, "Loss": 0.0, "ElectricalLength": 0.0}


def show_figures(contents: TrackedContents, routed: Mapping[Any, Connection]) -> None:
    """Of the waveguides that are concerned. One that is not routed has none."""
    guides, rules = contents.concerned, repr((contents.loss, contents.hardware.flanges))
    labels = {name: name_of(guide) for name, guide in held_with(guides).items()}
    gaps = contents.gaps if routed else []
    names = {each.group for each in routed.values()} - {None}
    mates = {g: c for g, c in contents.sound.items() if c.group in names} if names else {}
    phases = group_phases(contents, {g: c for g, c in mates.items() if g.Status == ROUTED})
    solids = {n: each for n, each in contents.part_solids.items() if isinstance(each, PartSolid)}
    for guide in guides:
        if guide.PartLinks or (solids and guide.Parts):
            update_links(guide, route_of(guide), solids)
        if guide not in routed:
            hardware_objects.remove(guide, Flanges)
            hardware_objects.remove(guide, Brackets)
            assign(guide, **_NO_LOSS, Mass=0.0, Warnings="", FiguresStamp="")
            assign(guide, **NO_SIGNAL, SignalStamp="")
            continue
        for obj in guide.Hardware:
            hold_in_place(obj)
        held = (labels.get(h.guide, "") for b in stored_on(guide)[1] for h in b.holds)
        facts = rules, name_of(guide), guide.SolidsDigest, guide.Fitting, *held
        facts += (repr((routed[guide].loss_budget, routed[guide].gauge.band)), *gaps)
        facts += tuple(hardware_lacks(contents, routed[guide].gauges))
        # It has a stamp of its own, since the other also tells whether a parts list is out of date.
        phase = phases.get(routed[guide].group or "")
        signal = digest(signal_facts(routed[guide], contents.loss, phase))
        if (guide.FiguresStamp, guide.SignalStamp) != (digest(*facts, len(guide.Hardware)), signal):
            _show(guide, routed[guide], contents, labels, gaps, phase.warning if phase else "")
            show_signal(guide, routed[guide], contents.loss, phase)
            assign(guide, FiguresStamp=digest(*facts, len(guide.Hardware)), SignalStamp=signal)


def _show(
    guide: Any,
    connection: Connection,
    contents: DocumentContents,
    labels: Mapping[str, str],
    gaps: list[str],
    of_its_group: str,
) -> None:
    from WaveguideRouter.fabrication import parts
    from WaveguideRouter.rf import loss

    gauge, route, rules = (
        connection.gauge,
        route_of(guide),
        loss.rules_for(connection, contents.loss),
    )
    assert route is not None
    fitting, brackets = stored_on(guide)
    whole = Guide(name_of(guide), gauge, route)
    cut = parts.parts_of(whole, fitting)
    mass = sum(parts.part_mass(part, rules.material) for part in cut)
    if fitting and fitting.flange:
        hardware_objects.show(
            guide,
            Flanges,
            digest(guide.SolidsDigest, repr(fitting.flange), fitting.joints),
            lambda: [flange_solid(f, g.outer) for part in cut for f, g in part.flanges_with_gauges],
            Flange=fitting.flange.name,
            Places=list(fitting.joints),
            Count=sum(len(part.flanges) for part in cut),
            Mass=float(
                mass - sum(parts.part_mass(p, rules.material) for p in parts.parts_of(whole))
            ),
        )
    else:
        hardware_objects.remove(guide, Flanges)
    if brackets:
        others = {labels[h.guide] for each in brackets for h in each.holds if h.guide in labels}
        hardware_objects.show(
            guide,
            Brackets,
            digest(repr([each.boxes for each in brackets])),
            lambda: [bracket_solid(each) for each in brackets],
            Places=[each.holds[0].at for each in brackets],
            SharedWith=", ".join(sorted(others - {name_of(guide)})),
            Count=len(brackets),
            Mass=float(sum(parts.bracket_mass(each, rules.material) for each in brackets)),
        )
    else:
        hardware_objects.remove(guide, Brackets)
    try:
        found = loss.loss_of(gauge, route, rules, fitting)
        figures = found.frequency, found.total, found.electrical_length
        assign(guide, **dict(zip(_NO_LOSS, map(float, figures), strict=True)))
    except InputError:  # the warnings say why
        assign(guide, **_NO_LOSS)
    warnings = [
        *hardware_lacks(contents, connection.gauges),
        *loss_warnings(connection, route, rules, fitting),
        *filter(None, [of_its_group]),
    ]
    if fitting:
        warnings += [*fitting.faults, *(span_warning(*span) for span in fitting.unsupported)]
    for text in dict.fromkeys(warnings):
        if text not in guide.Warnings:
            App.Console.PrintWarning(f"{guide.Label}: {text}\n")
    assign(guide, Mass=float(mass), Warnings="\n".join(dict.fromkeys([*gaps, *warnings])))


def hardware_lacks(contents: DocumentContents, gauges: Iterable[Gauge]) -> list[str]:
    """Why hardware that is asked for cannot be had, whatever the routes."""
    from WaveguideRouter.fabrication.inspection import wall_warnings

    text = "{gauge} has no flange in the catalogue: give it one in Catalogue and Rules"
    bare = dict.fromkeys(gauge.name for gauge in gauges if not gauge.flange)
    lacks = [tr(text, gauge=name) for name in bare if contents.hardware.flanges]
    if contents.hardware.brackets:
        lacks += wall_warnings(Problem(walls=contents.walls, hardware=contents.hardware))
    return lacks


def span_warning(start: float, end: float) -> str:
    return tr("no bracket fits from {a} to {b}", a=length_text(start), b=length_text(end))


def loss_warnings(
    connection: Connection, route: Route, rules: LossRules, fitting: Fitting | None
) -> list[str]:
    from WaveguideRouter.rf.loss import overrun, rules_for

    try:
        texts = [
            *band_warnings([connection.gauge], rules_for(connection, rules)),
            overrun(connection, route, rules, fitting),
        ]
    except InputError as error:
        return [str(error)]
    return [text for text in texts if text]


def band_warnings(gauges: Iterable[Gauge], rules: LossRules) -> list[str]:
    """Raises InputError for a frequency that one of them does not carry."""
    from WaveguideRouter.rf.loss import band_warning

    return [text for gauge in dict.fromkeys(gauges) if (text := band_warning(gauge, rules))]
