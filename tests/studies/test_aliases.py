"""The released spellings of the built-in tables and of their results."""

import copy
import json
import pickle

import attrs
import pytest
from typer.testing import CliRunner

import structfrag as sf
from structfrag.cli.app import app
from tests.walls import WALL_FILE, wall

SITE = sf.HazardCurve(return_periods=[30, 300], pressures=[2e3, 6e3])
DESIGN = sf.Design(working_life=50, consequence_class="CC2a")
CHECK = sf.Check(pressure=2e3, concrete_factor=1.2, steel_factor=1, load_factor=1)


def test_a_field_and_an_entry_give_the_same_case():
    by_field = sf.Case(member=wall(), design=DESIGN, analyses={"check": CHECK})
    by_entry = sf.Case(member=wall(), analyses={"check": CHECK, "design": DESIGN})
    assert by_field == by_entry == sf.Case(**attrs.asdict(by_field, recurse=False))
    assert by_entry.design is by_field.analyses["design"] is by_field.tables()["design"] is DESIGN
    assert (by_field.dam, by_field.risk, by_field.hazard) == (None, None, None)


@pytest.mark.parametrize(
    "made", [copy.copy, copy.deepcopy, lambda c: pickle.loads(pickle.dumps(c))]
)
def test_a_change_by_either_spelling_reaches_both(made):
    case = made(sf.Case(member=wall(), design=DESIGN))
    longer = attrs.evolve(DESIGN, working_life=100)
    for changed in (
        attrs.evolve(case, design=longer),
        attrs.evolve(case, analyses={"design": longer}),
        sf.replace(case, {"design.working_life": 100}),
        sf.replace(case, {"analyses.design.working_life": 100}),
    ):
        assert (changed.design, changed.analyses) == (longer, {"design": longer})
    assert attrs.evolve(case, design=None).analyses == {}
    assert attrs.evolve(case, analyses={"check": CHECK}).design == DESIGN


def test_a_wall_with_a_hazard_has_a_risk():
    case = sf.Case(member=wall(), hazard=SITE)
    assert case.analyses == {"risk": sf.Risk()}
    assert sf.replace(case, {"risk.target": 1e-3}).analyses["risk"].target == 1e-3
    with pytest.raises(sf.InputError, match="must be an instance of a Design"):
        attrs.evolve(case, design=CHECK)


def test_the_fields_of_results_are_those_of_its_analyses():
    case = sf.Case(member=wall(), hazard=SITE, design=DESIGN, analyses={"lax": sf.Risk(target=0.5)})
    found = sf.run(case).analyses
    results = sf.Results(case=case, analyses=found)
    assert results.capacity is found["capacity"].value
    assert results.decisions.design is found["design"]
    assert (results.decisions.risk.target, found["lax"].value.target) == (1e-5, 0.5)
    assert (results.fragility, results.decisions.dam, results.limit_states) == (None, None, {})
    assert sf.Results(case=case, capacity=results.capacity).capacity is results.capacity
    assert attrs.evolve(results, capacity=None).capacity is None


@pytest.mark.parametrize("table", ["sobol", {"type": "Sobol"}, {"type": "structfrag.sobol"}, {}])
def test_a_table_takes_its_released_type(table):
    assert sf.read_case(WALL_FILE, {"sensitivity": table}).sensitivity == sf.SobolIndices()


def test_the_released_kinds_and_types_are_listed_and_saved():
    def listed(*words):
        return json.loads(CliRunner().invoke(app, ["list", *words, "--json"]).stdout)

    assert listed()["diagram"].keys() == {"loading_rate", "pressure_impulse"}
    assert listed("dam") == {"dam": {"catching": "structfrag"}}
    for name in ("catching", "dam.catching", "analysis.dam"):
        assert (listed(name)["class"], "heights" in listed(name)["fields"]) == ("Dam", True)
    inputs = sf.run(sf.Case(design=DESIGN)).summary()["inputs"]
    assert inputs["design"]["type"] == "return_periods"
