"""Weighted avalanches, and the uncertainty of the records in the risk and the dam."""

from concurrent.futures import ThreadPoolExecutor

import attrs
import numpy as np
import pytest
from scipy import stats

import structfrag as sf
from tests.avalanches import DAM, path, plain_avalanches, plain_dam_losses, shallow

BOUNDED = sf.AnnualMaxima(maxima=stats.genextreme(0.25, 0.8, 0.2).ppf((np.arange(30) + 0.5) / 30))
STEADY = {
    "snowfall": BOUNDED,
    "friction_cov": 0.03,
    "turbulence_cov": 0.03,
    "dam_site": None,
    "site": 1100,
}


def failure_rate(hazard, curve, inputs):
    return hazard.rate * curve.cdf(
        hazard.events_of(hazard.flow_model().flows(inputs)).site_pressure
    )


def test_the_weighted_sample_meets_a_closed_form_down_to_a_million_years():
    hazard = path(
        friction_cov=0,
        turbulence_cov=0,
        release_end=0,
        rate=2.5,
        dam_site=None,
        site=1100,
        samples=250_000,
    )
    periods = np.array([10, 1e3, 1e6])
    snow = hazard.snow_fit.exceeded(1 / periods)
    pressures = np.array([hazard.design_run(each, 0.22, 1500)[1] for each in snow])
    assert hazard.weighted().fitted.rates(pressures) * periods == pytest.approx(1, rel=0.05)


def test_it_meets_plain_sampling_within_the_error_that_it_states():
    hazard, curve = path(), sf.LognormalCurve(median=45e3, dispersion=0.1)
    truth = failure_rate(hazard, curve, plain_avalanches(hazard, 200_000, np.random.default_rng(1)))
    scores = []
    for seed in range(12):
        events = sf.replace(hazard, {"seed": seed}).weighted().fitted
        failure = curve.cdf(events.site_pressure)
        scores.append((events.weight @ failure / truth.mean() - 1) / events.relative_error(failure))
    assert 1e-3 < truth.mean() < 3e-2
    assert abs(np.mean(scores)) < 1
    assert 0.4 < np.std(scores) < 1.5


def test_the_predictive_risk_is_that_of_plain_sampling_from_the_posterior():
    hazard, generator = path(**STEADY, samples=100_000), np.random.default_rng(2)
    posterior = hazard.snow_fit.posterior
    curve = sf.LognormalCurve(median=hazard.design_run(1.55, 0.22, 1500)[1], dispersion=0.05)
    laws = generator.choice(posterior.points, 200_000, p=posterior.weights)
    truth = failure_rate(hazard, curve, plain_avalanches(hazard, len(laws), generator, laws.T))
    risk = sf.Risk(target=1e-3).assess(hazard, curve)
    assert risk.predictive.annual_failure_probability == pytest.approx(truth.mean(), rel=0.15)
    assert risk.annual_failure_probability < 1e-3 < truth.mean()
    assert (risk.verdict, risk.meets_target) == ("undecided", False)
    assert "too short to decide" in risk.reason
    assert (
        risk.free_bounds[0]
        <= risk.predictive.interval[0]
        < risk.predictive.interval[1]
        <= risk.free_bounds[1]
    )


@pytest.mark.parametrize("model", [path, shallow])
def test_a_target_of_one_in_100_000_is_settled_by_a_few_thousand_flows(model):
    hazard = model(samples=1000, **({"cells": 60} if model is shallow else {}))
    limit = hazard.predictive().pressure_at(1e5)
    verdicts = [
        sf.Risk().assess(hazard, sf.LognormalCurve(median=share * limit, dispersion=0.05)).verdict
        for share in (0.6, 1, 1.5)
    ]
    assert verdicts == ["fail", "undecided", "pass"]


def test_a_site_that_nothing_reaches_passes():
    risk = sf.Risk().assess(
        path(friction=0.5, friction_cov=0.02, site=1990), DAM.building_fragility
    )
    assert (risk.verdict, risk.predictive.annual_failure_probability) == ("pass", 0)


def test_a_design_check_is_undecided_under_the_predictive_pressure():
    hazard = path(**STEADY)
    own, predicted = hazard.pressure_at(300), hazard.predictive().pressure_at(300)
    wall = sf.replace(sf.read_case("examples/wall.toml").member, {"shear": "none"})
    between = max(own, hazard.design_event(300)[1]) * 0.5 + predicted * 0.5
    wall = sf.replace(wall, {"length": 8 * (wall.capacity().pressure / between) ** 0.5})
    check = sf.Design(working_life=50, consequence_class="CC2a").check(hazard, wall).checks["ULS"]
    assert (check.passes, check.verdict) == (True, "undecided")
    assert "uncertainty of the records" in check.reason


def test_the_predictive_cost_of_a_dam_is_the_papers_sum_over_the_predictive_events():
    hazard = path()
    events, found = hazard.predictive().events(), DAM.assess(hazard).predictive
    expected = np.array(
        [[events.weight @ each for each in row] for row in plain_dam_losses(DAM, events)]
    )
    for cost, column in zip(found.values(), expected.T, strict=True):
        assert cost.risk == pytest.approx(column, rel=0.01)
        assert cost.interval[0] <= cost.optimal_height <= cost.interval[1]
    longer = sf.AnnualMaxima(maxima=np.tile(hazard.snowfall.maxima, 30), family="gumbel")
    sure = DAM.assess(path(snowfall=longer)).predictive["minimum"]
    assert np.ptp(sure.interval) < np.ptp(found["minimum"].interval) / 2


def test_flows_go_through_the_runner_and_resume(tmp_path):
    hazard, seen = shallow(seed=77), []
    alone = hazard.events().site_velocity
    for reused in (0, 300):
        again, store = attrs.evolve(hazard), sf.Checkpoints(tmp_path, after=0)
        with ThreadPoolExecutor(3) as pool:
            again.weighted(
                sf.Runner(
                    executor=pool, checkpoints=store, progress=lambda *counts: seen.append(counts)
                )
            )
        assert (store.reused, seen[-1]) == (reused, (225, 225))
        assert np.array_equal(again.events().site_velocity, alone)
