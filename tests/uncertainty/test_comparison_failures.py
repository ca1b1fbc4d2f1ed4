"""A model that fails or may be slow costs only its own part of a comparison."""

import json
from typing import ClassVar

import attrs
import numpy as np
import pytest
from typer.testing import CliRunner

import structfrag as sf
from structfrag.cli.app import app
from structfrag.core.batch import batch_size
from structfrag.core.registry import REGISTRY
from tests.walls import WALL_FILE, problem, wall

SLOWLY = {"load": {"type": "static"}}


@sf.component()
class Failing(sf.Sdof):
    """A spring that fails on one part of the work."""

    part: str = "wall"

    def solve_capacity(self, distribution, signal):
        if self.part == "wall" or (self.part == "random" and batch_size(self) > 1):
            raise sf.AnalysisError("no equilibrium.")
        if self.part == "load" and signal:
            raise ZeroDivisionError("a bug")
        found = super().solve_capacity(distribution, signal)
        return (
            attrs.evolve(found, pressure=found.pressure * np.nan) if self.part == "nan" else found
        )

    def solve_response(self, distribution, history, recording):
        if self.part == "pulses":
            raise sf.AnalysisError("no equilibrium.")
        return super().solve_response(distribution, history, recording)


@pytest.fixture
def install(monkeypatch):
    """Makes a class one of the models that a case can name, for one test."""
    REGISTRY.names("member")
    slow = ("fibre_beam", "plane_stress")
    quick = {key: cls for key, cls in REGISTRY._claims.items() if key[1] not in slow}
    monkeypatch.setattr(REGISTRY, "_claims", quick)
    return lambda name, cls: REGISTRY.add("member", name, cls)


def compared(part, reference):
    members = {"line": wall(sf.YieldLine), "spring": wall(), "bad": wall(Failing, part=part)}
    load = sf.Triangular(duration=2)
    return sf.compare(members, load, random=problem().random, samples=4, reference=reference)


def codes(comparison):
    return {warning.code for warning in comparison.warnings}


@pytest.mark.parametrize("part", ["wall", "load", "nan"])
@pytest.mark.parametrize("reference", ["spring", "bad"])
def test_a_failure_on_the_wall_costs_one_column(part, reference):
    comparison = compared(part, reference)
    assert list(comparison.models) == ["line", "spring"]
    assert list(comparison.skipped) == ["bad"]
    assert comparison.reference == ("line" if reference == "bad" else "spring")
    assert any(model.bias for model in comparison.models.values())
    assert "model_failed" in codes(comparison)
    assert "no finite-element reference" in comparison.trust


@pytest.mark.parametrize("reference", ["spring", "bad"])
def test_a_failure_on_the_pulses_costs_only_its_own_responses(reference):
    comparison = compared("pulses", reference)
    assert comparison.models["bad"].responses is None
    assert len(comparison.models["spring"].responses.collapsed) == 7
    assert ("no_reference" in codes(comparison)) == (reference == "bad")


@pytest.mark.parametrize("reference", ["spring", "bad"])
def test_a_failure_on_the_random_walls_costs_only_the_biases_that_need_it(reference):
    comparison = compared("random", reference)
    biased = [name for name, model in comparison.models.items() if model.bias]
    assert biased == ([] if reference == "bad" else ["line"])
    assert ("no_reference" in codes(comparison)) == (reference == "bad")
    assert comparison.models["bad"].static.pressure == wall().capacity().pressure


def test_the_report_is_written_without_the_model_of_the_case(tmp_path, monkeypatch):
    def fail(*_):
        raise sf.AnalysisError("the wall buckles.")

    monkeypatch.setattr(sf.Sdof, "solve_pushover", fail)
    options = ["--models", "yield_line", "--workers", "1", "--out", str(tmp_path)]
    result = CliRunner().invoke(app, ["compare", str(WALL_FILE), *options])
    assert result.exit_code == 0, result.output
    saved = json.loads((tmp_path / "comparison.json").read_text())
    assert list(saved["models"]) == ["yield_line"]
    assert "buckles" in saved["skipped"]["sdof"]


def test_a_plugin_solves_the_random_walls_only_if_it_is_asked_or_says_that_it_is_quick(install):
    @sf.component()
    class Silent(sf.Sdof):
        pass

    @sf.component()
    class Quick(sf.Sdof):
        is_too_slow_to_sample: ClassVar[bool] = False

    install("silent", Silent)
    install("quick", Quick)

    def sampled(**table):
        case = sf.read_case(WALL_FILE, {**SLOWLY, "comparison": {"samples": 2, **table}})
        models = sf.run(case, only=["comparison"]).comparison.models
        return {name: bool(model.bias) for name, model in models.items()}

    assert sampled().items() >= {"quick": True, "silent": False, "yield_line": True}.items()
    assert sampled(models=["silent"]) == {"sdof": False, "silent": True}
    assert sampled(models=["yield_line", "silent"]) == {"silent": False, "yield_line": True}


def test_a_plugin_that_follows_one_wall_at_a_time_is_spared_a_long_load(install):
    @sf.component()
    class OneByOne(sf.Sdof):
        def walls_per_chunk(self):
            return 1

    install("one_by_one", OneByOne)

    def capacity(duration, **table):
        load = {"type": "triangular", "duration": duration}
        case = sf.read_case(WALL_FILE, {"load": load, "comparison": {"samples": 2, **table}})
        results = sf.run(case, only=["comparison"])
        assert results.tables()
        assert results.findings()
        return results.summary()["comparison"]["models"]["one_by_one"]["capacity"]

    assert capacity(8) is None
    assert capacity(8, models=["one_by_one"]) == pytest.approx(7.4e3, rel=0.05)
    assert capacity(2)


def test_the_command_takes_the_names_of_models():
    command = ["compare", str(WALL_FILE), "--json", "--samples", "2", "--workers", "1", "--models"]
    found = json.loads(CliRunner().invoke(app, [*command, "sdof, yield_line"]).stdout)
    assert list(found["models"]) == ["sdof", "yield_line"]
    assert found["inputs"]["comparison"]["models"] == ["sdof", "yield_line"]
    refused = CliRunner().invoke(app, [*command, "sdof,fiber_beam"])
    assert refused.exit_code == 2
    assert 'Did you mean "fibre_beam"' in " ".join(refused.stderr.split())
