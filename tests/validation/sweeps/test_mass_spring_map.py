"""Wherever the mass-spring model is over 10 % stronger than the fibre beam, it must say so."""

from itertools import product

import numpy as np
import pytest

import structfrag as sf
from tests.house_walls import house_walls
from tests.validation.sweeps.size import sized
from tests.walls import SUPPORTS, house

DISTRIBUTIONS = {
    "uniform": sf.UniformPressure(),
    "linear": sf.LinearPressure(),
    **{f"lower {height} m": sf.PartialPressure(height=height) for height in (2, 1.5, 0.75)},
    "middle": sf.PatchPressure(start=1.2, end=1.8),
    "top": sf.PatchPressure(start=2, end=3),
}
PERIODS = np.array([0.1, 0.2, 0.4, 1, 2.5])


@pytest.mark.parametrize(
    ("support", "name"), sized(list(product(SUPPORTS, DISTRIBUTIONS)), [("simple", "lower 0.75 m")])
)
def test_the_map(support, name):
    probe = sf.Triangular(duration=1, peak=1, distribution=DISTRIBUTIONS[name])
    period = house(support=support).response(probe, until=1e-6).period
    load = sf.replace(probe, {"duration": PERIODS * period})
    fibres = house(sf.FibreBeam, support=support, member={"shear": "ec2_2004"}).capacity(load)
    for rule, reference in ((None, fibres.modes["bending"]), ("ec2_2004", fibres.pressure)):
        spring = house(support=support, member={"shear": rule}).capacity(load)
        unsafe = [walls for text, walls in spring.flags.items() if text.startswith("Unsafe")]
        ratio = spring.pressure / reference
        assert np.all((ratio <= 1.1) | np.any(unsafe, axis=0)), ratio
        assert 0.8 < ratio[-1] < 1.02


@pytest.mark.parametrize("first", range(0, sized(1680, 12), 12))
def test_static_house_walls_with_unequal_faces(first):
    for group in range(first, first + 12):
        beam, distribution = house_walls(group, 6)
        factors = np.exp(np.random.default_rng(group).uniform(-1.8, 1, 6))
        if beam.support in ("fixed", "propped"):
            factors[0] = 0.0 if group % 2 else 0.02
        ratio = np.minimum(beam.section.reinforcement_ratio * factors, 0.025)
        rule = ["mc2010", "ec2_2023", "mc2010", "ec2_2004", "section"][group // 4 % 11 % 5]
        section = sf.replace(beam.section, {"loaded_face_ratio": ratio})
        keys = {"section": section, "length": beam.length, "support": beam.support, "shear": rule}
        load = sf.Static(distribution=distribution)
        spring, fibres = (model(**keys).capacity(load) for model in (sf.Sdof, sf.FibreBeam))
        excused = np.zeros(6, dtype=bool)
        for each in spring.warnings:
            # The fibre beam redistributes its moments too, so that warning excuses nothing.
            if each.gravity == "unsafe" and each.code != "shear_after_redistribution":
                excused |= each.walls
        assert np.all((spring.pressure <= 1.1 * fibres.pressure) | excused), group
