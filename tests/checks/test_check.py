"""The verdict of a check, its choice of bars, and its case files."""

import json
import math
import re
import tomllib

import numpy as np
import pytest
from typer.testing import CliRunner

import structfrag as sf
from structfrag.checks.reinforcement import DIAMETERS, SPACINGS
from structfrag.cli.app import app
from structfrag.mechanics.elastic.forces import Actions
from tests.checked_walls import FLOW, TRUNK, bars, chalet, check, lines_of, strip
from tests.house_walls import house_walls, plate
from tests.walls import ROOT

HOUSE = ROOT / "structfrag" / "cli" / "templates" / "house.toml"
AS_A_STRIP = {"member.type": "sdof"} | dict.fromkeys(
    ["member.breadth", "member.left", "member.right", "member.openings"]
)
SITE = sf.HazardCurve(return_periods=[100, 300], pressures=[8e3, 25e3])


@pytest.mark.parametrize(
    ("wall", "mode"), [(strip(), "bending"), (strip(length=1.5, diameter=0.02), "shear")]
)
def test_the_verdict_turns_where_the_design_capacity_is(wall, mode):
    state = sf.DesignResistance(concrete_factor=1.5, steel_factor=1.15)
    capacity = sf.replace(wall, {"limit_state": state}).capacity().pressure
    below, above = (check(pressure=k * capacity).of(wall) for k in (0.998, 1.002))
    assert (below.verdict, above.verdict) == ("pass", "fail")
    assert above.utilisation[mode] == pytest.approx(1.002, rel=1e-4)
    assert f"exceeds the resistance in {mode}." in above.reason
    assert "1.0020" in above.reason


def beyond_its_capacity(wall, distribution):
    load, state = (
        sf.Static(distribution=distribution),
        {"concrete_factor": 1.5, "steel_factor": 1.15},
    )
    design = sf.replace(wall, {"limit_state": sf.DesignResistance(**state)})
    design = sf.replace(design, {"shear": wall.shear or "ec2_2004"})
    return check(pressure=1.03 * design.capacity(load).pressure).of(wall, load)


@pytest.mark.parametrize("group", [0, 1, 2, 3, 4, 6, 7, 9, 10, 11])
def test_a_strip_fails_beyond_its_nonlinear_capacity(group):
    assert beyond_its_capacity(*sf.one_wall(house_walls(group, 1, sf.Sdof), 0)).verdict == "fail"


@pytest.mark.long
def test_a_plate_with_an_opening_fails_beyond_its_nonlinear_capacity():
    assert beyond_its_capacity(*plate(3)).verdict == "fail"


@pytest.mark.long
def test_each_factor_counts_and_the_width_of_the_strip_does_not():
    def used(wall=None, **changes):
        found = check(impact=TRUNK, **changes).of(
            wall or strip("propped", "ec2_2023", diameter=0.02)
        )
        return np.array(list(found.utilisation.values()))

    assert used(load_factor=1.5) == pytest.approx(1.5 * used())
    assert (used(concrete_factor=1.2) < used()).all()
    assert used(steel_factor=1.0)[0] < 0.92 * used()[0]
    narrow, wide = (strip("propped", width=w, axial_load=w * 1e5) for w in (1.0, 2.5))
    assert used(wide) == pytest.approx(used(narrow))


def test_a_sudden_pulse_is_worse_than_a_slow_load():
    wall = strip(length=1.5, diameter=0.02)
    sudden = check().of(wall, sf.Rectangular(duration=2.0))
    assert sudden.utilisation["shear"] > 1.5 * check().of(wall).utilisation["shear"]
    ductile = check().of(strip(), sf.Rectangular(duration=2.0))
    assert ductile.summary()["design_pressure"] == pytest.approx(2 * 30e3, rel=0.01)


def test_the_hazard_gives_the_pressure_and_an_extrapolated_one_decides_no_pass():
    def at(period, wall):
        return check(pressure=None, return_period=period).of(wall, None, SITE)

    assert (at(300, strip()).pressure, at(300, strip()).verdict) == (pytest.approx(25e3), "pass")
    assert at(400, strip()).verdict == "undecided"
    assert "must reach 400 years" in at(400, strip()).reason
    assert at(400, strip(length=6.0)).verdict == "fail"
    assert at(30, strip()).verdict == "pass"
    assert at(30, strip(length=9.5)).verdict == "undecided"
    unreached = sf.HazardCurve(return_periods=[100, 300], pressures=[0, 25e3])
    assert check(pressure=None, return_period=100).of(strip(), None, unreached).verdict == "pass"


@pytest.mark.parametrize(
    ("wall", "why"),
    [
        (strip(diameter=0.008, spacing=0.25), "asks for at least"),
        (strip(diameter=0.032, spacing=0.5), "500 mm apart"),
        (strip(length=1.0), "deep"),
        (strip("propped", loaded_face_diameter=0), "loaded face have 0 mm"),
    ],
)
def test_a_wall_outside_the_rules_does_not_pass(wall, why):
    result = check(pressure=2e3).of(wall)
    assert max(result.utilisation.values()) < 1
    assert result.verdict == "undecided"
    assert re.search(why, result.reason)


