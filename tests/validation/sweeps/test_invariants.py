"""The scans of tests/invariants with many more values, and on seeded walls and sites."""

import numpy as np
import pytest

import structfrag as sf
from structfrag.testing import check_invariants
from structfrag.testing.invariants.scan import scan
from tests.checked_walls import bars, check
from tests.invariants.cases import rasters, subjects
from tests.invariants.known_faults import marks_of
from tests.invariants.shortcuts import no_choice_of_bars  # noqa: F401
from tests.validation.sweeps.size import sized
from tests.walls import SUPPORTS, section

SHEAR_MODELS = ["ec2_2004", "ec2_2023", "mc2010"]
EVERY_INPUT = [
    pytest.param(key, name, id=f"{key}: {name}", marks=marks_of(f"{key}: {name}", is_wide=True))
    for key, subject in subjects().items()
    for name in subject.input_names()
]


@pytest.mark.parametrize(("key", "name"), EVERY_INPUT[:: sized(1, 20)])
def test_every_input_in_many_steps(key, name):
    subject = subjects()[key]
    keys = {"analyses": subject.analyses, "inputs": [name], "steps": 10, "seed": 1}
    assert check_invariants(subject.case, **keys) is None


def checked_wall(seed, generator, model, **keys):
    thickness = generator.uniform(0.2, 0.35)
    common = {"thickness": thickness, "axial_load": generator.uniform(0.1e6, 1.5e6) * thickness}
    if seed % 2:
        far, loaded = generator.uniform(0.003, 0.01, 2)
        materials = {"concrete": "C25/30", "steel": "B500C"}
        own = section(reinforcement_ratio=far, loaded_face_ratio=loaded, **materials, **common)
    else:
        diameter = generator.uniform(0.01, 0.016, 2)[0]
        own = bars(diameter=diameter, loaded_face_diameter=diameter, **common)
    keys |= {"support": SUPPORTS[seed // 2 % 4], "shear": SHEAR_MODELS[seed % 3]}
    wall = model(section=own, length=generator.uniform(2.5, 3.5), **keys)
    snow, flow, run_up, angle = generator.uniform([0.1, 0.5, 0.3, 0.5], [1.0, 2.0, 2.0, 1.5])
    spread = sf.AvalanchePressure(snow_depth=snow, flow_depth=flow, run_up=run_up, angle=angle)
    impact = sf.TrunkImpact(force=generator.uniform(3e4, 1e5), size=generator.uniform(0.15, 0.5))
    analyses = {"check": check(pressure=generator.uniform(1e4, 4e4), impact=impact)}
    return sf.Case(member=wall, load=sf.Static(distribution=spread), analyses=analyses)


def exceptions(case):
    """A deeper flow moves the point without moment, which changes the face in tension."""
    is_unequal = isinstance(case.member.section, sf.ReinforcedRectangle)
    if is_unequal and case.member.support in ("fixed", "propped"):
        return {
            "trends": {f"load.distribution.{key}": "either" for key in ("flow_depth", "run_up")}
        }
    return {}


@pytest.mark.parametrize("seed", range(sized(16, 2)))
def test_the_check_of_a_strip(seed):
    case = checked_wall(seed, np.random.default_rng([23, seed]), sf.Sdof)
    assert (
        check_invariants(case, analyses=["check"], steps=5, seed=seed, **exceptions(case)) is None
    )


@pytest.mark.parametrize("seed", range(sized(2, 0)))
def test_the_check_of_a_plate(seed):
    generator = np.random.default_rng([24, seed])
    left, bottom, width, height = generator.uniform([0.6, 0.4, 0.6, 0.6], [1.8, 0.9, 1.2, 1.0])
    window = sf.Opening(left=left, bottom=bottom, width=width, height=height)
    sides = dict(zip(["left", "right"], generator.choice(["simple", "fixed"], 2), strict=True))
    keys = {"breadth": generator.uniform(4, 5), "elements": 16, "layers": 6, "openings": [window]}
    case = checked_wall(seed, generator, sf.Plate, **keys, **sides)
    assert (
        check_invariants(case, analyses=["check"], steps=3, seed=seed, **exceptions(case)) is None
    )


def seeded_site(seed):
    """Pressures in kPa that may be zero, almost zero, equal or far apart."""
    generator = np.random.default_rng([25, seed])
    periods = np.sort(generator.choice([10, 30, 100, 300, 1000, 3000], 2 + seed % 3, replace=False))
    rises = generator.choice([0, 0.01, 1, 10, 30], len(periods)) * generator.uniform(0.5, 1.5)
    rises[-1] += 5
    curve = sf.LognormalCurve(
        median=1e3 * rises.sum() * generator.uniform(0.3, 1.5),
        dispersion=generator.uniform(0.15, 0.5),
    )
    method = ["integral", "scenarios"][seed % 4 == 3]
    return periods, rises.cumsum(), sf.Risk(fragility=curve, method=method)


@pytest.mark.parametrize("extrapolation", ["none", "power_law"])
@pytest.mark.parametrize("seed", range(sized(100, 8)))
def test_the_risk_under_a_curve(seed, extrapolation):
    periods, kpa, risk = seeded_site(seed)
    hazard = sf.HazardCurve(
        return_periods=periods, pressures=1e3 * kpa, extrapolation=extrapolation
    )
    # More pressure at an inner point flattens the power law. The bounds do not depend on it.
    trends = {"risk.annual_*": "either"} if extrapolation == "power_law" else {}
    case = sf.Case(hazard=hazard, risk=risk)
    inputs = ["hazard.*", "risk.fragility.median", "risk.fragility.dispersion"]
    keys = {"inputs": inputs, "trends": trends, "steps": 8, "seed": seed}
    assert check_invariants(case, analyses=["risk"], **keys) is None


@pytest.mark.parametrize("seed", range(sized(50, 4)))
def test_the_risk_under_each_cell_of_a_grid(seed):
    periods, kpa, risk = seeded_site(seed)
    for grid in range(len(periods)):

        def evaluate(value, grid=grid):
            cells = np.where(np.arange(len(kpa)) == grid, value, kpa)
            found = risk.assess(rasters(cells, periods=periods))
            low, high = found.free_bounds
            return {"risk": found.annual_failure_probability, "low": low, "high": high}

        found = scan(evaluate, [*np.linspace(0, 1.5 * kpa[-1], 8), *kpa], size=kpa[-1])
        assert [*found.jumps(), *found.wrong_trends(lambda name: 1)] == []
