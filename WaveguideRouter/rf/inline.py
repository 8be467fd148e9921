"""In-line parts and tapers as two-ports of the TE10 mode."""

from __future__ import annotations

import numpy as np

from WaveguideRouter.model.frames import Array
from WaveguideRouter.model.pieces import InlinePart, Size, Taper
from WaveguideRouter.rf.modes import Scattering, decay, wavenumber

_STEPS = 64  # of a taper


def part_scattering(part: InlinePart, inner: Size, frequencies: Array) -> Scattering:
    """Without S-parameters it is matched, and as long for the wave as a tube of its length."""
    if not part.s_parameters:
        through = 10 ** (-part.loss / 20) * np.exp(-_gamma(inner[0], frequencies) * part.length)
        return _two_port(0 * through, through, through, 0 * through)
    rows = np.array(part.s_parameters)
    listed = (rows[:, 1::2] + 1j * rows[:, 2::2]).T
    sizes, angles = (
        np.array([np.interp(frequencies, rows[:, 0], each) for each in values])
        for values in (np.abs(listed), np.unwrap(np.angle(listed)))
    )
    return _two_port(*sizes * np.exp(1j * angles))


def part_loss(part: InlinePart, frequency: float) -> float:
    """In dB, from its start to its end."""
    if not part.s_parameters:
        return part.loss
    rows = np.array(part.s_parameters)
    through = float(np.interp(frequency, rows[:, 0], np.hypot(rows[:, 3], rows[:, 4])))
    return float(-20 * np.log10(max(through, 1e-15)))


def taper_scattering(taper: Taper, frequencies: Array) -> Scattering:
    """As a line whose impedance changes in small steps. No higher mode is excited."""
    first, last = (np.array(gauge.inner) for gauge in taper.gauges)
    shares = np.concatenate([[0.0], (np.arange(_STEPS) + 0.5) / _STEPS, [1.0]])
    broad, narrow = (first + shares[:, None] * (last - first)).T[:, :, None]
    gammas = _gamma(broad, frequencies)
    impedances = narrow / broad * 1j / gammas
    a, b, c, d = (np.full(len(frequencies), value, complex) for value in (1, 0, 0, 1))
    for gamma, own in zip(gammas[1:-1] * taper.length / _STEPS, impedances[1:-1], strict=True):
        cosh, sinh = np.cosh(gamma), np.sinh(gamma)
        a, b = a * cosh + b * sinh / own, a * sinh * own + b * cosh
        c, d = c * cosh + d * sinh / own, c * sinh * own + d * cosh
    near, far = impedances[0], impedances[-1]
    a, c, d = a * far, c * near * far, d * near
    through = 2 * np.sqrt(near * far) / (total := a + b + c + d)
    return _two_port((a + b - c - d) / total, through, through, (b + d - a - c) / total)


def _gamma(broad: Array | float, frequencies: Array) -> Array:
    return decay((np.pi / broad) ** 2 - wavenumber(frequencies) ** 2)


def _two_port(*blocks: Array) -> Scattering:
    return Scattering(*(each[:, None, None] for each in blocks))
