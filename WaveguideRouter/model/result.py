"""A result: what became of each connection of a problem, and the hardware."""

from __future__ import annotations

from typing import NamedTuple

from WaveguideRouter.model.hardware import Hardware
from WaveguideRouter.model.route import Outcome, Route


class Result(NamedTuple):
    outcomes: list[Outcome]  # in the order of the problem's connections
    hardware: Hardware | None = None  # None if it comes from a file that lists none
    independent: bool = False  # each connection was routed as if it were the only one

    @property
    def routes(self) -> dict[str, Route]:
        """Those that were found, by the name of their connection."""
        return {outcome.name: outcome.route for outcome in self.outcomes if outcome.route}

    @property
    def cost(self) -> float:
        """The sum over the routes that were found."""
        return sum(outcome.cost or 0.0 for outcome in self.outcomes if outcome.route)

    @property
    def lower_bound(self) -> float:
        """No valid routes for the same connections cost less in total."""
        return sum(outcome.lower_bound or 0.0 for outcome in self.outcomes if outcome.route)
