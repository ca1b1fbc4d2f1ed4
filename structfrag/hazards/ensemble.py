"""All the hazards that the records of snow and of runouts allow."""

from collections.abc import Callable

import attrs
import numpy as np

from structfrag.core.arrays import FloatArray, IntArray
from structfrag.hazards.events import Events

_MOST_AT_ONCE = 2**20


@attrs.frozen(kw_only=True, eq=False)
class Ensemble:
    """One sample of avalanches, which each member of the ensemble weights in its own way.

    The first member has the fitted parameters. Each of the others has its share of the posterior.
    A member's weight of an event is the `base` times one entry of each of the `ratios`.
    """

    flows: Events
    shares: FloatArray
    rates: FloatArray
    base: FloatArray
    # For each uncertain input: the bin of each event, and a row of ratios for each bin.
    ratios: list[tuple[IntArray, FloatArray]]

    def fitted(self) -> Events:
        """The events with the fitted parameters taken as exact."""
        weight = self.base * np.prod([table[bins, 0] for bins, table in self.ratios], axis=0)
        return attrs.evolve(self.flows, rate=float(self.rates[0]), weight=weight / weight.sum())

    def predictive(self) -> Events:
        """The events of the mean of all hazards."""
        yearly = self.shares * self.rates
        runs = self._runs(np.arange(len(self.base)), 1)
        weight = np.concatenate([self._weights(run) @ yearly for run in runs])
        return attrs.evolve(self.flows, rate=float(yearly.sum()), weight=weight / weight.sum())

    def yearly_sums(
        self, events: IntArray, values: Callable[[IntArray], FloatArray], columns: int
    ) -> FloatArray:
        """The sum of some `values` over the `events` of a year, with a row for each member.

        `values` gives a row of that many `columns` for each of some events.
        """
        sums = np.zeros((len(self.rates), columns))
        for run in self._runs(events, columns):
            sums += self._weights(run).T @ values(run)
        return sums * self.rates[:, np.newaxis]

    def yearly_sum(self, values: FloatArray) -> FloatArray:
        """The yearly sum of one value for each event, as a column with a row for each member."""
        return self.yearly_sums(np.flatnonzero(values), lambda some: values[some, np.newaxis], 1)

    def _runs(self, events: IntArray, columns: int) -> list[IntArray]:
        entries = len(events) * max(columns, len(self.rates))
        return np.array_split(events, 1 + entries // _MOST_AT_ONCE)

    def _weights(self, events: IntArray) -> FloatArray:
        weights = self.base[events, np.newaxis]
        for bins, table in reversed(self.ratios):
            weights = weights * table[bins[events]]
        return weights
