"""A fragility curve through given points."""

from collections.abc import Iterator

import numpy as np

from structfrag.core.arrays import FloatArray, Series
from structfrag.core.cautions import Caution
from structfrag.core.component import component
from structfrag.core.fields import series
from structfrag.core.specs import USUAL_PRESSURES, Rule
from structfrag.fragility.curve import FragilityCurve

_NEAR_AN_END = 0.01
_OPEN_ENDED = Caution(
    "open_ended_table",
    "The table runs from a probability of {first:g} to {last:g}. Below it the curve goes straight "
    "to the origin, and above it collapse is taken as certain. Add points to it.",
)


@component("table")
class TableCurve(FragilityCurve):
    """A fragility curve that is interpolated linearly between given points.

    A pressure that is given twice makes a step. The curve runs straight from the origin to the
    first point, and is 1 beyond the last point. Both rules err on the safe side.
    """

    pressures: Series = series(
        "Pa", column="pressure", typical=USUAL_PRESSURES, doc="Pressure at each point."
    )
    probabilities: Series = series(
        column="probability", doc="Probability of failure at each point."
    )

    def rules(self) -> Iterator[Rule]:
        yield Rule(
            field="probabilities",
            holds=len(self.probabilities) == len(self.pressures) > 1,
            message="must have as many values as pressures, and at least two.",
        )
        yield Rule(
            field="pressures",
            holds=np.all(np.diff(self.pressures, prepend=0.0) >= 0),
            message="must not be negative, and must never fall. Sort the points.",
        )
        yield Rule(
            field="probabilities",
            holds=np.all(np.diff(self.probabilities, prepend=0.0, append=1.0) >= 0),
            message="must lie from 0 to 1, and never fall. Percentages need their unit, %.",
        )

    def __attrs_post_init__(self) -> None:
        super().__attrs_post_init__()
        first, last = self.probabilities[[0, -1]]
        open_ended = _OPEN_ENDED.with_figures(first=first, last=last)
        if max(first, 1 - last) > _NEAR_AN_END and open_ended not in self.warnings:
            object.__setattr__(self, "warnings", (*self.warnings, open_ended))

    def known_from(self) -> float:
        return max(self.least_probability, float(self.probabilities[0]))

    def cdf(self, pressure: FloatArray) -> FloatArray:
        return along(pressure, *self._points(), first=False)

    def inverse_cdf(self, probability: FloatArray) -> FloatArray:
        return along(probability, *self._points()[::-1], first=True)

    def _points(self) -> tuple[FloatArray, FloatArray]:
        pressures = np.concatenate([[0.0], self.pressures, self.pressures[-1:]])
        return pressures, np.concatenate([[0.0], self.probabilities, [1.0]])


def along(at: FloatArray, knots: FloatArray, values: FloatArray, *, first: bool) -> FloatArray:
    """Interpolate, taking the `first` value or else the last where knots coincide."""
    right = np.searchsorted(knots, at, side="left" if first else "right")
    left, right = np.maximum(right - 1, 0), np.minimum(right, len(knots) - 1)
    width = knots[right] - knots[left]
    share = np.divide(at - knots[left], width, np.zeros(at.shape), where=width > 0)
    result: FloatArray = values[left] + share * (values[right] - values[left])
    return result
