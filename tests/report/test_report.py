import base64
import json
import re
from html.parser import HTMLParser
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.figure import Figure
from typer.testing import CliRunner

import structfrag as sf
from structfrag.cli.app import app
from structfrag.report.drawing import plot, svg
from structfrag.studies.inputs import as_given, drawings
from tests.avalanches import DAM, SNOW, path
from tests.own_components import Surge
from tests.walls import CONCRETE, ROOT, STEEL, WALL_FILE, problem, section, wall

MARKUP = '<script>alert("x")</script> & <b>$y_{$</b> {{ 7 * 7 }}'
SMALL_BEAM = {"member.type": "fibre_beam", "member.elements": 8, "member.layers": 20}


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.pieces = [], []
        self.feed(html)
        self.text = "".join(self.pieces)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))
        self.pieces.append(" | " * (tag == "td"))

    def handle_data(self, data):
        self.pieces.append(data)

    def values(self, name):
        return [attributes[name] for _, attributes in self.tags if name in attributes]


@pytest.fixture(scope="module")
def results():
    changes = {
        "title": MARKUP,
        "notes": [f"Note {MARKUP}"],
        "load": {"type": "triangular", "duration": "2 s", "peak": "60 kPa"},
        "fragility.samples": 200,
        "hazard.samples": 5000,
        "sensitivity.samples": 64,
        "curves": {MARKUP: {"type": "lognormal", "median": "50 kPa", "dispersion": 0.2}},
        "risk": {"target": 1e-3, "solve_for": "member.length", "lower": "2 m", "upper": "4 m"},
    }
    return sf.run(sf.read_case(ROOT / "examples" / "snow_to_dam.toml", changes))


@pytest.fixture(scope="module")
def page(results, tmp_path_factory):
    sf.write_results(results, folder := tmp_path_factory.mktemp("report"))
    return Page((folder / "report.html").read_text(encoding="utf-8"))


def test_the_conclusion_and_warnings_come_first_and_the_record_last(page):
    assert page.values("id") == [
        *("conclusion", "warnings", "inputs", "section", "capacity", "response", "fragility"),
        *("sensitivity", "snowfall", "hazard", "risk", "dam", "design", "methods", "record"),
    ]


def test_it_holds_the_runs_own_numbers_and_every_warning(page, results):
    assert (
        f"at {results.capacity.pressure / 1e3:.2f} kPa, governed by {results.capacity.governed_by}"
        in page.text
    )
    risk = results.decisions.risk.annual_failure_probability
    assert f"Fail The annual probability of failure is estimated at {risk:.2e}" in page.text
    assert "All other results are for the site with no dam" in page.text
    assert (
        f"just meets the target with length = {results.decisions.solution.value:.4g} m" in page.text
    )
    assert f"at that peak is {results.fragility.probability(6e4):.2g}" in page.text
    assert [text for text in results.warnings if text not in page.text] == []
    assert f"structfrag {sf.__version__}" in page.text
    assert "0 (fragility method), 0 (hazard), 0 (sensitivity)" in page.text
    assert sf.Voellmy.assumptions in page.text
    assert "not been checked against a wall in an avalanche" in page.text
    assert "snow_to_dam.toml, synthetic_profile.csv, synthetic_snow.csv" in page.text


@pytest.mark.parametrize(
    "row",
    [
        "Wall thickness | 22 cm",
        "Bar diameter at the loaded face | 10 mm",
        "Axial compression on the whole width | 40 kN",
        "Density | 2500 kg/m³",
        "Peak pressure for a time response | 60 kPa",
        "Concrete: mean cylinder strength | lognormal, cov 0.13859",
        "Model factors: shear | lognormal",
        "Lower limit of the search | 2 m",
        "Dam heights to compare | 41 values from 0 to 20 m",
        "days from 1985-12-01 to 2025-03-31",
    ],
)
def test_inputs_have_their_descriptions_and_units(page, row):
    assert row in page.text


def test_markup_comes_out_as_text(page):
    assert page.text.count(MARKUP) == 5
    assert not {"script", "b"} & {tag for tag, _ in page.tags}


def test_it_needs_no_other_file(page):
    assert page.values("href") == []
    assert not re.search(r"url\(|@import", page.text)
    assert len(page.values("src")) == 19
    for source in page.values("src"):
        kind, _, data = source.partition(",")
        assert kind == "data:image/svg+xml;base64"
        assert ElementTree.fromstring(base64.b64decode(data)).tag.endswith("svg")


def test_every_axis_with_numbers_has_a_unit(results):
    for figure in [*results.figures(), *drawings(results)]:
        axes = plot([figure], Figure().add_subplot())
        assert re.search(r" \[.+\]$", axes.get_xlabel())
        assert re.search(r" \[.+\]$", axes.get_ylabel()) or figure.y.names


def test_the_same_drawing_gives_the_same_bytes():
    assert svg(section().drawing()) == svg(section().drawing())


def test_the_drawing_is_of_this_wall_and_load():
    slices = {
        name: sf.Slice(material=CONCRETE, width=width, thickness=0.1)
        for name, width in (("flange", 1), ("rib", 0.3))
    }
    bars = {"bars": sf.BarRow(material=STEEL, area=5e-4, depth=0.17)}
    member = wall(
        section=sf.LayeredSection(width=1, layers=slices, bars=bars), support="cantilever"
    )
    load = Surge(duration=2, peak=90, distribution=sf.PartialPressure(height=3))
    figures = drawings(sf.Results(case=sf.Case(member=member, load=load)))
    side, cut, signal = plot(figures, [Figure().add_subplot() for _ in figures])
    intensity, height = side.lines[0].get_data()
    assert height[intensity > 0].max() == pytest.approx(3, abs=0.01)
    assert "bottom fixed, top free" in figures[0].caption
    assert cut.lines[0].get_xydata()[-1] == pytest.approx([12, 17])
    assert signal.lines[0].get_xydata().max(axis=0) == pytest.approx([2, 0.09])


