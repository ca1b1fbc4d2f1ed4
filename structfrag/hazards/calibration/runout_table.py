"""How often avalanches stop at each place, for any rate and any lognormal friction.

A fixed set of releases is run with a ladder of frictions, once. Every trial of the parameters is
then a weighted sum over that table.
"""

from collections.abc import Callable

import attrs
import numpy as np
import scipy

from structfrag.core.arrays import FloatArray
from structfrag.hazards.avalanche_path import AvalanchePath
from structfrag.hazards.release import flow_depth
from structfrag.hazards.weighted import MOST_SNOW
from structfrag.uncertainty.lognormal import Lognormal
from structfrag.uncertainty.runner import Runner

# The frictions that are run, and those that are interpolated between them.
_RUN, _INTERPOLATED = (np.log(np.geomspace(0.03, 1.0, count)) for count in (24, 180))
# The share of the releases whose snowfall is rarer than each multiple of the observed rate.
_SHARES, _MULTIPLES = (0, 0.15, 0.35, 0.8, 1), (0.003, 0.1, 0.4, 1.5, 12.0)
_GROUPS = 32


@attrs.frozen(kw_only=True, eq=False)
class RunoutTable:
    """`runouts` has a row for each release and a column for each friction. The releases run from
    the heaviest snowfall down, and each stands for the snowfalls between two `rates` a year."""

    rates: FloatArray
    runouts: FloatArray

    def yearly(
        self, score: Callable[[FloatArray], FloatArray]
    ) -> Callable[[FloatArray], FloatArray]:
        """The sums of a `score` of the runout over the avalanches of a year.

        The score adds a last axis to the runouts. The function returned takes rows of rate,
        friction and its coefficient of variation, and gives a row of sums for each.
        """
        groups = zip(
            np.split(np.diff(self.rates), _GROUPS), np.split(self.runouts, _GROUPS), strict=True
        )
        own = np.array([np.tensordot(rate, score(runouts), 1) for rate, runouts in groups])
        before = own.cumsum(axis=0) - own
        edges = self.rates[:: len(self.runouts) // _GROUPS]

        def sums(parameters: FloatArray) -> FloatArray:
            rate = parameters[:, 0]
            found = np.empty((len(parameters), own.shape[2]))
            groups = (edges.searchsorted(rate) - 1).clip(0, _GROUPS - 1)
            for group in np.unique(groups):
                rows = groups == group
                share = (rate[rows, np.newaxis] - edges[group]) / (edges[group + 1] - edges[group])
                frictions = _shares_of_frictions(parameters[rows, 1:2], parameters[rows, 2:])
                found[rows] = frictions @ before[group] + share * (frictions @ own[group])
            return found

        return sums


def runout_table(hazard: AvalanchePath, observed_rate: float, runner: Runner | None) -> RunoutTable:
    """The table of runouts, for avalanche rates up to twelve times the observed rate."""
    size = 192 if hazard.slow_flows else 1024
    shares = np.arange(2 * size + 1) / (2 * size)
    rates = observed_rate * np.exp(np.interp(shares, _SHARES, np.log(_MULTIPLES)))
    # Steps of an irrational size spread the other inputs evenly over any run of releases.
    starts, scores = ((np.arange(size) + 0.5) * step % 1 for step in (2**0.5, (5**0.5 - 1) / 2))
    snow = hazard.snow_fit.exceeded(rates[1::2]).clip(0, MOST_SNOW)
    start = hazard.release_start + starts * (hazard.release_end - hazard.release_start)
    scatter = Lognormal(cov=hazard.turbulence_cov)
    turbulence = scatter.transform(scipy.special.ndtri(scores), hazard.turbulence)
    releases = start, flow_depth(hazard, snow), np.exp(_RUN)[:, np.newaxis], turbulence
    inputs = np.stack(np.broadcast_arrays(*releases), axis=-1).swapaxes(0, 1).reshape(-1, 4)
    runouts = hazard.flow_model().run(inputs, runner)[:, 0].reshape(size, -1)
    between = scipy.interpolate.pchip_interpolate(_RUN, runouts, _INTERPOLATED, axis=1)
    return RunoutTable(rates=np.append(0.0, rates[2::2]), runouts=np.asarray(between))


def _shares_of_frictions(mean: FloatArray, cov: FloatArray) -> FloatArray:
    spread, edges = np.sqrt(np.log1p(cov**2)), (_INTERPOLATED[1:] + _INTERPOLATED[:-1]) / 2
    below = scipy.special.ndtr((edges - np.log(mean)) / spread + spread / 2)
    return np.asarray(np.diff(below, prepend=0, append=1))
