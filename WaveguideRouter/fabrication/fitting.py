"""Fitting hardware to routes that stay as they are."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from WaveguideRouter.check.hardware import sites_of
from WaveguideRouter.check.site import Site
from WaveguideRouter.fabrication.bracketing import Brackets
from WaveguideRouter.fabrication.budgets import overrun
from WaveguideRouter.fabrication.flanging import Flanges
from WaveguideRouter.model.hardware import Fitting, Hardware
from WaveguideRouter.model.problem import Problem
from WaveguideRouter.model.route import Route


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


def port_flanges(site: Site) -> dict[str, Flanges]:
    """These have no choice of place, so they come before all else."""
    return {
        name: Flanges(site, name, flange)
        for name in sorted(site.connections)
        if site.problem.hardware.flanges and (flange := site.connections[name].gauge.flange)
    }


def split(flanges: Mapping[str, Flanges], keep: Hardware | None) -> None:
    for name, own in flanges.items():
        if keep and (earlier := keep.fitting(name)) and own.long_parts:
            own.keep(earlier.joints)
    for own in flanges.values():
        own.split()


def finish(site: Site, flanges: Mapping[str, Flanges], keep: Hardware | None) -> Hardware:
    """Add the brackets, and take stock."""
    problem, fittings = site.problem, {}
    for name, connection in site.connections.items():
        fitting = Fitting(name)
        if own := flanges.get(name):
            fitting = Fitting(name, own.flange, own.joints, faults=tuple(own.faults()))
        if fault := overrun(connection, site.guides[name].route, problem.loss, fitting):
            fitting = replace(fitting, faults=(*fitting.faults, fault))
        fittings[name] = fitting
    if not problem.hardware.brackets:
        return Hardware(tuple(fittings.values()))

    brackets, names = Brackets(site), sorted(fittings)
    for bracket in keep.brackets if keep else ():
        if all(hold.guide in fittings for hold in bracket.holds):
            brackets.keep(bracket)
    for name in names:
        if flange := fittings[name].flange:
            brackets.hold_joints(name, flange, fittings[name].joints)
    for name in names:
        brackets.hold_spans(name, fittings[name].flange, fittings[name].joints)
    held = (replace(f, unsupported=tuple(brackets.unsupported(f.name))) for f in fittings.values())
    return Hardware(tuple(held), tuple(brackets.brackets), bracketed=True)


def united(problem: Problem, fitted: list[Hardware]) -> Hardware:
    return Hardware(
        tuple(fitting for hardware in fitted for fitting in hardware.fittings),
        tuple(bracket for hardware in fitted for bracket in hardware.brackets),
        problem.hardware.brackets,
    )
