"""The probability that each avalanche destroys the building, behind a dam of each height."""

import math
from typing import Self

import attrs
import numpy as np

from structfrag.core.arrays import FloatArray, IntArray
from structfrag.core.compiled import compiled
from structfrag.hazards.events import GRAVITY


@attrs.frozen(kw_only=True, eq=False)
class Encounters:
    """The avalanches that meet a dam. The first six fields have a value for each event.

    `failure` is the dam's probability of failure, and `share` the share of its height with which it
    then protects. The building's curve is a `table`, evenly in the root of the pressure.
    """

    failure: FloatArray
    share: FloatArray
    dam_velocity: FloatArray
    loss_per_height: FloatArray
    site_velocity: FloatArray
    static: FloatArray
    dynamic: float
    spacing: float
    table: FloatArray

    def arriving(self) -> IntArray:
        """The events that reach the site with no dam."""
        return np.flatnonzero(self.site_velocity)

    def damage(self, heights: FloatArray, events: IntArray) -> FloatArray:
        """The building's probability of failure: a row per event, by bound and then height."""
        found = _damages(heights, events, *attrs.astuple(self, recurse=False))
        return found.reshape(len(events), 3 * len(heights))

    def unprotected(self) -> FloatArray:
        """The building's probability of failure in each event, with no dam."""
        return self.damage(np.zeros(1), np.arange(len(self.failure)))[:, 0]

    def limited_by_energy(self) -> Self:
        """The same avalanches, if a dam takes at most its own height from their energy height."""
        climb = 2 * GRAVITY / (self.dam_velocity**2).clip(1e-12)
        return attrs.evolve(self, loss_per_height=np.minimum(self.loss_per_height, climb))


@compiled
def _damages(
    heights: FloatArray,
    events: IntArray,
    failure: FloatArray,
    share: FloatArray,
    dam_velocity: FloatArray,
    loss_per_height: FloatArray,
    site_velocity: FloatArray,
    static: FloatArray,
    dynamic: float,
    spacing: float,
    table: FloatArray,
) -> FloatArray:
    behind = np.empty((len(events), 3, len(heights)))
    for row, event in enumerate(events):
        flow = dam_velocity[event], site_velocity[event], static[event], dynamic, spacing
        unprotected, lost = _damage(0.0, *flow, table), failure[event]
        whole = partial = unprotected
        for i in range(len(heights)):
            # Once a dam stops a flow, so does every higher one.
            whole = _damage(heights[i] * loss_per_height[event], *flow, table) if whole else 0.0
            if partial and lost:
                partial = _damage(share[event] * heights[i] * loss_per_height[event], *flow, table)
            behind[row, 0, i] = whole
            behind[row, 1, i] = whole + lost * (partial - whole)
            behind[row, 2, i] = whole + lost * (unprotected - whole)
    return behind


@compiled
def _damage(
    energy_lost: float,
    dam_velocity: float,
    site_velocity: float,
    static: float,
    dynamic: float,
    spacing: float,
    table: FloatArray,
) -> float:
    """The building's probability of failure, by Eqs. 12 and 13 with a floor at zero."""
    speed = site_velocity - dam_velocity * (1 - math.sqrt(max(1 - energy_lost, 0.0)))
    if speed <= 0:
        return 0.0
    place = math.sqrt(dynamic * speed**2 + static) / spacing
    left = int(place)
    return float(table[left] + (place - left) * (table[left + 1] - table[left]))
