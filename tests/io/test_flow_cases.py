"""A calibrated depth-averaged flow in case files, reports and saved results."""

import json
import shutil

import pytest
from typer.testing import CliRunner

import structfrag as sf
from structfrag.cli.app import app
from tests.walls import ROOT

CASE = ROOT / "examples" / "runouts_to_dam.toml"
QUICK = "hazard.cells=8", "hazard.samples=200", "fragility.samples=200"


def run(case, *more):
    result = CliRunner().invoke(app, ["run", str(case), "--json", *map(str, more)])
    assert result.exit_code == 0, result.output
    return json.loads(result.stdout)


@pytest.mark.long
def test_a_run_has_every_part_reopens_and_is_the_same_on_processes(tmp_path):
    found = run(CASE, "--out", tmp_path, *(f"--set={each}" for each in QUICK))
    assert {"calibration.png", "path.png", "dam.png"} <= {each.name for each in tmp_path.iterdir()}
    assert "Runouts do not determine" in (tmp_path / "report.html").read_text(encoding="utf-8")
    assert found["calibration"]["intervals"].keys() == {"rate", "friction", "friction_cov"}
    assert found["hazard"]["path"]["release"] == [0, 300]
    again = run(tmp_path / "results.json", "--workers", 2)
    for key in ("calibration", "hazard", "risk", "dam"):
        assert again[key] == found[key]


def test_widths_runouts_and_friction_come_from_tables(tmp_path):
    folder = shutil.copytree(CASE.parent, tmp_path / "examples")
    (folder / "p.csv").write_text(
        "Distance [km];Elevation [m];Width [m]\n0;900;80\n1,2;100;40\n2;90;120\n"
    )
    (folder / "r.csv").write_text(
        "date,Reach [km]\n" + "".join(f"199{k},1.{k}\n" for k in range(6)) + "1997,\n"
    )
    (folder / "f.csv").write_text("return_period,friction\n30,0.3\n300,0.25\n")
    changes = {
        "hazard.file": str(folder / "p.csv"),
        "hazard.calibration.file": str(folder / "r.csv"),
        "hazard.calibration.columns": {"runout": "Reach [km]"},
        "hazard.design_friction": {"file": str(folder / "f.csv")},
    }
    hazard = sf.read_case(folder / CASE.name, changes).hazard
    assert hazard.widths.tolist() == [80, 40, 120]
    listed = {"hazard.widths": [80, 40], "hazard.width_distances": [0, 900]}
    assert sf.read_case(CASE, listed).hazard.widths.tolist() == [80, 40]
    with pytest.raises(sf.InputError, match="widths: This key conflicts with file"):
        sf.read_case(CASE, changes | listed)
    assert hazard.calibration.runouts == pytest.approx([1000, 1100, 1200, 1300, 1400, 1500])
    assert hazard.design_friction.at(300, 1500) == pytest.approx((0.25, 1500))


@pytest.mark.parametrize(
    ("changes", "problem"),
    [
        ({"hazard.friction": 0.2}, "hazard.friction = 0.2: comes from the calibration"),
        ({"hazard.calibration": None}, "hazard.rate: is missing"),
        ({"hazard.calibration.years": None}, "hazard.calibration.years: is missing"),
        ({"design": {"friction": 0.2}}, "hazard.design_friction"),
    ],
)
def test_a_fault_is_named(changes, problem):
    with pytest.raises(sf.InputError, match=problem):
        sf.read_case(CASE, changes)


def test_a_sweep_overlays_the_dams_variants_by_what_varies():
    sweep = {"one_at_a_time": True, "dam.building_cost": [1e6, 9e6], "dam.dissipation": [0.3]}
    changes = {"sweep": sweep, "hazard.samples": 1000, "fragility.samples": 200}
    results = sf.run(sf.read_case(ROOT / "examples" / "snow_to_dam.toml", changes))
    panels = [figure for figure in results.figures() if figure.file == "dam_variants"]
    assert [[mark.label for mark in each.marks if mark.label] for each in panels] == [
        ["As given", "building_cost = 1000000", "building_cost = 9000000"],
        ["As given", "dissipation = 0.3"],
    ]
