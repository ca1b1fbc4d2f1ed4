"""Cases in which a pass would be unsafe, each with its right result."""

import json

import numpy as np
import pytest
from scipy import stats
from typer.testing import CliRunner

import structfrag as sf
from structfrag.cli.app import app
from tests.avalanches import path
from tests.walls import ROOT, STEEL, WALL_FILE, grid_files, house, wall

THICKNESS = "member.section.thickness"
DESIGN = sf.Design(working_life=50, consequence_class="CC2a")
FAR_PERIODS = [30, 300, 3000, 1e6]


def curve(periods, kpa, **options):
    return sf.HazardCurve(return_periods=periods, pressures=1e3 * np.array(kpa), **options)


def lognormal(kpa, dispersion=0.2):
    return sf.LognormalCurve(median=1e3 * kpa, dispersion=dispersion)


def risk_of(member, hazard, **case):
    return sf.run(sf.Case(member=member, hazard=hazard, **case)).decisions.risk


def test_the_example_fails_under_the_hazards_own_pressure():
    case = sf.read_case(ROOT / "examples" / "snow_to_dam.toml")
    concrete = sf.ParabolaRectangle(
        strength=30e6, peak_strain=0.002, ultimate_strain=0.0035, density=2500
    )
    plain = {"section.steel": STEEL, "section.concrete": concrete}
    uls = case.design.check(case.hazard, sf.replace(case.member, plain)).checks["ULS"]
    assert [uls.pressure, uls.demand, uls.resistance] == pytest.approx(
        [32.1e3, 60.6e3, 51.75e3], 2e-3
    )
    assert (uls.verdict, uls.passes) == ("fail", False)
    far = DESIGN.check(sf.replace(case.hazard, {"site": 1450}), wall())
    assert (far.checks["ULS"].pressure, far.checks["ULS"].verdict) == (0, "fail")
    assert far.checks["ULS"].demand == pytest.approx(15.2e3, abs=50)


def test_a_design_check_counts_shear_with_its_partial_factor():
    member = house(length=2, support="simple", thickness=0.3, reinforcement_ratio=0.012)
    design = sf.replace(
        DESIGN, {"uls": sf.DesignResistance(concrete_factor=1.5, steel_factor=1.15)}
    )
    uls = design.check(curve([30, 300, 3000], [100, 300, 400]), member).checks["ULS"]
    by_hand = 0.12 * (1 + (200 / 260) ** 0.5) * (100 * 0.012 * 300 / 260 * 30) ** (1 / 3) * 260e3
    assert (
        uls.resistance == uls.shear_pressure == pytest.approx(by_hand) == pytest.approx(203e3, 1e-3)
    )
    assert (uls.capacity > 300e3, uls.passes, uls.verdict) == (True, False, "fail")
    assert "in shear" in uls.reason


@pytest.mark.parametrize("ratio", [0.004, 0.012])
def test_the_shear_pressure_of_a_propped_wall_follows_its_fixed_end(ratio):
    member = house(reinforcement_ratio=ratio)
    resistance, moment = member.section.shear_resistance(), member.section.limits().ultimate_moment
    elastic, hinged = resistance / (5 / 8 * 3), (resistance - moment / 3) / 1.5
    found = sf.run(sf.Case(member=member)).summary()["capacity"]["shear_pressure"]
    assert found == pytest.approx(max(elastic, hinged), rel=2e-3)


@pytest.mark.parametrize("model", [sf.Sdof, sf.YieldLine])
def test_a_fixed_wall_under_a_low_flow_keeps_its_elastic_reaction(model):
    member, load = (
        house(model, support="fixed"),
        sf.Static(distribution=sf.PartialPressure(height=1)),
    )
    found = sf.run(sf.Case(member=member, load=load)).summary()["capacity"]["shear_pressure"]
    assert found == pytest.approx(member.section.shear_resistance() / ((54 - 6 + 1) / 54), rel=1e-4)


def test_a_given_curve_does_not_hide_the_shear_of_the_wall_beside_it():
    risk = sf.Risk(fragility=lognormal(200, 0.05))
    assert risk_of(house(), curve([30, 1e6], [50, 120]), risk=risk).verdict == "undecided"
    assert risk.assess(curve([30, 1e6], [50, 120])).verdict == "pass"


def test_the_return_period_that_a_reason_asks_for_settles_it():
    design = sf.replace(DESIGN, {"consequence_class": "CC2b"})
    assert (
        "must reach 2,344 years"
        in design.check(curve([10, 2343], [1, 2]), wall()).checks["CLS"].reason
    )
    assert design.check(curve([10, 2344], [1, 2]), wall()).verdict == "pass"


