"""The flow model of the manual gets all that a built-in gets, and broken ones are found."""

import copy
import gc
import pickle
import re
import weakref
from concurrent.futures import ThreadPoolExecutor
from unittest import mock

import attrs
import numpy as np
import pytest

import structfrag as sf
from structfrag.core.registry import REGISTRY
from structfrag.testing import ConformanceError, check_hazard
from structfrag.views import Described
from tests.avalanches import DAM, path, shallow, watched
from tests.scripts import ROOT, TEXTS

CASE = ROOT / "examples" / "snow_to_dam.toml"
(CODE,) = re.findall(r"```python\n([^`]*class Pcm.*?)```", TEXTS[ROOT / "docs" / "flows.md"], re.S)
# Without its name, it stays out of the other tests' registry.
exec(CODE.replace('"pcm"', ""), scope := {"__name__": __name__})
Pcm = scope["Pcm"]
# 1,000 m at 30°, and then level ground.
BENT = {"distances": [0, 1000, 2500], "elevations": [1000 * np.tan(np.pi / 6), 0, 0]}
BENT |= {"dam_site": 1020, "site": 1050}


def own(cls=Pcm, **changes):
    return cls(**attrs.asdict(path(**BENT | {"samples": 2000} | changes), recurse=False))


def test_it_meets_its_closed_form():
    start, depth, friction, turbulence = inputs = np.array(
        [[0, 900], [1, 2], [0.2, 0.3], [1500, 800]], float
    )
    runout, velocity, _ = own().simulate(*inputs, np.array([1000.0, 1010.0, 2400.0]))
    slope, mass_to_drag = np.pi / 6, turbulence * depth / 9.81
    terminal = turbulence * depth * (np.sin(slope) - friction * np.cos(slope))
    at_the_foot = terminal * -np.expm1(-2 * (1000 - start) / np.cos(slope) / mass_to_drag)
    level, braking = at_the_foot * np.cos(slope) ** 2, friction * turbulence * depth
    assert runout == pytest.approx(1000 + mass_to_drag / 2 * np.log1p(level / braking))
    further = (level + braking) * np.exp(-20 / mass_to_drag) - braking
    assert np.square(velocity.T) == pytest.approx(np.array([at_the_foot, further, [0, 0]]))


def test_without_a_bend_it_has_the_sample_the_risk_and_the_dam_of_voellmy():
    friction = sf.DesignFriction(return_periods=[30, 300], friction=[0.3, 0.2])
    plane = {"distances": [0, 2000], "elevations": [900, 0], "design_friction": friction}
    plane |= {"dam_site": 1020, "site": 1050, "samples": 4000}
    hazards = own(**plane), path(**plane)
    curve = sf.LognormalCurve(median=2e5, dispersion=0.2)
    for result in (
        lambda hazard: hazard.weighted().fitted.site_pressure,
        lambda hazard: hazard.design_event(100),
        lambda hazard: sf.Risk().assess(hazard, curve).predictive.annual_failure_probability,
        lambda hazard: DAM.assess(hazard).predictive["intermediate"].risk,
    ):
        found, expected = map(result, hazards)
        assert found == pytest.approx(expected, rel=1e-6)


def test_a_record_of_its_own_runouts_gives_its_friction():
    found = watched(own(), 400, 0, threshold=1020).calibrated()
    for name, truth in {"rate": 1, "friction": 0.22, "friction_cov": 0.2}.items():
        assert found.intervals[name][0] < truth < found.intervals[name][1]


def test_a_case_file_names_it_and_gets_the_figures():
    known = {"type": "known_runout", "runout": 1400, "return_period": 100}
    changes = {"type": "pcm", "friction": None, "calibration": known, "samples": 500}
    with mock.patch.dict(REGISTRY._claims):
        exec(CODE, {"__name__": __name__})
        case = sf.read_case(CASE, {f"hazard.{key}": value for key, value in changes.items()})
        results = sf.run(case, only=["calibration", "hazard"])
    friction = results.summary()["calibration"]["friction"]
    snow = case.hazard.snow_fit.return_level(100)
    assert case.hazard.design_run(snow, friction, 1500)[0] == pytest.approx(1400, abs=0.1)
    captions = " ".join(figure.caption for figure in results.figures())
    assert re.search("Runout against.*Pressure at the site.*Velocity along the path", captions)


def test_it_runs_on_workers_and_resumes(tmp_path):
    seen = []
    for drag, reused in ((2, 0), (3, 2000)):
        store = sf.Checkpoints(tmp_path, after=0)
        with ThreadPoolExecutor(2) as pool:
            runner = sf.Runner(executor=pool, checkpoints=store, progress=lambda *n: seen.append(n))
            own(drag=drag).prepare(runner)
        assert (store.reused, seen[-1]) == (reused, (1500, 1500))


def test_a_worker_gets_neither_the_records_nor_the_results():
    hazard = own()
    hazard.prepare(None)
    assert len(pickle.dumps(hazard.flow_model())) < 2000


