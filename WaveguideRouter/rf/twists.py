"""The scattering of an even twist, by matching its modes to those of the straight tube.

In coordinates that turn with the section, a twist is a straight tube with a filling that does not
change along it. Galerkin's method across the section leaves a linear system along it, for the
electric field u and the magnetic field p. The terms are polynomials: sines would converge slowly.
"""

from __future__ import annotations

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import Legendre

from WaveguideRouter.model.frames import Array
from WaveguideRouter.model.pieces import Size, Twist
from WaveguideRouter.rf.modes import Mode, Scattering, decay, wavenumber

TWIST_MODES = Mode.TE10, Mode.TE01
_NARROW, _BROAD = 5, 8  # the degrees of the polynomials


class _Section(NamedTuple):
    """Integrals over the section, in the modes of the straight tube and for a rate of one."""

    cut_offs: Array  # squared; those of TM modes are negative
    kept: list[int]  # the places of TWIST_MODES
    gradient: Array  # from the axial field to the transverse one
    swirl: Array  # the transverse field against the curl
    axial: Array  # the axial field that the transverse one brings along
    curls: Array  # the curl against itself, by the squared distance from the axis
    drag: Array  # the field along the turning motion against itself


def twist_scattering(twist: Twist, inner: Size, frequencies: Array) -> Scattering:
    """Among TWIST_MODES, between perfect walls."""
    section, length = _section(inner), max(twist.length, 1e-3)
    rate, size, kept = math.radians(twist.angle) / length, len(section.cut_offs), section.kept
    squared = wavenumber(frequencies)[:, None] ** 2
    values, vectors = np.linalg.eig(np.array([_system(section, rate, k) for k in squared[:, 0]]))
    gamma = decay(np.abs(section.cut_offs) - squared)
    admittance = np.where(section.cut_offs > 0, -gamma, squared / gamma)[:, :, None]
    u, p = vectors[:, :size], vectors[:, size:] / admittance
    # Each solution is 1 at the end where it is largest, so that nothing overflows.
    origin = length * (values.real > 0)
    start, end = (np.exp(values * (z - origin))[:, None] for z in (0.0, length))
    incoming = np.concatenate([(u + p) * start, (u - p) * end], axis=1)
    outgoing = np.concatenate([((u - p) * start)[:, kept], ((u + p) * end)[:, kept]], axis=1)
    s = outgoing @ np.linalg.inv(incoming)[:, :, [*kept, *(size + k for k in kept)]]
    return Scattering(s[:, :2, :2], s[:, 2:, :2], s[:, :2, 2:], s[:, 2:, 2:])


def _system(section: _Section, rate: float, squared: float) -> Array:
    """The matrix that gives the change of (u, p) along the twist."""
    gradient, swirl, axial = section.gradient, rate * section.swirl, rate * section.axial
    one = np.eye(len(swirl))
    own = gradient @ axial - swirl
    stiffness = np.diag(np.maximum(section.cut_offs, 0) - squared) - swirl.T @ swirl
    stiffness += rate**2 * (section.curls - squared * section.drag) + squared * axial.T @ axial
    return np.block([[own, one - gradient @ gradient.T / squared], [stiffness, -own.T]])


@lru_cache(maxsize=32)
def _section(inner: Size) -> _Section:
    """Only fields with the symmetry of TE10 under a half turn take part."""
    # In a square tube, TE10 and TE01 could not be told apart.
    x, x_weights, free_x, held_x, slope_x = _polynomials(_NARROW, inner[1] * (1 - 1e-6))
    y, y_weights, free_y, held_y, slope_y = _polynomials(_BROAD, inner[0])
    root = np.sqrt(np.outer(x_weights, y_weights)).ravel()
    x, y = np.repeat(x, len(y)), np.tile(y, len(x))

    def products(first: Array, second: Array, parity: int = 0) -> Array:
        pairs = (
            (f, s) for i, f in enumerate(first) for s in second[(i + parity) % 2 :: 2]
        )  # fmt: skip
        return np.array([np.outer(f, s).ravel() * root for f, s in pairs])

    along_x, along_y = products(free_x, held_y), products(held_x, free_y)
    ex, ey = np.vstack([along_x, 0 * along_y]), np.vstack([0 * along_x, along_y])
    curl = np.vstack([-products(free_x, slope_y), products(slope_x, free_y)])
    ez, dx, dy = (
        products(*pair, 1) for pair in ((held_x, held_y), (slope_x, held_y), (held_x, slope_y))
    )
    ex, ey, curl = _orthonormal(ex @ ex.T + ey @ ey.T, ex, ey, curl)
    ez, dx, dy = _orthonormal(ez @ ez.T, ez, dx, dy)
    gradient = ex @ dx.T + ey @ dy.T
    cut_offs, modes = np.linalg.eigh(curl @ curl.T - gradient @ gradient.T)
    ex, ey, curl, gradient = (modes.T @ each for each in (ex, ey, curl, gradient))
    kept = [int(np.abs(field @ root * (cut_offs > 0)).argmax()) for field in (ex, ey)]
    turning = x * ey - y * ex
    swirl, curls = (x * ex + y * ey) @ curl.T, (curl * (x * x + y * y)) @ curl.T
    return _Section(cut_offs, kept, gradient, swirl, ez @ turning.T, curls, turning @ turning.T)


def _polynomials(degree: int, width: float) -> tuple[Array, Array, Array, Array, Array]:
    """Gauss points and weights; at them, polynomials, those zero at the walls, and their slopes."""
    points, weights = np.polynomial.legendre.leggauss(degree + 2)
    free = np.array([Legendre.basis(k)(points) for k in range(degree)])
    held = np.array([Legendre.basis(k).integ(lbnd=-1)(points) for k in range(1, degree)])
    return points * width / 2, weights * width / 2, free, held * width / 2, free[1:]


def _orthonormal(gram: Array, *fields: Array) -> list[Array]:
    lower = np.linalg.cholesky(gram)
    return [np.linalg.solve(lower, each) for each in fields]
