"""The generalised extreme-value distribution of annual maxima, and its fit."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

import attrs
import numpy as np
import scipy
from numpy.typing import ArrayLike

from structfrag.core.arrays import FloatArray, Quantity, plain
from structfrag.core.cautions import Caution
from structfrag.core.described import Columns, Described
from structfrag.core.errors import AnalysisError, InputError
from structfrag.core.hints import Floats
from structfrag.core.views import Area, Axis, Figure, Finding, Line, Table
from structfrag.fragility.curve import Interval
from structfrag.hazards import gev
from structfrag.hazards.base import PERIOD_AXIS, RETURN_PERIODS, TABLE_PERIODS
from structfrag.hazards.posterior import LEVELS_95, Posterior, sample_posterior, weighted_quantiles
from structfrag.hazards.snow_doubts import record_doubts

FEWEST_MAXIMA = 10
_PLAUSIBLE_SHAPES = -0.4, 0.3


@attrs.frozen(kw_only=True, eq=False, slots=False)
class ExtremeFit(Described):
    """A generalised extreme-value (GEV) distribution, fitted to annual maxima.

    `shape` is ξ: zero for Gumbel, and negative for a bounded tail. scipy uses the opposite sign.

    `covariance` is that of the three parameters. `dropped` lists the winters left out, by the year
    in which they start.
    """

    location: float
    scale: float
    shape: float
    covariance: FloatArray = attrs.field(repr=False)
    maxima: FloatArray = attrs.field(repr=False)
    dropped: tuple[int, ...] = ()
    # The year in which the winter of each maximum starts, if that is known.
    winters: tuple[int, ...] = attrs.field(default=(), repr=False)
    shape_std: float | None = attrs.field(default=None, repr=False)

    @property
    def warnings(self) -> tuple[str, ...]:
        return *record_doubts(self.maxima, self.winters, self.dropped), *self._shape_doubts()

    def parameters(self) -> FloatArray:
        """The location, the scale and the shape."""
        return np.array([self.location, self.scale, self.shape])

    @cached_property
    def posterior(self) -> Posterior:
        """The posterior distribution of the three parameters.

        The prior is flat in the location, in the logarithm of the scale, and in the shape from -1
        to 1, unless `shape_std` restrains the shape.
        """
        size = 3 if self.covariance[2, 2] else 2

        def parameters(points: FloatArray) -> FloatArray:
            shape = points[:, 2] if size == 3 else np.zeros(len(points))
            return np.column_stack([points[:, 0], np.exp(points[:, 1].clip(-50, 50)), shape])

        def log_density(points: FloatArray) -> FloatArray:
            laws = parameters(points)
            runs = np.array_split(laws, 1 + laws.size * len(self.maxima) // 2**21)
            logs = [gev.log_likelihood(run, self.maxima, self.shape_std) for run in runs]
            return np.where(laws[:, 2] < 1, np.concatenate(logs), -np.inf)

        per_unit = np.array([1, 1 / self.scale, 1])
        found = sample_posterior(
            log_density,
            np.array([self.location, np.log(self.scale), min(self.shape, 0.9)])[:size],
            (self.covariance * np.outer(per_unit, per_unit))[:size, :size],
        )
        return Posterior(parameters(found.points), found.weights)

    def exceeded(self, rate: Quantity) -> FloatArray:
        """The level that single snowfalls exceed `rate` times a year."""
        return gev.level(self.parameters(), rate)

    def return_level(self, return_period: ArrayLike) -> Floats:
        """The level that a year's maximum exceeds once in so many years."""
        return plain(self.exceeded(_rate(return_period)))

    def interval(self, return_period: ArrayLike) -> Interval:
        """The 95 % interval of the return level, from the posterior."""
        rates, posterior = _rate(return_period), self.posterior
        ends = [
            weighted_quantiles(gev.level(posterior.points, rate), posterior.weights, LEVELS_95)
            for rate in rates.ravel().tolist()
        ]
        return Interval(*(plain(each.reshape(rates.shape)) for each in np.transpose(ends)))

    def summary(self) -> dict[str, Any]:
        levels, lower, upper = self._levels(RETURN_PERIODS)
        return {
            **super().summary(),
            "standard_errors": np.sqrt(np.diag(self.covariance)),
            "winters": len(self.maxima),
            "dropped": self.dropped,
            **{"return_periods": RETURN_PERIODS, "return_levels": levels},
            **{"lower": lower, "upper": upper},
        }

    def tables(self) -> Sequence[Table]:
        rows = [
            [f"{years} years", f"{level:.2f} m", f"{low:.2f} m to {high:.2f} m"]
            for years, level, low, high in zip(
                RETURN_PERIODS, *self._levels(RETURN_PERIODS), strict=True
            )
        ]
        title = f"Three-day snowfall, {len(self.maxima)} winters"
        return [Table([title, "Depth", "95 % confidence"], rows)]

    def figures(self) -> Sequence[Figure]:
        periods = np.geomspace(1.02, 1000, 50)
        levels, lower, upper = self._levels(periods)
        winters = len(self.maxima)
        seen = (winters + 1) / np.arange(winters, 0, -1)
        marks: list[Line | Area] = [
            Line(periods, levels, "Fit"),
            Area.between(periods, lower, upper, "95 % confidence"),
            Line(seen, np.sort(self.maxima), "Annual maxima", ".", "0.15"),
        ]
        axis = Axis("Three-day snowfall", "m")
        caption = "Annual maxima of three-day snowfall, and the fitted distribution."
        return [Figure(caption, PERIOD_AXIS, axis, marks, legend="lower right")]

    def findings(self) -> Sequence[Finding]:
        each = (f"{self.return_level(years):.2f} m at {years} years" for years in RETURN_PERIODS)
        return [Finding("Snowfall", f"The three-day snowfall is {', '.join(each)}.")]

    def table_columns(self) -> Columns:
        columns = zip(("return_level", "lower", "upper"), self._levels(TABLE_PERIODS), strict=True)
        return {"return_period": (TABLE_PERIODS, "year")} | {k: (v, "m") for k, v in columns}

    def _shape_doubts(self) -> Iterator[Caution]:
        restrain = "Restrain the shape with shape_std = 0.1"
        advice = f'{"Lower shape_std" if self.shape_std else restrain}, or use the family "gumbel".'
        if not _PLAUSIBLE_SHAPES[0] <= self.shape <= _PLAUSIBLE_SHAPES[1]:
            yield Caution(
                "implausible_snow_shape",
                "The fitted shape of {shape:.2f} is implausible for snowfall. It gives {level:.2f} "
                "m at 300 years, while the record's greatest is {greatest:.2f} m.",
                shape=self.shape,
                level=self.return_level(300),
                greatest=self.maxima.max(),
            ).followed_by(advice)
        if self.shape >= 0:
            return
        limit = self.location - self.scale / self.shape
        if limit < (allowed := self.interval(300).upper):
            yield Caution(
                "bounded_snowfall",
                "The fit has an upper limit of {limit:.2f} m, but the record allows {allowed:.2f} "
                "m in 300 years. The fitted levels for long return periods may be too low, and so "
                "may the estimated risk. The predictive risk has no such limit.",
                limit=limit,
                allowed=allowed,
            ).followed_by(advice)

    def _levels(self, periods: ArrayLike) -> FloatArray:
        interval = self.interval(periods)
        return np.array([self.return_level(periods), interval.lower, interval.upper])


