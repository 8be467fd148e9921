"""The facts that a report states, gathered once for all its files."""

from __future__ import annotations

from dataclasses import dataclass, replace

from WaveguideRouter.check import route_rules
from WaveguideRouter.check.checker import check_routes
from WaveguideRouter.check.violation import Violation
from WaveguideRouter.fabrication import parts
from WaveguideRouter.fabrication.assembly import AssemblyPlan, assembly_plan
from WaveguideRouter.fabrication.drilling import drilling_tables
from WaveguideRouter.fabrication.inspection import (
    hardware_violations,
    unsupported_spans,
    wall_warnings,
)
from WaveguideRouter.model.hardware import Bracket, Fitting, Hardware, Part
from WaveguideRouter.model.pieces import Inline, Piece, Taper
from WaveguideRouter.model.problem import Component, Connection, Problem
from WaveguideRouter.model.result import Result
from WaveguideRouter.model.route import Guide, Outcome, Route
from WaveguideRouter.rf import loss
from WaveguideRouter.rf.groups import GroupPhase, phases_of
from WaveguideRouter.rf.limits import refuse_bad_bands, return_loss_limit
from WaveguideRouter.rf.signal import Signal, signal_of

Row = list[str | float | None]
Table = tuple[tuple[str, ...], list[Row]]
DRILLING = ("item", "x_mm", "y_mm", "angle_deg", "holds")
GROUPS = (
    *("group", "matched_in", "members", "band_low_ghz", "band_high_ghz", "length_spread_mm"),
    *("phase_spread_deg", "phase_tolerance_deg", "turned_over", "temperature_difference_k"),
    *("drift_one_warmer_deg", "drift_all_warmer_deg"),
)


@dataclass(frozen=True)
class Entry:
    """One routed waveguide. An invalid one has no parts, so that it cannot be ordered."""

    connection: Connection
    route: Route
    fitting: Fitting
    loss: loss.Loss
    mass: float  # g, with its flanges and without brackets
    parts: tuple[Part, ...]
    signal: Signal

    @property
    def name(self) -> str:
        return self.connection.name

    @property
    def valid(self) -> bool:
        return bool(self.parts)

    @property
    def part_count(self) -> int:
        return len(self.parts) or len(self.fitting.joints) + 1


@dataclass(frozen=True)
class Report:
    problem: Problem
    entries: tuple[Entry, ...]
    hardware: Hardware
    violations: tuple[Violation, ...]
    unrouted: tuple[Outcome, ...]
    warnings: tuple[str, ...]
    scenery: tuple[Component, ...] = ()  # equipment that is shown, but is no obstacle
    assembly: AssemblyPlan = AssemblyPlan()  # noqa: RUF009
    groups: tuple[GroupPhase, ...] = ()

    @property
    def part_groups(self) -> dict[str, list[Part]]:
        """Equal parts, by item number."""
        groups = parts.equal_parts(part for entry in self.entries for part in entry.parts)
        return {f"P{number}": group for number, group in enumerate(groups, 1)}

    @property
    def bracket_groups(self) -> dict[str, list[Bracket]]:
        return parts.bracket_designs(self.valid_brackets)

    @property
    def valid_brackets(self) -> tuple[Bracket, ...]:
        valid = {entry.name for entry in self.entries if entry.valid}
        return tuple(b for b in self.hardware.brackets if b.holds[0].guide in valid)


def report_of(problem: Problem, result: Result) -> Report:
    """Checks everything first. Refuses a frequency below the cut-off of a gauge in use."""
    routes, hardware = result.routes, result.hardware or Hardware()
    outcomes, independent = result.outcomes, result.independent
    connections = [c for c in problem.connections if c.name in routes]
    gauges = dict.fromkeys(gauge for c in connections for gauge in c.gauges)
    refuse_bad_bands(problem)
    outside = (loss.band_warning(c.gauge, loss.rules_for(c, problem.loss)) for c in connections)
    warnings = list(dict.fromkeys(filter(None, outside)))
    if problem.hardware.flanges:
        bare = (gauge.name for gauge in gauges if not gauge.flange)
        warnings += [f"{name} has no flange, so its waveguides get none" for name in bare]
    faults = hardware_violations(problem, result)
    violations = (*check_routes(problem, outcomes, independent), *faults)
    if independent:
        warnings.append("Each waveguide was checked alone; they may run into each other")
    invalid = {violation.name for violation in violations}
    entries = tuple(
        _entry(problem, c, routes[c.name], hardware.fitting(c.name), c.name not in invalid)
        for c in connections
        if route_rules.is_readable(routes[c.name])
    )
    unrouted = tuple(outcome for outcome in outcomes if not outcome.route)
    groups = phases_of(problem, {entry.name: entry.route for entry in entries})
    warnings += [group.warning for group in groups if group.warning]
    notes = (*warnings, *wall_warnings(problem), *unsupported_spans(hardware))
    plan = assembly_plan(problem, result)
    return Report(problem, entries, hardware, violations, unrouted, notes, (), plan, tuple(groups))


