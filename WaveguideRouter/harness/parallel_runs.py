"""Measuring how much of a waveguide runs beside another, near enough to share its brackets."""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from WaveguideRouter.check.solid import geometry_of
from WaveguideRouter.harness.state import HarnessState
from WaveguideRouter.model.frames import Array
from WaveguideRouter.model.places import Places
from WaveguideRouter.model.route import Route

_SAMPLE = 20.0  # mm between samples, which is small beside the span between two brackets


def seeks_company(state: HarnessState, name: str) -> bool:
    """Without `bundling`, a waveguide that needs no bracket has nothing to share."""
    rules, waveguide = state.problem.hardware, state.waveguide(name)
    return bool(waveguide and (rules.bundling or waveguide.places.length > rules.max_span))


def neighbours(state: HarnessState, name: str) -> list[str]:
    """The other connections that seek company, and may be within the reach of a bracket's arm."""
    own, arm = state.guide(name), state.problem.hardware.bracket_arm
    items = state.near(geometry_of(own.route, own.gauge).solid, arm)
    near = {item.owner for item in items if item.owner in state.asked} - {name}
    return sorted(each for each in near if seeks_company(state, each))


class Company(NamedTuple):
    length_alone: float  # without a parallel straight within the reach of a bracket's arm
    share: float  # on average, of a bracket that holds all such straights


def company_of(state: HarnessState, name: str) -> Company:
    others = tuple(state.guide(each).route for each in neighbours(state, name))
    return _company(state.guide(name).route, others, state.problem.hardware.bracket_arm)


@lru_cache(maxsize=4096)
def _company(route: Route, others: tuple[Route, ...], reach: float) -> Company:
    points, directions, weights = _samples(route)
    counts = np.zeros(len(points))
    for other in others:
        origins, axes = straights_of(other)
        offsets = points[:, None] - origins
        along = (offsets * axes).sum(axis=2)
        beside = ((offsets**2).sum(axis=2) - along**2 <= reach**2) & (along >= 0)
        parallel = np.abs(directions @ axes.T) > 1 - 1e-6
        counts += (parallel & beside & (along <= other.straights)).any(axis=1)
    share = float(weights @ (1 / (1 + counts))) / max(weights.sum(), 1e-9)
    return Company(route.true_length - float((counts > 0) @ weights), share)


@lru_cache(maxsize=4096)
def straights_of(route: Route) -> tuple[Array, Array]:
    """The start and the direction of each."""
    places = Places(route)
    return places.origins, places.frames[:, :, 2]


@lru_cache(maxsize=4096)
def _samples(route: Route) -> tuple[Array, Array, Array]:
    """Points along the straights, their directions, and the length that each stands for."""
    (origins, directions), lengths = straights_of(route), np.array(route.straights)
    counts = np.clip(np.ceil(lengths / _SAMPLE), 1, 200).astype(int)
    straights = np.repeat(np.arange(len(counts)), counts)
    weights = (lengths / counts)[straights]
    along = np.concatenate([np.arange(count) + 0.5 for count in counts]) * weights
    return (
        origins[straights] + directions[straights] * along[:, None],
        directions[straights],
        weights,
    )
