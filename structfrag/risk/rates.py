"""The rate of failure at one site, its bounds, and their parts."""

import attrs


@attrs.frozen(kw_only=True)
class Rates:
    """Failures per year: the `estimate`, and its bounds `least` and `greatest`.

    Three fields are parts of the estimate: `extrapolated` comes from outside the hazard's data,
    `in_the_tail` from outside the curve's supported range, and `held` from below both. `rarer` and
    `more_frequent` are the parts of the upper bound from events that the hazard's data do not
    cover, and `gaps` those from between each given return period and the next. `unbounded` is the
    estimate with no limit on the rate. `free_least` and `free_greatest` are the bounds as they were
    computed, before they were moved to contain the estimate.
    """

    estimate: float
    least: float
    greatest: float
    rarer: float
    more_frequent: float
    gaps: list[float] = attrs.field(factory=list)
    extrapolated: float = 0.0
    in_the_tail: float = 0.0
    held: float = 0.0
    unbounded: float = 0.0
    from_the_sample: bool = False
    free_least: float
    free_greatest: float
