"""The exported file goes through pelicun's own damage calculation."""

import numpy as np
import pandas as pd
import pytest
from pelicun.assessment import Assessment

import structfrag as sf
from tests.curves import CURVES

SAMPLES = 20_000


def shares_reaching_each_state(file, name, pressure):
    assessment = Assessment({"PrintLog": False, "Seed": 1})
    index = pd.MultiIndex.from_tuples([("PWP_Avalanche", "1", "1")])
    demand = pd.DataFrame(np.full((SAMPLES, 1), pressure / 1e3), columns=index)
    demand.loc["Units"] = "kPa"
    assessment.demand.load_sample(demand)
    marginals = {"Units": "ea", "Location": "1", "Direction": "1", "Theta_0": "1"}
    assessment.asset.load_cmp_model({"marginals": pd.DataFrame(marginals, index=[name])})
    assessment.asset.generate_cmp_sample(SAMPLES)
    assessment.damage.load_model_parameters([str(file)], {name})
    assessment.damage.calculate()
    shares = assessment.damage.ds_model.sample.mean().droplevel(["cmp", "loc", "dir", "uid"])
    return [shares[shares.index.astype(int) >= state].sum() for state in (1, 2)]


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    curves = {name.replace(" ", "_"): make() for name, make in CURVES.items()}
    both = [curves["kernel"], sf.LognormalCurve(median=12e3, dispersion=0.2)]
    file = tmp_path_factory.mktemp("pelicun") / "fragility.csv"
    sf.write_pelicun({**curves, "both": both}, file)
    return file, curves, both


@pytest.mark.parametrize("pressure", [5e3, 7e3, 9.5e3])
@pytest.mark.parametrize("name", [name.replace(" ", "_") for name in CURVES])
def test_pelicun_finds_the_same_probability(exported, name, pressure):
    file, curves, _ = exported
    found, _ = shares_reaching_each_state(file, name, pressure)
    # pelicun draws a Latin hypercube, so its own error is one sample.
    assert found == pytest.approx(curves[name].cdf(np.array([pressure]))[0], abs=1e-3)


def test_limit_states_become_damage_states(exported):
    file, _, both = exported
    expected = [curve.probability(9e3) for curve in both]
    assert shares_reaching_each_state(file, "both", 9e3) == pytest.approx(expected, abs=1e-3)
