"""Warnings as objects: what they carry, where they travel, and how they merge."""

import ast
import copy
import json
import pickle
from collections import defaultdict
from pathlib import Path

import attrs
import numpy as np
import pytest

import structfrag as sf
from structfrag.core.cautions import as_caution, bracketed, counted, merged, qualified
from structfrag.core.results import Result
from structfrag.io.checkpoints import Checkpoints
from structfrag.members import validity
from structfrag.uncertainty.models import Outcome
from structfrag.views import Caution, Value, judge

PACKAGE = Path(sf.__file__).parent
THIN = Caution.unsafe("thin", "The wall is {depth:.2f} m thick.")
SITE = sf.HazardCurve(return_periods=[30, 1e7], pressures=[1e3, 2e3], first_reached=20)


def thin(depth):
    return THIN.with_figures(depth=depth)


def strong_curve(*warnings):
    return sf.LognormalCurve(median=200e3, dispersion=0.1, warnings=warnings)


@pytest.fixture(scope="module")
def nodes():
    """Each node of the source that declares warnings, with the name of its file."""
    texts = {
        path.relative_to(PACKAGE).as_posix(): path.read_text(encoding="utf-8")
        for path in PACKAGE.rglob("*.py")
    }
    return [
        (name, node)
        for name, text in texts.items()
        if name != "core/cautions.py"
        and any(word in text for word in ("aution", "Unsafe: ", "Remark: ", "warnings"))
        for node in ast.walk(ast.parse(text))
    ]


def test_each_code_is_declared_once(nodes):
    places = defaultdict(list)
    for name, node in nodes:
        declares = isinstance(node, ast.Call) and node.args
        if declares and ast.unparse(node.func) in ("Caution", "Caution.unsafe", "Caution.remark"):
            places[getattr(node.args[0], "value", name)].append(f"{name}:{node.lineno}")
    assert "hazard_extrapolated" in places
    assert {code: at for code, at in places.items() if len(at) > 1} == {}


def test_no_built_in_warning_writes_its_gravity_as_text(nodes):
    texts = ((name, str(node.value)) for name, node in nodes if isinstance(node, ast.Constant))
    assert {name for name, text in texts if text.startswith(("Unsafe:", "Remark:"))} == set()


@pytest.mark.long
@pytest.mark.parametrize("template", ["dam", "house", "village", "wall"])
def test_every_warning_of_a_template_has_a_code(template):
    results = sf.run(sf.read_case(PACKAGE / "cli" / "templates" / f"{template}.toml"))
    assert [each for each in results.warnings if each.code == "plain_text"] == []


def test_the_warnings_of_a_curve_and_of_its_risk_have_codes():
    problem = sf.Problem(function=lambda x: x**4, random={"x": sf.Lognormal(mean=10, cov=0.5)})
    curve = sf.Taylor().curve(problem)
    assert [each.code for each in curve.warnings] == ["taylor_not_linear"]
    site = sf.HazardCurve(return_periods=[100, 300], pressures=[8e3, 25e3])
    found = sf.Risk().assess(site, curve).warnings
    assert len(found) > 1
    assert "plain_text" not in [each.code for each in found]


@pytest.mark.parametrize(
    "carry",
    [
        copy.copy,
        copy.deepcopy,
        lambda warning: pickle.loads(pickle.dumps(warning)),
        lambda warning: np.array([warning], dtype=object)[0],
        lambda warning: strong_curve(warning).warnings[0],
    ],
)
def test_a_warning_keeps_its_data_wherever_it_goes(carry):
    found = carry(counted(thin(0.1), 3, 9))
    assert (found.code, found.gravity, found.figures) == ("thin", "unsafe", {"depth": 0.1})
    text = "Unsafe: For 3 of 9 walls: The wall is 0.10 m thick."
    assert {text: 1}[found] == 1
    assert json.dumps({found: found}) == json.dumps({text: text})


def test_a_checkpoint_keeps_the_code(tmp_path):
    store = Checkpoints(tmp_path, after=0)
    store.put("key", Outcome(capacity=np.ones(2), warnings={thin(0.1): 2, "Remark: Odd.": 1}))
    found = store.get("key").warnings
    assert found == {thin(0.1): 2, "Remark: Odd.": 1}
    assert [(w.code, w.gravity) for w in found] == [("thin", "unsafe"), ("plain_text", "remark")]


