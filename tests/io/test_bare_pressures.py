"""A pressure without a unit is read only where it cannot be in kPa."""

from pathlib import Path

import pytest

import structfrag as sf
from structfrag.io.components import TableReader
from tests.walls import WALL_FILE

CURVE = {"type": "curve", "return_periods": [30, 100, 300]}
RECORD = {"type": "record", "times": [0, 0.1, 0.2]}
PULSE = {"type": "triangular", "duration": "1 s"}
FACTORS = {"concrete_factor": 1.2, "steel_factor": 1.0, "load_factor": 1.0}


def with_curve(**table):
    return {"curves": {"given": table}}


@pytest.mark.parametrize(
    "changes",
    [
        {"check": {"pressure": 120, **FACTORS}},
        {"check": {"pressure": "120", **FACTORS}},
        {"hazard": CURVE | {"pressures": [0, 110, 180]}},
        {"hazard": CURVE | {"pressures": ["20 kPa", "50 kPa", 180]}},
        {"hazard": CURVE | {"pressures": [30, 300, 1200]}},
        {"hazard": CURVE | {"pressures": {"start": 100, "stop": 300, "step": 100}}},
        {"load": PULSE | {"peak": 150}},
        {"load": PULSE | {"peak": 999.0}},
        {"load": RECORD | {"pressures": [0, 150, -20]}},
        {"load": RECORD | {"pressures": [0, 5000, 0], "peak": 150}},
        {"load": PULSE, "sweep": {"load.peak": [5000, 150]}},
        {"fragility": {"type": "kernel", "bandwidth": 10}},
        with_curve(type="lognormal", median=150, dispersion=0.2),
        with_curve(type="normal", mean="150 kPa", std=25),
        with_curve(type="step", capacity=150),
        with_curve(type="table", pressures=[100, 200], probabilities=[0, 1]),
        with_curve(type="empirical", capacities=[100, 200]),
    ],
)
def test_a_pressure_that_may_be_in_kpa_is_refused(changes):
    with pytest.raises(sf.InputError, match=r'has no unit.*Did you mean "\d+ kPa"'):
        sf.read_case(WALL_FILE, changes)


def test_a_pressure_that_is_plainly_in_pa_is_read():
    def read(changes):
        return sf.read_case(WALL_FILE, changes)

    assert read({"load": PULSE | {"peak": "150 Pa"}}).load.peak == 150
    assert read({"load": PULSE | {"peak": 1000}}).load.peak == 1000
    assert read({"hazard": CURVE | {"pressures": [0, 500, 6000]}}).hazard.pressures[1] == 500
    assert read({"load": RECORD | {"pressures": [3, 5000, -20]}}).load.peak == 5000
    assert read({"load": RECORD | {"pressures": [0, 1, 0], "peak": "5 kPa"}}).load.peak == 5000
    assert read(with_curve(type="normal", mean=7600, std=800)).curves["given"].std == 800


def test_the_fields_of_a_plugin_are_guarded_unless_they_are_usually_small(monkeypatch):
    @sf.component()
    class Mud(sf.Static):
        thrust: float = sf.quantity("Pa", default=0.0, at_least=0.0)
        cohesion: float = sf.quantity("Pa", default=50.0, typical=(1.0, 5000.0))

    reader = TableReader(Path())
    monkeypatch.setattr("structfrag.io.components._class_of", lambda *_: Mud)
    assert reader.build(Mud, {"type": "mud", "cohesion": 120}, "load").cohesion == 120
    reader.build(Mud, {"type": "mud", "thrust": 120}, "load")
    assert 'Did you mean "120 kPa"' in str(reader.errors[0])
