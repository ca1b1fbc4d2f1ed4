"""The bounds of the failure rate, and the hazard beyond its table, against closed forms."""

import numpy as np
import pytest
from scipy import integrate, stats

import structfrag as sf
from structfrag.risk.integral import INTEGRAL, failure_rates, rates_at

POWER_LAW = sf.HazardCurve(return_periods=[10, 1e4], pressures=[2e3, 20e3])


@sf.component()
class Formula(sf.Hazard):
    """The same hazard with no table, and so with no gaps."""

    def rates(self, pressure):
        return POWER_LAW.rates(pressure)

    def known_range(self):
        return POWER_LAW.known_range()


def rate(pressure):
    return 0.1 * (pressure / 2e3) ** -3


def test_walls_stronger_than_the_table_may_all_fail_at_its_rarest_event():
    curve = sf.LognormalCurve(median=300e3, dispersion=0.2, least_probability=0.3)
    found = failure_rates(POWER_LAW, curve)
    assert (found.free_least, found.free_greatest) == pytest.approx((0, 1e-4))


def test_walls_weaker_than_the_table_may_fail_every_year():
    found = failure_rates(POWER_LAW, sf.LognormalCurve(median=1500, dispersion=0.02))
    assert (found.free_least, found.free_greatest) == pytest.approx((0.1, 1))


def test_an_unknown_tail_is_at_best_as_strong_as_the_weakest_known_wall():
    curve = sf.LognormalCurve(median=6e3, dispersion=0.2, least_probability=0.3)
    edge = stats.norm.ppf(0.3)
    body = rate(6e3) * np.exp(0.6**2 / 2) * stats.norm.sf(edge + 0.6)
    tail = 0.3 * rate(6e3 * np.exp(0.2 * edge))
    assert failure_rates(Formula(), curve).free_least == pytest.approx(body + tail, rel=1e-3)


def test_an_unknown_tail_that_ends_abruptly_is_at_worst_lognormal():
    curve = sf.TableCurve(pressures=[6e3, 14e3], probabilities=[0, 1], least_probability=0.1)
    # The lognormal distribution has the same 10 % quantile of 6.8 kPa, and the same median.
    lognormal = stats.lognorm(np.log(6.8 / 10) / stats.norm.ppf(0.1), scale=10e3)
    body = integrate.quad(rate, 6.8e3, 14e3)[0] / 8e3
    tail = integrate.quad(lambda p: rate(p) * lognormal.pdf(p), 2e3, 6.8e3)[0]
    assert failure_rates(Formula(), curve).free_greatest == pytest.approx(body + tail, rel=2e-3)
    below_the_curve = sf.HazardCurve(return_periods=[1, 1e4], pressures=[5e3, 5e3])
    expected = lognormal.cdf(5e3) * (1 - 1e-4) + 1e-4
    assert failure_rates(below_the_curve, curve).free_greatest == pytest.approx(expected, rel=2e-3)


def test_many_sites_keep_the_step_at_the_end_of_each_table():
    steps = np.geomspace(5e3, 12e3, 101)
    sites = [sf.HazardCurve(return_periods=[100], pressures=[step]) for step in steps]
    found = rates_at(sites, sf.LognormalCurve(median=10e3, dispersion=0.3), INTEGRAL)
    exact = stats.norm.cdf(np.log(steps / 10e3) / 0.3) / 100
    assert [each.estimate for each in found] == pytest.approx(exact, rel=1e-5)


def test_each_end_of_a_table_carries_its_own_segment_on():
    hazard = sf.HazardCurve(return_periods=[10, 100, 1000], pressures=[1e3, 2e3, 8e3])
    assert hazard.exceedance_rate([500, 32e3]) == pytest.approx([1, 1e-4])


def test_a_segment_from_zero_is_carried_on_straight_in_the_pressure():
    hazard = sf.HazardCurve(return_periods=[10, 100], pressures=[0, 10e3])
    assert hazard.exceedance_rate([20e3, 30e3]) == pytest.approx([1e-3, 1e-4])


def test_a_hazard_that_contradicts_its_own_table_shows_in_the_free_bounds():
    @sf.component()
    class Overstated(Formula):
        def given_pressures(self):
            return {10: 1e3, 1e4: 2e3}

    found = sf.Risk().assess(Overstated(), sf.LognormalCurve(median=6e3, dispersion=0.05))
    assert found.free_bounds[1] == pytest.approx(1e-4, rel=1e-3)
    assert found.bounds[1] == found.annual_failure_probability > 3e-3