def test_the_results_die_with_their_hazard():
    hazard = path(samples=100, seed=91)
    kept = weakref.ref(hazard.events()), weakref.ref(hazard.weighted().fitted)
    assert hazard.events() is kept[0]()
    del hazard
    gc.collect()
    assert [each() for each in kept] == [None, None]


def test_a_sweep_simulates_calibrates_and_fits_each_hazard_once(monkeypatch):
    known = {"type": "known_runout", "runout": 1400, "return_period": 100}
    changes = {"hazard.friction": None, "hazard.calibration": known, "hazard.samples": 500}
    changes |= {"fragility.samples": 100, "design": None, "dam.heights": [0, 5]}
    monkeypatch.setattr(REGISTRY, "_claims", copy.deepcopy(REGISTRY._claims))

    @sf.component("rare_pressure")
    class RarePressure(sf.Analysis):
        in_sweep = True

        def run(self, study):
            assert study.case.hazard.pressure_at(300) > 0

    changes |= {"rare_pressure": {}, "sweep": {"dam.dissipation": [0.1, 0.2]}}
    case = sf.read_case(CASE, changes)

    def spy(cls, name):
        return mock.patch.object(cls, name, autospec=True, side_effect=getattr(cls, name))

    with (
        spy(sf.KnownRunout, "infer") as calibrations,
        spy(sf.DailySnow, "fit") as fits,
        spy(sf.Voellmy, "run_blocks") as plain_samples,
        spy(sf.Voellmy, "weighted_size") as weighted_samples,
    ):
        sf.run(case).summary()
    for each in (calibrations, fits, plain_samples, weighted_samples):
        assert each.call_count == 1


def test_any_hazard_can_report_its_calibration():
    class Found(Described):
        def summary(self):
            return {"factor": 1.5}

    class Scaled(sf.HazardCurve):
        def calibrated(self, runner=None):
            return Found()

    hazard = Scaled(return_periods=[30, 300], pressures=[2e3, 6e3])
    results = sf.run(sf.Case(hazard=hazard), only=["calibration"])
    assert results.analyses["calibration"].summary() == {"factor": 1.5}


def test_it_conforms():
    assert check_hazard(own()) is None


def test_a_flow_that_slides_back_from_a_counter_slope_conforms():
    valley = {"distances": [0, 1200, 1400, 2000], "elevations": [900, 0, 0, 300]}
    assert check_hazard(shallow(**valley, samples=100)) is None


def broken(change):
    """A model whose inputs and results pass through a `change`."""

    class Broken(Pcm):
        def simulate(self, *inputs):
            return change(lambda *changed: Pcm.simulate(self, *changed), *inputs)

    return own(Broken)


def with_results(runout=lambda x: x, velocity=lambda v: v, depth=lambda h: h):
    def change(simulate, *inputs):
        changes = zip((runout, velocity, depth), simulate(*inputs), strict=True)
        return tuple(each(result) for each, result in changes)

    return change


NOT_A_NUMBER = with_results(velocity=lambda v: np.where(v > 20, np.nan, v))


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        (with_results(velocity=np.transpose), "a row for each avalanche"),
        (NOT_A_NUMBER, "not finite, for start=0"),
        (with_results(velocity=np.negative), "negative velocity"),
        (with_results(runout=lambda x: x - 200), "horizontal distance on the profile"),
        (with_results(velocity=lambda v: v + 1), "zero above the start"),
        (with_results(velocity=lambda v: np.maximum.accumulate(v, 1)), "zero beyond the runout"),
        (with_results(depth=np.zeros_like), "above zero at each place"),
        (with_results(velocity=lambda v: v / v.shape[1]), "the other places"),
        (lambda run, x, h, mu, xi, at: run(x, h, mu, xi * len(x), at), "alone than among others"),
        (lambda run, x, h, mu, xi, at: run(x, h, 0.04 / mu, xi, at), "less friction shortens"),
        (lambda run, x, h, mu, xi, at: run(x, h / (h**2 + 0.01), mu, xi, at), "more snow shortens"),
        (lambda run, x, h, mu, xi, at: run(x, h, mu, 2e6 / xi, at), "a higher turbulence"),
        (lambda run, x, h, mu, xi, at: run(x, h + 0.1, mu, xi, at), "a depth of zero"),
        (lambda run, x, h, mu, xi, at: run(x, h, 0 * mu + 0.2, xi, at), "does not change the"),
        (lambda run, x, h, mu, xi, at: run(x, h, mu.round(1), xi, at), "not in coarse steps"),
    ],
)
def test_a_broken_model_is_found(change, fault):
    with pytest.raises(ConformanceError, match=fault):
        check_hazard(broken(change))


def test_a_velocity_that_is_not_a_number_is_no_avalanche_that_stops_short():
    with pytest.raises(sf.AnalysisError, match=r"Broken.simulate\(\) gives .* not finite"):
        broken(NOT_A_NUMBER).pressure_at(100)
