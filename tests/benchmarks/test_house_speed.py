"""The house wall: its dynamic capacity in the fibre beam, and the cost of shear."""

from functools import cache

import attrs
import numpy as np
import pytest
from typer.testing import CliRunner

import structfrag as sf
from structfrag.cli.app import app
from structfrag.core.chunks import on_one_core
from structfrag.members.fibre_beam import compiled
from structfrag.members.other_models import same_wall_in
from tests.validation.peers import opensees_beam
from tests.walls import ROOT, house, scattered

CAPACITY, EXAMPLE = "The house wall under a 0.1 s triangle", "The house example in the fibre beam"
HOUSE_FILE, TRIANGLE = ROOT / "examples" / "house_wall.toml", sf.Triangular(duration=0.1)


def kilopascals(capacity):
    return f"{capacity.pressure / 1e3:.1f} kPa"


@pytest.mark.parametrize("axial_load", [0, 1e5])
def test_dynamic_capacity(measure, axial_load):
    beam = house(sf.FibreBeam, axial_load=axial_load)
    measure(CAPACITY, lambda: beam.capacity(TRIANGLE), note=kilopascals)


def test_ten_bare_opensees_pulses(measure):
    beam = house(sf.FibreBeam, member={"elements": 100})
    pulses = [attrs.evolve(TRIANGLE, peak=peak) for peak in np.linspace(140e3, 160e3, 10)]
    measure(
        CAPACITY,
        lambda: [opensees_beam.peak_displacement(beam, pulse, 5e-4, 0.2) for pulse in pulses],
        rounds=1,
        warm=False,
    )


def test_its_own_pulse(measure):
    case = sf.read_case(HOUSE_FILE)
    beam = same_wall_in(case.member, sf.FibreBeam)
    measure(EXAMPLE, lambda: beam.capacity(case.load), rounds=2, note=kilopascals)


def test_its_comparison(measure):
    def compare():
        assert CliRunner().invoke(app, ["compare", str(HOUSE_FILE)]).exit_code == 0

    measure(EXAMPLE, compare, rounds=1, warm=False)


def gusty_record():
    """Four seconds at 70 kPa, with 15 % of turbulence."""
    times = np.linspace(0, 4, 401)
    noise = np.random.default_rng(1).normal(size=len(times))
    gusts = 1 + 0.15 * np.convolve(noise, np.full(5, 5**-0.5), "same")
    ramps = np.clip(2 * np.minimum(times, 4 - times), 0, 1)
    return sf.Record(times=times, pressures=70e3 * ramps * gusts)


GUSTS, RECORD = gusty_record(), "The house wall under a record of 4 s"


def damped(**keys):
    return house(sf.FibreBeam, member={"damping_ratio": 0.02, **keys})


@cache
def converged():
    """The peak displacement on a fine mesh with short steps, and the natural period."""
    response = damped(elements=160, step_refinement=4).response(GUSTS, until=4)
    return response.peak_displacement, response.period


def error(peak):
    return f"error {peak / converged()[0] - 1:+.1%}"


@pytest.mark.parametrize("elements", [40, 20])
def test_a_record_of_4_seconds(measure, monkeypatch, elements):
    monkeypatch.setattr(compiled, "_STEPS_THAT_REPAY", 0)
    beam = damped(elements=elements)
    measure(RECORD, lambda: beam.response(GUSTS, until=4).peak_displacement, note=error)


@pytest.mark.parametrize(("elements", "step"), [(40, 1e-3), (80, 2e-3), (80, 1e-3)])
def test_opensees_under_that_record(measure, elements, step):
    arguments = damped(elements=elements), GUSTS, step, converged()[1]
    measure(
        RECORD,
        lambda: opensees_beam.peak_under_a_record(*arguments),
        rounds=1,
        warm=False,
        note=error,
    )


@pytest.mark.parametrize("model", [sf.Sdof, sf.FibreBeam])
def test_a_record_of_80_seconds(measure, model):
    times = np.arange(0, 80, 0.02)
    gusts = 1 + 0.15 * np.random.default_rng(1).standard_normal(len(times))
    load = sf.Record(times=times, pressures=np.minimum(times / 5, 1) * gusts)
    member = house(model, member={"damping_ratio": 0.02})
    measure("An 80 s record", lambda: member.capacity(load), rounds=1, warm=False, note=kilopascals)


@pytest.mark.parametrize("rule", [None, "ec2_2004", "ec2_2023", "mc2010"])
@pytest.mark.parametrize(("support", "walls"), [("simple", 1_000_000), ("propped", 200_000)])
def test_quasi_static_walls_with_shear(measure, support, walls, rule):
    batch = scattered(walls, support=support, shear=rule)
    batch = sf.replace(batch, {"section.loaded_face_ratio": 0.004 * (support != "simple")})
    measure(f"Quasi-static walls, {support}", batch.capacity, walls=walls)


@pytest.mark.parametrize("method", [sf.MultiFidelity(), sf.Empirical()], ids=["multi", "full"])
def test_a_fibre_beam_curve(measure, method):
    member = house(sf.FibreBeam, concrete="C30/37", steel="B500B", member={"shear": "ec2_2023"})
    problem = sf.Problem(member=member, random=sf.input_set("grades", member))
    with on_one_core():
        measure(
            "A fibre-beam curve of 10,000 walls",
            lambda: method.curve(problem),
            rounds=1,
            warm=False,
        )
