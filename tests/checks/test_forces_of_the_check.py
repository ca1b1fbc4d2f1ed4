"""The spread of an impact, the sections of a plate, its shear rules, punching and pulses."""

import math

import attrs
import numpy as np
import pytest
from scipy.optimize import brentq

import structfrag as sf
from structfrag.checks import reinforcement
from structfrag.checks.spread import doubts_about_the_spread
from structfrag.checks.verification import Situation
from structfrag.mechanics.elastic.envelopes import ShearEnvelope
from tests.checked_walls import FLOW, TRUNK, bars, chalet, check, strip
from tests.checks.test_hand_calculation import evaluated
from tests.section_checks import utilisations, verified
from tests.strips_and_plates import strip_over_plate
from tests.walls_with_openings import StruckWall, struck_wall

D = 0.209
# A door, and a pier of 25 cm between it and a window.
PIER = StruckWall(
    breadth=5,
    height=2.7,
    thickness=0.25,
    edges=("fixed", "simple", "simple", "simple"),
    openings=((1.0, 0.0, 1.0, 2.1), (2.25, 0.9, 2.0, 1.2)),
    depths=(0.0, 2.7, 0.0),
    pressure=50e3,
)


@pytest.fixture(autouse=True)
def no_choice_of_bars(monkeypatch):
    monkeypatch.setattr(reinforcement, "_choices", lambda *arguments, **keys: [])


def lines_of(mode_check):
    """The result of each line, once its numbers are seen to give that result."""
    steps = mode_check.calculation.steps
    for step in steps:
        if step.numbers:
            assert evaluated(step.numbers) == pytest.approx(step.result, rel=4e-3, abs=1e-9), step
    return {step.symbol: step.result for step in steps}


def small_plate(**changes):
    return chalet(**{"length": 2.4, "breadth": 2.6, "openings": []} | changes)


@pytest.mark.parametrize(
    ("force", "width", "used"), [(170e3, 1.75, 1.37), (170e3, 15.0, 1.37), (125e3, None, 1.06)]
)
def test_no_width_spreads_the_shear_beside_a_support_further_than_a_plate_does(force, width, used):
    impact = sf.TrunkImpact(force=force, size=0.25, width=width)
    shear = verified(strip("fixed"), None, 20e3, impact, concrete_factor=1.2).governing()["shear"]
    # A point force at a from the fixed edge of a half plane, and a section of length 2 b at y.
    a, y, b = D + 0.125, D, 2 * D
    share = math.atan(b / (a - y)) + math.atan(b / (a + y)) + 2 * a * b / (b**2 + (a + y) ** 2)
    by_hand = 20e3 * (1.5 - D) + force * share / (2 * b * math.pi)
    assert shear.demand == pytest.approx(by_hand, rel=0.015)
    assert shear.utilisation == pytest.approx(used, abs=0.01)
    assert lines_of(shear)["VEd"] == pytest.approx(shear.demand / 1e3)


def test_no_width_lowers_the_moment_at_a_fixed_edge_below_that_of_a_half_plane():
    wall, level = strip("fixed", length=8.0), sf.PatchPressure(start=0.4999, end=0.5001)
    found = verified(wall, level, 0.0, sf.TrunkImpact(force=1e5, size=0.05, width=4.0))
    by_hand = 1e5 / math.pi * 2 * math.atan(0.5)
    assert found.governing()["bending"].demand == pytest.approx(by_hand, rel=0.015)
    foot = found.basis.forces.reactions["bottom"]
    assert (foot.moment, foot.force) == pytest.approx((by_hand, 1e5), rel=0.015)


@pytest.mark.parametrize("seed", range(4))
def test_a_strip_is_not_more_favourable_than_a_plate(seed, monkeypatch):
    assert min(strip_over_plate(seed, monkeypatch).values()) > 0.999


def test_a_strip_that_names_no_shear_model_meets_both_editions():
    def used(rule):
        wall = strip(shear=rule, thickness=0.8, diameter=0.032, length=8.0)
        return utilisations(verified(wall))["shear"]

    assert used(None) == used("ec2_2023") > 1.03 * used("ec2_2004")


