"""Shear as a failure mode of a wall that names a shear model."""

import attrs
import numpy as np
import pytest
from scipy.optimize import brentq

import structfrag as sf
from structfrag.embedding import SpringAdapter, WallStepper
from tests.sections.test_shear_rules import ec2_2004, mc2010
from tests.walls import SUPPORTS, Slab, elastic_beam, house, varied, wall

STRIPS = [sf.Sdof, sf.FibreBeam, sf.YieldLine]
RULES = ["ec2_2004", "ec2_2023", "mc2010"]
HOUSE = {"b": 1000, "h": 250, "d": 210, "steel": 1000, "fc": 30, "axial": 0, "factor": 1}
RESISTANCE = ec2_2004(**HOUSE)


def named(model=sf.Sdof, rule="ec2_2004", limit_state=None, **changes):
    state = {"limit_state": limit_state} if limit_state else {}
    return house(model, member={"shear": rule, **state}, **changes)


def in_shear(member, distribution=None):
    load = sf.Static(distribution=distribution or sf.UniformPressure())
    return member.capacity(load).modes["shear"]


@pytest.mark.parametrize("model", STRIPS)
@pytest.mark.parametrize(("support", "run"), [("simple", 1.5), ("fixed", 1.5), ("cantilever", 3)])
def test_the_force_is_that_at_an_effective_depth_from_the_support(model, support, run):
    found = in_shear(named(model, support=support))
    assert found == pytest.approx(RESISTANCE / (run - 0.21), rel=1e-3)


@pytest.mark.parametrize("model", STRIPS)
def test_a_propped_wall_sheds_shear_once_its_foot_has_a_hinge(model):
    member = named(model)
    hinge = member.section.limits().ultimate_moment
    assert in_shear(member) == pytest.approx((RESISTANCE - hinge / 3) / (1.5 - 0.21), rel=0.025)


@pytest.mark.parametrize("model", [sf.Sdof, sf.FibreBeam])
def test_the_bars_in_tension_count_and_the_weaker_face_where_the_moment_turns(model):
    few = ec2_2004(**HOUSE | {"steel": 750})
    for support, ratios, expected in [
        ("cantilever", (0.02, 0.003), few / 2.79),
        ("simple", (0.003, 0.02), few / 1.29),
        ("fixed", (0.02, 0.003), few / 1.29),
    ]:
        steel = dict(zip(("reinforcement_ratio", "loaded_face_ratio"), ratios, strict=True))
        assert in_shear(named(model, support=support, **steel)) == pytest.approx(expected, rel=0.01)


def test_stiff_ends_move_the_point_without_moment_into_the_span():
    ratios = {"reinforcement_ratio": 0.003, "loaded_face_ratio": 0.02}
    spring, fibres = (
        in_shear(named(m, support="fixed", **ratios)) for m in (sf.Sdof, sf.FibreBeam)
    )
    assert spring == pytest.approx(fibres, rel=0.01)
    # With one stiffness the moment turns where the shear force is 0.29 of the load.
    assert spring > 1.1 * ec2_2004(**HOUSE | {"steel": 750}) / (3 / 12**0.5)


def test_the_model_code_finds_its_worst_section_inside_the_span():
    def excess(pressure):
        x = np.linspace(0.21, 1.5, 400)
        forces = zip(pressure * (1.5 - x), 1e3 * pressure * x * (3 - x) / 2, strict=True)
        return max(v / mc2010(**HOUSE, shear=v, moment=m) for v, m in forces) - 1

    found = in_shear(named(rule="mc2010", support="simple"))
    assert found == pytest.approx(brentq(excess, 1e4, 1e6), rel=0.005)


@pytest.mark.parametrize("model", [sf.Sdof, sf.FibreBeam])
@pytest.mark.parametrize("position", [0.12, 0.3, 1.0])
def test_a_point_load_beside_a_support_is_not_spared(model, position):
    found = in_shear(named(model, support="simple"), sf.PointLoad(position=position, extent=1))
    assert found == pytest.approx(RESISTANCE / (1 - position / 3), rel=0.01)


