"""The risk from a few return periods, against sums by hand and plain quadrature."""

import numpy as np
import pytest
from scipy import integrate, stats

import structfrag as sf
from structfrag.core.cautions import merged
from structfrag.fragility.step import StepCurve
from structfrag.risk.demand import demand_at
from tests.avalanches import path
from tests.walls import WALL_FILE, grid_files, house, wall

SWISS = [30, 100, 300]
EVENTS = np.array([1 / 30 - 1 / 100, 1 / 100 - 1 / 300, 1 / 300])
HOUSE = sf.LognormalCurve(median=8e3, dispersion=0.4)
SCENARIOS = sf.Risk(method="scenarios")


@sf.component()
class OwnTable(sf.Hazard):
    def rates(self, pressure):
        return site([2, 6, 12]).rates(pressure)

    def given_pressures(self):
        return {300: 12e3, 30: 2e3, 100: 6e3}


def site(kpa, periods=SWISS, **keys):
    return sf.HazardCurve(return_periods=periods, pressures=1e3 * np.array(kpa), **keys)


def grids(folder, *sites, periods=SWISS, **keys):
    return sf.Rasters(**grid_files(folder, np.transpose(sites)), return_periods=periods, **keys)


def fails(kpa):
    return stats.lognorm(0.4, scale=8).cdf(kpa)


def numbers(risk):
    return risk.annual_failure_probability, *risk.bounds


def test_no_pressure_and_almost_none_give_one_undecided_risk(tmp_path):
    hazard = grids(tmp_path, [0, 0, 30], [0, 0.01, 30], periods=[30, 300, 3000])
    dry, wet = sf.Risk(target=1e-3).assess(hazard, HOUSE).sites.values()
    assert numbers(wet) == pytest.approx(numbers(dry), rel=1e-3)
    for each in (dry, wet):
        assert each.bounds == pytest.approx((1 / 3000, 1 / 300), rel=3e-3)
        assert each.verdict == "undecided"
        assert "gap from 300 years to 3,000 years" in each.reason
        assert "such as 950 years" in each.reason


@pytest.mark.parametrize("low", [0, 0.01, 2.9, 3, 10, 29.99, 30])
def test_the_estimate_is_the_integral_along_the_stated_interpolation(low):
    ratio = 30 / max(low, 3) + 1e-9

    def failures(t):
        pressure = low + (30 - low) * (ratio**t - 1) / (ratio - 1)
        return fails(pressure) * np.log(10) / (300 * 10**t)

    expected = integrate.quad(failures, 0, 1)[0] + fails(30) / 3000
    hazard = site([low, 30], [300, 3000], extrapolation="none")
    assert sf.Risk().assess(hazard, HOUSE).annual_failure_rate == pytest.approx(expected, rel=2e-5)


@pytest.mark.parametrize("extrapolation", ["none", "power_law"])
def test_the_edge_of_the_runout_lies_below_its_core(extrapolation, tmp_path):
    hazard = grids(tmp_path, [0, 0, 5], [0, 0.01, 5], [20, 25, 30], extrapolation=extrapolation)
    sites = sf.Risk().assess(hazard, sf.LognormalCurve(median=100e3, dispersion=0.2)).sites
    zero, fringe, core = (each.annual_failure_probability for each in sites.values())
    assert fringe == pytest.approx(zero, rel=0.01, abs=1e-20)
    assert fringe < 1e-3 * core < 1e-8


def test_grids_invent_nothing_more_frequent_than_the_first(tmp_path):
    hazard = grids(tmp_path, [20, 20, 60], [20, 21, 60], [20, 40, 60])
    rates = [each.annual_failure_rate for each in sf.Risk().assess(hazard, HOUSE).sites.values()]
    assert fails(20) / 30 < rates[0] < rates[1] < rates[2] < 1 / 30


def test_a_nearly_level_start_is_hardly_extended():
    level, near, far = (
        sf.Risk().assess(site([20, middle, 60]), HOUSE).annual_failure_rate
        for middle in (20, 20.1, 21)
    )
    assert level < near < 1.01 * level
    assert far < 2 * level


