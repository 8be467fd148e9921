"""Fitting flanges and brackets to all the waveguides of a state, and listing what they got."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

from WaveguideRouter.check.access import access_faults, assembly_order
from WaveguideRouter.harness.brackets import BracketBuilder
from WaveguideRouter.harness.comb_planning import plan_combs
from WaveguideRouter.harness.flanges import FlangePlacer
from WaveguideRouter.harness.state import HarnessState
from WaveguideRouter.model.hardware import Fitting, Hardware
from WaveguideRouter.rf.loss import overrun

_CUT_SHORT = "the search was stopped before its flanges and brackets were placed"


def place_flanges(
    state: HarnessState, names: Sequence[str], earlier: Hardware, stopped: Callable[[], bool]
) -> None:
    """All fixed ones come first, then the earlier pairs that still fit, and then new ones."""
    state.has_flanges = True
    for name in names:
        FlangePlacer(state, name).place_fixed()
    for name in names:
        if fitting := earlier.fitting(name):
            FlangePlacer(state, name).keep(fitting.joints)
    for name in names:
        if not stopped():
            FlangePlacer(state, name).split()


def finish(
    state: HarnessState, names: Sequence[str], earlier: Hardware, stopped: Callable[[], bool]
) -> Hardware:
    """Add the brackets, and take stock. After a stop nothing is added, and the faults say so."""
    fitted = _with_brackets(state, names, earlier, stopped)
    if not state.problem.hardware.access or stopped():
        return fitted
    screws = {name: FlangePlacer(state, name).screws() for name in names}
    order, stuck = assembly_order(screws)
    faults = access_faults(state, screws, ()) if stuck else []
    fittings = (
        replace(each, faults=(*each.faults, *(v.message for v in faults if v.name == each.name)))
        for each in fitted.fittings
    )
    return replace(fitted, fittings=tuple(fittings), order=() if stuck else order)


def _with_brackets(
    state: HarnessState, names: Sequence[str], earlier: Hardware, stopped: Callable[[], bool]
) -> Hardware:
    problem, fittings = state.problem, {}
    for name in names:
        own = FlangePlacer(state, name)
        faults = [_CUT_SHORT] if own.flange and stopped() else own.faults()
        fitting = Fitting(name, own.flange, own.joints)
        faults.append(overrun(state.asked[name], own.places.route, problem.loss, fitting))
        fittings[name] = replace(fitting, faults=tuple(filter(None, faults)))
    if not problem.hardware.brackets:
        return Hardware(tuple(fittings.values()))

    builder = BracketBuilder(state, fittings, stopped)
    for bracket in earlier.brackets:
        if all(hold.guide in fittings for hold in bracket.holds):
            builder.keep(bracket)
    rules = problem.hardware
    if rules.has_lanes or rules.design_cost:
        for bracket in plan_combs(builder, stopped):
            builder.add(bracket)
    for name in sorted(fittings):
        if not stopped():
            builder.hold_joints(name)
            builder.hold_parts(name)
    for name, fitting in sorted(fittings.items()):
        if not stopped():
            builder.hold_spans(name)
        if stopped() and _CUT_SHORT not in fitting.faults:
            fittings[name] = replace(fitting, faults=(*fitting.faults, _CUT_SHORT))
    held = (replace(f, unsupported=tuple(builder.unsupported(f.name))) for f in fittings.values())
    return Hardware(tuple(held), tuple(state.brackets()), bracketed=True)