def test_a_sweep_shows_the_verdict_of_all_checks_of_a_row():
    changes = {"load": None, "random": None, "fragility": None, "sweep": {"member.length": [4, 8]}}
    changes["hazard"] = {"type": "curve", "return_periods": [10, 1e6], "pressures": [7450, 7500]}
    changes["design"] = {"working_life": 50, "consequence_class": "CC2a"}
    table = sf.run(sf.read_case(WALL_FILE, changes)).tables()[-1]
    assert [row[1] for row in table.rows] == ["pass", "fail"]
    assert table.rows[1][2] == "The wall fails on: design. The wall passes on: risk."


def test_a_sudden_load_fails_an_elastic_wall_in_shear_at_half_the_pressure():
    member = house(support="simple", reinforcement_ratio=0.012)
    found = sf.run(sf.Case(member=member, load=sf.Rectangular(duration=1))).summary()["capacity"]
    assert found["shear_pressure"] == pytest.approx(member.section.shear_resistance() / 1.5)
    assert found["shear_peak"] == pytest.approx(found["shear_pressure"] / 2, rel=1e-4)


@pytest.mark.parametrize(
    "method", [sf.Kernel(sampler="sobol", samples=4096), sf.Taylor()], ids=["kernel", "taylor"]
)
def test_a_risk_counts_shear_and_keeps_the_figure_for_bending(method):
    member, random = house(reinforcement_ratio=0.012), {"model_factor": sf.Lognormal(cov=0.05)}
    hazard = curve(np.geomspace(10, 1e8, 80), np.geomspace(100, 170, 80))
    risk = risk_of(member, hazard, random=random, fragility=method)
    shear = member.section.shear_resistance() / (5 / 8 * 3)
    expected = sf.Risk().assess(hazard, lognormal(shear / 1e3, 0.05)).annual_failure_probability
    assert risk.with_shear.annual_failure_probability == pytest.approx(expected, rel=0.2)
    assert risk.annual_failure_probability < 1e-8
    assert (risk.verdict, risk.meets_target) == ("fail", False)
    alone = sf.Risk().assess(hazard, method.curve(sf.Problem(member=member, random=random)))
    assert (alone.verdict, alone.meets_target) == ("undecided", False)


def test_shear_far_above_the_load_is_no_failure():
    member, hazard = house(reinforcement_ratio=0.012), curve(FAR_PERIODS, [5, 10, 15, 25])
    load = sf.Triangular(peak=25e3, duration=2)
    summary = sf.run(sf.Case(member=member, hazard=hazard, design=DESIGN, load=load)).summary()
    assert summary["capacity"]["shear_peak"] < summary["capacity"]["pressure"]
    assert (summary["verdict"], "verdict" in summary["response"]) == ("pass", False)
    strong = sf.run(sf.Case(member=member, load=sf.Triangular(peak=200e3, duration=2))).summary()
    assert (strong["response"]["collapsed"], strong["verdict"]) == (False, "fail")


def test_a_model_that_knows_no_shear_or_overrates_the_wall_passes_nothing():
    hazard = curve(FAR_PERIODS, [1, 2, 3, 4])
    for member, load in [
        (house(sf.TwoWayWall, member={"breadth": 6}), sf.Static()),
        (house(sf.YieldLine), sf.Rectangular(duration=1)),
    ]:
        decisions = sf.run(
            sf.Case(member=member, load=load, hazard=hazard, design=DESIGN)
        ).decisions
        assert (decisions.risk.verdict, decisions.design.checks["ULS"].verdict) == (
            "undecided",
        ) * 2


@pytest.mark.long
def test_solving_and_sweeping_take_the_worst_site(tmp_path):
    grids = grid_files(tmp_path, [[p, 4 * p] for p in (1, 2, 3.5, 6)])
    hazard = {"type": "rasters", "return_periods": FAR_PERIODS, "x": [0, 1], "y": [0, 0]}
    changes = {
        "hazard": hazard | {"grids": list(map(str, grids["grids"]))},
        "risk": {"solve_for": THICKNESS, "lower": "15 cm", "upper": "60 cm"},
        "load": None,
        "fragility.samples": 500,
    }
    both = sf.run(sf.read_case(WALL_FILE, changes)).decisions
    first, second = (
        sf.run(
            sf.read_case(WALL_FILE, changes | {"hazard": changes["hazard"] | {"x": [x], "y": [0]}})
        ).decisions
        for x in (0, 1)
    )
    assert both.solution.value == pytest.approx(second.solution.value, rel=1e-3)
    assert 1.8 < both.solution.value / first.solution.value < 2
    # A pass needs at most the pressure at the end of the gap, which is 6 / 3.5 of its start.
    assert 1 < both.solution.passing_value / both.solution.value < (6 / 3.5) ** 0.5
    assert (both.risk.worst_site, both.risk.verdict) == ("1, 0", "fail")
    changes |= {"risk": {"target": 1e-5}, "sweep": {THICKNESS: ["23 cm", "45 cm"]}}
    changes["design"] = {"working_life": 50, "consequence_class": "CC2a"}
    rows = sf.run(sf.read_case(WALL_FILE, changes)).summary()["sweep"]
    assert rows[0]["risk"]["sites"]["0, 0"]["verdict"] == "pass"
    assert [(row["verdict"], row["risk"]["meets_target"]) for row in rows] == [
        ("fail", False),
        ("pass", True),
    ]
    assert [row["design"]["checks"]["CLS"]["site"] for row in rows] == ["1, 0"] * 2
    assert [row["design"]["checks"]["CLS"]["passes"] for row in rows] == [False, True]


