"""The abstract fragility curve."""

import warnings
from abc import abstractmethod
from collections.abc import Mapping, Sequence
from os import PathLike
from typing import Any, ClassVar

import attrs
import numpy as np
from numpy.typing import ArrayLike

from structfrag.core import hooks
from structfrag.core.arrays import FloatArray, PerWall, plain
from structfrag.core.cautions import Caution, as_cautions
from structfrag.core.component import Component, component, name_of
from structfrag.core.described import Columns, Described, plain_data
from structfrag.core.errors import ExtrapolationWarning, InputError, UnsupportedError
from structfrag.core.fields import count, lines, part, quantity, spec_of
from structfrag.core.hints import Floats, FromCollection
from structfrag.core.specs import QuantitySpec
from structfrag.core.views import Area, Axis, Figure, Line, Table, Value, words
from structfrag.fragility.band import Band

RANGE_PROBABILITIES = (0.025, 0.975)
QUANTILES = (0.025, 0.5, 0.975)
AXES = Axis("Peak pressure", "Pa"), Axis("Probability of failure", limits=(-0.02, 1.02))

_TAIL = (1e-3, 1e-4, 1e-5, 1e-6, 1e-7)
_UNSUPPORTED = Caution(
    "curve_unsupported",
    "The curve is supported for probabilities from {least:.2g} to {greatest:.6g} only. Use more "
    "samples, or use the importance_sampling or subset method for small probabilities.",
)


@attrs.frozen(eq=False)
class Interval:
    """The two ends of a confidence interval."""

    lower: PerWall
    upper: PerWall


@component()
class FragilityCurve(Component, Described):
    """The probability of failure as a function of the peak pressure in Pa.

    `evaluations` is the number of walls that were solved to obtain the curve. The sample or the
    method supports it between `least_probability` and `greatest_probability`. For a fitted curve,
    `misfit` is the greatest difference in probability between the curve and its sample.
    """

    kind: ClassVar[str] = "curve"

    evaluations: int = count(
        default=0, at_least=0, at_most=10**15, doc="Number of walls that were solved."
    )
    warnings: FromCollection[tuple[Caution, ...]] = lines(
        default=(), doc="Warnings of the run that gave the curve."
    )
    band: Band | None = part(Band, default=None, doc="Confidence band at the 95 % level.")
    least_probability: float = quantity(
        default=0.0, at_least=0.0, doc="Lowest probability that the curve supports."
    )
    greatest_probability: float = quantity(
        default=1.0, at_least=0.0, doc="Highest probability that the curve supports."
    )
    misfit: float | None = quantity(
        default=None,
        at_least=0.0,
        doc="Greatest difference in probability between fitted curve and sample.",
    )

    def __attrs_post_init__(self) -> None:
        super().__attrs_post_init__()
        object.__setattr__(self, "warnings", as_cautions(self.warnings))

    @abstractmethod
    def cdf(self, pressure: FloatArray) -> FloatArray:
        """The cumulative distribution function (CDF): the probability at each pressure."""

    @abstractmethod
    def inverse_cdf(self, probability: FloatArray) -> FloatArray:
        """The lowest pressure that reaches each probability. The probabilities lie in (0, 1)."""

    def known_from(self) -> float:
        """The probability below which the curve is extrapolated."""
        return self.least_probability

    def probability(self, pressure: ArrayLike) -> Floats:
        """The probability that the wall fails under a peak pressure in Pa."""
        values = _numbers("pressure", pressure)
        found = self.cdf(values.ravel()).reshape(values.shape)
        # Near certain collapse, an error in the last digits changes no decision.
        self._warn_if_unsupported(np.minimum(found[values != 0], 0.5))
        return plain(found)

    def quantile(self, probability: ArrayLike) -> Floats:
        """The lowest pressure at which failure has the given probability."""
        values = _probabilities(probability)
        self._warn_if_unsupported(values)
        return plain(self.inverse_cdf(values.ravel()).reshape(values.shape))

    def probability_interval(self, pressure: ArrayLike) -> Interval:
        """The 95 % confidence interval of the true probability at each pressure."""
        return Interval(*map(plain, self._band().probabilities(_numbers("pressure", pressure))))

    def quantile_interval(self, probability: ArrayLike) -> Interval:
        """The 95 % confidence interval of each true quantile. An open end is infinite."""
        return Interval(*map(plain, self._band().quantiles(_probabilities(probability))))

    @property
    def fragility_range(self) -> tuple[float, float]:
        """The 2.5 % and 97.5 % quantiles."""
        self._warn_if_unsupported(np.array(RANGE_PROBABILITIES))
        low, high = self.inverse_cdf(np.array(RANGE_PROBABILITIES))
        return float(low), float(high)

    def to_scipy(self) -> Any:
        """The distribution of capacity in Pa, as a frozen `scipy.stats` distribution."""
        from structfrag.fragility.to_scipy import CapacityDistribution  # Slow to import.

        return CapacityDistribution(self)()

    def save(self, path: str | PathLike[str]) -> None:
        """Write the whole curve as JSON for `load_curve`, or a table if `path` ends in .csv."""
        hooks.save_curve(self, path)

    def summary(self) -> dict[str, Any]:
        """The quantiles, and those in the tail that a band supports."""
        tail = [level for level in _TAIL if self.band and level >= self.least_probability]
        levels = np.array([*QUANTILES, *tail])
        names = [f"{level:g}" for level in levels]
        pressures = self.inverse_cdf(levels).tolist()
        found: dict[str, Any] = {
            "quantiles": dict(zip(names[:3], pressures[:3], strict=True)),
            "tail_quantiles": dict(zip(names[3:], pressures[3:], strict=True)),
            "evaluations": self.evaluations,
            "curve": name_of(self),
            "parameters": {name: value.number for name, value in _parameters(self).items()},
            "misfit": self.misfit,
        }
        shown = self.shown_band()
        free = None if shown is self.band else self.band
        for key, band in (("intervals", shown), ("free_intervals", free)):
            if band:
                bounds = plain_data(np.transpose(band.quantiles(levels)))
                found[key] = dict(zip(names, bounds, strict=True))
        return found

    def tables(self) -> Sequence[Table]:
        return [quantile_table(self)]

    def figures(self) -> Sequence[Figure]:
        return [curve_figure(self)]

    def table_columns(self) -> Columns:
        """Points along the whole curve and its band."""
        pressure = pressure_grid(self)
        if reaches_far(self):
            tail = self.inverse_cdf(np.geomspace(self.least_probability, 1e-3, 41))
            pressure = np.unique(np.concatenate([tail, pressure]))
        found = {"pressure": (pressure, "Pa"), "probability": (self.cdf(pressure), "")}
        if band := self.shown_band():
            lower, upper = band.probabilities(pressure)
            found |= {"lower": (lower, ""), "upper": (upper, "")}
        return found

    def sweep_row(self) -> Mapping[str, Value]:
        levels = zip(QUANTILES, self.inverse_cdf(np.array(QUANTILES)), strict=True)
        row = {f"quantile {level:g}": Value(pressure, "Pa") for level, pressure in levels}
        return row | {"evaluations": Value(self.evaluations)}

    def shown_band(self) -> Band | None:
        """The confidence band that results show: by default the band of the sample."""
        return self.band

    def _band(self) -> Band:
        if (band := self.shown_band()) is None:
            raise UnsupportedError("this curve comes from no sample, so it has no confidence band.")
        return band

    def _warn_if_unsupported(self, levels: FloatArray) -> None:
        if np.any((levels < self.least_probability) | (levels > self.greatest_probability)):
            warnings.warn(self.support_warning(), ExtrapolationWarning, stacklevel=3)

    def support_warning(self) -> str:
        """The warning for a probability outside the range that the curve supports."""
        least, greatest = self.least_probability, self.greatest_probability
        return _UNSUPPORTED.with_figures(least=least, greatest=greatest)