def waveguides_table(report: Report) -> Table:
    header = (
        *("name", "gauge", "length_mm", "bends", "parts", "brackets", "mass_g", "material"),
        *("frequency_ghz", "wall_loss_db", "bend_loss_db", "flange_loss_db", "total_loss_db"),
        *("loss_budget_db", "electrical_length_deg", "delay_ns", "unsupported_spans", "valid"),
        *("band_low_ghz", "band_high_ghz", "return_loss_db", "return_loss_at_ghz"),
        *("return_loss_limit_db", "insertion_loss_min_db", "insertion_loss_max_db"),
        *("phase_deg", "polarity", "delay_min_ns", "delay_max_ns", "group", "part_loss_db"),
    )
    rows: list[Row] = [
        [
            *(e.name, e.connection.gauge.name, e.route.true_length, e.route.turns),
            *(e.part_count, len(report.hardware.brackets_of(e.name)), e.mass),
            *(report.problem.loss.material.name, e.loss.frequency, e.loss.wall, e.loss.bends),
            *(e.loss.flanges, e.loss.total, e.connection.loss_budget, e.loss.electrical_length),
            *(e.loss.delay, len(e.fitting.unsupported), "yes" if e.valid else "no"),
            *(*e.signal.band, e.signal.return_loss, e.signal.worst_at),
            return_loss_limit(e.connection, report.problem.loss) or None,
            *(*e.signal.insertion_loss, e.signal.phase, e.signal.polarity, *e.signal.delay),
            *(e.connection.group, e.loss.parts),
        ]
        for e in report.entries
    ]
    return header, rows


def groups_table(report: Report) -> Table:
    rows: list[Row] = []
    lengths = {entry.name: entry.route.true_length for entry in report.entries}
    for each in report.groups:
        group, own = each.group, [lengths[name] for name in each.names]
        rows.append(
            [
                *(group.name, "length" if group.phase_tolerance is None else "phase"),
                *("; ".join(each.names), *each.frequencies[[0, -1]].tolist(), max(own) - min(own)),
                *(each.spread, group.phase_tolerance, "; ".join(each.turned_over)),
                *(report.problem.loss.temperature_difference, each.drift, each.common_drift),
            ]
        )
    return GROUPS, rows


def parts_table(report: Report) -> Table:
    """The parts list: a row for each group of equal parts, then for each of equal brackets."""
    header = (
        *("item", "kind", "quantity", "gauge", "flange", "length_mm", "mass_each_g"),
        *("shape", "used_in", "order_number"),
    )
    material = report.problem.loss.material
    rows: list[Row] = []
    for item, group in report.part_groups.items():
        part = group[0]
        flange = (part.flanges[0].flange.name or "unnamed") if part.flanges else None
        rows.append(
            [
                *(item, kind_of(part), len(group), part.gauge.name, flange),
                *(round(part.route.true_length, 3), round(parts.part_mass(part, material), 2)),
                *(_shape(part), "; ".join(member.name for member in group)),
                (part.bought and part.bought.order) or None,
            ]
        )
    for item, brackets in report.bracket_groups.items():
        first = brackets[0]
        foot = first.boxes[0]
        up = foot.pose.frame[:, 1]
        top = max((b.pose.point @ up) + b.size[1] / 2 for b in first.boxes)
        height = float(top - foot.pose.point @ up + foot.size[1] / 2)
        rows.append(
            [
                *(item, "bracket", len(brackets), None, None, round(height, 3)),
                *(round(parts.bracket_mass(first, material), 2), f"holds {len(first.holds)}"),
                *("; ".join(map(_holds, brackets)), None),
            ]
        )
    return header, rows


def assembly_table(report: Report) -> Table:
    rows: list[Row] = [
        [number, step.name, len(step.drivers), "; ".join(step.before), "; ".join(step.blocked_by)]
        for number, step in enumerate(report.assembly.steps, 1)
    ]
    return ("step", "name", "screws", "fit_before", "blocked_by"), rows


def units_table(report: Report) -> Table:
    rows: list[Row] = [
        [r.unit, len(r.order), *map("; ".join, (r.own, r.over, r.blocking, r.order))]
        for r in report.assembly.removals
    ]
    return ("unit", "waveguides_off", "own", "over", "blocking_screws", "order_of_removal"), rows


def wall_tables(report: Report) -> dict[str, Table]:
    """The drilling table of each wall. Its items are those of the parts list."""
    hardware = replace(report.hardware, brackets=report.valid_brackets)
    return {
        wall: (DRILLING, [[r.design, r.x, r.y, r.angle, "; ".join(r.guides)] for r in rows])
        for wall, rows in drilling_tables(report.problem, hardware).items()
    }


def _entry(
    problem: Problem, connection: Connection, route: Route, fitting: Fitting | None, valid: bool
) -> Entry:
    fitting = fitting or Fitting(connection.name)
    guide = Guide(connection.name, connection.gauge, route)
    cut = parts.parts_of(guide, fitting if valid else None)
    mass = sum(parts.part_mass(part, problem.loss.material) for part in cut)
    figures = loss.loss_of(
        connection.gauge, route, loss.rules_for(connection, problem.loss), fitting
    )
    signal = signal_of(connection, route, problem.loss, fitting)
    return Entry(connection, route, fitting, figures, mass, tuple(cut) if valid else (), signal)


def kind_of(part: Part) -> str:
    if isinstance(bought := part.bought, Inline):
        return "taper" if isinstance(bought, Taper) else "in-line part"
    return f"stock {bought.TITLE}" if bought else "waveguide"


def _shape(part: Part) -> str:
    if isinstance(part.bought, Inline):
        return part.bought.called

    def word(piece: Piece) -> str:
        figure = f"{round(piece.angle, 2):+g}" if piece.angle else f"{round(piece.length, 2):g}"
        return piece.LETTER + figure + " (custom)" * piece.custom

    return " ".join(map(word, part.route.pieces))


def _holds(bracket: Bracket) -> str:
    return " + ".join(f"{hold.guide} at {hold.at:.0f}" for hold in bracket.holds)
