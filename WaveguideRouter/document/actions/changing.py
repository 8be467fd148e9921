"""Changing what some waveguides ask for, and routing them to suit, or else changing nothing."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

from WaveguideRouter.document.actions.harness import document_of
from WaveguideRouter.document.gathering.contents import fresh_contents
from WaveguideRouter.document.gathering.routing_job import RoutingJob
from WaveguideRouter.document.objects.waveguide import ROUTED, is_locked, pins_of
from WaveguideRouter.document.texts import tr
from WaveguideRouter.document.transactions import transaction
from WaveguideRouter.model.errors import InputError, RoutingError
from WaveguideRouter.model.problem import Connection
from WaveguideRouter.model.route import Outcome


class Change:
    """It is made and placed on the main thread, and its `job` may be searched on any."""

    job: RoutingJob

    def __init__(self, guides: Iterable[Any], step: str) -> None:
        self.guides, self._step = list(dict.fromkeys(guides)), step
        self.contents = fresh_contents(document_of(self.guides))
        for guide in self.guides:
            if is_locked(guide) or pins_of(guide):
                text = "{name} is locked or has pinned straights, so its route cannot change."
                raise InputError(tr(text, name=guide.Label))

    def ask_for(self, changed: Callable[[Any], Connection]) -> dict[Any, Connection]:
        """Set up the job. The other routes stay, unless their room is needed."""
        members = {}
        for guide in self.guides:
            try:
                members[guide] = changed(guide)
            except InputError as error:
                raise InputError(f"{guide.Label}: {error}") from None
        sound, _ = self.contents.connections()
        others = {guide: each for guide, each in sound.items() if guide.Status == ROUTED}
        self.job = RoutingJob(self.contents, others | members)
        self._names = {each.name for each in members.values()}
        return members

    def store(self, guide: Any, connection: Connection) -> None:
        """Write the change to one of the waveguides."""
        raise NotImplementedError

    def place(self, outcomes: list[Outcome]) -> None:
        doc = self.contents.doc
        for outcome in (each for each in outcomes if each.route is None):
            raise RoutingError(f"{outcome.name}: {outcome.reason}", outcome.blocked_at)
        with transaction(doc, self._step):
            for name in sorted(self._names):
                if guide := doc.getObject(self.job.object_names[name]):
                    self.store(guide, self.job.connections[name])
            self.job.place(outcomes, settled=False)
