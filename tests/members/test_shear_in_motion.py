"""The shear force of a moving wall, and the search for its capacity."""

import attrs
import numpy as np
import pytest

import structfrag as sf
from tests.walls import house


def light_wall(model=sf.FibreBeam, thickness=0.2, **keys):
    section = sf.RectangleWithBars(
        width=1, thickness=thickness, cover=0.03, diameter=0.01, spacing=0.2,
        loaded_face_diameter=0.01, axial_load=1e5, concrete="C30/37", steel="B500B",
    )  # fmt: skip
    keys = {"support": "fixed", "shear": "ec2_2023", "damping_ratio": 0.02} | keys
    return model(section=section, length=2.7, **keys)


def codes(result):
    return {each.code: each for each in result.warnings}


PULSE = sf.Triangular(peak=70e3, duration=0.02)


def test_closing_cracks_give_near_equal_walls_the_same_shear():
    walls = light_wall(thickness=0.2 * np.array([0.998, 0.999, 1, 1.002]))
    usage = walls.response(attrs.evolve(PULSE, peak=55e3), until=0.045).usages["shear"]
    assert np.ptp(usage) < 0.01 * usage.min()


@pytest.mark.long
@pytest.mark.parametrize("finer", [{"step_refinement": 4}, {"elements": 80, "step_refinement": 2}])
def test_the_shear_of_a_damped_beam_converges(finer):
    usual = light_wall().response(PULSE)
    assert "shear_not_converged" not in codes(usual)
    expected = light_wall(**finer).response(PULSE).usages["shear"]
    assert usual.usages["shear"] == pytest.approx(expected, rel=0.02)


@pytest.mark.long
def test_the_shear_after_a_jump_in_pressure_converges():
    load = sf.Rectangular(peak=60e3, duration=0.008)
    walls = light_wall(damping_ratio=0.05, step_refinement=np.array([1, 8]))
    usual, finer = walls.response(load).usages["shear"]
    assert usual == pytest.approx(finer, rel=0.02)


@pytest.mark.long
def test_a_hinge_at_its_limit_outlasts_the_sudden_end_of_a_pulse():
    section = sf.ReinforcedRectangle(
        width=1, thickness=0.31688, axis_distance=0.03848, reinforcement_ratio=0.006264,
        loaded_face_ratio=0.003132, concrete="C25/30", steel="B500B",
    )  # fmt: skip
    wall = sf.FibreBeam(section=section, length=3.3708, support="cantilever", damping_ratio=0.05)
    # The greatest deflection comes before either pulse ends.
    shorter, longer = wall.capacity(sf.Rectangular(duration=np.array([0.45, 0.55]))).pressure
    assert shorter == pytest.approx(longer, rel=2e-3)


def test_a_slow_point_load_beside_a_support_counts_as_it_does_in_statics():
    wall = light_wall(damping_ratio=0.2, elements=20, layers=12)
    near = sf.PointLoad(position=0.1, extent=1.0)
    static = wall.capacity(sf.Static(distribution=near)).modes["shear"]
    load = sf.HalfSine(peak=0.4 * static, duration=0.15, distribution=near)
    assert wall.response(load, until=0.1).usages["shear"] == pytest.approx(0.4, rel=0.03)


@pytest.mark.long
def test_shear_that_does_not_converge_is_unsafe_and_has_its_size():
    wall, load = light_wall(damping_ratio=0), attrs.evolve(PULSE, peak=140e3)
    usual, finer = (attrs.evolve(wall, step_refinement=each).response(load) for each in (1, 4))
    caution = codes(usual)["shear_not_converged"]
    assert caution.gravity == "unsafe"
    assert finer.usages["shear"] > (1 + caution.figures["size"]) * usual.usages["shear"]


@pytest.mark.parametrize("integrator", [None, sf.Newmark()])
def test_step_refinement_divides_the_steps(integrator):
    keys = {"integrator": integrator, "elements": 8, "layers": 8}
    wall = house(sf.FibreBeam, member=keys | {"step_refinement": np.array([1, 4])})
    steps = wall.response(sf.Triangular(peak=2e4, duration=0.004), until=0.015).steps
    # Controlled steps also shorten for the faster vibration that they find.
    assert 3.8 < steps[1] / steps[0] < 6


def test_the_tolerance_of_a_spring_bounds_its_error_wall_by_wall():
    load, tolerance = sf.Triangular(duration=0.1), np.array([0.02, 1e-4, 1e-9])
    pressure = house(member={"tolerance": tolerance}).capacity(load).pressure
    excess = pressure / pressure[-1] - 1
    assert np.all((excess >= 0) & (excess <= tolerance))
    assert excess[0] > 1e-6


@pytest.mark.long
def test_the_slope_of_a_dynamic_capacity_is_steady():
    change = np.array([1e-6, 1e-4, 1e-2])
    wall = house(sf.FibreBeam, support="simple", member={"damping_ratio": 0.02})
    walls = sf.replace(wall, {"section.steel.strength": 5e8 * np.append(1 - change, 1 + change)})
    less, more = np.log(walls.capacity(sf.Triangular(duration=0.1)).pressure).reshape(2, -1)
    slope = (more - less) / (2 * change)
    assert slope == pytest.approx(slope[-1], rel=0.1)


@pytest.mark.long
def test_the_tolerance_of_a_beam_bounds_its_error():
    tolerance = np.array([0.02, 1e-6])
    wall = house(sf.FibreBeam, member={"damping_ratio": 0.02, "tolerance": tolerance})
    load = sf.Triangular(duration=0.1)
    rough, close = wall.capacity(load).pressure
    assert 0 < rough / close - 1 < 0.02
    around = attrs.evolve(load, peak=close * np.array([1 - 2e-6, 1]))
    assert wall.response(around).collapsed.tolist() == [False, True]
