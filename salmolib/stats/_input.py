"""Turn what a caller passed into numbers, or say why not."""

import reprlib

import numpy as np
from numpy.typing import ArrayLike

from salmolib.arrays import Floats


def finite_vector(name: str, values: ArrayLike) -> Floats:
    """Return one row of finite numbers. A gap is refused, never closed up."""
    try:
        vector: Floats = np.ma.filled(np.ma.asarray(values, dtype=float), np.nan)
    except (TypeError, ValueError):
        shown = reprlib.repr(values)
        raise ValueError(f"{name} must be a list of numbers, none missing, not {shown}") from None
    if vector.ndim != 1:
        raise ValueError(f"{name} must be one flat list of numbers, not of shape {vector.shape}")
    bad = np.flatnonzero(~np.isfinite(vector))
    if bad.size:
        raise ValueError(
            f"{name} must be finite with none missing; value {bad[0] + 1} is {vector[bad[0]]}"
        )
    return np.array(vector, dtype=float)
