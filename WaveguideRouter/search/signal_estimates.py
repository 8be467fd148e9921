"""Estimates the reflection and the phase of many plans at once. The checker has the last word.

The reflection is the sum of what each bend sends back, without what bounces to and fro. The
strongest higher mode of each plane is carried along, since it couples close bends.
"""

from __future__ import annotations

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from WaveguideRouter.compiled import kernel
from WaveguideRouter.model.frames import Array
from WaveguideRouter.model.gauge import Gauge, gauge_with
from WaveguideRouter.model.hardware import Band, LossRules
from WaveguideRouter.model.pieces import Arc
from WaveguideRouter.rf import loss
from WaveguideRouter.rf.cascade import Sweep, modes_of, scattering_of
from WaveguideRouter.rf.modes import Mode, propagation
from WaveguideRouter.search.connection_graph import MOVE, GraphEdges, PackedGraph

_PER_RIPPLE = 16  # frequencies, so that a peak is missed by 2 % at most
_STEP = 0.075  # between two frequencies of a table: in the phase constant, times the broad side


class BendTable(NamedTuple):
    """The moves of a graph at some frequencies."""

    gammas: Array  # (frequencies, 3): of the higher mode of H bends and of E bends, and of TE10
    # (moves, frequencies, 2, 2), between TE10 and that mode; scaled so that they are symmetric.
    back: Array
    through: Array
    lags: Array  # (moves, frequencies): degrees more than a straight of the same true length
    frequencies: Array


@lru_cache(maxsize=64)
def bend_table(
    edges: GraphEdges, gauges: tuple[Gauge, ...], rules: LossRules, band: Band
) -> BendTable:
    """A graph with custom bends lists many moves that no edge makes. Those stay zero.

    Beyond a taper, the straights count as if they had the first gauge.
    """
    moves, gauge = edges.moves, gauges[0]
    change = math.radians(float(np.ptp(loss.phase(gauge, band)))) * gauge.inner[0]
    sweep = Sweep(*band, 1 + math.ceil(change / _STEP))
    gammas = propagation(gauge.inner, sweep.frequencies)
    back, through = np.zeros((2, len(moves), sweep.points, 2, 2), complex)
    lags = np.zeros((len(moves), sweep.points))
    for k in np.unique(edges.table[:, MOVE]):
        bend = moves[k]
        own = scattering_of(bend, gauge_with(gauges, bend).inner, sweep)
        size = 2 if isinstance(bend, Arc) else 1
        roots = np.sqrt(gammas[:, modes_of(bend)[:size]])
        scale = roots[:, :, None] / roots[:, None]
        back[k, :, :size, :size] = own.s11[:, :size, :size] * scale
        through[k, :, :size, :size] = own.s21[:, :size, :size] * scale
        lags[k] = -np.angle(own.s21[:, 0, 0] * np.exp(gammas[:, 0] * bend.true_length), deg=True)
    gammas[:, 0] += loss.wall_loss(gauge, rules, sweep.frequencies) / loss.DB_PER_NEPER
    carried = np.ascontiguousarray(gammas[:, [Mode.TE20, Mode.LSE11, Mode.TE10]])
    return BendTable(carried, back, through, lags, sweep.frequencies)


def reflections(
    table: BendTable, graph: PackedGraph, edges: Array, bends: Array, segments: Array,
    enough: float = math.inf,
) -> Array:  # fmt: skip
    """Return the largest |S11| of each plan with these segments, or any value above `enough`."""
    found, most = np.empty(len(edges)), edges.shape[1]
    moves = np.ascontiguousarray(graph.edges[edges, MOVE])
    work = np.empty((2, most), complex), np.empty(most)
    given = np.ascontiguousarray(bends), np.ascontiguousarray(segments), float(enough)
    _reflections(table, graph.moves, moves, *given, *work, found)
    return found


@kernel
def _reflections(
    table: BendTable, moves: Array, plans: Array, bends: Array, segments: Array, enough: float,
    waves: Array, places: Array, found: Array,
) -> None:  # fmt: skip
    last = len(table.gammas) - 1
    for plan in range(len(plans)):
        count, peak = bends[plan], 0.0
        for turn in range(last + 1):
            node = last if turn == 0 else turn - 1  # The ends of the band are most often the worst.
            gammas, main, in_h, in_e = table.gammas[node], 1 + 0j, 0j, 0j
            place = before = total = 0.0
            for k in range(count):
                number = plans[plan, k]
                move = moves[number]
                gap = max(segments[plan, k] - before - move.half, 0.0)
                before, arc = move.half, 2 * move.half - move.shortcut
                main *= np.exp(-gammas[2] * gap - gammas[2].real * arc / 2)
                in_h *= math.exp(-gammas[0].real * (gap + arc * (move.axis != 0)))
                in_e *= math.exp(-gammas[1].real * (gap + arc * (move.axis != 1)))
                higher = in_h if move.axis == 0 else in_e
                r, t = table.back[number, node], table.through[number, node]
                waves[0, k] = main * (main * r[0, 0] + 2 * higher * r[0, 1]) + higher**2 * r[1, 1]
                main, higher = main * t[0, 0] + higher * t[0, 1], main * t[1, 0] + higher * t[1, 1]
                main *= 1 - gammas[2].real * arc / 2
                in_h, in_e = (
                    (higher if move.axis == 0 else in_h),
                    (higher if move.axis == 1 else in_e),
                )
                places[k], place = place + gap + arc / 2, place + gap + arc
                total += abs(waves[0, k])
            if total <= peak or (total <= enough < math.inf):
                peak = max(peak, total)
                continue
            # Half way to the next frequencies of the table, only the phases of the waves change.
            low = (table.gammas[max(node - 1, 0), 2].imag - gammas[2].imag) / 2
            high = (table.gammas[min(node + 1, last), 2].imag - gammas[2].imag) / 2
            steps = 1 + int((high - low) * (places[count - 1] - places[0]) * _PER_RIPPLE / math.pi)
            for k in range(count):
                waves[0, k] *= np.exp(-2j * low * places[k])
                waves[1, k] = np.exp(-2j * (high - low) / steps * places[k])
            for _ in range(steps + 1):
                wave = 0j
                for k in range(count):
                    wave += waves[0, k]
                    waves[0, k] *= waves[1, k]
                peak = max(peak, math.sqrt(wave.real**2 + wave.imag**2))
            if peak > enough:
                break
        found[plan] = peak
