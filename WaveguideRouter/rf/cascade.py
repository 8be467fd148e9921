"""The S-parameters of a route, from those of its pieces.

A new kind of piece is one more case in `modes_of` and in `_solved`. One that is a plain two-port
has TE10 as its only mode.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial.chebyshev import chebpts1, chebvander

from WaveguideRouter.model.frames import Array
from WaveguideRouter.model.pieces import (
    Arc,
    Inline,
    InlinePart,
    Piece,
    Size,
    Straight,
    Taper,
    Twist,
)
from WaveguideRouter.rf.bends import bend_modes, bend_scattering
from WaveguideRouter.rf.inline import part_scattering, taper_scattering
from WaveguideRouter.rf.modes import Mode, Scattering, propagation, wavenumber
from WaveguideRouter.rf.twists import TWIST_MODES, twist_scattering

Modes = tuple[Mode, ...]
Section = tuple[Piece, Size]  # a piece, and the inside of its tube

_DIED_AWAY = 6.0  # nepers; a mode that falls by more on its way to the next bend is left out
_NODES = 12  # frequencies at which a short piece is solved; the rest are interpolated


class Sweep(NamedTuple):
    """Evenly spaced frequencies, in GHz."""

    low: float
    high: float
    points: int

    @property
    def frequencies(self) -> Array:
        return np.linspace(self.low, self.high, self.points)


def modes_of(piece: Piece) -> Modes:
    """Those that it turns into each other. Any other passes as through a straight."""
    if isinstance(piece, Arc):
        return bend_modes(piece)
    return TWIST_MODES if isinstance(piece, Twist) else (Mode.TE10,)


def _solved(piece: Piece, inner: Size, frequencies: Array) -> Scattering:
    if isinstance(piece, Twist):
        return twist_scattering(piece, inner, frequencies)
    if isinstance(piece, InlinePart):
        return part_scattering(piece, inner, frequencies)
    if isinstance(piece, Taper):
        return taper_scattering(piece, frequencies)
    assert isinstance(piece, Arc)
    return bend_scattering(piece, inner, frequencies)


def cascade(
    sections: Sequence[Section],
    sweep: Sweep,
    attenuation: Mapping[Size, Array],
    backwards: bool = False,
) -> tuple[Array, Array]:
    """S11 and S21 of TE10, or S22 and S12. `attenuation` is in nepers per mm, for each inside.

    It works from the far end, and keeps what the rest of the route reflects and lets through.
    """
    sections = sections[::-1] if backwards else sections
    alive = _alive(sections, sweep)
    back = np.zeros((sweep.points, 1, 1), complex)
    through = back + 1
    for k in reversed(range(len(sections))):
        (piece, inner), near, far = sections[k], alive[k], alive[k + 1]
        walls = attenuation[inner][:, None] * (not isinstance(piece, InlinePart))
        if isinstance(piece, Straight):
            run = np.exp(-(_propagation(inner, sweep)[:, near] + walls) * max(piece.length, 0.0))
            back, through = back * run[:, :, None] * run[:, None], through * run[:, None]
            continue
        s = _blocks(piece, inner, sweep, near, far, backwards)
        lost = np.exp(-walls * piece.true_length / 2)[:, :, None]  # half at either end
        back = back * lost**2
        if len(near) == len(far) == 1:
            onward = s.s21 / (1 - s.s22 * back)
            back, through = s.s11 + s.s12 * back * onward, through * onward
        else:
            onward = np.linalg.solve(np.eye(len(far)) - s.s22 @ back, s.s21)
            back, through = s.s11 + s.s12 @ (back @ onward), through @ onward
        back, through = back * lost**2, through * lost**2
    return back[:, 0, 0], through[:, 0, 0]


def scattering_of(piece: Piece, inner: Size, sweep: Sweep) -> Scattering:
    """Among `modes_of` the piece, between perfect walls."""
    beta = _propagation(inner, sweep)[:, Mode.TE10].imag
    if sweep.low == sweep.high or isinstance(piece, Inline):
        return _solved(piece, inner, sweep.frequencies)
    series = _series(piece, inner, sweep.low, sweep.high)
    terms = chebvander(2 * (beta - beta[0]) / (beta[-1] - beta[0]) - 1, len(series) - 1)
    delay = np.exp(-1j * beta * piece.true_length)
    return Scattering(*np.tensordot(terms * delay[:, None], series, 1).transpose(1, 0, 2, 3))


@lru_cache(maxsize=1024)
def _series(piece: Piece, inner: Size, low: float, high: float) -> Array:
    """Chebyshev's, in the phase constant: (terms, 4, modes, modes). The delay is taken out."""
    cut_off = math.pi / inner[0]
    first, last = np.sqrt(wavenumber([low, high]) ** 2 - cut_off**2)
    nodes = chebpts1(min(_NODES + int(0.7 * (last - first) * piece.true_length), 200))
    beta = first + (nodes + 1) / 2 * (last - first)
    solved = np.stack(_solved(piece, inner, np.hypot(beta, cut_off) / wavenumber(1.0)), axis=1)
    weights = np.linalg.inv(chebvander(nodes, len(nodes) - 1))
    return np.tensordot(weights * np.exp(1j * beta * piece.true_length), solved, 1)


@lru_cache(maxsize=1024)
def _blocks(
    piece: Piece, inner: Size, sweep: Sweep, near: Modes, far: Modes, backwards: bool
) -> Scattering:
    """Between just these modes on its two sides."""
    own, full = (
        np.array(modes_of(piece)),
        np.zeros((4, sweep.points, len(Mode), len(Mode)), complex),
    )
    every = np.arange(len(Mode))
    full[1:3, :, every, every] = np.exp(-_propagation(inner, sweep) * piece.true_length)
    full[:, :, own[:, None], own] = scattering_of(piece, inner, sweep)
    sides = (near, near), (far, near), (near, far), (far, far)
    blocks = zip(full[::-1] if backwards else full, sides, strict=True)
    return Scattering(*(np.ascontiguousarray(s[:, out][:, :, into]) for s, (out, into) in blocks))


@lru_cache(maxsize=256)
def _propagation(inner: Size, sweep: Sweep) -> Array:
    return propagation(inner, sweep.frequencies)


def _alive(sections: Sequence[Section], sweep: Sweep) -> list[Modes]:
    """The modes that matter at the start of each piece, and at the end of the last."""
    alive, place = [[Mode.TE10] for _ in range(len(sections) + 1)], 0.0
    sources: dict[Mode, tuple[int, float]] = {}  # the last piece to excite each, and its end
    for k, (piece, inner) in enumerate(sections):
        if isinstance(piece, Inline):  # no higher mode gets through
            sources.clear()
        for mode in modes_of(piece)[1:]:
            source, end = sources.get(mode, (0, -math.inf))
            if _propagation(inner, sweep)[-1, mode].real * (place - end) < _DIED_AWAY:
                for between in alive[source + 1 : k + 1]:
                    between.append(mode)
            sources[mode] = k, place + piece.true_length
        place += piece.true_length
    return [tuple(sorted(modes)) for modes in alive]
