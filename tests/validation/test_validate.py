import json

import numpy as np
import pytest
from typer.testing import CliRunner

from structfrag.cli.app import app
from structfrag.uncertainty.named_sets import BENDING_TEST_RATIO
from structfrag.validation import groups
from structfrag.validation.physical import sets, strength
from tests.validation.manual_table import PAGE, evidence_markdown, markdown
from tests.walls import SHARED

STATICS, DYNAMICS, *_, PERIODS, DAM, PORT_PIRIE, _ = groups.GROUPS


def command(monkeypatch, chosen, *options):
    monkeypatch.setattr(groups, "GROUPS", chosen)
    return CliRunner().invoke(app, ["validate", *options])


@pytest.mark.parametrize("group", groups.GROUPS, ids=lambda group: group.compute.__name__)
def test_every_value_is_met_and_the_manual_has_the_same_table(group):
    verdict = groups.verdict_of(group, SHARED / "data")
    if verdict.skipped:
        pytest.skip("no shared data beside the checkout")
    assert (verdict.error, [claim for claim in verdict.claims if not claim.passes]) == ("", [])
    expected = markdown(verdict).splitlines()
    lines = PAGE.read_text(encoding="utf-8").splitlines()
    written = lines[lines.index(expected[0]) :][: len(expected)]
    claims = iter(verdict.claims)
    for line, own in zip(written, expected, strict=True):
        if not own.startswith("|") or own.startswith(("| Quantity", "| ---")):
            assert line == own
            continue
        # Samples differ between versions of scipy, so our own value need only be near.
        claim, (label, ours, reference, _, *rest) = next(claims), line.split(" | ")
        assert [label, reference, *rest] == [
            c for i, c in enumerate(own.split(" | ")) if i not in (1, 3)
        ]
        allowed = {"abs" if claim.absolute else "rel": claim.tolerance / 2}
        assert float(ours.replace(",", "")) * claim.size == pytest.approx(claim.ours, **allowed)


def test_people_see_known_differences_and_what_was_not_checked(monkeypatch):
    result = command(monkeypatch, [STATICS, PORT_PIRIE])
    text = " ".join(result.stdout.split())
    assert result.exit_code == 0
    assert "Capacity [kPa] 7.6362 7.636 +0.00 % 0.5 % 7.57 (1) ok" in text
    assert "Known difference (1): The cause is not known." in text
    assert "Not checked: portpirie.csv is not shipped" in text
    assert "physical tests, give their folder with --data. Passed." in text


@pytest.mark.parametrize(
    ("group", "target", "broken", "missed"),
    [
        (
            STATICS,
            "mechanics.strip.backbone.hinge_length",
            lambda *_: 0.16,
            "Deflection at collapse",
        ),
        (DYNAMICS, "mechanics.strip.backbone._PAPERS_MASS_FACTORS", (0.66, 0.78), "Natural period"),
        (PERIODS, "risk.design._LIFE_FACTOR", 0.63, "50 years, CC3, CLS"),
    ],
)
def test_a_broken_formula_fails_it(monkeypatch, group, target, broken, missed):
    monkeypatch.setattr(f"structfrag.{target}", broken)
    result = command(monkeypatch, [group], "--json")
    summary = json.loads(result.stdout)
    assert (result.exit_code, summary["passed"]) == (1, False)
    assert missed in [check["quantity"] for check in summary["checks"] if not check["passes"]]


def test_a_model_that_raises_fails_it_and_the_others_are_still_shown(monkeypatch):
    monkeypatch.setattr("structfrag.risk.dam.Dam.assess", lambda *_: 1 / 0)
    result = command(monkeypatch, [DAM, STATICS])
    assert result.exit_code == 1
    assert all(text in result.stdout for text in ("ZeroDivisionError", "Yield moment", "FAILED"))


def test_json_is_in_si(monkeypatch):
    check = json.loads(command(monkeypatch, [STATICS], "--json").stdout)["checks"][8]
    assert (check["unit"], check["known_difference"]) == ("m", "The cause is not known.")
    assert (check["ours"], check["reference"], check["printed"]) == pytest.approx(
        (0.1923, 0.1923, 0.2015), rel=1e-3
    )


def test_a_folder_without_the_data_is_bad_input(monkeypatch, tmp_path):
    assert command(monkeypatch, [PORT_PIRIE], "--data", str(tmp_path)).exit_code == 2


@pytest.mark.parametrize("series", sets.SERIES, ids=lambda series: series.title)
def test_the_manual_shows_the_agreement_with_physical_tests(series):
    if not (path := sets.located(SHARED / "data", series.data)):
        pytest.skip("no shared data beside the checkout")
    found = sets.Evidence(series, list(series.compute(path)))
    assert evidence_markdown(found) in PAGE.read_text(encoding="utf-8")
    if series.compute is strength.beam_moments:
        measured = np.ravel([(each.median, each.cov) for each in found.agreements])
        assert measured == pytest.approx(np.ravel(list(BENDING_TEST_RATIO.values())), abs=0.01)


def test_tests_are_shown_with_their_trends_and_a_broken_file_is_named(monkeypatch, tmp_path):
    heads = "width_m,shear_span_m,effective_depth_m,steel_area_m2,fc_Pa,shear_test_N"
    rows = [f"1,1,{depth},0.002,3e7,{depth * 1e6}" for depth in np.linspace(0.2, 0.3, 30)]
    (tmp_path / sets.SHEAR_FILE).write_text("\n".join([heads, *rows]))
    summary = json.loads(command(monkeypatch, [], "--json", "--data", str(tmp_path)).stdout)
    model = summary["physical_tests"][0]["models"][0]
    assert (model["model"], model["tests"], len(model["trends"]["depth in m"])) == (
        "ec2_2004",
        30,
        3,
    )
    (tmp_path / sets.SHEAR_FILE).write_text("\n".join([heads, *rows]).replace(",", ";"))
    result = command(monkeypatch, [], "--data", str(tmp_path))
    assert (result.exit_code, "with commas" in " ".join(result.stdout.split())) == (1, True)