def fit_extremes(maxima: FloatArray, family: str, shape_std: float | None = None) -> ExtremeFit:
    """Fit by maximum likelihood, with a normal prior on the shape if `shape_std` is given."""
    if len(maxima) < FEWEST_MAXIMA or np.ptp(maxima) == 0:
        raise InputError(
            f"a fit needs {FEWEST_MAXIMA} or more different maxima, and has {len(maxima)}. Add "
            "winters."
        )
    centre, spread = maxima.mean(), maxima.std()
    size = 3 if family == "gev" else 2
    values = (maxima - centre) / spread

    def misfit(point: FloatArray) -> float:
        return -float(gev.log_likelihood(np.append(point, 0.0)[:3], values, shape_std))

    options = {"xatol": 1e-9, "fatol": 1e-11, "maxiter": 5000}
    best = scipy.optimize.minimize(
        misfit, [-0.45, 0.78, 0.01][:size], method="Nelder-Mead", options=options
    )  # type: ignore[call-overload]

    def curvature(a: FloatArray, b: FloatArray) -> float:
        return sum(s * t * misfit(best.x + s * a + t * b) for s in (1, -1) for t in (1, -1)) / 4e-8

    steps = 1e-4 * np.eye(size)
    hessian = np.array([[curvature(a, b) for b in steps] for a in steps])
    if not (best.success and np.isfinite(hessian).all() and np.linalg.eigvalsh(hessian)[0] > 0):
        raise AnalysisError(
            "the likelihood of the maxima has no clear peak. Restrain the shape with "
            'shape_std = 0.1, or use the family "gumbel".'
        )
    units = np.array([spread, spread, 1.0])
    covariance = np.zeros((3, 3))
    covariance[:size, :size] = np.linalg.inv(hessian)
    return ExtremeFit(
        location=float(centre + spread * best.x[0]),
        scale=float(spread * best.x[1]),
        shape=float(best.x[2]) if size == 3 else 0.0,
        covariance=covariance * np.outer(units, units),
        maxima=maxima,
        shape_std=shape_std,
    )


def _rate(return_period: ArrayLike) -> FloatArray:
    periods = np.asarray(return_period)
    if periods.dtype.kind not in "iuf" or not np.all(periods > 1):
        raise InputError("must be more than one year.", field="return_period", value=return_period)
    return np.asarray(-np.log1p(-1 / periods))
