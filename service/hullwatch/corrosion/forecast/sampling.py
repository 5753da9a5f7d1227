"""Stratified random numbers. Each stream belongs to one name, so no other can disturb it."""

import zlib
from functools import cache
from statistics import NormalDist

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from hullwatch.arrays import Floats, Indices
from hullwatch.corrosion.forecast.constants import DRAWS

_SHUFFLES = 256


def stream(seed: int, name: str) -> np.random.Generator:
    """Return the generator of `name`."""
    return np.random.default_rng([seed, zlib.crc32(name.encode())])


def uniforms(rng: np.random.Generator, *shape: int) -> Floats:
    """Return a Latin hypercube sample of the unit interval, shaped (*shape, DRAWS)."""
    ranks = _ranks()[np.divmod(random_keys(rng, *shape), DRAWS)]
    return np.asarray((ranks + rng.random(ranks.shape)) / DRAWS)


def random_keys(rng: np.random.Generator, *shape: int) -> Indices:
    """Return keys for `normals`. A key is far smaller to keep than its draws."""
    return rng.integers(_SHUFFLES * DRAWS, size=shape)


def normals(keys: Indices) -> Floats:
    """Return standard normal values at the midpoints of equal strata, shaped (*keys, DRAWS)."""
    return np.asarray(_normals()[np.divmod(keys, DRAWS)])


def normal_midpoints(count: int) -> Floats:
    """Return the standard normal values at the midpoints of `count` equal strata."""
    return np.array([NormalDist().inv_cdf((rank + 0.5) / count) for rank in range(count)])


@cache
def _shuffled() -> Indices:
    ranks = np.tile(np.arange(DRAWS, dtype=np.int16), (_SHUFFLES, 1))
    return np.tile(np.random.default_rng(0).permuted(ranks, axis=1), 2)


@cache
def _ranks() -> Indices:
    """Every rotation of a few shuffles: picking one is ten times faster than shuffling anew."""
    return sliding_window_view(_shuffled(), DRAWS, axis=1)


@cache
def _normals() -> Floats:
    values = normal_midpoints(DRAWS).astype(np.float32)[_shuffled()]
    return sliding_window_view(values, DRAWS, axis=1)
