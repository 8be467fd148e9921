"""Optimise Layout: proposals that swap ports and move units, and accepting one of them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import FreeCAD as App

from WaveguideRouter import pipeline
from WaveguideRouter.child.solving import solve
from WaveguideRouter.document.actions.harness import require_waveguides
from WaveguideRouter.document.actions.movable_units import MovableUnits
from WaveguideRouter.document.actions.placing_units import move_units
from WaveguideRouter.document.arguments import whole_number
from WaveguideRouter.document.feature import assign
from WaveguideRouter.document.gathering.contents import DocumentContents, fresh_contents
from WaveguideRouter.document.gathering.coverage import warn_of_gaps
from WaveguideRouter.document.gathering.routing_job import RoutingJob, faults_of
from WaveguideRouter.document.gathering.stored_hardware import store_hardware
from WaveguideRouter.document.geometry.placements import (
    moved_points,
)
from WaveguideRouter.document.objects.freedoms import Freedoms
from WaveguideRouter.document.objects.settings import ensure_settings
from WaveguideRouter.document.objects.waveguide import Waveguide
from WaveguideRouter.document.texts import tr
from WaveguideRouter.model import layout
from WaveguideRouter.model.control import Earlier, Options, Watch
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.frames import Array

PROPOSALS = 5


@dataclass(frozen=True)
class Proposal:
    units_moved: int
    ports_swapped: int
    saving: float  # the share of today's objective
    length: float
    bends: int
    brackets: int
    mass: float  # g
    loss: float  # dB, the sum over the waveguides
    changes: list[str]
    found: layout.Proposal = field(repr=False)
    request: OptimiseLayout = field(repr=False)

    def accept(self) -> None:
        """Move the units, swap the ports and place the routes, as one undo step."""
        self.request.place(self.found)


def optimise_layout(
    doc: Any, *, seconds: float | None = None, seed: int = 0, accept: int | None = None
) -> list[Proposal]:
    """Return up to five layouts that cost less, the cheapest first. `accept` is an index."""
    if accept is not None:
        whole_number(accept, "accept", 0, PROPOSALS - 1)
    request = OptimiseLayout(doc)
    found = request.search(seconds, seed)
    for note in request.notes_on(found):
        App.Console.PrintWarning(f"{note}\n")
    proposals = request.proposals(found)
    if accept is not None and proposals:
        proposals[min(accept, len(proposals) - 1)].accept()
    return proposals


class OptimiseLayout:
    """It is made and placed on the main thread, and may be searched on any."""

    def __init__(
        self, doc: Any, freedoms: Freedoms | None = None, gap: float | None = None
    ) -> None:
        """`freedoms` and `gap` stand in for those of the document, and are stored with a layout."""
        require_waveguides(doc)
        self.contents = contents = fresh_contents(doc)
        self.freedoms, (self._guides, faults) = freedoms or Freedoms.of(doc), contents.connections()
        for guide, fault in faults.items():
            raise InputError(f"{guide.Label}: {fault}")
        if not (self.freedoms.units or self.freedoms.swaps):
            raise InputError(tr("Nothing may change: choose units to move, or ports to swap."))
        self.gaps, job = warn_of_gaps(contents), RoutingJob(contents, self._guides)
        self._units = MovableUnits(contents, self.freedoms)
        problem, self._seen = self._units.added_to(job.whole), _state_of(contents)
        gap = problem.rules.unit_gap if gap is None else gap
        self.problem = replace(problem, rules=replace(problem.rules, unit_gap=gap))
        self._earlier = Earlier(job.previous, job.hardware)

    def search(
        self, seconds: float | None, seed: int, watch: Watch | None = None
    ) -> layout.LayoutResult:
        options = Options(seconds=seconds)
        given = self.problem, options, watch or Watch(), self._earlier
        return pipeline.lay_out(*given, seed=seed, count=PROPOSALS, solver=solve)

    def notes_on(self, found: layout.LayoutResult) -> list[str]:
        return [*self._units.notes, *(f"{note[:1].upper()}{note[1:]}." for note in found.notes)]

    def proposals(self, found: layout.LayoutResult) -> list[Proposal]:
        today = found.given.figures.objective or 1.0
        return [
            Proposal(
                len(each.layout.places), len(each.layout.ports), 1 - each.figures.objective / today,
                *each.figures[1:], each.layout.changes(self.problem), each, self,
            )
            for each in found.proposals
        ]  # fmt: skip

    def ghosts(self, proposal: layout.Proposal) -> Iterator[Array]:
        """The corners of the box of each solid that would move, at its new place."""
        for place in proposal.layout.places.values():
            for each in map(self._units.instances.__getitem__, sorted(place.members)):
                yield moved_points(each.form.corners, place.matrix @ each.matrix)

    def place(self, proposal: layout.Proposal) -> None:
        doc, chosen = self.contents.doc, proposal.layout
        if _state_of(fresh_contents(doc)) != self._seen:
            raise InputError(tr("The document has changed since the search: search again."))
        guides = {each.name: guide for guide, each in self._guides.items()}
        ports = {name: (guide.From, guide.To) for name, guide in guides.items()}
        moves = {
            obj: place.matrix
            for name, place in chosen.places.items()
            for obj in self._units.moving[name]
        }

        def route() -> None:
            for end, other in chosen.ports.items():
                setattr(
                    guides[end.connection],
                    ("From", "To")[end.side],
                    ports[other.connection][other.side],
                )
            self._units.after(proposal.problem).store(doc)
            assign(ensure_settings(doc), UnitGap=self.problem.rules.unit_gap)
            contents = DocumentContents(doc)
            job = RoutingJob(contents, contents.connections()[0])
            for name, fault in faults_of(job.whole, proposal.result.routes).items():
                raise InputError(f"{name}: {fault}")
            job.place(proposal.result.outcomes)
            if proposal.result.hardware:
                store_hardware(guides.values(), proposal.result.hardware)

        move_units(doc, moves, tr("Optimise layout"), route)


def _state_of(contents: DocumentContents) -> Mapping[str, Any]:
    """Changes with anything that a proposal depends on."""
    guides = [(g.Name, g.Route, g.Locked, g.Pins) for g in Waveguide.all_in(contents.doc)]
    obstacles = [(name, instance.digest) for name, instance in contents.obstacles.values()]
    rules = contents.rules, contents.hardware, contents.loss, contents.walls
    return {
        "guides": guides,
        "obstacles": obstacles,
        "rules": rules,
        "asked": [*contents.connections()[0].values()],
    }
