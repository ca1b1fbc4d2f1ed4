from pathlib import Path

import numpy as np
import pytest
from structfrag_debris_flow import DebrisFlow, DebrisFlowHazard, DebrisPressure

import structfrag as sf
from structfrag import testing

CASE_FILE = Path(__file__).parents[1] / "examples" / "house_on_a_fan.toml"
CASE = sf.read_case(CASE_FILE)
FLOW = DebrisPressure(depth=1.5, velocity=4, density=2000, dynamic_factor=2)
CANTILEVER = sf.YieldLine(section=CASE.member.section, length=3, support="cantilever")


def root_moment_per_pressure(distribution):
    uniform = CANTILEVER.capacity().pressure * 3**2 / 2
    return uniform / CANTILEVER.capacity(sf.Static(distribution=distribution)).pressure


@pytest.mark.parametrize(
    "load", [CASE.load, DebrisFlow(distribution=FLOW, duration=5, rise_time=1)]
)
def test_the_load_conforms(load):
    assert testing.check_load(load) is None


def test_the_hazard_conforms():
    assert testing.check_hazard(CASE.hazard) is None


def test_the_three_parts_give_their_moments_at_the_foot():
    hydrostatic, dynamic = 2000 * 9.81 * 1.5**3 / 6, 2 * 2000 * 4**2 * 1.5**2 / 2
    boulder = 4 * np.sqrt(20e6 * 170) / 2.5 * (1.5 - 0.25)
    for flow, expected in ((FLOW, 0), (CASE.load.distribution, boulder)):
        moment = root_moment_per_pressure(flow) * flow.foot_pressure()
        assert moment == pytest.approx(hydrostatic + dynamic + expected)


@pytest.mark.parametrize(("depth", "centre"), [(0.2, 0.25), (5, 2.75)])
def test_the_boulder_always_strikes_the_wall_with_all_its_force(depth, centre):
    struck = sf.replace(CASE.load.distribution, {"depth": depth})
    moments = [root_moment_per_pressure(f) for f in (struck, sf.replace(FLOW, {"depth": depth}))]
    extra = (moments[0] - moments[1]) * struck.foot_pressure()
    assert extra == pytest.approx(struck.boulder_force() / 2.5 * centre)


def test_the_response_is_that_under_the_flow_as_it_now_is():
    faster = sf.replace(CASE.load, {"distribution.velocity": [4, 9]})
    response = CASE.member.response(faster)
    assert response.pressure[0].max() == pytest.approx(2000 * 9.81 * 1.5 + 2 * 2000 * 4**2)
    assert list(response.collapsed) == [False, True]


def test_half_a_boulder_and_a_rate_are_refused():
    with pytest.raises(sf.InputError, match="boulder_diameter: is missing"):
        sf.replace(FLOW, {"boulder_mass": 100})
    with pytest.raises(sf.InputError, match="no rate"):
        DebrisFlow(distribution=FLOW, rate=1e5, rise_time=1)


@pytest.mark.parametrize("depth_dispersion", [0.02, 0.5])
def test_the_hazard_is_that_of_a_sample_of_flows(depth_dispersion):
    hazard = sf.replace(CASE.hazard, {"depth_dispersion": depth_dispersion})
    generator, size = np.random.default_rng(0), 1_000_000
    depth = generator.lognormal(np.log(0.8), depth_dispersion, size)
    velocity = generator.lognormal(0, 0.3, size) * np.sqrt(9.81 * depth)
    flows = sf.replace(FLOW, {"depth": depth, "velocity": velocity})
    shares = np.array([0.9, 0.5, 0.1, 0.01])
    pressures = np.quantile(flows.foot_pressure(), 1 - shares)
    assert hazard.exceedance_rate(pressures) == pytest.approx(0.02 * shares, rel=0.03)


def test_at_one_froude_number_the_hazard_is_lognormal():
    hazard = DebrisFlowHazard(
        rate=0.1,
        median_depth=1,
        depth_dispersion=0.5,
        median_froude=1,
        froude_dispersion=0,
        density=2000,
        dynamic_factor=2,
    )
    assert hazard.pressure_at(20) == pytest.approx(2000 * 9.81 * 3)


def test_the_case_file_runs_to_a_risk_and_is_saved(tmp_path):
    results = sf.run(CASE)
    summary = results.summary()
    assert summary["response"]["peak"] == pytest.approx(93430)
    at_median = CASE.hazard.exceedance_rate(results.fragility.quantile(0.5))
    assert summary["risk"]["annual_failure_rate"] == pytest.approx(at_median, rel=0.1)
    sf.write_results(results, tmp_path)
    assert sf.read_case(tmp_path / "results.json") == CASE


def test_a_model_without_motion_still_runs():
    results = sf.run(sf.read_case(CASE_FILE, {"member.type": "yield_line"}))
    assert results.response is None
    assert results.capacity.pressure > 0