def test_a_model_that_is_weaker_than_the_sections_stops_the_pass():
    @sf.component()
    class Weak(sf.Member):
        def solve_capacity(self, distribution, signal):
            return sf.Capacity(pressure=0 * np.ravel(self.length) + 20e3, governed_by="joint")

    result = check().of(Weak(section=bars(), length=3))
    assert result.verdict == "undecided"
    assert "resists only 20.00 kPa, which gives a utilisation of 1.50" in result.reason
    # The pressure alone is far below that capacity, and the impact is not in the model.
    hit = check(pressure=1e3, impact=sf.TrunkImpact(force=50e3, size=0.25))
    assert [hit.of(wall).verdict for wall in (strip(), Weak(section=bars(), length=3))] == [
        "pass",
        "undecided",
    ]


def test_shear_is_checked_unless_the_user_turns_it_off():
    assert check().of(strip(shear=None)).utilisation == check().of(strip()).utilisation
    result = check().of(strip(shear="none"))
    assert result.utilisation["shear"] is None
    assert result.not_checked[-1] == "shear"


@pytest.mark.long
def test_the_choices_pass_and_no_lighter_bars_do():
    def verdict(diameter, spacing):
        wall = strip("propped", diameter=diameter, loaded_face_diameter=diameter, spacing=spacing)
        return check(pressure=65e3).of(wall).verdict

    choices = check(pressure=65e3).of(strip("propped")).reinforcement.choices
    assert len({each.diameter for each in choices}) == 3
    assert {verdict(each.diameter, each.spacing) for each in choices} == {"pass"}
    areas = {(d, s): math.pi * d**2 / 4 / s for d in DIAMETERS for s in SPACINGS}
    lighter = [each for each, area in areas.items() if 0.75 < area / choices[0].area < 0.999]
    assert {verdict(*each) for each in lighter} == {"fail"}


def test_the_minimum_and_the_thickness_bound_the_choices():
    light = check(pressure=1e3).of(strip()).reinforcement
    assert light.minimum <= light.choices[0].area < 1.1 * light.minimum
    hopeless = check(pressure=500e3).of(strip())
    assert hopeless.reinforcement.choices == []
    assert "Make the wall thicker" in hopeless.findings()[1].text


@pytest.mark.long
def test_punching_is_worst_beside_the_window_and_a_strip_is_safer_than_a_plate():
    load = sf.Static(distribution=FLOW)
    window, whole = (
        check(impact=TRUNK).of(chalet(**each), load) for each in ({}, {"openings": []})
    )
    assert window.utilisation["punching"] > 2 * whole.utilisation["punching"]
    one_way = check(impact=TRUNK).of(strip("propped", "ec2_2023", 2.7, axial_load=120e3), load)
    assert one_way.utilisation["bending"] > whole.utilisation["bending"]
    assert one_way.utilisation["punching"] == pytest.approx(whole.utilisation["punching"])


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"check.load_factor": None}, "check.load_factor.*missing"),
        ({"check.return_period": 300}, "and not both"),
        ({"check.return_period": 300, "check.pressure": None}, "hazard"),
        ({"check.pressure": 30}, "30 kPa"),
        ({"check.impact.force": 100}, "100 kN"),
        ({"check.impact.size": "2 m"}, "check.impact.size"),
        ({"check.flow_depth": "1 m"}, "load.distribution"),
        ({"load.distribution.angle": 90}, "load.distribution.angle"),
        ({"load.distribution.snow_depth": "4 m"}, "no net pressure"),
    ],
)
def test_bad_input_is_named(changes, message):
    with pytest.raises(sf.InputError, match=message):
        sf.run(sf.read_case(HOUSE, AS_A_STRIP | changes))


@pytest.mark.long
def test_a_check_has_one_verdict_and_its_saved_results_repeat_it(tmp_path):
    hazard = {"type": "curve", "return_periods": [100, 300], "pressures": ["2 kPa", "8 kPa"]}
    changes = {"hazard": hazard, "check.return_period": 300, "check.pressure": None}
    changes |= {"project": "<b>Rosa</b>", "checker": "A & B", "date": "2026-01-31"}
    results = sf.run(sf.read_case(HOUSE, AS_A_STRIP | changes))
    sf.write_results(results, tmp_path)
    saved = json.loads((tmp_path / "results.json").read_text())
    assert (saved["verdict"], saved["check"]["verdict"], "risk" in saved) == ("pass", "pass", False)
    again = sf.run(sf.read_case(tmp_path / "results.json")).summary()
    assert (again["check"], again["inputs"]) == (saved["check"], saved["inputs"])
    page = re.sub(r'src="data:[^"]*"', "", (tmp_path / "report.html").read_text())
    assert page.count('<strong class="verdict') == 1
    assert page.index('<strong class="verdict') < page.index("<img") < page.index("Warnings")
    wanted = (
        "&lt;b&gt;Rosa",
        "A &amp; B",
        "2026-01-31",
        "8.00 kPa",
        "MRd",
        "overturning",
        "anchorage",
    )
    assert [text for text in wanted if text not in page] == []
    assert not re.search(
        r"[^\d.][1-9]\d{0,2}[.,]\d{3}\s(kPa|kN|MPa|m)\b|loaded_face|snow_depth", page
    )
    with_risk = sf.read_case(HOUSE, AS_A_STRIP | changes | {"risk.target": 1e-5})
    assert sf.run(with_risk).judgement.verdict == "undecided"


