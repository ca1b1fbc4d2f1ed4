"""The pulse of Favier et al. (2018)."""

import numpy as np

from structfrag.core.arrays import FloatArray
from structfrag.core.component import component
from structfrag.loads.base import Pulse


@component("triangular")
class Triangular(Pulse):
    """A pulse that rises at a constant rate to its peak, and falls at the same rate.

    Examples
    --------
    >>> wall = sf.read_case("examples/wall.toml").member
    >>> round(wall.capacity(sf.loads.Triangular(rate=20e3)).pressure)
    6922
    """

    def shape(self, phase: FloatArray) -> FloatArray:
        return 1 - np.abs(2 * phase - 1)
