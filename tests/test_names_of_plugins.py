"""A user's or a plugin's name wins over a built-in's, and the built-in stays within reach."""

import json
from contextlib import contextmanager
from unittest import mock

import attrs
import pytest
from typer.testing import CliRunner

import structfrag as sf
from structfrag.cli.app import app
from structfrag.core.component import describe
from structfrag.core.described import Described, output
from structfrag.core.registry import REGISTRY, is_built_in
from structfrag.studies import case as case_module
from tests.walls import WALL_FILE

QUICK = {"load": None, "random": None, "fragility": None}
CHECK = {"pressure": "2 kPa", "concrete_factor": 1.2, "steel_factor": 1.0, "load_factor": 1.0}
SITE = {"type": "curve", "return_periods": [30, 300], "pressures": ["2 kPa", "6 kPa"]}


@contextmanager
def installed():
    """Classes that are defined inside are gone afterwards, as if uninstalled."""
    with mock.patch.dict(REGISTRY._claims), mock.patch.dict(REGISTRY._names):
        yield


@pytest.fixture(autouse=True)
def own_registry():
    with installed():
        yield


def plugin(name, base, package="mine", **members):
    return sf.component(name)(type("Own", (base,), {"__module__": package, **members}))


@attrs.frozen
class Answer(Described):
    answer: float = output()


def analysis(name, **members):
    fields = {"__annotations__": {"size": float}, "size": sf.quantity(default=1.0)}
    return plugin(name, sf.Analysis, run=lambda self, _: Answer(self.size), **fields, **members)


def read(**changes):
    return sf.read_case(WALL_FILE, QUICK | changes)


def saved(folder, case):
    (folder / "results.json").write_text(json.dumps(sf.run(case).summary()))
    return folder / "results.json"


def remarks(results):
    return [text for text in results.warnings if "comes from mine" in text]


def test_every_built_in_name_of_every_kind_can_be_taken():
    for kind in REGISTRY.listing():
        for name, (built_in, *others) in REGISTRY.of_kind(kind).items():
            if is_built_in(built_in) and not others:
                own = type("Own", (), {"__module__": "mine", "kind": kind})
                REGISTRY.add(kind, name, own)
                assert (REGISTRY.find(kind, name), REGISTRY.name_of(own)) == (own, name)
                assert REGISTRY.name_of(built_in) == f"structfrag.{name}"
                assert REGISTRY.find(kind, f"structfrag.{name}") is built_in


def test_a_plugins_model_wins_with_a_remark_and_is_listed_beside_the_built_in():
    own = plugin("sdof", sf.YieldLine)
    assert type(read().member) is own
    (remark,) = remarks(sf.run(read()))
    assert remark.startswith('Remark: The member "sdof" comes from mine.')
    assert '"structfrag.sdof"' in remark
    built_in = read(**{"member.type": "structfrag.sdof"})
    assert (type(built_in.member), remarks(sf.run(built_in))) == (sf.Sdof, [])
    listed = json.loads(CliRunner().invoke(app, ["list", "--json"]).stdout)["member"]
    assert (listed["sdof"], listed["structfrag.sdof"]) == ("mine", "structfrag")
    entry = CliRunner().invoke(app, ["list", "structfrag.sdof", "--json"]).stdout
    assert json.loads(entry)["class"] == "Sdof"


def test_two_plugins_with_one_name_are_told_apart_by_their_packages():
    first, second = (plugin("wall", sf.Sdof, package) for package in ("first", "second"))
    with pytest.raises(sf.InputError, match=r'Write "first\.wall" or "second\.wall"'):
        read(**{"member.type": "wall"})
    for name, cls in {"first.wall": first, "second.wall": second}.items():
        member = read(**{"member.type": name}).member
        assert (type(member), describe(member)["type"]) == (cls, name)


