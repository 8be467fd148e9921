"""Commands on many waveguides at once: routing all, matching groups, locking and listing."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

from WaveguideRouter.document.feature import assign, require
from WaveguideRouter.document.gathering.contents import DocumentContents, fresh_contents
from WaveguideRouter.document.gathering.coverage import warn_of_gaps
from WaveguideRouter.document.gathering.routing_job import RoutingJob
from WaveguideRouter.document.objects.names import name_of
from WaveguideRouter.document.objects.waveguide import ROUTED, Waveguide, group_of
from WaveguideRouter.document.texts import millimetres, tr
from WaveguideRouter.document.transactions import transaction
from WaveguideRouter.model.control import Options
from WaveguideRouter.model.errors import InputError, RoutingError
from WaveguideRouter.model.problem import Connection, Group
from WaveguideRouter.model.route import Outcome

DEFAULT_TOLERANCE, DEFAULT_DEGREES = Connection.length_tolerance, 2.0


def route_all(
    doc: Any,
    *,
    anew: bool = False,
    effort: str = "normal",
    seconds: float | None = None,
    time_limit: float | None = None,
    jobs: int | None = None,
) -> dict[str, str]:
    """Route all waveguides together. Returns the reason for each that is left without a route.

    Valid routes are kept unless `anew`; locked ones always are. `effort` is "quick", "normal" or
    "thorough". `seconds` limits the whole search, and `time_limit` that for each waveguide.
    """
    request = RouteAll(doc)
    options = Options(time_limit=time_limit, jobs=jobs, effort=effort, seconds=seconds)
    return request.place(request.job.search(options, anew=anew))


def match_lengths(
    *guides: Any,
    group: str | None = None,
    tolerance: Any = DEFAULT_TOLERANCE,
    time_limit: float | None = None,
) -> str:
    """Put the waveguides in one length group, whose name is returned, and route them to agree."""
    request = Match(guides, group, tolerance)
    request.place(request.job.search(Options(time_limit=time_limit)))
    return request.group


def match_phase(
    *guides: Any,
    group: str | None = None,
    tolerance: float = DEFAULT_DEGREES,
    band: Any = None,
    offsets: Any = None,
    frequency: float | None = None,
    time_limit: float | None = None,
) -> str:
    """Put the waveguides in one group, whose name is returned, and route them to agree in phase.

    `tolerance` is in degrees. `band` is two frequencies in GHz, which the members then keep.
    `offsets` gives the degrees by which each leads. They hold at `frequency`, or else in the middle
    of the band. With a `frequency`, the members agree only there.
    """
    request = Match(guides, group, phase=PhaseDemand.checked(tolerance, band, offsets, frequency))
    request.place(request.job.search(Options(time_limit=time_limit)))
    return request.group


def lock(*guides: Any, locked: bool = True) -> None:
    """A locked waveguide keeps its route whatever moves, and others keep clear of it."""
    doc = document_of(guides)
    for guide in guides:
        if locked and not guide.Route:
            raise InputError(tr("{name} has no route to lock.", name=guide.Label))
    with transaction(doc, tr("Lock waveguides") if locked else tr("Unlock waveguides")):
        for guide in guides:
            assign(guide, Locked=bool(locked))


@dataclass(frozen=True)
class Row:
    """The figures are None while there is no route."""

    waveguide: Any
    name: str
    start: str
    end: str
    status: str
    locked: bool
    length: float | None
    bends: int | None
    cost: float | None
    group: str
    reason: str
    return_loss: float | None = None  # dB, the least in the band
    insertion_loss: float | None = None  # dB, the most
    phase: float | None = None  # degrees, of S21 at the working frequency
    delay: float | None = None  # ns, the most
    phase_spread: float | None = None  # degrees, of its group


def harness_table(doc: Any) -> list[Row]:
    return [row_of(guide) for guide in Waveguide.all_in(doc)]


def row_of(guide: Any) -> Row:
    start, end = (name_of(port) if port else "" for port in (guide.From, guide.To))
    length, bends, cost = (
        (guide.Length.Value, guide.Bends, guide.Cost) if guide.Route else (None, None, None)
    )
    state = name_of(guide), start, end, guide.Status, guide.Locked
    row = Row(guide, *state, length, bends, cost, group_of(guide) or "", guide.Message)
    if not guide.Polarity:
        return row
    row = replace(row, return_loss=guide.ReturnLoss, insertion_loss=guide.MostLoss)
    spread = guide.PhaseSpread if guide.PhaseSpread >= 0 else None
    return replace(row, phase=guide.S21Phase, delay=guide.Delay, phase_spread=spread)


class RouteAll:
    def __init__(self, doc: Any) -> None:
        require_waveguides(doc)
        contents = fresh_contents(doc)
        connections, faults = contents.connections()
        self.gaps = warn_of_gaps(contents)
        self.faults = {name_of(guide): fault for guide, fault in faults.items()}
        self.job, self._seen = RoutingJob(contents, connections), _state_of(doc)

    def place(self, outcomes: Iterable[Outcome], stopped: bool = False) -> dict[str, str]:
        doc = self.job.contents.doc
        if stopped:  # one that was not reached has not failed
            outcomes = [each for each in outcomes if each.route or each.name in self.job.previous]
        with transaction(doc, tr("Route all")):
            return self.faults | self.job.place(outcomes, _state_of(doc) == self._seen)


def require_waveguides(doc: Any) -> None:
    if not Waveguide.all_in(doc):
        raise InputError(tr("There is nothing to route: connect two ports, or import a list."))


@dataclass(frozen=True)
class PhaseDemand:
    tolerance: float
    band: tuple[float, float] | None = None
    offsets: tuple[float, ...] | None = None
    frequency: float | None = None

    @staticmethod
    def checked(tolerance: Any, band: Any, offsets: Any, frequency: Any) -> PhaseDemand:
        from WaveguideRouter.files.fields import Field

        listed = None if offsets is None else Field(offsets, "", "offsets").items(10_000)
        return PhaseDemand(
            Field(getattr(tolerance, "Value", tolerance), "", "tolerance").number(0.001, 180),
            None if band is None else Field(band, "", "band").band(),
            None if listed is None else tuple(each.number(-3600, 3600) for each in listed),
            None if frequency is None else Field(frequency, "", "frequency").positive(),
        )


class Match:
    """In length, or with `phase` in phase."""

    def __init__(
        self,
        guides: Iterable[Any],
        group: str | None,
        tolerance: Any = DEFAULT_TOLERANCE,
        phase: PhaseDemand | None = None,
    ) -> None:
        guides = list(dict.fromkeys(guides))
        doc = document_of(guides)
        self.group = (group or "").strip() or group_for(guides)
        self.tolerance = millimetres(tolerance)
        if not 0 <= self.tolerance < math.inf:
            raise InputError(tr("A tolerance must be zero or more, not {given}.", given=tolerance))
        members = [g for g in Waveguide.all_in(doc) if g in guides or group_of(g) == self.group]
        if len(members) < 2:
            raise InputError(tr("Select two waveguides at least."))
        self.phase, offsets = phase, phase.offsets if phase else None
        if offsets is not None and len(offsets) != len(guides):
            raise InputError(
                tr("Give one offset for each of the {count} waveguides.", count=len(guides))
            )
        self._offsets = dict(zip(guides, offsets or [0.0] * len(guides), strict=True))
        contents = fresh_contents(doc)
        contents.planned_group = Group(self.group, self.tolerance)
        if phase:
            contents.planned_group = Group(
                self.group, self.tolerance, phase.tolerance, phase.frequency
            )
        self.job = RoutingJob(contents, self._connections(contents, members))
        self._seen = _state_of(doc)

    def place(self, outcomes: list[Outcome]) -> None:
        for outcome in outcomes:
            if outcome.route is None:
                raise RoutingError(f"{outcome.name}: {outcome.reason}", outcome.blocked_at)
        doc = self.job.contents.doc
        with transaction(doc, tr("Match phase") if self.phase else tr("Match lengths")):
            settled = _state_of(doc) == self._seen
            for name, each in self.job.connections.items():
                if guide := doc.getObject(self.job.object_names[name]):
                    self._store(guide, each)
            self.job.place(outcomes, settled)

    def _store(self, guide: Any, connection: Connection) -> None:
        phase, (low, high) = self.phase or PhaseDemand(0.0), connection.band or (0.0, 0.0)
        assign(guide, LengthGroup=self.group, LengthTolerance=connection.length_tolerance)
        assign(guide, PhaseTolerance=phase.tolerance, PhaseFrequency=phase.frequency or 0.0)
        assign(guide, PhaseOffset=connection.phase_offset, BandLow=low, BandHigh=high)

    def _connections(self, contents: DocumentContents, members: list[Any]) -> dict[Any, Connection]:
        sound, faults = contents.connections()
        for guide in members:
            if guide in faults:
                raise InputError(f"{guide.Label}: {faults[guide]}")
        found = {guide: replace(sound[guide], group=self.group) for guide in members}
        for guide, each in found.items():
            if self.phase:
                offset = self._offsets.get(guide, each.phase_offset)
                found[guide] = replace(each, phase_offset=offset, band=self.phase.band or each.band)
            else:
                found[guide] = replace(each, phase_offset=0.0, length_tolerance=self.tolerance)
        return found


def group_for(guides: list[Any]) -> str:
    """The one group that some of them are in already, or else a new one."""
    own = {name for guide in guides if (name := group_of(guide))}
    if len(own) == 1:
        return own.pop()
    taken = set(map(group_of, Waveguide.all_in(guides[0].Document)))
    return next(name for k in range(1, len(taken) + 2) if (name := f"G{k}") not in taken)


def summary(doc: Any) -> str:
    return summary_of([guide.Status for guide in Waveguide.all_in(doc)])


def summary_of(statuses: list[str]) -> str:
    text = "{routed} of {count} waveguides are routed."
    return tr(text, routed=statuses.count(ROUTED), count=len(statuses))


def document_of(guides: Any) -> Any:
    if not guides:
        raise InputError(tr("Select the waveguides first."))
    for guide in guides:
        require(Waveguide, guide)
        if guide.Document != guides[0].Document:
            raise InputError(tr("The waveguides are in different documents."))
    return guides[0].Document


def _state_of(doc: Any) -> list[tuple[Any, ...]]:
    """Tells whether the user has changed a waveguide during a search."""
    return [(g.Name, g.Route, g.Status, g.Locked) for g in Waveguide.all_in(doc)]
