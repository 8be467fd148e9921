"""Check: every rule, tested on the document as it is now, whatever each status says."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from WaveguideRouter.document.actions.figures import hardware_lacks
from WaveguideRouter.document.actions.hardware import hardware_warnings, laid_with_hardware
from WaveguideRouter.document.actions.unit_moves import shift_text, shifts_of
from WaveguideRouter.document.gathering.contents import DocumentContents, fresh_contents
from WaveguideRouter.document.gathering.coverage import coverage_line, gaps_in, unhidden_tools
from WaveguideRouter.document.gathering.routing_job import RoutingJob
from WaveguideRouter.document.geometry.placements import container_placement, global_placement
from WaveguideRouter.document.objects.names import name_of
from WaveguideRouter.document.objects.piece import piece_label
from WaveguideRouter.document.objects.port import Port
from WaveguideRouter.document.objects.wall import Wall
from WaveguideRouter.document.objects.waveguide import ROUTED, Waveguide, route_of
from WaveguideRouter.document.texts import announce, tr
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.frames import Vector, vector
from WaveguideRouter.model.hardware import Driver
from WaveguideRouter.model.problem import Problem
from WaveguideRouter.model.route import Outcome, Route, Status

if TYPE_CHECKING:
    from WaveguideRouter.check.violation import Violation

VIOLATION, WARNING, NOTE = SEVERITIES = "violation", "warning", "note"


@dataclass(frozen=True)
class Finding:
    severity: str
    name: str  # the label of the waveguide, port or wall
    message: str
    point: Vector | None = None
    gap: float | None = None  # the measured distance, where the rule is about one
    others: tuple[str, ...] = ()  # the equipment, walls or waveguides concerned
    driver: Driver | None = None  # the one that is blocked, where the rule is about access


def check_document(doc: Any) -> list[Finding]:
    """The violations, then the warnings, then the notes. Empty if all is well.

    One line in the report view says what was measured against, and what was left out.
    """
    inspection = Inspection(doc)
    findings = inspection.findings(inspection.violations())
    announce(inspection.coverage)
    return findings


class Inspection:
    """Made and read on the main thread; `violations` may run on any."""

    def __init__(self, doc: Any) -> None:
        self.doc, self.job, self._found = doc, None, []
        self.coverage = tr("Nothing was measured.")
        self._fitted: list[tuple[Problem, dict[str, Route]]] = []
        try:
            contents = fresh_contents(doc)
            gaps = gaps_in(contents, thorough=True)
            # A faulty shape is still measured against; a missing one is not.
            shown = {each.name for each in contents.obstacles.values()}
            self._found += [
                Finding(WARNING if name in shown else VIOLATION, name, why)
                for name, why in gaps.items()
            ]
            connections, faults = contents.connections()
            self._found += [
                Finding(VIOLATION, name_of(g), why, _middle(g)) for g, why in faults.items()
            ]
            self.job = RoutingJob(contents, connections)
            self._fitted = laid_with_hardware(contents)
            lacks = hardware_lacks(contents, (each.gauge for each in connections.values()))
            self._found += [Finding(WARNING, tr("Hardware"), text) for text in lacks]
            self._found += [_finding(WARNING, each) for each in hardware_warnings(doc)]
            self._found += _crossed_tools(contents)
            self.coverage = coverage_line(contents, gaps)
        except InputError as error:
            text = tr("Not all could be checked: {why}", why=error)
            self._found.append(Finding(VIOLATION, doc.Label, text))

    def violations(self) -> list[Violation]:
        from WaveguideRouter.check.checker import check_routes
        from WaveguideRouter.check.hardware import check_hardware

        if self.job is None:
            return []
        found, routes = [], self.job.previous
        for problem in self.job.problems:
            names = {each.name: None for each in problem.connections if each.name in routes}
            others = tuple(guide for guide in problem.guides if guide.name not in names)
            outcomes = [Outcome(name, Status.FEASIBLE, routes[name]) for name in names]
            found += check_routes(replace(problem, guides=others), outcomes)
        for problem, laid in self._fitted:
            found += check_hardware(problem, laid, self.job.hardware)
        return found

    def findings(self, violations: list[Violation]) -> list[Finding]:
        found, pairs = list(self._found), set()
        for each in violations:
            # Two waveguides that are too close each report the other.
            if each.driver or (each.other, each.name, each.rule) not in pairs:
                pairs.add((each.name, each.other, each.rule))
                found.append(_finding(VIOLATION, each))
        for obj in (*Port.all_in(self.doc), *Wall.all_in(self.doc)):
            if obj.Message:
                found.append(Finding(VIOLATION, name_of(obj), obj.Message, _middle(obj)))
        for guide in Waveguide.all_in(self.doc):
            found += _state_of(
                guide, [each for each in found if name_of(guide) in (each.name, *each.others)]
            )
        return sorted(found, key=lambda each: SEVERITIES.index(each.severity))


def blockage_of(guide: Any) -> tuple[Vector | None, tuple[str, ...]]:
    """Where its last search failed, and what was in the way."""
    return vector(guide.BlockedAt[0]) if guide.BlockedAt else None, tuple(guide.BlockedBy)


def _crossed_tools(contents: DocumentContents) -> Iterator[Finding]:
    from WaveguideRouter.check.obstacles import Obstacles
    from WaveguideRouter.check.solid import geometry_of

    for tool, cut in unhidden_tools(contents):
        obstacles = Obstacles(Problem(components=(tool.component(tool.label),)))
        for guide in contents.guides():
            for _, gap in obstacles.too_close(geometry_of(guide.route, guide.gauge).solid, 0.0):
                text = (
                    "It runs through {tool}, which is no obstacle because {cut} uses it: "
                    "if that is equipment, make it a keep-out."
                )
                message = tr(text, tool=tool.label, cut=cut.Label)
                yield Finding(WARNING, guide.name, message, gap.point, None, (tool.label,))


def _state_of(guide: Any, known: list[Finding]) -> Iterator[Finding]:
    name, route = name_of(guide), route_of(guide)
    if guide.Status != ROUTED:
        point, others = blockage_of(guide)
        if not guide.Message:
            yield Finding(WARNING, name, tr("It is not routed yet."), _middle(guide))
        elif not any(guide.Message.endswith(each.message) for each in known):
            yield Finding(VIOLATION, name, guide.Message, point or _middle(guide), None, others)
        return
    for port, shift in shifts_of(guide):
        point, gap = vector(global_placement(port).Base), sum(x * x for x in shift) ** 0.5
        yield Finding(NOTE, name, shift_text(port, shift), point, gap)
    for k, bend in enumerate(route.bends if route else ()):
        if route and bend.custom:
            piece, angle = piece_label(name, 2 * k + 1, bend), f"{abs(bend.angle):.4g}"
            text = tr("{piece} is made to order: {angle}°.", piece=piece, angle=angle)
            yield Finding(NOTE, name, text, vector(route.corners[k + 1]))


def _finding(severity: str, violation: Violation) -> Finding:
    others = (violation.other,) if violation.other else ()
    return Finding(
        severity,
        violation.name,
        violation.message,
        violation.point,
        violation.gap,
        others,
        violation.driver,
    )


def _middle(obj: Any) -> Vector | None:
    box = obj.Shape.BoundBox
    if not box.isValid():
        return None
    return vector(container_placement(obj).multVec(box.Center))
