"""Everything that `check` tests beyond the routes themselves: hardware and loss budgets."""

from __future__ import annotations

from collections.abc import Mapping

from WaveguideRouter.check.hardware import check_hardware
from WaveguideRouter.check.violation import Rule, Violation
from WaveguideRouter.fabrication.budgets import overrun
from WaveguideRouter.fabrication.fitting import fit_hardware
from WaveguideRouter.model.hardware import Hardware
from WaveguideRouter.model.problem import Problem
from WaveguideRouter.model.route import Route


def inspect(
    problem: Problem,
    routes: Mapping[str, Route],
    hardware: Hardware | None,
    independent: bool = False,
) -> tuple[Hardware, list[Violation]]:
    """If no hardware is given, what the problem asks for is fitted first and judged then."""
    asked = problem.hardware.flanges or problem.hardware.brackets
    if hardware is None:
        hardware = fit_hardware(problem, routes, None, independent) if asked else Hardware()
    violations = []
    if asked or hardware.fittings or hardware.brackets:
        violations = check_hardware(problem, routes, hardware, independent)
    for c in problem.connections:
        route = routes.get(c.name)
        if route and (fault := overrun(c, route, problem.loss, hardware.fitting(c.name))):
            violations.append(Violation(c.name, Rule.LOSS, fault))
    return hardware, violations


def unsupported_spans(hardware: Hardware) -> list[str]:
    return [
        f"{fitting.name}: no bracket fits from {start:.0f} to {end:.0f} mm, "
        f"a span of {end - start:.0f} mm"
        for fitting in hardware.fittings
        for start, end in fitting.unsupported
    ]


def summary_of(hardware: Hardware, most_spans: int | None = None) -> list[str]:
    """The unsupported spans, and then the counts; nothing if there is no hardware."""
    if not hardware.bracketed and not any(fitting.flange for fitting in hardware.fittings):
        return []
    spans = unsupported_spans(hardware)
    pairs = sum(len(fitting.joints) for fitting in hardware.fittings)
    shared = sum(len({hold.guide for hold in b.holds}) > 1 for b in hardware.brackets)
    counts = f"Flange pairs: {pairs}."
    if hardware.bracketed:
        counts += f" Brackets: {len(hardware.brackets)} ({shared} shared)."
        counts += f" Unsupported spans: {len(spans)}."
    return [*spans[:most_spans], counts]