def test_solving_counts_shear():
    hazard, problem = (
        curve([10, 1e5, 1e6], [50, 150, 200]),
        sf.Problem(member=house(support="simple", reinforcement_ratio=0.012)),
    )
    solution = sf.Risk(solve_for="member.length", lower=1.5, upper=5).solve(
        hazard, problem, sf.Kernel()
    )
    assert solution.value == pytest.approx(
        2 * problem.member.section.shear_resistance() / 150e3, 1e-3
    )
    assert (solution.assessment.verdict, solution.passing_value) == ("pass", solution.value)


def test_a_search_with_no_solution_still_gives_the_rest():
    changes = [
        "load=",
        "fragility.samples=200",
        'hazard={type="curve", return_periods=[30, 300], pressures=["5 kPa", "9 kPa"]}',
        f'risk={{solve_for="{THICKNESS}", lower="20 cm", upper="22 cm"}}',
    ]
    command = ["run", str(WALL_FILE), *(word for each in changes for word in ("--set", each))]
    result = CliRunner().invoke(app, [*command, "--json"])
    risk = json.loads(result.stdout)["risk"]
    lower, upper = risk["unsolved"]["ends"]
    assert (result.exit_code, "solution" in risk, lower["value"], upper["value"]) == (
        1,
        False,
        0.2,
        0.22,
    )
    assert lower["annual_failure_probability"] == risk["annual_failure_probability"]
    assert f"{upper['annual_failure_probability']:.2e} at 0.22 m" in result.stderr
    assert "thickness = 0.22 m" in " ".join(CliRunner().invoke(app, command).stdout.split())


def test_a_profile_that_runs_uphill_is_refused():
    with pytest.raises(sf.InputError, match="runs uphill: reverse it"):
        path(elevations=path().elevations[::-1])


@pytest.mark.parametrize(("extrapolation", "estimate"), [("power_law", 4.5e-4), ("none", 0)])
def test_a_wall_stronger_than_all_the_data_is_undecided(extrapolation, estimate):
    hazard = curve([100, 300], [8, 25], extrapolation=extrapolation)
    risk = sf.Risk().assess(hazard, lognormal(200, 0.1))
    assert risk.annual_failure_probability == pytest.approx(estimate, rel=0.01, abs=1e-12)
    assert risk.bounds == pytest.approx((0, 1 - np.exp(-1 / 300)), abs=1e-12)
    assert (risk.verdict, "return period of 100,000 years" in risk.reason) == ("undecided", True)
    settled = sf.Risk().assess(curve([100, 300, 1e5], [8, 25, 60]), lognormal(200, 0.1))
    assert settled.verdict == "pass"


def test_the_bounds_have_a_closed_form():
    risk = sf.Risk().assess(curve([10, 1e4], [2, 20]), lognormal(30, 0.3))
    first, last = stats.norm.cdf(np.log([2 / 30, 20 / 30]) / 0.3)
    least = first * (0.1 - 1e-4) + last * 1e-4
    greatest = first * 0.9 + last * (0.1 - 1e-4) + 1e-4
    assert risk.free_bounds == pytest.approx(-np.expm1([-least, -greatest]), rel=1e-5)


def test_a_sample_of_avalanches_says_how_many_would_settle_the_risk():
    speeds = path(samples=1000).events().site_velocity
    table = sf.Scenarios(site_velocity=speeds, rate=1, density=300, drag=2)
    risk = sf.Risk().assess(table, lognormal(3000))
    assert (risk.verdict, risk.bounds[1]) == ("undecided", pytest.approx(0.01, rel=0.01))
    assert "1,000,000 avalanches" in risk.reason


def test_sites_in_a_runout_zone_keep_their_order(tmp_path):
    grids = grid_files(tmp_path, [[0, 20, 0], [1, 55, 0], [17, 75, 14]])
    hazard = sf.Rasters(**grids, return_periods=[30, 100, 300])
    edge, inside, tip = sf.Risk().assess(hazard, lognormal(50)).sites.values()
    assert inside.annual_failure_rate > edge.annual_failure_rate > tip.annual_failure_rate > 0