def quantile_table(curve: FragilityCurve, method: str = "") -> Table:
    """The quantiles of one curve, with their intervals."""
    own = curve.summary()
    pressures = own["quantiles"] | own["tail_quantiles"]
    intervals = own.get("intervals", {})
    facts = [f"Method: {words(method)}; walls solved" if method else "Walls solved"]
    facts[0] += f": {curve.evaluations:,}"
    facts += [f"{name} {value}" for name, value in _parameters(curve).items()]
    if curve.misfit is not None:
        facts.append(f"greatest misfit {curve.misfit:.4f}")
    rows = [
        [level_label(level), Value(pressures[level], "Pa"), _interval(*intervals.get(level, ()))]
        for level in sorted(pressures, key=float)
    ]
    heads = ["Probability of failure", "Pressure", "95 % confidence"]
    if (free := own.get("free_intervals", intervals)) != intervals:
        heads.append("Of the sample alone")
        for row, level in zip(rows, sorted(pressures, key=float), strict=True):
            row.append(_interval(*free[level]))
    return Table(heads, rows, "; ".join(facts))


def curve_figure(curve: FragilityCurve, pressure: FloatArray | None = None) -> Figure:
    """The curve with its band."""
    pressure = pressure_grid(curve) if pressure is None else pressure
    marks: list[Line | Area] = [Line(pressure, curve.cdf(pressure))]
    if band := curve.shown_band():
        marks.append(Area.between(pressure, *band.probabilities(pressure), "95 % confidence"))
    return Figure("The fragility curve.", *AXES, marks, legend="lower right")


def reaches_far(curve: FragilityCurve) -> bool:
    return bool(curve.band) and 0 < curve.least_probability < 1e-4


def _parameters(curve: FragilityCurve) -> dict[str, Value]:
    common = "least_probability", "greatest_probability", "misfit"
    return {
        field.name: Value(getattr(curve, field.name), spec.unit)
        for field in attrs.fields(type(curve))
        if isinstance(spec := spec_of(field), QuantitySpec) and field.name not in common
    }


def pressure_grid(curve: FragilityCurve) -> FloatArray:
    """Rising pressures that show the whole curve, with both sides of a step."""
    low, high = curve.inverse_cdf(np.array([1e-3, 1 - 1e-3]))
    if high <= low:
        return np.array([0.5 * low, low * (1 - 1e-8), low, 1.5 * low])
    margin = 0.15 * (high - low)
    start = low - margin if low < 0 else max(low - margin, 0.0)
    return np.linspace(start, high + margin, 401)


def _interval(low: float | None = None, high: float | None = None) -> str:
    if low is None:
        return "-" if high is None else f"below {Value(high, 'Pa')}"
    start = Value(low, "Pa")
    return f"above {start}" if high is None else f"{start} to {Value(high, 'Pa')}"


def level_label(probability: str | float) -> str:
    value = float(probability)
    return f"{100 * value:g} %" if value > 0.01 else f"{value:.0e}"


def _probabilities(given: ArrayLike) -> FloatArray:
    values = _numbers("probability", given)
    if not np.all((values > 0) & (values < 1)):
        problem = "must lie between 0 and 1, such as 0.025 for 2.5 %."
        raise InputError(problem, field="probability", value=given)
    return values


def _numbers(name: str, given: ArrayLike) -> FloatArray:
    values = np.asarray(given)
    if hasattr(given, "units") or values.dtype.kind not in "iuf" or np.isnan(values).any():
        raise InputError(
            "must be a plain number in SI units, or an array.", field=name, value=given
        )
    return values.astype(float)