def test_a_sill_is_no_support():
    wall = attrs.evolve(PIER.plate(), shear="ec2_2004")
    shear = verified(wall, None, 50e3, concrete_factor=1.2).governing()["shear"]
    assert shear.point[1] == pytest.approx(0.9, abs=1e-3)
    assert (shear.demand, shear.utilisation) == pytest.approx((160e3, 1.17), rel=0.02)


@pytest.mark.parametrize("wall", [PIER, struck_wall(3), struck_wall(56)])
def test_the_forces_are_those_of_an_independent_plate(wall):
    ratio = wall.ours() / wall.peers()
    assert ratio.min() > 0.95
    assert np.median(ratio) < 1.06


def test_a_deeper_flow_beside_the_support_never_lowers_the_shear_force():
    for wall in (strip(), small_plate(left="free", right="free")):
        flows = (sf.AvalanchePressure(flow_depth=depth) for depth in (0.1, 0.2, 0.3, 0.45))
        forces = [verified(wall, flow).governing()["shear"].demand for flow in flows]
        assert forces == sorted(forces)
        assert forces[:2] == pytest.approx([3e3, 6e3], rel=1e-3)


def test_the_rule_of_2023_takes_the_resultant():
    """Between two fixed edges, a force in the free corner shears the plate on a slant."""

    def shear(rule):
        edges = {"support": "cantilever", "right": "free"}
        wall = small_plate(section=bars(diameter=0.02, loaded_face_diameter=0.02), **edges)
        return verified(attrs.evolve(wall, shear=rule), None, 5e3, TRUNK).governing()["shear"]

    new, old = lines_of(found := shear("ec2_2023")), lines_of(shear("ec2_2004"))
    assert "Vt" not in old
    assert new["Vt"] > 0.3 * new["VEd"]
    assert found.demand / 1e3 == pytest.approx(math.hypot(new["VEd"], new["Vt"]))
    angle = math.atan(new["Vt"] / new["VEd"])
    ratio = new["ρ1"] * math.cos(angle) ** 4 + new["ρ2"] * math.sin(angle) ** 4
    assert new["ρl"] == pytest.approx(ratio)


@pytest.mark.parametrize("rule", ["ec2_2004", "ec2_2023", "mc2010"])
def test_tension_in_a_lintel_lowers_its_shear_resistance(rule):
    def lintel(axial_load):
        door = sf.Opening(left=0.4, bottom=0.0, width=1.8, height=2.0)
        section = bars(
            axial_load=axial_load, diameter=0.025, loaded_face_diameter=0.025, spacing=0.1
        )
        wall = small_plate(section=section, openings=[door], top="free", shear=rule)
        found = verified(wall, None, 5e3, TRUNK).checks
        return next(
            each for each in found if (each.mode, each.direction) == ("shear", "horizontal")
        )

    pulled = lintel(150e3)
    assert lines_of(pulled)["N"] < -50
    assert pulled.utilisation > 1.03 * lintel(0.0).utilisation


@pytest.mark.parametrize("tension", [1e3, 2e5, 5e6])
def test_the_coefficient_of_2023_in_tension(tension):
    rule = sf.ShearEc2023()
    web = attrs.evolve(bars(diameter=0.025).web(1.5, 1, hogging=False), steel_strength=np.inf)
    span = 5 * web.depth
    plain = rule.resistance(web, span)[0]
    by_hand = brentq(lambda v: v - plain / np.cbrt(1 + tension / v / 15), 1, plain)
    pulled = attrs.evolve(web, axial_load=np.array([-tension]))
    assert rule.resistance(pulled, span) == pytest.approx([by_hand])