def test_a_sweep_repeats_the_check():
    sweep = {"sweep": {"check.pressure": ["5 kPa", "80 kPa"]}}
    rows = sf.run(sf.read_case(HOUSE, AS_A_STRIP | sweep)).summary()["sweep"]
    assert [row["verdict"] for row in rows] == ["pass", "fail"]


@pytest.mark.long
@pytest.mark.parametrize(
    ("template", "printed"),
    [("house", "Check: PASS"), ("village", "1. Upper"), ("dam", "Optimal height")],
)
def test_a_template_runs_as_written(template, printed, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert CliRunner().invoke(app, ["init", template]).exit_code == 0
    result = CliRunner().invoke(app, ["run", f"{template}.toml", "--out", "results"])
    assert (result.exit_code, printed in result.stdout) == (0, True), result.output
    assert CliRunner().invoke(app, ["init", template]).exit_code == 2


def test_the_case_on_the_page_passes_with_either_source_of_its_pressure(tmp_path):
    case, hazard = re.findall(
        r"```toml\n(.*?)```", (ROOT / "docs" / "check.md").read_text("utf-8"), re.S
    )
    (tmp_path / "wall.toml").write_text(case, "utf-8")
    for changes in ({}, tomllib.loads(hazard)):
        found = sf.run(sf.read_case(tmp_path / "wall.toml", changes)).summary()
        assert (found["verdict"], found["check"]["pressure"]) == ("pass", pytest.approx(25e3))


def test_an_impact_does_not_skip_a_pier_that_is_narrower_than_its_square():
    windows = [sf.Opening(left=left, bottom=0.5, width=0.6, height=1.2) for left in (0.5, 1.3)]
    wall = chalet(length=2.2, breadth=2.4, openings=windows, section=bars(thickness=0.2))
    control = dict.fromkeys(wall.edge_supports(), 0.16)
    found = [
        wall.elastic_forces(
            Actions(distribution=FLOW, pressure=0.0, control=control, force=1e3, size=size)
        )
        for size in (0.19, 0.25)
    ]
    fitting, wider = (each.moments["vertical"].greatest.max() for each in found)
    assert wider == pytest.approx(fitting, rel=0.06)


def test_a_heavy_axial_load_has_its_minimum_eccentricity_and_its_full_curvature():
    squat = check(pressure=1e3).of(strip(length=1.5, axial_load=4800e3))
    assert squat.summary()["demand"]["bending"] == pytest.approx(4800e3 * 0.02)
    slender = lines_of(check(pressure=5e3).of(strip(length=5.0, axial_load=2000e3)))["Bending"]
    assert slender["κ"] == pytest.approx(500 / 1.15 / 2e5 / (0.45 * 0.209))


def test_a_strip_cannot_spread_an_impact_without_limit():
    wide = check(impact=sf.TrunkImpact(force=200e3, size=0.25, width=15.0)).of(strip())
    assert (wide.verdict, wide.utilisation["shear"] > 1) == ("fail", True)


def test_a_section_without_bars_has_its_utilisations_but_no_pass():
    wood = sf.LinearElastic(modulus=10e9, ultimate_strain=0.002, density=450)

    @sf.component()
    class Plank(sf.Section):
        def parts(self):
            return [sf.Layer(name="wood", material=wood, width=self.width, top=0.0, bottom=0.15)]

        def resist_shear(self, factor, *, hogging):
            return 200e3 / factor

    wall = sf.Sdof(section=Plank(width=1), length=3)
    result = check(concrete_factor=1.0).of(wall)
    by_hand = {"bending": 30e3 * 9 / 8 / (20e6 * 0.15**2 / 6), "shear": 45 / 200, "punching": 0}
    assert (result.utilisation, result.verdict) == (pytest.approx(by_hand), "undecided")
    assert "rules for reinforced concrete only" in result.reason
    hit = check(concrete_factor=1.0, impact=sf.TrunkImpact(force=3e3, size=0.2)).of(wall)
    assert (hit.verdict, hit.utilisation["punching"]) == ("undecided", None)