def test_an_extension_stays_within_its_limits():
    straight = 40e3 * (1 + np.log(10) / np.log(3))
    assert site([1, 40], [100, 300]).pressure_at(3000) == pytest.approx(straight, rel=0.02)
    assert site([0, 30], [290, 300]).pressure_at(3000) == pytest.approx(
        30e3 * (1 + 1.2 * np.log(10))
    )
    assert site([100, 300], [100, 300]).pressure_at([600, 1e4]) == pytest.approx([600e3, 2e6])
    for previous in np.linspace(0, 40, 41):
        assert site([previous, 40], [100, 300]).pressure_at(3000) <= 40e3 * 10**1.2


@pytest.mark.parametrize("keys", [{"extrapolation": "power_law"}, {"first_reached": 10}, {}])
@pytest.mark.parametrize(
    "curve",
    [
        sf.NormalCurve(mean=40e3, std=9e3),
        sf.TableCurve(pressures=[1e4, 2e4, 3e4], probabilities=[0.025, 0.5, 0.975]),
    ],
    ids=type,
)
def test_a_site_has_the_same_numbers_alone_and_among_many(curve, keys, tmp_path):
    generator = np.random.default_rng(18)
    kpa = np.sort(generator.lognormal(2.6, 1, (150, 3)) * (generator.random((150, 3)) > 0.2))
    hazard = grids(tmp_path, *kpa, **keys)
    together = list(sf.Risk().assess(hazard, curve).sites.values())
    for row in range(0, 150, 15):
        alone = sf.Risk().assess(sf.replace(hazard, {"x": [row], "y": [0]}), curve)
        assert numbers(together[row]) == pytest.approx(numbers(alone), rel=1e-12, abs=0)


def test_the_demand_is_the_greatest_of_the_sites_taken_alone(tmp_path):
    kpa = np.sort(np.random.default_rng(5).lognormal(2, 1, (12, 3)))
    hazard = grids(tmp_path, *kpa, extrapolation="power_law")
    for period in (10, 30, 170, 300, 2000):
        alone = [demand_at(each, period) for each in hazard.sites().values()]
        found = demand_at(hazard, period)
        assert found.estimate == pytest.approx(max(each.estimate for each in alone))
        assert found.bounds == pytest.approx(np.max([each.bounds for each in alone], axis=0))


@pytest.mark.parametrize("hazard", [site([2, 6, 12]), OwnTable()], ids=["curve", "plugin"])
def test_the_bounds_and_the_sum_of_scenarios_by_hand(hazard):
    least = fails([2, 6, 12]) @ EVENTS
    greatest = fails(2) * (1 - 1 / 30) + [fails(6), fails(12), 1] @ EVENTS
    bounds = -np.expm1([-least, -greatest])
    assert sf.Risk().assess(hazard, HOUSE).free_bounds == pytest.approx(bounds, rel=1e-5)
    for target, verdict in ((0.99 * least, "fail"), (1.01 * least, "pass")):
        risk = sf.Risk(method="scenarios", target=target).assess(hazard, HOUSE)
        assert risk.annual_failure_rate == pytest.approx(least, rel=1e-12)
        assert risk.free_bounds == pytest.approx(bounds, rel=1e-5)
        assert risk.verdict == verdict
        assert "rests on the sum of scenarios" in risk.reason
        assert "rests on the sum of scenarios" in risk.tables()[0].note


@pytest.mark.parametrize("extrapolation", ["none", "power_law"])
def test_first_reached_is_a_point_with_no_pressure(extrapolation):
    hazard = site([6, 9, 14], first_reached=10, extrapolation=extrapolation)
    written = site([0, 6, 9, 14], [10, *SWISS], extrapolation=extrapolation)
    found, expected = (numbers(sf.Risk().assess(each, HOUSE)) for each in (hazard, written))
    assert found == pytest.approx(expected, rel=1e-5)
    assert demand_at(hazard, 8).bounds == (0, 0)
    assert demand_at(hazard, 20).bounds == pytest.approx((0, 6e3))


def test_first_reached_goes_up_to_the_first_period():
    near, at = (sf.Risk().assess(site([6, 9, 14], first_reached=t), HOUSE) for t in (29.99, 30))
    assert numbers(near) == pytest.approx(numbers(at), rel=1e-3)
    with pytest.raises(sf.InputError, match=r"first_reached.*at most 30 years"):
        site([6, 9, 14], first_reached=31)


