"""Runs the code in the docs and examples."""

import re
import shlex
import shutil
import tomllib

import pytest
from typer.testing import CliRunner

import structfrag as sf
from structfrag.cli.app import app
from tests.scripts import NEED_PEERS, SCRIPTS, TEXTS, assert_prints_what_it_says
from tests.test_public_types import NAMESPACES
from tests.walls import ROOT, WALL_FILE

PAGES = list(TEXTS)


SLOW_PAGES = "analyses", "cross-validating", "extending", "flows", "members", "plates"
SLOW_SCRIPTS = (
    "README.md",
    "coupled_flow.py",
    "timoshenko_beam.py",
    *(f"docs/{page}.md" for page in SLOW_PAGES),
)


@pytest.mark.parametrize(
    "name",
    [
        pytest.param(name, marks=[pytest.mark.long] * (name in SLOW_SCRIPTS))
        for name in sorted(SCRIPTS.keys() - NEED_PEERS)
    ],
)
def test_the_code_prints_what_it_says(name, tmp_path):
    assert_prints_what_it_says(SCRIPTS[name], tmp_path)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r'(?:\]\(|src=")([^)"#]*)#?([^)"]*)', TEXTS[page]):
        target = (page.parent / file).resolve() if file else page
        assert target.exists(), file
        headings = re.findall(r"^#+ (.*)", TEXTS[target], re.M) if anchor else [""]
        assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


def test_the_index_leads_to_every_page():
    linked = set(re.findall(r"\]\(([\w-]+\.md)\)", TEXTS[ROOT / "docs" / "README.md"]))
    assert {page.name for page in ROOT.glob("docs/*.md")} - linked == {"README.md"}


def blocks(name):
    return re.findall(r"```(\w+)\n(.*?)```", TEXTS[ROOT / "docs" / name], re.S)


def output_of(line, *more):
    result = CliRunner().invoke(app, [*shlex.split(line, comments=True)[1:], *more])
    assert result.exit_code == 0, result.output
    return result.stdout


@pytest.mark.long
def test_the_tutorial_prints_what_it_shows(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for language, text in blocks("tutorial.md"):
        if language == "sh":
            printed = [
                line.split() for each in text.splitlines() for line in output_of(each).splitlines()
            ]
        elif language == "text":
            assert [line for line in text.splitlines() if line.split() not in printed] == [], (
                printed
            )
        elif language in ("toml", "csv"):
            with (tmp_path / {"toml": "wall.toml", "csv": "site.csv"}[language]).open("a") as file:
                file.write(f"\n{text}")
    assert (tmp_path / "results" / "report.html").exists()


def test_the_commands_of_the_reference_run(monkeypatch):
    monkeypatch.chdir(ROOT / "examples")
    (text,) = (text for language, text in blocks("case-files.md") if language == "sh")
    for line in text.splitlines():
        assert "walls solved: 50" in output_of(line, "--set", "fragility.samples=50")


@pytest.mark.parametrize(
    ("name", "case"),
    [("fragility.md", "wall"), ("risk.md", "snow_to_dam"), ("dam.md", "snow_to_dam")],
)
def test_the_tables_of_a_page_can_be_added_to_a_case(name, case, tmp_path):
    folder = shutil.copytree(ROOT / "examples", tmp_path / "examples")
    shutil.copy(folder / "synthetic_curve.csv", folder / "observed.csv")
    sf.LognormalCurve(median=1e4, dispersion=0.2).save(folder / "results" / "fragility.json")
    base = sf.read_case(folder / f"{case}.toml")
    for text in (text for language, text in blocks(name) if language == "toml"):
        assert sf.read_case(folder / f"{case}.toml", tomllib.loads(text)) != base


def test_the_tables_of_the_page_on_flows_can_be_added_to_a_case():
    case = ROOT / "examples" / "runouts_to_dam.toml"
    for text in (text for language, text in blocks("flows.md") if language == "toml"):
        ((key, table),) = tomllib.loads(text)["hazard"].items()
        assert getattr(sf.read_case(case, {f"hazard.{key}": table}).hazard, key)


def test_the_table_of_the_page_on_data_files_is_a_record(tmp_path):
    (text,) = (text for language, text in blocks("tables.md") if language == "csv")
    (tmp_path / "a.csv").write_text(text)
    load = {"type": "record", "file": str(tmp_path / "a.csv")}
    assert sf.read_case(WALL_FILE, {"load": load}).load.peak == 12.5e3


def test_every_public_name_is_documented():
    everything = "\n".join(TEXTS.values())
    public = [name for module in NAMESPACES for name in getattr(module, "__all__", ())]
    assert [name for name in public if not re.search(rf"[`.]{name}\b", everything)] == []


SLOW_CASES = "dam_study", "house_wall", "rare_collapse", "runouts_to_dam", "wall_with_window"


@pytest.mark.parametrize(
    "path",
    [
        pytest.param(path, marks=[pytest.mark.long] * (path.stem in SLOW_CASES), id=path.name)
        for path in sorted((ROOT / "examples").glob("*.toml"))
    ],
)
def test_every_case_file_runs(path):
    results = sf.run(sf.read_case(path))
    assert 0 < results.capacity.pressure == results.summary()["capacity"]["pressure"]
    if dam := results.decisions.dam:
        assert 0 < dam.predictive["intermediate"].optimal_height < dam.heights[-1]
