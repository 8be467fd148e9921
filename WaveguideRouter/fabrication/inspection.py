"""Everything that `check` tests beyond the routes themselves: hardware and loss budgets."""

from __future__ import annotations

from WaveguideRouter.check.cover import covered_units
from WaveguideRouter.check.hardware import check_hardware
from WaveguideRouter.check.route_rules import is_readable
from WaveguideRouter.check.violation import Rule, Violation
from WaveguideRouter.fabrication.assembly import assembly_plan
from WaveguideRouter.model.hardware import Hardware
from WaveguideRouter.model.problem import Problem
from WaveguideRouter.model.result import Result
from WaveguideRouter.rf.groups import phases_of
from WaveguideRouter.rf.limits import return_loss_limit
from WaveguideRouter.rf.loss import overrun, rules_for
from WaveguideRouter.rf.signal import least_return_loss


def hardware_violations(problem: Problem, result: Result) -> list[Violation]:
    """The rules that the listed hardware breaks, and the loss budgets that are missed."""
    hardware, routes, violations = result.hardware or Hardware(), result.routes, []
    asked = problem.hardware.flanges or problem.hardware.brackets
    if asked or hardware.fittings or hardware.brackets:
        violations = check_hardware(problem, routes, hardware, result.independent)
    for c in problem.connections:
        route = routes.get(c.name)
        if route and (fault := overrun(c, route, problem.loss, hardware.fitting(c.name))):
            violations.append(Violation(c.name, Rule.LOSS, fault))
    return violations


def wall_warnings(problem: Problem) -> list[str]:
    """Why no bracket fits anywhere, if that is for want of a wall."""
    if problem.walls or not problem.hardware.brackets:
        return []
    return ["Brackets are asked for, but there is no wall for them to stand on: add a wall"]


def unsupported_spans(hardware: Hardware) -> list[str]:
    return [
        f"{fitting.name}: no bracket fits from {start:.0f} to {end:.0f} mm, "
        f"a span of {end - start:.0f} mm"
        for fitting in hardware.fittings
        for start, end in fitting.unsupported
    ]


def assembly_summary(problem: Problem, result: Result, most_names: int) -> list[str]:
    """The covered units if there is hardware or they have a cost, and with `access` the order."""
    rules, lines = problem.hardware, []
    if rules.access and rules.flanges and not result.independent:
        plan = assembly_plan(problem, result)
        names = [step.name for step in plan.steps]
        if blocked := sum(bool(step.blocked_by) for step in plan.steps):
            lines.append(f"Waveguides with a screw out of reach: {blocked}.")
        elif names:
            more = len(names) - most_names
            rest = f", and {more} more in the report" * (more > 0)
            lines.append(f"Order of assembly: {', '.join(names[:most_names])}{rest}.")
        if worst := max(plan.removals, key=lambda each: len(each.order), default=None):
            count = len(worst.order)
            lines.append(f"Most waveguides to take off for one unit: {count}, for {worst.unit}.")
    if (
        (rules.flanges or rules.brackets or rules.cover_cost)
        and problem.walls
        and problem.components
    ):
        covered = covered_units(problem, result.routes)
        lines.append(f"Covered units: {sum(map(bool, covered.values()))} of {len(covered)}.")
    return lines


def signal_summary(problem: Problem, result: Result, most_groups: int) -> list[str]:
    """The least return loss among those with a limit, and the phase spread of each group."""
    routes, lines = {n: r for n, r in result.routes.items() if is_readable(r)}, []
    limited = [
        (least_return_loss(c.gauge, routes[c.name], rules_for(c, problem.loss))[0], c.name)
        for c in problem.connections
        if c.name in routes and return_loss_limit(c, problem.loss)
    ]
    if limited:
        lines.append("Least return loss: {:.1f} dB, in {}.".format(*min(limited)))
    groups = [] if result.independent else phases_of(problem, routes)
    for each in sorted(groups, key=lambda each: -each.spread)[:most_groups]:
        lines.append(f"Phase spread of group {each.group.name}: {each.spread:.2f} degrees.")
        lines += [f"Warning: {each.warning}."] if each.warning else []
    return lines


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