@pytest.mark.parametrize("model", [sf.Sdof, sf.FibreBeam])
def test_the_axial_load_and_the_partial_factor_count(model):
    design = sf.DesignResistance(concrete_factor=1.5, steel_factor=1.15)
    member = named(model, support="fixed", axial_load=1e5, limit_state=design)
    expected = ec2_2004(**HOUSE | {"axial": 1e5, "factor": 1.5}) / 1.29
    assert 0.98 * expected < in_shear(member) < expected


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("model", [*STRIPS, sf.TwoWayWall])
def test_a_fixed_house_wall_is_governed_by_shear_in_its_curve_and_its_risk(model, rule):
    edges = {"breadth": 6, "left": "fixed", "right": "fixed"} if model is sf.TwoWayWall else {}
    member = house(model, support="fixed", length=2.7, member={"shear": rule, **edges})
    random = {"member.section.thickness": sf.Normal(cov=0.03)}
    hazard = sf.HazardCurve(return_periods=[30, 1e6], pressures=[5e4, 3e5])
    case = sf.Case(member=member, random=random, fragility=sf.Empirical(samples=30), hazard=hazard)
    results = sf.run(case)
    summary, modes = results.summary(), results.analyses["fragility"].modes
    assert summary["capacity"]["governed_by"] == "shear"
    assert summary["capacity"]["pressure"] == summary["capacity"]["modes"]["shear"]
    assert np.array_equal(results.fragility.capacities, modes["shear"].capacities)
    bending = sf.Risk().assess(hazard, modes["bending"]).annual_failure_probability
    assert summary["risk"]["annual_failure_probability"] > 1.5 * bending
    assert "failure in any mode" in " ".join(figure.caption for figure in results.figures())


@pytest.mark.parametrize("model", [sf.Sdof, sf.FibreBeam])
def test_the_pushover_ends_at_shear_and_bending_keeps_its_number(model):
    plain, member = house(model, support="fixed"), named(model, support="fixed")
    whole, cut, capacity = plain.pushover(), member.pushover(), member.capacity()
    assert capacity.modes["bending"] == plain.capacity().pressure
    assert (cut.governed_by, cut.pressure[-1]) == ("shear", capacity.pressure)
    reach = np.interp(capacity.pressure, whole.pressure, whole.displacement)
    assert capacity.displacement == pytest.approx(reach)
    assert capacity.support_shear.sum() == pytest.approx(3 * capacity.pressure, rel=1e-3)


def test_without_a_model_the_capacity_is_for_bending_and_the_line_to_add_is_shown():
    results = sf.run(sf.Case(member=house(support="fixed")))
    assert results.capacity.governed_by == "steel"
    assert "modes" not in results.summary()["capacity"]
    assert any('shear = "ec2_2023"' in text and "kPa" in text for text in results.warnings)


def test_none_leaves_shear_out_of_the_verdict_and_says_so():
    hazard = sf.HazardCurve(return_periods=[10, 1e4, 1e7], pressures=[1e3, 1.5e5, 1.6e5])
    results = sf.run(sf.Case(member=named(rule="none", support="fixed"), hazard=hazard))
    assert results.summary()["capacity"]["modes"]["shear"] is None
    assert results.judgement.verdict == "pass"
    assert any("Shear is not checked" in text for text in results.warnings)
    assert sf.run(sf.Case(member=house(support="fixed"), hazard=hazard)).judgement.verdict == "fail"


@pytest.mark.parametrize("rule", ["ec2_2023", "section"])
def test_a_rule_that_cannot_judge_the_section_is_refused(rule):
    plain = elastic_beam().section
    assert isinstance(plain, Slab)
    with pytest.raises(sf.InputError, match="shear"):
        wall(section=plain, shear=rule)


def test_a_pulse_gives_the_dynamic_reactions_and_a_slow_one_the_static_force():
    member = named(rule="section", support="simple")
    stepper = WallStepper(member)
    # At the first instant the spring carries nothing, and the static shape's inertia takes 63/155.
    state = stepper.advance(1e-7, 6e5, start_pressure=6e5)
    assert state.usage * RESISTANCE / 1.8e6 == pytest.approx(0.5 - 63 / 155, rel=1e-3)
    for support in SUPPORTS:
        slow = named(support=support).capacity(sf.Triangular(duration=60)).modes["shear"]
        assert slow == pytest.approx(in_shear(named(support=support)), rel=0.01)


@pytest.mark.parametrize("model", [sf.Sdof, sf.FibreBeam])
def test_the_dynamic_capacity_in_shear_divides_survival_from_failure(model):
    member, load = named(model, "ec2_2023"), sf.Triangular(duration=0.1)
    capacity = member.capacity(load)
    assert capacity.governed_by == "shear"
    assert capacity.modes["bending"] == pytest.approx(
        house(model).capacity(load).pressure, rel=2e-3
    )
    assert capacity.pressure == pytest.approx(123e3 if model is sf.Sdof else 125e3, rel=0.02)
    around = member.response(attrs.evolve(load, peak=capacity.pressure * np.array([0.997, 1.001])))
    assert (around.collapsed.tolist(), around.mode[1]) == ([False, True], "shear")


def test_a_short_pulse_on_a_cantilever_fails_it_in_shear_long_before_bending():
    load = sf.Triangular(duration=0.02, distribution=sf.PartialPressure(height=1.5))
    capacity = named(support="cantilever").capacity(load)
    # In OpenSees the reaction reaches 1.9 times the resistance below 330 kPa.
    assert (capacity.governed_by, capacity.pressure < 330e3 / 1.9) == ("shear", True)