@pytest.mark.parametrize(
    "method",
    [sf.Kernel(seed=1), sf.ImportanceSampling(), sf.MaximumLikelihood(family="normal")],
    ids=["kernel", "importance", "normal"],
)
def test_a_smoothed_tail_does_not_outweigh_the_sample(method):
    random = {**sf.read_case(WALL_FILE).random, "model_factor": sf.Lognormal(cov=0.3)}
    risk = risk_of(wall(), curve([30, 300], [0.5, 1]), random=random, fragility=method)
    assert risk.annual_failure_probability == pytest.approx(8.5e-6, rel=0.05)
    assert risk.verdict == "undecided"


def test_a_small_sample_that_just_clears_the_hazard_is_no_pass():
    random, method = {"model_factor": sf.Lognormal(cov=0.2)}, sf.Empirical(samples=20)
    weakest = method.curve(sf.Problem(member=wall(), random=random)).capacities[0] / 1e3
    hazard = curve([1, 1e7], [0.9 * weakest, 0.99 * weakest])
    risk = risk_of(wall(), hazard, random=random, fragility=method)
    assert (risk.verdict, "tail of the fragility curve" in risk.reason) == ("undecided", True)


def test_a_table_and_a_hazard_are_not_both_extrapolated_towards_zero():
    table = sf.TableCurve(pressures=[10e3, 20e3, 30e3], probabilities=[0.025, 0.5, 0.975])
    hazard = curve([30, 300, 3000], [2, 6, 12])
    risk, pressure = sf.Risk().assess(hazard, table), np.geomspace(2e3, 1e7, 200_001)
    within = table.cdf(pressure[1:]) @ -np.diff(hazard.rates(pressure))
    assert risk.annual_failure_rate == pytest.approx(within, rel=1e-3)
    assert "both be extrapolated towards zero" in " ".join(risk.warnings)


def test_a_normal_curve_does_not_blow_up_either():
    risk = sf.Risk().assess(curve([30, 300], [2, 6]), sf.NormalCurve(mean=60e3, std=12e3))
    assert 3e-5 < risk.annual_failure_probability < 4e-5


def test_a_design_period_is_judged_by_what_the_data_allow():
    design = DESIGN.check(curve([100, 300], [2, 5]), wall())
    assert [check.verdict for check in design.checks.values()] == ["pass"] * 3 + ["undecided"]
    assert "must reach 1,563 years" in design.checks["CLS"].reason
    assert "30-year avalanche reaches" not in " ".join(design.warnings)
    assert "do not cover the 30-year" in " ".join(design.warnings)
    checks = DESIGN.check(curve([100, 300], [8, 9], extrapolation="none"), wall()).checks
    assert [check.verdict for check in checks.values()] == ["undecided"] + ["fail"] * 3


def test_the_terminal_the_json_and_the_report_give_one_verdict(tmp_path):
    hazard = 'hazard={type="curve", return_periods=[10, 300], pressures=["1 kPa", "3 kPa"]}'
    sets = ["load=", "random=", "fragility=", hazard, "design.working_life=50"]
    sets = [word for each in [*sets, "design.consequence_class=CC1"] for word in ("--set", each)]
    result = CliRunner().invoke(app, ["run", str(WALL_FILE), *sets, "--out", str(tmp_path)])
    printed, page = " ".join(result.stdout.split()), (tmp_path / "report.html").read_text("utf-8")
    saved = json.loads((tmp_path / "results.json").read_text())
    for each in (saved, saved["risk"], saved["design"], *saved["design"]["checks"].values()):
        assert f"{each['verdict'].upper()}. {each['reason']}" in printed
        assert f"{each['verdict'].capitalize()}</strong> {each['reason']}" in page.replace(
            "&#39;", "'"
        )
    assert saved["verdict"] == "undecided"
    assert all("De Biagi" in text and "Swiss crit" not in text for text in (printed, page))


def test_a_cantilever_shows_the_face_that_its_capacity_rests_on():
    member = house(support="cantilever", loaded_face_ratio=0.002)
    summary = sf.run(sf.Case(member=member)).summary()
    assert summary["section"]["faces_in_tension"] == ["loaded"]
    moment = summary["section"]["reversed"]["ultimate_moment"]
    assert summary["capacity"]["pressure"] == pytest.approx(2 * moment / 9)


def test_exactly_30_kilopascals_is_not_red():
    site = sf.HazardCurve(return_periods=[30, 300, 3000], pressures=[5e3, 30e3, 89e3])
    assert sf.Design(working_life=50, consequence_class="CC2a").check(site).zone == "blue"
