"""House walls under pulses of 0.1 to 10 periods: the time step, and the mass-spring model."""

from functools import cache

import attrs
import numpy as np
import pytest

import structfrag as sf
from structfrag.members.other_models import same_wall_in
from tests.validation.sweeps.size import sized

# In the last two, a lower peak gives more shear than a higher one.
SEEDS = sized(range(300), [0, 1, 2, 26, 40])
NOT_CONVERGED = "capacity_not_converged", "shear_not_converged"
SUPPORTS = "simple", "fixed", "propped", "cantilever"
RULES = "ec2_2004", "ec2_2023", "mc2010", "none", None


@cache
def case(seed):
    """Any 40 seeds in a row hold every mix of support, shear model and axial load."""
    generator = np.random.default_rng([25, seed])
    thickness = generator.uniform(0.18, 0.35)
    ratio = np.exp(generator.uniform(np.log(0.002), np.log(0.01)))
    section = sf.ReinforcedRectangle(
        width=1,
        thickness=thickness,
        axis_distance=generator.uniform(0.03, 0.05),
        reinforcement_ratio=ratio,
        loaded_face_ratio=ratio * generator.choice([0.5, 1.0, 1.5]),
        axial_load=(seed + seed // 20) % 2 * generator.uniform(0.1e6, 1e6) * thickness,
        concrete=str(generator.choice(["C25/30", "C30/37", "C40/50"])),
        steel=str(generator.choice(["B500A", "B500B", "B500C"])),
    )
    wall = sf.FibreBeam(
        section=section,
        length=generator.uniform(2.4, 4),
        support=SUPPORTS[seed % 4],
        shear=RULES[seed % 5],
        damping_ratio=generator.choice([0.0, 0.02, 0.05], p=[0.2, 0.4, 0.4]),
    )
    nudge = sf.Triangular(peak=1e3, duration=0.01)
    period = same_wall_in(wall, sf.Sdof).response(nudge).period
    shape = [sf.Triangular, sf.HalfSine, sf.Rectangular][seed % 3]
    load = shape(duration=period * 10 ** generator.uniform(-1, 1))
    return wall, load, wall.capacity(load)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_step_four_times_shorter_moves_no_capacity_unsaid(seed):
    wall, load, capacity = case(seed)
    ratio = attrs.evolve(wall, step_refinement=4).capacity(load).pressure / capacity.pressure
    says_so = any(each.code in NOT_CONVERGED for each in capacity.warnings)
    assert says_so or ratio == pytest.approx(1, abs=0.03)


@pytest.mark.parametrize("seed", SEEDS)
def test_no_spring_is_much_stronger_unsaid(seed):
    wall, load, capacity = case(seed)
    spring = same_wall_in(wall, sf.Sdof).capacity(load)
    is_unsafe = any(each.gravity == "unsafe" for each in spring.warnings)
    assert is_unsafe or spring.pressure <= 1.1 * capacity.pressure
