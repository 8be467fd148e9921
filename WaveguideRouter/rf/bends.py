"""The scattering of a circular bend, by matching its modes to those of the straight tube.

The field varies only in the plane of the bend, so the problem is scalar. Its unknown is the
electric field in an H bend and the magnetic field in an E bend.
"""

from __future__ import annotations

import math
from functools import lru_cache

import numpy as np

from WaveguideRouter.model.frames import Array
from WaveguideRouter.model.pieces import Arc, HBend, Size
from WaveguideRouter.rf.modes import Mode, Scattering, decay, wavenumber

_TERMS, _POINTS = 12, 64  # of the field across the bend, and of the integrals over it


def bend_modes(bend: Arc) -> tuple[Mode, ...]:
    if isinstance(bend, HBend):
        return Mode.TE10, Mode.TE20, Mode.TE30
    return Mode.TE10, Mode.LSE11, Mode.LSE12


def bend_scattering(bend: Arc, inner: Size, frequencies: Array) -> Scattering:
    """Among its `bend_modes`, between perfect walls."""
    is_h, kept = isinstance(bend, HBend), len(bend_modes(bend))
    width = inner[bend.AXIS]
    # A result file may hold a bend that folds into itself, which the checker refuses.
    radius = max(bend.radius, 0.501 * width)
    orders, mass, weighted, stiffness = _integrals(is_h, width, radius)
    squared = wavenumber(frequencies) ** 2 - (0 if is_h else (math.pi / inner[0]) ** 2)
    values, vectors = np.linalg.eigh(squared[:, None, None] * weighted - stiffness)
    fields, inside = mass @ vectors, decay(-values)
    outside = decay((orders * math.pi / width) ** 2 - squared[:, None])[:, None] * np.eye(_TERMS)
    tangent = np.tanh(inside * max(bend.true_length, 1e-9) / 2)

    def reflection(admittances: Array) -> Array:
        admittance = (fields * admittances[:, None]) @ fields.transpose(0, 2, 1)
        return np.linalg.solve(outside + admittance, (outside - admittance)[:, :, :kept])[:, :kept]

    # The half bend, ended by a magnetic and by an electric wall.
    even, odd = reflection(inside * tangent), reflection(inside / tangent)
    signs = math.copysign(1, bend.angle) ** np.arange(kept)  # the mirror image bends the other way
    mirror = np.outer(signs, signs)
    back, through = mirror * (even + odd) / (2 if is_h else -2), mirror * (even - odd) / 2
    return Scattering(back, through, through, back)


@lru_cache(maxsize=256)
def _integrals(is_h: bool, width: float, radius: float) -> tuple[Array, Array, Array, Array]:
    """The orders of the terms, and three matrices that make the eigenproblem an ordinary one."""
    points, weights = np.polynomial.legendre.leggauss(_POINTS)
    scale, orders = 1 + points * width / 2 / radius, np.arange(_TERMS) + is_h
    angles = orders[:, None] * math.pi * (points + 1) / 2
    terms, slopes = (np.sin(angles), np.cos(angles)) if is_h else (np.cos(angles), np.sin(angles))
    norms = np.sqrt(terms**2 @ weights)[:, None]
    terms, slopes = terms / norms, slopes * orders[:, None] * math.pi / width / norms
    mass = np.linalg.cholesky((terms * weights / scale) @ terms.T)
    terms, slopes = np.linalg.solve(mass, terms), np.linalg.solve(mass, slopes)
    return orders, mass, (terms * weights * scale) @ terms.T, (slopes * weights * scale) @ slopes.T