def test_saved_results_keep_their_classes_when_a_plugin_comes_or_goes(tmp_path):
    sweep = {"member.length": ["7 m"]}
    before = saved(tmp_path, read(sweep=sweep, check=CHECK)).rename(tmp_path / "before.json")
    with installed():
        own = plugin("sdof", sf.YieldLine)
        analysis("check")
        case = sf.read_case(before)
        assert type(case.member) is type(case.sweep[0].case.member) is sf.Sdof
        assert (
            type(case.analyses["check"]) is type(case.sweep[0].case.analyses["check"]) is sf.Check
        )
        assert sf.read_case(saved(tmp_path, case)).analyses == case.analyses
        with_plugin = saved(tmp_path, read())
        assert type(sf.read_case(with_plugin).member) is own
    with pytest.raises(sf.InputError, match="came from mine when this file was saved"):
        sf.read_case(with_plugin)


def test_saved_curves_and_tables_of_points_stay_built_in(tmp_path):
    curve = sf.LognormalCurve(median=8e3, dispersion=0.2)
    curve.save(tmp_path / "curve.json")
    (tmp_path / "curve.csv").write_text("pressure [kPa],probability\n5,0\n9,1\n")
    for name in ("lognormal", "table"):
        plugin(name, sf.NormalCurve)
    assert sf.load_curve(tmp_path / "curve.json") == curve
    assert is_built_in(type(sf.load_curve(tmp_path / "curve.csv")))


def test_a_shorthand_goes_to_the_plugin_unless_it_is_only_inherited():
    def concrete(text):
        return read(**{"member.section.concrete": text})

    grade = type(concrete("C30/37").member.section.concrete)
    plugin("a_subclass", grade)
    assert type(concrete("C30/37").member.section.concrete) is grade
    reads = classmethod(lambda _, text: {"grade": text} if text == "C30/37" else None)
    own = plugin("national", grade, shorthand=reads)
    assert type(concrete("C30/37").member.section.concrete) is own
    assert '"structfrag.C30/37"' in remarks(sf.run(concrete("C30/37")))[0]
    assert type(concrete("structfrag.C30/37").member.section.concrete) is grade


def test_a_choice_by_name_goes_to_the_plugin_in_python_too():
    wall = read().member
    built_in = type(attrs.evolve(wall, shear="ec2_2004").shear)
    own = plugin("ec2_2004", built_in)
    assert type(attrs.evolve(wall, shear="ec2_2004").shear) is own
    assert type(attrs.evolve(wall, shear="structfrag.ec2_2004").shear) is built_in


def test_a_plugins_check_and_the_built_in_one_run_side_by_side(tmp_path):
    analysis("check", in_sweep=True)
    sweep = {"check.size": [3.0], "structfrag.check.pressure": ["3 kPa"]}
    case = read(check={"size": 2.0}, sweep=sweep, **{"structfrag.check": CHECK})
    results = sf.run(case)
    summary = results.summary()
    assert (summary["check"], summary["sweep"][0]["check"]) == ({"answer": 2}, {"answer": 3})
    assert "utilisation" in summary["structfrag.check"]
    assert case.sweep[0].case.analyses["structfrag.check"].pressure == 3e3
    assert len(remarks(results)) == 1
    assert sf.read_case(saved(tmp_path, case)).analyses == case.analyses


@pytest.mark.parametrize("name", ["buildings", "capacity", "pushover"])
@pytest.mark.parametrize("asked_by", [(), ("member",)])
def test_built_in_analyses_still_get_each_others_results(name, asked_by):
    expected = sf.run(read(hazard=SITE))
    analysis(name, asked_by=asked_by)
    results = sf.run(read(hazard=SITE, **({} if asked_by else {name: {}})))
    assert results.summary()[name] == {"answer": 1}
    assert results.summary()["risk"] == expected.summary()["risk"]
    assert results.capacity.pressure == expected.capacity.pressure
    assert len(remarks(results)) == 1


