"""The depth-averaged flow, beside the trial of a plain Lagrangian scheme."""

import importlib
import shutil
from itertools import count

import attrs
import numpy as np
import pytest

import structfrag as sf
from structfrag.hazards.shallow_flow import ground_of
from tests.avalanches import plain_avalanches, real_path, watched
from tests.walls import SHARED

EVENTS = "An avalanche on Kot, on one core"


def errors(found, fine):
    """Of the runout, and of the square of the speed at the site."""
    runout, squared = found[:, 0] - fine[:, 0], found[:, 1] ** 2 - fine[:, 1] ** 2
    share = np.sqrt(np.mean(squared**2)) / np.mean(fine[:, 1] ** 2)
    return f"off by {np.sqrt(np.mean(runout**2)):.0f} m and {share:.1%}"


@pytest.fixture(scope="module")
def kot():
    hazard = real_path("avaKot", site=1500, friction=0.2)
    return hazard, plain_avalanches(attrs.evolve(hazard, rate=0.1), 20, np.random.default_rng(0))


@pytest.mark.parametrize("cells", [120, 60])
def test_ours(measure, kot, cells):
    hazard, inputs = kot
    model, fine = (attrs.evolve(hazard, cells=each).flow_model() for each in (cells, 640))
    measure(
        EVENTS,
        lambda: model.flows(inputs),
        walls=20,
        note=lambda found: errors(found, fine.flows(inputs)),
    )


@pytest.mark.parametrize("cells", [80, 160])
def test_the_trial(measure, kot, cells, monkeypatch, tmp_path):
    hazard, inputs = kot
    # The trial caches what it compiles beside its source.
    monkeypatch.syspath_prepend(tmp_path)
    shutil.copy(SHARED / "trials" / "flow1d.py", tmp_path)
    trial = importlib.import_module("flow1d")
    ground = ground_of(hazard.distances, hazard.elevations, hazard.distances[:1], np.ones(1))
    table, _ = trial.terrain(hazard.distances, hazard.elevations)

    def flows(cells):
        found = []
        for start, depth, *friction in inputs:
            top, front, site = ground.to_ground(np.array([start, start + 200, hazard.site]))
            nodes, volumes = trial.slab(top, front - top, depth, cells)
            speed = trial.flow(table, 2.5, nodes, volumes, *friction, site)[1]
            found.append([ground.to_horizontal(nodes[-1]), speed])
        return np.array(found)

    measure(EVENTS, lambda: flows(cells), walls=20, note=lambda found: errors(found, flows(640)))


@pytest.mark.parametrize(("name", "site"), [("avaKot", 1500), ("avaWog", 1800), ("ryggfonn", 1600)])
def test_a_risk_of_one_in_100_000(measure, peak_megabytes, name, site):
    first, seeds = real_path(name, site=site, samples=300), count(1)
    curve = sf.LognormalCurve(median=first.predictive().pressure_at(1e5), dispersion=0.12)
    code = f"from tests.avalanches import *; real_path({name!r}, site={site}).along_path()"

    def note(risk):
        mean = risk.predictive
        memory = f", {peak_megabytes(code):.0f} MB" if name == "avaKot" else ""
        return f"{mean.annual_failure_probability:.1e} ± {mean.sampling_error:.0%}{memory}"

    def assess():
        return sf.Risk().assess(real_path(name, site=site, seed=next(seeds)), curve)

    measure("A risk on a real path", assess, rounds=1, warm=False, note=note)


def test_a_calibration(measure):
    hazard = watched(real_path("avaKot", site=1500), 50, 0, 800)
    measure("A calibration on Kot", hazard.calibrated, rounds=1, warm=False)
