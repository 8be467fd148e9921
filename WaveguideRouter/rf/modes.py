"""The modes of a straight tube, and how a piece scatters them. Frequencies are in GHz.

Only TE10 travels. A bend or a twist also excites modes that die away within a few broad sides,
and a close neighbour turns some of that back into TE10. An amplitude is that of the electric field.
"""

from __future__ import annotations

import math
from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from WaveguideRouter.model.frames import Array
from WaveguideRouter.model.gauge import LIGHT
from WaveguideRouter.model.pieces import Size


class Mode(IntEnum):
    """Those that are carried from piece to piece. Further ones change S11 by about 1e-4."""

    TE10 = 0
    TE20 = 1  # these two are excited by H bends
    TE30 = 2
    LSE11 = 3  # these two by E bends
    LSE12 = 4
    TE01 = 5  # and this by twists


# Half waves across the broad side and across the narrow side.
_ORDERS = np.array([(1, 0), (2, 0), (3, 0), (1, 1), (1, 2), (0, 1)])


class Scattering(NamedTuple):
    """Each block is (frequencies, modes out, modes in). Side 1 faces the start of the route."""

    s11: Array
    s21: Array
    s12: Array
    s22: Array


def wavenumber(frequency: ArrayLike) -> Array:
    """In free space, in radians per mm."""
    return np.asarray(frequency, float) * (math.tau / LIGHT)


def decay(squared: ArrayLike) -> Array:
    """The root g for which exp(-g z) runs or dies away towards larger z. It is never quite zero."""
    return np.asarray(np.sqrt(np.asarray(squared, float) + 0j) + 1e-12)


def propagation(inner: Size, frequencies: Array) -> Array:
    """The constant of each mode between perfect walls, per mm: (frequencies, modes)."""
    cut_offs = np.square(math.pi * _ORDERS / inner).sum(axis=1)
    return decay(cut_offs - wavenumber(frequencies)[:, None] ** 2)