def test_shear_that_no_load_reaches_is_a_remark():
    member = wall(length=3, section=section(reinforcement_ratio=0.015))
    hazard = sf.HazardCurve(return_periods=[30, 1e6], pressures=[1e3, 3e3])
    found = {each.topic: each for each in sf.run(sf.Case(member=member, hazard=hazard)).findings()}
    assert f"at {member.section.shear_resistance() / 1.5e3:.4g} kPa" in found["Shear"].text
    assert [found[topic].verdict for topic in ("Verdict", "Risk", "Shear")] == [
        "pass",
        "pass",
        None,
    ]


def test_the_conclusion_names_limit_states_that_a_peak_passes_and_a_models_unsafe_pulses():
    load, states = sf.Triangular(peak=5e3, duration=2), {"SLS": sf.Deflection(span_ratio=250)}
    summary = sf.run(sf.Case(member=wall(), load=load, limit_states=states))
    assert "exceeds the capacity for: SLS" in " ".join(each.text for each in summary.findings())
    weak = wall(limit_state=sf.Deflection(limit=0.12))
    comparison = sf.compare({"weak": weak, "strong": wall()}, sf.Triangular(peak=5e3, duration=9))
    assert "Unsafe: strong: In this model the wall survives 2 of the pulses" in " ".join(
        comparison.warnings
    )
    assert "In strong the wall survives 2 of the pulses" in comparison.findings()[0].text


@pytest.mark.long
def test_compare_writes_a_report_but_never_over_that_of_a_run(tmp_path, monkeypatch):
    monkeypatch.setattr("structfrag.uncertainty.comparison_steps._RISE_TIMES", np.array([0.1, 0.2]))
    changes = {**SMALL_BEAM, "load": "", "fragility.samples": 10, "comparison.samples": 4}
    sets = [word for path, value in changes.items() for word in ("--set", f"{path}={value}")]

    def report(command, name):
        result = CliRunner().invoke(app, [command, str(WALL_FILE), *sets, "--out", str(tmp_path)])
        assert result.exit_code == 0, result.output
        return Page((tmp_path / name).read_text(encoding="utf-8"))

    compared = report("compare", "report.html")
    assert compared.values("id")[2:] == ["inputs", "comparison", "methods", "record"]
    assert sf.YieldLine.assumptions in compared.text
    assert sf.Kernel.assumptions not in compared.text
    assert {"comparison", "fragility"} <= set(report("run", "report.html").values("id"))
    saved = json.loads((tmp_path / "results.json").read_text())
    assert saved["comparison"]["models"]["sdof"]["bias"]["samples"] == 4
    before = (tmp_path / "report.html").read_bytes()
    assert report("compare", "comparison.html").values("id") == compared.values("id")
    assert (tmp_path / "report.html").read_bytes() == before


def test_a_case_with_no_wall_and_a_plugins_component_are_reported(tmp_path):
    design = sf.Design(working_life=50, consequence_class="CC2a")
    for case, expected in [
        (sf.Case(design=design), "return periods in years are OLS 46, DLS 142, ULS 300"),
        (sf.Case(member=wall(sf.YieldLine), load=Surge(duration=1)), "test surge, from tests"),
    ]:
        sf.write_results(sf.run(case), tmp_path)
        assert expected in Page((tmp_path / "report.html").read_text(encoding="utf-8")).text


def test_results_show_in_a_notebook():
    beam, hazard = wall(sf.FibreBeam, elements=8, layers=20), path(samples=2000)
    sweep = sf.sweep(problem(), sf.Taylor(), {"member.length": [4, 8]})
    for result, expected, figures in [
        (sf.run(sf.Case(member=wall(), title=MARKUP)), MARKUP, 2),
        (wall(length=0.9).capacity(), "less than 5 times the thickness", 0),
        (wall(length=np.linspace(4, 8, 2000)).pushover(), "1999 | 7.64 kPa | 19.23 cm | steel", 0),
        (section().moment_curvature(), "ultimate moment | 61.09 kN m", 1),
        (beam.response(sf.Triangular(peak=5e3, duration=1), until=0.1), "governed by | ", 1),
        (sf.LognormalCurve(median=9e3, dispersion=0.2), "50 % | 9.00 kPa", 1),
        (sweep, "8 | 5.", 1),
        (SNOW.fit(), "100 years", 1),
        (DAM.assess(hazard), "Intermediate | ", 1),
        (hazard.along_path([30]), "30.00 years", 4),
    ]:
        page = Page(result._repr_html_())
        assert (expected in page.text, len(page.values("src"))) == (True, figures), page.text


@pytest.mark.parametrize(
    ("value", "unit", "text"),
    [(7636.5, "Pa", "7.6365 kPa"), (0.0, "m", "0 m"), (-0.5, "m", "-50 cm"), (0.004, "", "0.004")],
)
def test_an_input_keeps_its_digits(value, unit, text):
    assert as_given(value, unit) == text
