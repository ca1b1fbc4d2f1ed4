"""Points in standard normal space, from a seed."""

import zlib
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import scipy

from structfrag.core.arrays import FloatArray
from structfrag.core.errors import InputError

SAMPLERS = "random", "latin_hypercube", "sobol"
# Points within one stratified design are not independent, so its error is read from repeats of it.
REPEATS = 16


class SamplingDesign:
    """Hands out a sample in order. `groups` are the runs of it that are independent repeats.

    Except in a Sobol design each input has its own stream, named by its path. Two problems thus
    share their draws of every input that they have in common.
    """

    def __init__(self, paths: Sequence[str], samples: int, seed: int, sampler: str) -> None:
        repeats = 1 if sampler == "random" else REPEATS
        if samples < 2 * repeats:
            problem = f"must be at least {2 * repeats} for the sampler {sampler}."
            raise InputError(problem, field="samples", value=samples)
        self.samples = samples
        self.groups = [
            range(*ends) for ends in pairwise(np.arange(repeats + 1) * samples // repeats)
        ]
        self._sampler, self._waiting = sampler, iter(self.groups)
        self._whole = np.random.default_rng(seed)
        self._streams = [np.random.default_rng([seed, zlib.crc32(p.encode())]) for p in paths]
        self._ready = np.empty((0, len(paths)))

    def draw(self, size: int) -> FloatArray:
        """The next points, one to a row."""
        if self._sampler == "random":
            return np.reshape([s.standard_normal(size) for s in self._streams], (-1, size)).T
        while len(self._ready) < size:
            self._ready = np.vstack([self._ready, self._repeat(len(next(self._waiting)))])
        points, self._ready = self._ready[:size], self._ready[size:]
        return points

    def _repeat(self, size: int) -> FloatArray:
        from scipy.stats import qmc  # Slow to import.

        if self._sampler == "sobol":
            return sobol_points(len(self._streams), size, self._whole)
        return _scores(
            np.hstack([qmc.LatinHypercube(1, rng=s).random(size) for s in self._streams])
        )


def sobol_points(dimension: int, size: int, generator: np.random.Generator) -> FloatArray:
    """A scrambled Sobol sequence, which is at its best when `size` is a power of two."""
    from scipy.stats import qmc  # Slow to import.

    sequence = qmc.Sobol(dimension, bits=52, rng=generator)
    return _scores(sequence.random_base2((size - 1).bit_length())[:size])


def _scores(shares: FloatArray) -> FloatArray:
    scores: FloatArray = scipy.special.ndtri(shares.clip(2.0**-53, 1 - 2.0**-53))
    return scores