def test_two_analyses_with_one_name_keep_their_own_files(tmp_path):
    class Listed(Answer):
        def data_files(self):
            return {"fragility.json": {"mine": True}}

    plugin("fragility", sf.Analysis, asked_by=("member",), run=lambda *_: Listed(1.0))
    case = sf.read_case(WALL_FILE, {"load": None, "fragility.samples": 40})
    with mock.patch("structfrag.report.folder.png", return_value=b""):
        sf.write_results(sf.run(case, only=["fragility", "structfrag.fragility"]), tmp_path)
    assert json.loads((tmp_path / "fragility.json").read_text()) == {"mine": True}
    assert sf.load_curve(tmp_path / "structfrag.fragility.json").evaluations == 40


def test_a_built_in_analysis_never_gets_a_plugins_result():
    analysis("fragility", asked_by=("member",))
    results = sf.run(read(hazard=SITE))
    assert (results.fragility, results.analyses["fragility"]) == (None, Answer(1))
    assert results.decisions.risk.annual_failure_probability > 0


def test_a_table_of_the_file_format_is_not_handed_to_the_wrong_class():
    analysis("snowfall")
    with pytest.raises(sf.InputError, match=r"snowfall: .*Rename the analysis"):
        read(snowfall={})


@pytest.mark.parametrize("name", ["risk", "design", "pressure_impulse"])
def test_a_plugin_takes_the_name_of_a_built_in_table(name, tmp_path):
    table = {
        "risk": {"target": 1e-3},
        "design": {"working_life": 50, "consequence_class": "CC2a"},
        "pressure_impulse": {"points": 2},
    }[name]
    alone = read(hazard=SITE, **{name: table})
    before = saved(tmp_path, alone).rename(tmp_path / "before.json")
    expected = json.loads(before.read_text())[name]
    analysis(name)
    case = read(hazard=SITE, **{name: {"size": 2.0}, f"structfrag.{name}": table})
    results = sf.run(case)
    summary = results.summary()
    assert (summary[name], summary[f"structfrag.{name}"]) == ({"answer": 2}, expected)
    assert getattr(case, name) == getattr(alone, name)
    assert (
        results.decisions.risk.verdict == summary.get("structfrag.risk", summary["risk"])["verdict"]
    )
    assert len(remarks(results)) == 1
    assert sf.read_case(saved(tmp_path, case)).analyses == case.analyses
    assert sf.read_case(before).analyses == alone.analyses


def test_a_plugins_risk_without_a_table_leaves_the_table_to_the_built_in():
    analysis("risk", asked_by=("member",))
    results = sf.run(read(hazard=SITE, risk={"target": 1e-3}))
    assert (results.analyses["risk"], results.decisions.risk.target) == (Answer(1), 1e-3)


def test_a_subclass_of_a_built_in_table_is_a_type_of_that_table(tmp_path):
    own = plugin("strict", sf.Risk)
    analysis("annual")
    case = read(hazard=SITE, risk={"type": "strict"})
    assert type(case.risk) is type(sf.read_case(saved(tmp_path, case)).risk) is own
    assert sf.run(case).decisions.risk.annual_failure_probability > 0
    assert type(read(hazard=SITE, risk={"type": "annual"}).risk) is sf.Risk
    listed = json.loads(CliRunner().invoke(app, ["list", "risk", "--json"]).stdout)
    assert listed == {"risk": {"annual": "structfrag", "strict": "mine"}}


def test_an_analysis_that_the_case_does_not_use_changes_nothing():
    expected = sf.run(read()).summary()
    analysis("capacity")
    assert sf.run(read()).summary() == expected


def test_the_default_fast_model_stays_built_in():
    plugin("sdof", sf.YieldLine)
    problem = sf.read_case(WALL_FILE, {"member.type": "fibre_beam"}).problem()
    assert type(sf.MultiFidelity()._fast_problem(problem).member) is sf.Sdof


def test_no_further_name_is_kept_from_plugins():
    """A new table of the case file must be an Analysis, whose name a plugin can keep."""
    assert len(case_module._RESERVED.union(case_module.OWN_KEYS)) == 32
