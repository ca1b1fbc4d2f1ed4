import json

import pytest
from typer.testing import CliRunner

import structfrag as sf
from structfrag.cli.app import app
from tests.walls import WALL_FILE, problem, section, wall

COARSE = wall(sf.FibreBeam, elements=16, averaging_length=0)
LOADED = wall(sf.YieldLine, section=section(axial_load=1e5))


def test_models_are_measured_against_the_fibre_beam():
    comparison = sf.compare([wall(), COARSE, wall(sf.YieldLine), LOADED])
    spring, beam, line = comparison.models.values()
    assert comparison.reference == "fibre_beam"
    assert (beam.displacement_difference, beam.mode_differences) == (0, {"bending": 0})
    assert beam.causes == {}
    assert line.pressure_difference == pytest.approx(7200 / beam.static.pressure - 1)
    assert spring.displacement_difference == pytest.approx(
        0.1923 / beam.static.displacement - 1, abs=1e-4
    )
    assert (line.pushover, line.responses, line.displacement_difference) == (None, None, None)
    assert comparison.pulses == sf.Triangular(peak=5e3, duration=[0.2, 0.4, 0.6, 1, 2, 4, 10])
    assert spring.responses.peak_displacement == pytest.approx(
        beam.responses.peak_displacement, rel=0.02
    )
    assert "axial_load" in comparison.skipped["yield_line 2"]


def test_bias_is_taken_wall_by_wall_and_an_unsafe_one_is_flagged():
    members = {
        "base": wall(sf.YieldLine, lever_arm_ratio=0.8),
        "high": wall(sf.YieldLine, lever_arm_ratio=0.88),
        "low": wall(sf.YieldLine, lever_arm_ratio=0.72),
    }
    comparison = sf.compare(members, random=problem().random, samples=50)
    high, low = comparison.models["high"].bias, comparison.models["low"].bias
    assert (high.mean, high.cov, low.mean) == pytest.approx((1.1, 0, 0.9), abs=1e-12)
    assert (high.unsafe, low.unsafe) == (True, False)
    assert comparison.warnings == (
        "Unsafe: high: On average this model's capacity is 10.0 % above that of base. "
        "Take the lower of the two capacities.",
    )


def test_an_input_of_one_model_alone_leaves_the_draws_aligned():
    random = {**problem().random, "member.hinge_length": sf.Normal(mean=0.5, cov=0.1)}
    members = [wall(sf.YieldLine), wall()]
    assert sf.compare(members, random=random).models["sdof"].bias.cov < 0.005
    with pytest.raises(sf.InputError, match="hinge_lenght"):
        sf.compare(members, random={"member.hinge_lenght": sf.Normal(cov=0.1)})


@pytest.mark.parametrize(
    ("members", "options", "message"),
    [
        ([], {}, "one or more"),
        ([section()], {}, "Member"),
        ([wall(length=[4, 8])], {}, "one wall"),
        ([wall()], {"reference": "beam"}, "one of: sdof"),
        ([LOADED], {}, "axial_load"),
    ],
)
def test_a_comparison_that_makes_no_sense_is_refused(members, options, message):
    with pytest.raises(sf.InputError, match=message):
        sf.compare(members, **options)


@pytest.mark.long
def test_the_command_prints_and_writes_the_comparison(tmp_path):
    changes = ["--set", "member.type=fibre_beam", "--set", "member.elements=16"]
    options = [*changes, "--samples", "20", "--out", str(tmp_path)]
    result = CliRunner().invoke(app, ["compare", str(WALL_FILE), *options])
    saved = json.loads((tmp_path / "comparison.json").read_text())
    assert saved["models"].keys() >= {"sdof", "fibre_beam", "yield_line"}
    assert saved["models"]["sdof"]["pressure"] == pytest.approx(7636, rel=1e-4)
    assert saved["models"]["sdof"]["capacity"] == pytest.approx(7620, rel=1e-4)
    assert saved["models"]["sdof"]["bias"]["samples"] == 20
    assert all(text in result.stdout for text in ["7.64 kPa", "19.23 cm", "13.56 cm", "Scatter"])
    assert (tmp_path / "comparison.png").exists()
