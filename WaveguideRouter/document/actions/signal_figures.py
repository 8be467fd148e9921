"""What waveguides show of their signal: the figures of each, those of its group, and the plots."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from WaveguideRouter.document.feature import assign
from WaveguideRouter.document.gathering.contents import DocumentContents, fresh_contents
from WaveguideRouter.document.gathering.stored_hardware import stored_on
from WaveguideRouter.document.objects.readings import NO_SIGNAL
from WaveguideRouter.document.objects.waveguide import ROUTED, route_of
from WaveguideRouter.document.texts import tr
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.hardware import LossRules
from WaveguideRouter.model.problem import Connection

if TYPE_CHECKING:
    from WaveguideRouter.fabrication.curves import Plot
    from WaveguideRouter.rf.groups import GroupPhase


def group_phases(
    contents: DocumentContents, routed: Mapping[Any, Connection]
) -> dict[str, GroupPhase]:
    """Of the groups that these waveguides are in, by name."""
    members = {guide: each for guide, each in routed.items() if each.group}
    if not members:
        return {}
    from WaveguideRouter.rf.groups import group_phase

    routes = {each.name: route for guide, each in members.items() if (route := route_of(guide))}
    found = {}
    for group in contents.groups(members.values()):
        own = [each for each in members.values() if each.group == group.name]
        with suppress(InputError):  # its members say why
            if phase := group_phase(group, own, routes, contents.loss):
                found[group.name] = phase
    return found


def signal_facts(connection: Connection, rules: LossRules, phase: GroupPhase | None) -> str:
    """What its figures depend on, besides its route and its hardware."""
    ports = connection.start.field, connection.end.field
    group = phase and (phase.spread, phase.drift, phase.warning)
    return repr((ports, connection.band or rules.band, group, rules.temperature_difference))


def show_signal(
    guide: Any, connection: Connection, rules: LossRules, phase: GroupPhase | None
) -> None:
    from WaveguideRouter.rf.signal import signal_of

    route = route_of(guide)
    assert route is not None
    try:
        found = signal_of(connection, route, rules, stored_on(guide)[0])
    except InputError:  # the warnings say why
        assign(guide, **NO_SIGNAL)
        return
    spread = tr("no group")
    if phase:
        text = "{spread}°, and a drift of {drift}° for {kelvin} K"
        figures = {"spread": f"{phase.spread:.2f}", "drift": f"{phase.drift:.2f}"}
        spread = tr(text, **figures, kelvin=f"{rules.temperature_difference:g}")
    least, where = f"{found.return_loss:.1f}", f"{found.worst_at:.4g}"
    polarity = tr("turned over") if found.polarity < 0 else tr("upright")
    assign(
        guide,
        ReturnLoss=found.return_loss,
        MostLoss=found.insertion_loss[1],
        S21Phase=found.phase,
        Delay=found.delay[1],
        Polarity=found.polarity,
        PhaseSpread=phase.spread if phase else -1.0,
        OverBand="{:.6g} – {:.6g} GHz".format(*found.band),
        LeastReturnLoss=tr("{least} dB at {where} GHz", least=least, where=where),
        LossOverBand="{:.3f} – {:.3f} dB".format(*found.insertion_loss),
        PhaseAtOutput=f"{found.phase:.1f}°, {polarity}",
        GroupDelay="{:.3f} – {:.3f} ns".format(*found.delay),
        SpreadInGroup=spread,
    )


def plots_of(doc: Any, guides: Sequence[Any]) -> tuple[list[Plot], list[GroupPhase]]:
    """For these waveguides, or for all, with the others of their groups. Groups come first."""
    from WaveguideRouter.fabrication.curves import Trace, group_plot, signal_plots

    contents = fresh_contents(doc)
    routed = {g: each for g, each in contents.connections()[0].items() if g.Status == ROUTED}
    groups = {routed[guide].group for guide in guides if guide in routed} - {None}
    shown = {g: c for g, c in routed.items() if not guides or g in guides or c.group in groups}
    traces = [
        Trace(number, each, route, stored_on(guide)[0])
        for number, (guide, each) in enumerate(shown.items())
        if (route := route_of(guide))
    ]
    if not traces:
        raise InputError(tr("There is no signal to plot: select a waveguide that is routed."))
    numbers = {each.connection.name: each.number for each in traces}
    phases = list(group_phases(contents, shown).values())
    plots = [plot for each in phases if (plot := group_plot(each, numbers))]
    return plots + signal_plots(traces, contents.loss), phases
