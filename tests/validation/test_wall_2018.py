"""What `structfrag validate` does not hold of the wall of Favier et al. (2018)."""

import numpy as np
import pytest

import structfrag as sf
from tests.walls import section, wall


def test_the_steel_governs_unless_there_is_much_of_it():
    assert list(section(reinforcement_ratio=[0.004, 0.018]).limits().governed_by) == [
        "steel",
        "concrete",
    ]


@pytest.mark.parametrize("integrator", [sf.Newmark, sf.CentralDifference])
def test_time_steppers_give_the_peak_displacements(integrator):
    load = sf.Triangular(peak=5e3, duration=2 * np.array([0.1, 0.2, 0.3, 0.5, 1, 2, 5]))
    peaks = 100 * wall(integrator=integrator()).response(load).peak_displacement
    assert peaks == pytest.approx([9.57, 13.56, 13.43, 9.69, 9.67, 9.62, 9.31], rel=0.005)


def test_a_kernel_curve_of_random_walls_gives_the_quantiles():
    posed = sf.Problem(member=wall(), random=sf.input_set("1.α.a"))
    quantiles = sf.Kernel(samples=400_000, seed=1).curve(posed).quantile([0.025, 0.5, 0.975])
    assert quantiles / 1e3 == pytest.approx([5.48, 7.62, 10.52], rel=0.01)


def test_the_fibre_beam_with_heavy_steel_collapses_where_opensees_does():
    beam = wall(sf.FibreBeam, averaging_length=0, section=section(reinforcement_ratio=0.018))
    assert beam.capacity().displacement == pytest.approx(0.200, rel=0.02)