@pytest.mark.parametrize(
    ("changes", "factor", "perimeter"),
    [
        ({"top": "free"}, 1.4, lambda d: 600 + 3 * d),
        ({"top": "free", "left": "free"}, 1.5, lambda d: 3 * d),
    ],
)
def test_the_perimeter_of_the_face_has_a_limit_at_free_edges(changes, factor, perimeter):
    found = verified(small_plate(**changes), None, 5e3, sf.TrunkImpact(force=1e5, size=0.6))
    lines = lines_of(found.checks[-1])
    assert (lines["β0"], lines["u0"]) == pytest.approx((factor, perimeter(lines["d"])))


def test_punching_rises_without_a_step_as_the_flow_nears_a_free_head():
    def factor(depth):
        found = verified(strip("cantilever"), sf.AvalanchePressure(flow_depth=depth), 5e3, TRUNK)
        return lines_of(found.checks[-1])["β1"]

    # From this depth on, the perimeter to the free edge is the shorter one.
    d = D - 0.006
    edge = 3 - 0.125 - (0.125 + math.pi * d)
    found = [factor(edge - share * d) for share in (1.01, 0.5, 0.0)]
    assert found == pytest.approx([1.0, 1.2, 1.4], abs=1e-3)


def test_a_plate_changes_smoothly_as_one_sill_passes_another():
    def used(bottom):
        sills = (0.4, 0.8), (1.5, bottom)
        openings = [sf.Opening(left=x, bottom=y, width=0.7, height=0.8) for x, y in sills]
        return [each.utilisation for each in verified(small_plate(openings=openings), FLOW).checks]

    # Edges within 1 mm of each other are merged.
    steps = np.diff(np.log([used(bottom) for bottom in (0.7989, 0.8, 0.8011)]), axis=0)
    assert np.abs(steps).max() < 0.015


def test_a_slanting_neck_between_two_openings_stops_the_pass():
    def doubts(bottom):
        places = (0.4, 0.3), (1.3, bottom)
        openings = [sf.Opening(left=x, bottom=y, width=0.7, height=0.7) for x, y in places]
        return list(doubts_about_the_spread(verified(small_plate(openings=openings)).basis))

    assert doubts(0.9) == []
    assert [text[:7] for text in doubts(1.1)] == ["Unsafe:"]


def test_the_dynamic_factor_is_that_of_the_design_pulse():
    wall, keys = strip(shear="ec2_2023", length=4.0), {"concrete_factor": 1.2, "steel_factor": 1.0}
    hit = sf.TrunkImpact(force=25e3, size=0.25)
    result = check(pressure=20.7e3, impact=hit, **keys).of(wall, sf.Triangular(rate=350e3))
    assert result.verdict == "fail"
    assert result.verification.model.dynamic_factor == pytest.approx(1.50, abs=0.005)


def test_a_rate_and_its_duration_agree_with_a_load_factor_and_at_another_pressure():
    def situation(result, pressure, load):
        state = result.verification.basis.state
        keys = {"source": "given", "impact": None, "load_factor": 1.5, "state": state}
        return Situation(load=load, pressure=pressure, **keys)

    wall, by_rate = strip(), sf.Triangular(rate=400e3)
    first = check(pressure=8e3, load_factor=1.5).of(wall, by_rate)
    # The bound of a hazard's pressure is checked with the model of its estimate.
    bound = situation(first, 20e3, by_rate).verify(wall, first.verification.model)
    for pressure, found in ((8e3, first.verification), (20e3, bound)):
        pulse = sf.Triangular(duration=2 * 1.5 * pressure / 400e3)
        same = check(pressure=pressure, load_factor=1.5).of(wall, pulse).verification
        assert found.utilisation == pytest.approx(same.utilisation, rel=1e-6)
    assert bound.model.dynamic_factor < 0.9 * first.verification.model.dynamic_factor


def test_of_two_positions_with_one_shear_force_the_greater_moment_is_kept():
    """On a cantilever, every position gives the same shear force at the foot."""
    envelope = ShearEnvelope(1, 0.2)
    impact = np.array([[[1e5], [1e5]], [[0], [0]], [[-5e4], [-2e5]]])
    envelope.add(np.arange(2), np.zeros((3, 1)), impact)
    assert envelope.shears(*np.zeros((3, 1))).moment.min() == -2e5
