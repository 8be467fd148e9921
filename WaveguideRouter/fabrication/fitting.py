"""Fitting hardware to routes that stay as they are."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace

from WaveguideRouter.check.hardware import sites_of
from WaveguideRouter.check.site import Site
from WaveguideRouter.fabrication.bracketing import Brackets
from WaveguideRouter.fabrication.budgets import overrun
from WaveguideRouter.fabrication.flanging import Flanges
from WaveguideRouter.model.control import never
from WaveguideRouter.model.hardware import Fitting, Hardware
from WaveguideRouter.model.problem import Problem
from WaveguideRouter.model.route import Route

_CUT_SHORT = "the search was stopped before its flanges and brackets were placed"


def fit_hardware(
    problem: Problem,
    routes: Mapping[str, Route],
    keep: Hardware | None = None,
    independent: bool = False,
) -> Hardware:
    """What `problem.hardware` asks for; each fitting names what could not be placed.

    Whatever in `keep` still fits stays where it is.
    """
    fitted = []
    for site in sites_of(problem, routes, independent):
        flanges = port_flanges(site)
        split(flanges, keep)
        fitted.append(finish(site, flanges, keep))
    return united(problem, fitted)


def wall_warnings(problem: Problem) -> list[str]:
    """Why no bracket fits anywhere, if that is for want of a wall."""
    if problem.walls or not problem.hardware.brackets:
        return []
    return ["Brackets are asked for, but there is no wall for them to stand on: add a wall"]


def port_flanges(site: Site) -> dict[str, Flanges]:
    """These have no choice of place, so they come before all else."""
    return {
        name: Flanges(site, name, flange)
        for name in sorted(site.connections)
        if site.problem.hardware.flanges and (flange := site.connections[name].gauge.flange)
    }


def split(
    flanges: Mapping[str, Flanges], keep: Hardware | None, stopped: Callable[[], bool] = never
) -> None:
    for name, own in flanges.items():
        if keep and (earlier := keep.fitting(name)) and own.long_parts:
            own.keep(earlier.joints)
    for own in flanges.values():
        if not stopped():
            own.split()


def finish(
    site: Site,
    flanges: Mapping[str, Flanges],
    keep: Hardware | None,
    stopped: Callable[[], bool] = never,
) -> Hardware:
    """Add the brackets, and take stock. After a stop nothing is added, and the faults say so."""
    problem, fittings = site.problem, {}
    for name, connection in site.connections.items():
        fitting = Fitting(name)
        if own := flanges.get(name):
            faults = (_CUT_SHORT,) if stopped() else tuple(own.faults())
            fitting = Fitting(name, own.flange, own.joints, faults=faults)
        if fault := overrun(connection, site.guides[name].route, problem.loss, fitting):
            fitting = replace(fitting, faults=(*fitting.faults, fault))
        fittings[name] = fitting
    if not problem.hardware.brackets:
        return Hardware(tuple(fittings.values()))

    brackets, names = Brackets(site, stopped), sorted(fittings)
    for bracket in keep.brackets if keep else ():
        if all(hold.guide in fittings for hold in bracket.holds):
            brackets.keep(bracket)
    for name in names:
        if (flange := fittings[name].flange) and not stopped():
            brackets.hold_joints(name, flange, fittings[name].joints)
    for name in names:
        own_fitting = fittings[name]
        if not stopped():
            brackets.hold_spans(name, own_fitting.flange, own_fitting.joints)
        if stopped() and _CUT_SHORT not in own_fitting.faults:
            fittings[name] = replace(own_fitting, faults=(*own_fitting.faults, _CUT_SHORT))
    held = (replace(f, unsupported=tuple(brackets.unsupported(f.name))) for f in fittings.values())
    return Hardware(tuple(held), tuple(brackets.brackets), bracketed=True)


def united(problem: Problem, fitted: list[Hardware]) -> Hardware:
    return Hardware(
        tuple(fitting for hardware in fitted for fitting in hardware.fittings),
        tuple(bracket for hardware in fitted for bracket in hardware.brackets),
        problem.hardware.brackets,
    )
