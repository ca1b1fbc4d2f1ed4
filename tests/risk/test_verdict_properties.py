"""Seeded walls, hazards and sites, against a direct comparison of demand and resistance."""

from collections import Counter

import numpy as np
import pytest

import structfrag as sf
from tests.walls import SUPPORTS, grid_files, house

PERIODS = np.array([10, 100, 1000, 1e4, 1e6])


def random_sites(generator, periods, sites):
    """In kPa, with a column for each site. Some are not reached by the frequent avalanches."""
    growth = np.exp(generator.uniform(0, 1.2, (periods, sites)).cumsum(axis=0))
    reached = np.arange(periods)[:, np.newaxis] >= generator.integers(-2, periods, sites)
    return (growth * reached * generator.uniform(0.2, 2, sites)).round(3)


def direct_resistance(member, load):
    """The bending capacity, or less where the foot fails in shear while the wall is still elastic.

    A foot that has yielded carries at least the reaction of a simple span.
    """
    length, height = member.length, load.distribution.height
    share, simple = height / length, height * (1 - height / length / 2)
    reaction, moment = {
        "simple": (simple, 0),
        "cantilever": (height, 0),
        "propped": (
            simple + height * share * (2 - share) ** 2 / 8,
            height**2 * (2 - share) ** 2 / 8,
        ),
        "fixed": (
            height * (1 - share**2 + share**3 / 2),
            height**2 * (6 - 8 * share + 3 * share**2) / 12,
        ),
    }[member.support]
    resistance = member.section.shear_resistance()
    is_elastic = moment * resistance / reaction < member.section.limits().yield_moment
    return min(member.capacity(load).pressure, resistance / (reaction if is_elastic else simple))


@pytest.mark.long
def test_nothing_passes_where_a_demand_exceeds_a_resistance(tmp_path):
    generator, seen = np.random.default_rng(12), Counter()
    for trial in range(60):
        member = house(
            length=generator.uniform(2, 6),
            support=SUPPORTS[trial % 4],
            thickness=generator.uniform(0.18, 0.35),
            reinforcement_ratio=generator.uniform(0.002, 0.015),
        )
        load = sf.Static(
            distribution=sf.PartialPressure(height=min(generator.uniform(0.8, 5), member.length))
        )
        resistance, periods = direct_resistance(member, load), PERIODS[: generator.integers(3, 8)]
        kpa = random_sites(generator, len(periods), 3) + 0.01
        kpa *= resistance / 1e3 / kpa.max() * np.exp(generator.uniform(-1, 2))
        hazard = sf.Rasters(**grid_files(tmp_path, kpa), return_periods=periods)
        found = sf.run(sf.Case(member=member, load=load), only=["capacity"]).analyses["capacity"]
        assert 0.75 * resistance < found.strength.pressure < 1.0001 * resistance, trial
        design = sf.Design(working_life=50, consequence_class="CC2a")
        found = sf.run(
            sf.Case(member=member, load=load, hazard=hazard, design=design), only=["risk", "design"]
        ).decisions

        def demand(period, kpa=kpa, periods=periods):
            return 1e3 * max(
                np.exp(np.interp(np.log(period), np.log(periods), np.log(site))) for site in kpa.T
            )

        judged = [(found.risk.verdict, found.risk.meets_target, 1e4)]
        if demand(1e5) > 1.0001 * resistance:
            # In the gap up to a million years, only the estimate is sure to miss the target.
            assert found.risk.verdict != "pass", trial
            assert not found.risk.meets_target, trial
        if periods[-1] < 1e5:
            assert found.risk.verdict != "pass", trial
        judged += [(c.verdict, c.passes, c.return_period) for c in found.design.checks.values()]
        for verdict, passes, period in judged:
            seen[verdict] += 1
            if demand(period) > 1.0001 * resistance:
                assert (verdict, passes) == ("fail", False), trial
            if period > periods[-1]:
                assert verdict != "pass", trial
    assert min(seen[verdict] for verdict in ("pass", "fail", "undecided")) > 15


def random_curve(generator):
    median, kind = 1e3 * np.exp(generator.uniform(0, 5)), generator.integers(4)
    if kind == 0:
        return sf.NormalCurve(mean=median, std=0.25 * median)
    if kind == 1:
        return sf.TableCurve(pressures=median * np.array([0.5, 1, 2]), probabilities=[0.05, 0.5, 1])
    if kind == 2:
        problem = sf.Problem(function=lambda x: x, random={"x": sf.Lognormal(mean=median, cov=0.3)})
        return sf.Kernel(samples=300).curve(problem)
    return sf.LognormalCurve(median=median, dispersion=generator.uniform(0.05, 0.5))


@pytest.mark.parametrize("extrapolation", ["power_law", "none"])
def test_a_site_with_more_pressure_at_every_period_never_has_less_risk(extrapolation, tmp_path):
    generator, pairs = np.random.default_rng(3), 0
    for _ in range(10):
        kpa = random_sites(generator, 3, 25)
        grids = grid_files(tmp_path, kpa)
        hazard = sf.Rasters(**grids, return_periods=[30, 100, 300], extrapolation=extrapolation)
        sites = sf.Risk().assess(hazard, random_curve(generator)).sites.values()
        risks = np.array([(site.annual_failure_probability, *site.free_bounds) for site in sites])
        more, less = np.nonzero((kpa[:, :, np.newaxis] >= kpa[:, np.newaxis]).all(axis=0))
        # A power law is extended along the ratio of two pressures, so only its bounds keep order.
        ordered = risks[:, 1:] if extrapolation == "power_law" else risks
        assert np.all(ordered[more] >= ordered[less] * (1 - 1e-12))
        assert np.all(risks[:, [1, 0]] <= risks[:, [0, 2]] * (1 + 1e-12))
        pairs += np.count_nonzero(risks[more, 0] > risks[less, 0])
    assert pairs > 500


def test_the_bounds_of_separate_curves_keep_that_order_too():
    generator = np.random.default_rng(4)
    for _ in range(40):
        less = 1e3 * np.exp(generator.uniform(0, 1.5, 3).cumsum())
        more = np.maximum.accumulate(less * np.exp(generator.uniform(0, 1, 3)))
        curve = sf.LognormalCurve(median=1e3 * np.exp(generator.uniform(0, 5)), dispersion=0.3)
        low, high = (
            sf.Risk().assess(sf.HazardCurve(return_periods=[30, 100, 300], pressures=each), curve)
            for each in (less, more)
        )
        assert np.all(np.array(high.free_bounds) >= np.array(low.free_bounds) * (1 - 1e-12))


@pytest.mark.parametrize(("method", "error"), [("integral", 1e-12), ("scenarios", 1e-5)])
def test_the_free_bounds_contain_the_estimate_up_to_the_error_of_the_sums(method, error):
    generator = np.random.default_rng(5)
    for trial in range(12):
        pressures = 1e3 * np.exp(generator.uniform(0, 1.5, 3).cumsum()) * [trial % 3 > 0, 1, 1]
        hazard = sf.HazardCurve(return_periods=[30, 100, 300], pressures=pressures)
        found = sf.Risk(method=method).assess(hazard, random_curve(generator))
        low, high = found.free_bounds
        assert low * (1 - error) <= found.annual_failure_probability <= high * (1 + error)
