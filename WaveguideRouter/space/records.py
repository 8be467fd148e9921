"""Records for compiled loops: rows of an array whose fields have names and types of their own."""

from typing import Any, TypeAlias

import numpy as np

from WaveguideRouter.compiled import inner
from WaveguideRouter.model.frames import Array, Vector

Record: TypeAlias = Any  # a view of one row: to set a field is to change the array
INT, VECTOR = np.int64, (float, 3)


def record_type(**fields: object) -> np.dtype[Any]:
    return np.dtype((np.record, np.dtype(list(fields.items()), align=True)))


@inner
def load(field: Array) -> Vector:
    return field[0], field[1], field[2]


@inner
def store(field: Array, vector: Vector) -> None:
    field[0], field[1], field[2] = vector