def test_a_derived_warning_keeps_its_code():
    found = qualified(counted(thin(0.1), 3, 9), "sdof").but(gravity="remark", noun="pulses")
    found = found.followed_by("Add {more} cm.", more=5)
    assert found == "Remark: sdof: For 3 of 9 pulses: The wall is 0.10 m thick. Add 5 cm."
    assert (found.code, found.figures) == ("thin", {"depth": 0.1, "more": 5})


@pytest.mark.parametrize(
    ("make", "field"),
    [
        (lambda: Caution("The wall is thin.", "thin"), "code"),
        (lambda: THIN.but(gravity="Unsafe"), "gravity"),
        (lambda: THIN.with_figures(thickness=0.1), "depth"),
    ],
)
def test_a_bad_declaration_names_its_fault(make, field):
    with pytest.raises(sf.InputError, match=field):
        make()


def test_a_result_says_which_walls_a_warning_concerns():
    flags = {thin(0.1): np.array([True, False, True]), "Odd.": np.array([False, True, False])}
    own, plain = Result(flags=flags).warnings
    assert own.walls.tolist() == [True, False, True]
    assert plain.walls.tolist() == [False, True, False]


def test_warnings_with_one_code_give_the_range_of_each_figure():
    sites = {bracketed("a"): [thin(0.2)], bracketed("b"): [], bracketed("c"): [thin(0.1)]}
    (found,) = merged([], sites=sites)
    assert found == "Unsafe: For 2 of 3 sites, such as (a): The wall is 0.10 to 0.20 m thick."
    assert (found.walls, found.figures) == (("a", "c"), {"depth": (0.1, 0.2)})


@pytest.mark.parametrize(
    ("pressures", "text"),
    [((9e3, 2e4), "9.00 to 20.00 kPa"), ((9e3, 2e7), "9.00 kPa to 20.00 MPa")],
)
def test_a_range_of_quantities_shows_its_units(pressures, text):
    rows = {str(p): [Caution("load", "It is {p}.", p=Value(p, "Pa"))] for p in pressures}
    assert merged([], variants=rows)[0].sentences == f"It is {text}."


def test_merging_drops_no_warning_that_differs_in_its_words():
    both = [Caution("bars", "The {way} bars are few.", way=way) for way in ("upright", "level")]
    assert merged(both, variants={"a": both, "b": both}) == tuple(both)
    assert len(merged([], variants={"a": both, "b": both})) == 2
    assert len(merged([], variants={"a": both[:1], "b": both[1:]})) == 2


def test_a_saved_warning_merges_with_the_same_one_of_this_run():
    (found,) = merged([], types={"given": [str(thin(0.1))], "computed": [thin(0.1)]})
    assert (found.code, found.walls) == ("thin", ("given", "computed"))


@pytest.mark.parametrize(
    "text",
    ["", "Remark: ", "Unsafe: For 1,200 of 10,000 walls: {a}.  1 to 2e-03. ", "For 01 of 2 x: y"],
)
def test_plain_text_is_never_changed(text):
    assert as_caution(text) == text


def verdict_with(*warnings):
    return sf.Risk().assess(SITE, strong_curve(*warnings)).verdict


def test_the_wording_decides_no_verdict():
    assert verdict_with(Caution("other", "Unsafe: is only a word here.")) == "pass"
    assert verdict_with(thin(0.1)) == verdict_with("Unsafe: From a plugin.") == "undecided"
    assert judge((1, 1), 2, facts="", warnings=[thin(0.1).but(gravity="remark")]).verdict == "pass"


def test_the_code_and_not_the_wording_says_that_shear_governs():
    assert verdict_with(Caution("shear_first", "Any other words.")) == "undecided"
    assert verdict_with(Caution("other", "Shear at a support is small.")) == "pass"
    assert verdict_with("Remark: Shear at a support was checked by hand and is fine.") == "pass"
    first_release = "Shear at a support exceeds the section's resistance, so it would come before."
    assert verdict_with(f"For 3 of 9 walls: {first_release}") == "undecided"


@pytest.mark.parametrize(
    ("warning", "code"),
    [(validity.SHEAR_FIRST, "shear_first"), (validity.SHEAR_UNDER_A_PULSE, "shear_under_a_pulse")],
)
def test_a_saved_curve_still_says_that_shear_governs(tmp_path, warning, code):
    strong_curve(counted(warning, 3, 9)).save(tmp_path / "curve.json")
    loaded = sf.load_curve(tmp_path / "curve.json")
    assert loaded.warnings[0].code == code
    assert sf.Risk().assess(SITE, loaded).verdict == "undecided"
    assert sf.Risk().assess(SITE, attrs.evolve(loaded, warnings=())).verdict == "pass"
