"""Commands on many waveguides at once: routing all, matching lengths, locking and listing."""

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
from WaveguideRouter.model.problem import Connection
from WaveguideRouter.model.route import Outcome

DEFAULT_TOLERANCE = Connection.length_tolerance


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


def lock(*guides: Any, locked: bool = True) -> None:
    """A locked waveguide keeps its route whatever moves, and others keep clear of it."""
    doc = _document_of(guides)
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


def harness_table(doc: Any) -> list[Row]:
    return [row_of(guide) for guide in Waveguide.all_in(doc)]


def row_of(guide: Any) -> Row:
    start, end = (name_of(port) if port else "" for port in (guide.From, guide.To))
    length, bends, cost = (
        (guide.Length.Value, guide.Bends, guide.Cost) if guide.Route else (None, None, None)
    )
    state = name_of(guide), start, end, guide.Status, guide.Locked
    return Row(guide, *state, length, bends, cost, group_of(guide) or "", guide.Message)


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


class Match:
    def __init__(self, guides: Iterable[Any], group: str | None, tolerance: Any) -> None:
        guides = list(dict.fromkeys(guides))
        doc = _document_of(guides)
        self.group = (group or "").strip() or group_for(guides)
        self.tolerance = millimetres(tolerance)
        if not 0 <= self.tolerance < math.inf:
            raise InputError(tr("A tolerance must be zero or more, not {given}.", given=tolerance))
        members = [g for g in Waveguide.all_in(doc) if g in guides or group_of(g) == self.group]
        if len(members) < 2:
            raise InputError(tr("Select two waveguides at least."))
        contents = fresh_contents(doc)
        self.job = RoutingJob(contents, self._connections(contents, members))
        self._seen = _state_of(doc)

    def place(self, outcomes: list[Outcome]) -> None:
        for outcome in outcomes:
            if outcome.route is None:
                raise RoutingError(f"{outcome.name}: {outcome.reason}", outcome.blocked_at)
        doc = self.job.contents.doc
        with transaction(doc, tr("Match lengths")):
            settled = _state_of(doc) == self._seen
            for guide in filter(None, map(doc.getObject, self.job.object_names.values())):
                assign(guide, LengthGroup=self.group, LengthTolerance=self.tolerance)
            self.job.place(outcomes, settled)

    def _connections(self, contents: DocumentContents, members: list[Any]) -> dict[Any, Connection]:
        sound, faults = contents.connections()
        for guide in members:
            if guide in faults:
                raise InputError(f"{guide.Label}: {faults[guide]}")
        return {
            guide: replace(sound[guide], group=self.group, length_tolerance=self.tolerance)
            for guide in members
        }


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


def _document_of(guides: Any) -> Any:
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