def test_a_spring_in_a_host_fails_in_shear():
    member = named(support="fixed")
    trial = SpringAdapter(member).trial(member.capacity().displacement)
    assert (trial.usage, trial.resistance) == pytest.approx((1, in_shear(member)), rel=1e-3)


@pytest.mark.parametrize("support", SUPPORTS)
@pytest.mark.parametrize("rule", RULES)
def test_a_batch_equals_its_walls_one_by_one(support, rule):
    batch = varied(8, support=support, shear=rule)
    load = sf.Static(distribution=sf.PartialPressure(height=batch.length / 3))
    together = batch.capacity(load).modes["shear"]
    for index in (0, 5):
        member, alone = sf.one_wall((batch, load), index)
        assert member.capacity(alone).modes["shear"] == pytest.approx(together[index], rel=1e-12)


@pytest.mark.parametrize("support", SUPPORTS)
@pytest.mark.parametrize("distribution", [sf.UniformPressure(), sf.PartialPressure(height=1)])
def test_a_long_two_way_wall_has_the_shear_of_an_elastic_strip(support, distribution):
    heavy = {"reinforcement_ratio": 0.02, "support": support}
    sides = {"breadth": 60, "left": "free", "right": "free", "shear": "ec2_2004"}
    panel = in_shear(house(sf.TwoWayWall, member=sides, **heavy), distribution)
    assert panel == pytest.approx(in_shear(named(**heavy), distribution), rel=0.015)


def test_the_side_edges_of_a_narrow_wall_carry_it_on_their_own_bars():
    across = house(reinforcement_ratio=0.003).section
    fields = {"breadth": 2, "cross_section": across, "shear": "ec2_2004"}
    member = house(sf.TwoWayWall, length=9, support="simple", member=fields)
    assert in_shear(member) == pytest.approx(ec2_2004(**HOUSE | {"steel": 750}) / 0.79, rel=1e-3)


def test_a_model_with_no_shear_forces_of_its_own_gets_the_mode_in_all_its_results():
    @sf.component()
    class Blind(sf.Member):
        def _twin(self):
            return sf.Sdof(section=self.section, length=self.length, support=self.support)

        def solve_pushover(self, distribution):
            twin = attrs.evolve(self._twin(), limit_state=self.limit_state)
            return attrs.evolve(twin.solve_pushover(distribution), support_shear=None)

        def solve_response(self, distribution, history, recording):
            twin = attrs.evolve(self._twin(), limit_state=self.limit_state)
            return twin.solve_response(distribution, history, recording)

    member, load = named(Blind, support="fixed"), sf.Triangular(duration=0.02)
    assert member.pushover().pressure[-1] == pytest.approx(RESISTANCE / 1.29)
    capacity = member.capacity(load)
    as_far = house(
        support="fixed", member={"limit_state": sf.Deflection(limit=capacity.displacement)}
    )
    assert capacity.governed_by == "shear"
    assert capacity.pressure == pytest.approx(as_far.capacity(load).pressure, rel=1e-3)
    around = attrs.evolve(load, peak=capacity.pressure * np.array([0.99, 1.01]))
    assert member.response(around).collapsed.tolist() == [False, True]


def test_each_mode_has_its_own_factor_and_the_union_is_the_least():
    member = named(rule="ec2_2023")
    random = {f"model_factors.{mode}": sf.Lognormal(cov=0.1) for mode in ("bending", "shear")}
    problem, method = sf.Problem(member=member, random=random), sf.Empirical(samples=20_000)
    nominal, spread = member.capacity().modes, np.sqrt(np.log(1.01))
    alone = [
        sf.LognormalCurve(median=pressure / np.sqrt(1.01), dispersion=spread).probability(1.2e5)
        for pressure in nominal.values()
    ]
    found = [
        method.curve(attrs.evolve(problem, mode=m)).probability(1.2e5) for m in (*nominal, None)
    ]
    assert found == pytest.approx([*alone, 1 - (1 - alone[0]) * (1 - alone[1])], abs=0.01)
    with pytest.raises(sf.InputError, match="add shear ="):
        sf.Problem(member=house(), random=random)


def test_a_comparison_goes_mode_by_mode():
    members = [named(model, "ec2_2023", support="fixed") for model in STRIPS]
    random = {"member.section.thickness": sf.Normal(cov=0.03)}
    comparison = sf.compare(members, random=random, samples=6)
    own = comparison.summary()["models"]["yield_line"]
    assert own["mode_differences"] == pytest.approx({"bending": -0.095, "shear": 0}, abs=0.02)
    assert own["mode_biases"]["bending"]["mean"] < 0.93 < own["mode_biases"]["shear"]["mean"]
    assert "Shear alone" in [row[0] for row in comparison.tables()[0].rows]