def test_the_first_reached_that_a_reason_asks_for_settles_it():
    def judged(**keys):
        return sf.Risk(target=4e-3).assess(site([3, 3.2, 3.5], [30, 300, 3000], **keys), HOUSE)

    assert "hazard.first_reached. If that is 2.1 years or more" in judged().reason
    assert [judged(first_reached=t).verdict for t in (2, 2.1)] == ["undecided", "pass"]


def test_the_sum_of_scenarios_needs_return_periods():
    with pytest.raises(sf.InputError, match=r"risk\.method.*pressures at return periods"):
        SCENARIOS.assess(path(samples=100), HOUSE)


def test_the_sum_of_scenarios_does_not_pass_on_the_tail_of_a_small_sample():
    problem = sf.Problem(member=wall(), random={"model_factor": sf.Lognormal(cov=0.2)})
    curve = sf.Empirical(samples=20).curve(problem)
    assert SCENARIOS.assess(site([0.99 * curve.capacities[0] / 1e3] * 3), curve).verdict == "fail"


def test_the_sum_of_scenarios_serves_a_search_with_shear():
    member = house(support="simple", reinforcement_ratio=0.012)
    risk = sf.Risk(method="scenarios", solve_for="member.length", lower=1.5, upper=5)
    solution = risk.solve(site([50, 100, 150]), sf.Problem(member=member), sf.Kernel())
    assert solution.value == pytest.approx(2 * member.section.shear_resistance() / 150e3, 1e-3)
    assert solution.assessment.verdict == "pass"
    assert solution.passing_value == solution.value


def test_a_sweep_says_which_verdicts_rest_on_the_sum():
    changes = dict.fromkeys(["load", "random", "fragility"])
    changes["hazard"] = {"type": "curve", "return_periods": SWISS, "pressures": [2e3, 3e3, 4e3]}
    changes["sweep"] = {"risk.method": ["integral", "scenarios"]}
    results = sf.run(sf.read_case(WALL_FILE, changes | {"risk": {"target": 1e-4}}))
    assert [row["verdict"] for row in results.summary()["sweep"]] == ["undecided", "pass"]
    assert "risk (by the sum of scenarios)" in results.summary()["sweep"][1]["reason"]
    assert any("sum of scenarios" in table.note for table in results.tables())


@pytest.mark.parametrize(
    ("own", "members", "line"),
    [
        ([], ["65% is odd.", "9% is odd."], "For 2 of 2 sites, such as a: 9% to 65% is odd."),
        ([], ["C30/37 has 2e-03.", "C30/37 has 9e-04."], "C30/37 has 9e-04 to 2e-03."),
        ([], ["Odd. It is 9 kPa.", "Odd. It is 12 MPa."], "with the figures of a alone: Odd."),
        ([], ["7% to 9% is odd.", "12% is odd."], "such as a: 7% to 12% is odd."),
        ([], ["Odd at (1, 2).", "Odd at (3, 2)."], "with the figures of a alone: Odd at (1, 2)."),
        (["5% is odd."], ["6% is odd.", "8% is odd."], "2 sites, with 6% to 8% in place of 5%."),
    ],
)
def test_a_merged_warning_gives_no_figure_of_one_member_for_all(own, members, line):
    (found,) = merged(own, sites={name: [text] for name, text in zip("ab", members, strict=True)})
    assert line in found


@pytest.mark.parametrize("before", [0, 10, 3e3])
def test_a_pass_between_two_return_periods_holds_on_the_straight_line_too(before):
    hazard = sf.HazardCurve(return_periods=[100, 300], pressures=[before, 30e3])
    straight = before + (30e3 - before) * np.log(2) / np.log(3)
    least, greatest = demand_at(hazard, 200).bounds
    assert (least, greatest) == pytest.approx((hazard.pressure_at(200), straight))
    assert least < 0.7 * greatest
    assert demand_at(hazard, 300).bounds == pytest.approx((30e3, 30e3))


def test_a_wall_without_scatter_is_said_to_have_none():
    def warnings(curve):
        return " ".join(sf.Risk().assess(site([2, 6, 12]), curve).warnings)

    assert "taken to fail at exactly 13.00 kPa" in warnings(StepCurve(capacity=13e3))
    assert "no scatter" not in warnings(HOUSE)
