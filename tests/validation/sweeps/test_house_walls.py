"""The fibre beam on thousands of house walls, with its default mesh."""

import numpy as np
import pytest

import structfrag as sf
from tests.house_walls import house_walls, keeps_to_statics
from tests.validation.sweeps.size import sized


@pytest.mark.parametrize("first", range(0, sized(480, 20), 20))
def test_walls_converge_and_none_beats_statics(first):
    for group in range(first, first + 20):
        member, distribution = house_walls(group, 10)
        capacity = member.capacity(sf.Static(distribution=distribution))
        assert keeps_to_statics(member, distribution, capacity), group


@pytest.mark.parametrize("first", range(480, sized(580, 484), 4))
def test_walls_converge_under_pulses(first):
    for group in range(first, first + 4):
        member, distribution = house_walls(group, 2)
        duration = np.exp(np.random.default_rng(group).uniform(np.log(0.03), np.log(0.6), 2))
        shape = [sf.Triangular, sf.HalfSine, sf.Rectangular][group % 3]
        capacity = member.capacity(shape(duration=duration, distribution=distribution))
        assert keeps_to_statics(member, distribution, capacity), group
        assert np.all(capacity.pressure > 0.3 * capacity.static_pressure), group
