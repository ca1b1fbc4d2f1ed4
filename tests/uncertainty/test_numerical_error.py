"""The numerical error of a finite-element model, and what a comparison makes of it."""

import json

import attrs
import numpy as np
import pytest
from typer.testing import CliRunner

import structfrag as sf
from structfrag.cli.app import app
from structfrag.uncertainty import numerical_error
from structfrag.uncertainty.mesh_error import finer
from tests.walls import WALL_FILE, house, problem, section, wall

BOTH_FACES = section(loaded_face_ratio=0.004)


@sf.component()
class Converging(sf.Sdof):
    """A model whose capacity is too high by `excess`, which a finer mesh removes."""

    excess: float = sf.quantity(default=0.0, above=None)

    def solve_capacity(self, distribution, signal):
        found = super().solve_capacity(distribution, signal)
        return attrs.evolve(found, pressure=found.pressure * (1 + self.excess))

    def refined(self):
        return attrs.evolve(self, excess=0.0)


def test_only_an_error_of_over_two_percent_that_favours_the_wall_is_unsafe():
    excess = np.array([-0.05, 0.019, 0.021])
    found = numerical_error(wall(Converging, excess=excess))
    assert found.errors["capacity"] == pytest.approx(excess)
    (warning,) = found.warnings
    assert (warning.code, warning.gravity) == ("numerical_error", "unsafe")
    assert warning.walls.tolist() == [False, False, True]
    assert len(found.tables()[0].rows) == 3


def test_a_coarse_mesh_shows_most_of_its_error_against_statics():
    beam = wall(sf.FibreBeam, section=BOTH_FACES, support="cantilever", limit_state=sf.FirstYield())
    coarse = sf.replace(beam, {"elements": 2})
    exact = 2 * BOTH_FACES.limits().yield_moment / 8**2
    found = numerical_error(coarse)
    true = found.values["capacity"] / exact - 1
    assert 0.45 * true < found.errors["capacity"] < true
    assert [each.code for each in found.warnings] == ["numerical_error"]
    assert not numerical_error(beam).warnings


def test_a_response_is_repeated_with_more_elements_and_layers_and_half_the_step():
    beam = wall(sf.FibreBeam, section=BOTH_FACES, elements=8, layers=10)
    fine = finer(beam)
    assert (fine.elements, fine.layers, fine.step_refinement) == (16, 20, 2)
    load = sf.Triangular(peak=3e3, duration=0.3)
    found = numerical_error(beam, load)
    assert found.refined["peak_displacement"] == fine.response(load).peak_displacement
    assert found.values["usage"] == beam.response(load).usage


def test_two_meshes_at_the_cap_do_not_look_converged():
    found = numerical_error(house(sf.FibreBeam, support="fixed", member={"elements": 4}))
    assert found.errors["capacity"] == pytest.approx(0, abs=1e-6)
    assert found.errors["uncapped_pressure"] > 0.1
    assert "Without its cap" in found.findings()[0].text


def test_the_seven_pulses_do_not_decide_the_advice():
    @sf.component()
    class Doubtful(Converging):
        def solve_response(self, distribution, history, recording):
            found = super().solve_response(distribution, history, recording)
            return attrs.evolve(found, flags={"Unsafe: This motion is in doubt.": True})

    comparison = sf.compare({"mesh": wall(Doubtful, section=BOTH_FACES, excess=0.0)})
    assert any("in doubt" in each for each in comparison.warnings)
    assert comparison.trust.startswith("For this wall, trust mesh")


@pytest.mark.parametrize(("member", "words"), [(wall(), "no mesh"), (section(), "a Member")])
def test_what_has_no_mesh_is_refused(member, words):
    with pytest.raises(sf.InputError, match=words):
        numerical_error(member)


def test_a_case_file_asks_for_it_with_a_table(tmp_path):
    changes = ["member.type=fibre_beam", "numerical_error={}", "random=", "fragility="]
    options = [part for each in changes for part in ("--set", each)]
    result = CliRunner().invoke(app, ["run", str(WALL_FILE), *options, "--out", str(tmp_path)])
    assert "Numerical error" in result.stdout
    assert "Numerical error" in (tmp_path / "report.html").read_text()
    saved = json.loads((tmp_path / "results.json").read_text())
    assert saved["numerical_error"]["values"]["capacity"] == saved["capacity"]["pressure"]
    assert 0 < abs(saved["numerical_error"]["errors"]["capacity"]) < 0.002
    assert "numerical_error" in sf.read_case(tmp_path / "results.json").analyses


def test_a_difference_inside_the_error_of_the_reference_is_not_blamed_on_the_other_model():
    members = {"mesh": wall(Converging, excess=-0.04)}
    members["high"] = wall(Converging, excess=0.05)
    members["right"] = wall(Converging, excess=-0.005)
    comparison = sf.compare(members, random=problem().random, samples=4)
    right, high = comparison.models["right"], comparison.models["high"]
    assert right.causes["pressure"] == ["reference error"]
    assert (right.bias.unsafe, high.bias.unsafe) == (False, True)
    assert comparison.summary()["numerical_error"]["errors"]["capacity"] == pytest.approx(-0.04)


@pytest.mark.parametrize(
    ("own", "other", "start"),
    [
        (0.0, 0.01, "For this wall, trust mesh; other agrees"),
        (0.0, 0.05, "For this wall, trust mesh."),
        (0.05, 0.0, "Trust no model alone for this wall, because even mesh has an unsafe warning"),
        (0.0, -0.2, "Trust no model alone for this wall, because the finite-element models"),
    ],
)
def test_the_advice_follows_the_warnings(own, other, start):
    members = {"mesh": own, "other": other}
    comparison = sf.compare(
        {name: wall(Converging, section=BOTH_FACES, excess=each) for name, each in members.items()}
    )
    assert comparison.trust.startswith(start)
    assert comparison.findings()[-1].text == comparison.trust
