"""The friction of the design avalanche, by return period (De Biagi et al. 2016, section 3)."""

from collections.abc import Iterator
from typing import ClassVar

import numpy as np

from structfrag.core.arrays import FloatArray, Series
from structfrag.core.component import Component, component
from structfrag.core.fields import series
from structfrag.core.specs import Rule, rising


@component("by_return_period")
class DesignFriction(Component):
    """The friction of the design avalanche by return period, as a table from your guideline.

    The table is interpolated linearly on logarithmic scales. Below the first return period the
    first row applies. Beyond the last return period the last segment is extended.
    """

    kind: ClassVar[str] = "design_friction"

    return_periods: Series = series(
        "year", column="return_period", doc="Return periods; in increasing order."
    )
    friction: Series = series(column="friction", doc="Coulomb friction μ for each return period.")
    turbulence: Series | None = series(
        "m/s^2",
        column="turbulence",
        default=None,
        typical=(100.0, 1e5),
        doc="Turbulent friction ξ for each return period; by default the hazard's mean value.",
    )

    def rules(self) -> Iterator[Rule]:
        periods = self.return_periods
        yield rising("return_periods", periods, "must rise.")
        yield Rule(field="return_periods", holds=periods[0] > 0, message="must be positive.")
        for name, sign, most, way in (
            ("friction", -1, 2, "rise"),
            ("turbulence", 1, np.inf, "fall"),
        ):
            if (values := getattr(self, name)) is not None:
                yield Rule(
                    field=name,
                    holds=len(values) == len(periods) and 0 < values.min() <= values.max() < most,
                    message="must have a positive value for each return period"
                    + (", under 2." if name == "friction" else "."),
                )
                yield Rule(
                    field=name,
                    holds=np.all(sign * np.diff(values) >= 0),
                    message=f"must not {way} with the return period: a rarer avalanche runs "
                    "further.",
                )

    def at(self, return_period: float, usual_turbulence: float) -> tuple[float, float]:
        """The friction and the turbulence at a return period."""
        usual = np.full(len(self.friction), usual_turbulence)
        turbulence = usual if self.turbulence is None else self.turbulence
        return self._read(self.friction, return_period), self._read(turbulence, return_period)

    def _read(self, values: FloatArray, period: float) -> float:
        x, y, at = np.log(self.return_periods), np.log(values), np.log(period)
        slope = (y[-1] - y[-2]) / (x[-1] - x[-2]) if len(x) > 1 else 0.0
        return float(np.exp(np.interp(at, x, y) + slope * max(at - x[-1], 0.0)))
