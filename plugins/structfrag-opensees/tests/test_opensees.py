import json
import subprocess
import sys
from pathlib import Path

import attrs
import pytest
from structfrag_opensees import OpenSeesBeam, process

import structfrag as sf
from structfrag import testing

CASE_FILE = Path(__file__).parents[1] / "examples" / "wall.toml"
WALL = sf.read_case(CASE_FILE).member
BOTH_FACES = {"section.loaded_face_ratio": 0.004, "elements": 100}
PARABOLA = sf.ParabolaRectangle(
    strength=30e6, peak_strain=0.002, ultimate_strain=0.0035, density=2500
)
BRITTLE = sf.LinearElastic(modulus=11e9, ultimate_strain=0.003, density=450)


def twin(wall):
    return sf.FibreBeam(**attrs.asdict(wall, recurse=False))


def test_it_conforms():
    small = sf.replace(WALL, {"section.loaded_face_ratio": 0.004, "elements": 8, "layers": 20})
    assert testing.check_member(small) is None


@pytest.mark.parametrize(
    ("support", "axial_load"), [("simple", 1e5), ("simple", 1.0), ("propped", 4e4), ("simple", 1e6)]
)
def test_grades_under_an_axial_load(support, axial_load):
    section = sf.RectangleWithBars(
        width=1, thickness=0.2, cover=0.03, diameter=0.01, spacing=0.2, loaded_face_diameter=0.01,
        axial_load=axial_load, concrete="C30/37", steel="B500B",
    )  # fmt: skip
    wall = OpenSeesBeam(section=section, length=2.7, support=support, elements=40)
    assert wall.capacity().pressure == pytest.approx(twin(wall).capacity().pressure, rel=0.01)


def test_the_recorded_pointwise_pushover():
    capacity = sf.replace(WALL, {"elements": 100, "averaging_length": 0}).capacity()
    assert (capacity.pressure, capacity.displacement) == pytest.approx((7631, 0.2015), rel=2e-3)


@pytest.mark.parametrize(
    ("changes", "distribution"),
    [
        ({"section.reinforcement_ratio": 0.018}, sf.UniformPressure()),
        ({"section.steel.hardening_ratio": 0.02}, sf.PointLoad(position=3.1, extent=1)),
        ({**BOTH_FACES, "support": "fixed"}, sf.UniformPressure()),
        ({**BOTH_FACES, "support": "propped"}, sf.LinearPressure()),
        ({**BOTH_FACES, "support": "cantilever", "length": 3}, sf.PartialPressure(height=2)),
        ({"section.axial_load": 2e5}, sf.UniformPressure()),
        ({"section.axial_load": 8e5, "elements": 60}, sf.UniformPressure()),
        ({"section.concrete": PARABOLA}, sf.UniformPressure()),
        ({**BOTH_FACES, "section.concrete": BRITTLE, "support": "fixed"}, sf.UniformPressure()),
        ({"limit_state": sf.FirstYield()}, sf.UniformPressure()),
        ({"limit_state": sf.Deflection(span_ratio=250)}, sf.UniformPressure()),
        (
            {"limit_state": sf.DesignResistance(concrete_factor=1.5, steel_factor=1.15)},
            sf.UniformPressure(),
        ),
    ],
)
def test_the_pushover_is_the_fibre_beams(changes, distribution):
    wall, load = sf.replace(WALL, changes), sf.Static(distribution=distribution)
    theirs, ours = wall.capacity(load), twin(wall).capacity(load)
    assert theirs.pressure == pytest.approx(ours.pressure, rel=0.01)
    assert theirs.displacement == pytest.approx(ours.displacement, rel=0.04)
    assert theirs.governed_by == ours.governed_by


@pytest.mark.parametrize(
    "steel", ["B500C", sf.replace(WALL.section.steel, {"hardening_ratio": 0.02})]
)
@pytest.mark.parametrize(("support", "factor"), [("cantilever", 2), ("fixed", 16)])
def test_no_hinge_beats_statics(support, factor, steel):
    shape = {"support": support, "length": 3, "elements": 40, "section.steel": steel}
    wall = sf.replace(WALL, BOTH_FACES | shape)
    capacity, statics = wall.capacity(), factor * wall.section.limits().ultimate_moment / 3**2
    assert 0.9 * statics < capacity.pressure <= 1.02 * statics
    assert not any("pushover is limited to" in text for text in capacity.warnings)


def test_a_mesh_that_beats_statics_is_held_or_called_unsafe():
    wall = sf.replace(WALL, BOTH_FACES | {"support": "fixed", "elements": 4})
    statics = 16 * wall.section.limits().ultimate_moment / 8**2
    held, free = wall.capacity(), sf.replace(wall, {"averaging_length": 0}).capacity()
    assert held.pressure == pytest.approx(1.015 * statics, rel=1e-4)
    assert any("pushover is limited to" in text for text in held.warnings)
    assert free.pressure > 1.02 * statics
    assert any(text.startswith("Unsafe: On this mesh") for text in free.warnings)


def test_a_motion_whose_hinges_are_too_strong_is_called_unsafe():
    shape = {"support": "cantilever", "length": 3, "elements": 4, "layers": 20}
    wall, pulse = sf.replace(WALL, BOTH_FACES | shape), sf.Triangular(peak=1e3, duration=0.1)
    results = (
        WALL.response(pulse, until=0.01),
        wall.response(pulse, until=0.01),
        wall.capacity(pulse),
    )
    warned = [any(t.startswith("Unsafe: In a time") for t in each.warnings) for each in results]
    assert warned == [False, True, True]


@pytest.mark.parametrize("changes", [{}, {"damping_ratio": 0.05}, {"section.axial_load": 5e4}])
def test_the_response_is_the_fibre_beams(changes):
    wall, pulse = sf.replace(WALL, changes), sf.Triangular(peak=[4e3, 9e3], duration=0.6)
    theirs, ours = wall.response(pulse, until=0.5), twin(wall).response(pulse, until=0.5)
    assert theirs.peak_displacement == pytest.approx(ours.peak_displacement, rel=0.015)
    assert theirs.period == pytest.approx(ours.period, rel=0.01)
    assert list(theirs.collapsed) == [False, True]


def test_the_dynamic_capacity_is_the_fibre_beams():
    wall = sf.replace(WALL, {"section.loaded_face_ratio": 0.004, "elements": 8, "layers": 20})
    pulse = sf.Triangular(duration=0.5)
    assert wall.capacity(pulse).pressure == pytest.approx(twin(wall).capacity(pulse).pressure, 0.01)
    assert any("so slow" in text for text in wall.capacity(sf.Triangular(rate=100)).warnings)


def test_a_law_without_a_twin_is_flagged_in_motion():
    wall = sf.replace(WALL, {"section.concrete": PARABOLA})
    response = wall.response(sf.Triangular(peak=1e3, duration=0.1), until=0.01)
    assert any("hysteresis" in text for text in response.warnings)


def test_a_hosts_own_model_survives_and_nothing_is_printed(capfd):
    import openseespy.opensees as ops

    ops.wipe()
    ops.model("basic", "-ndm", 1)
    ops.node(7, 0.0)
    WALL.capacity()
    assert ops.getNodeTags() == [7]
    assert capfd.readouterr() == ("", "")


def test_a_lost_solver_is_an_error_and_the_next_call_works():
    process._stop_idle()
    expected = WALL.capacity().pressure
    for idle in process._IDLE.values():
        idle[0].kill()
    with pytest.raises(sf.AnalysisError, match="stopped without an answer"):
        WALL.capacity()
    assert WALL.capacity().pressure == expected


def test_compare_shows_a_fourth_column():
    command = [sys.executable, "-m", "structfrag", "compare", CASE_FILE, "--json"]
    models = json.loads(subprocess.check_output(command))["models"]
    assert sorted(models) == ["fibre_beam", "opensees", "sdof", "yield_line"]
    assert abs(models["opensees"]["pressure_difference"]) < 0.002
    assert models["opensees"]["peak_displacements"] == pytest.approx(
        models["fibre_beam"]["peak_displacements"], rel=0.02
    )


def test_an_odd_mesh_is_refused():
    with pytest.raises(sf.InputError, match="even"):
        OpenSeesBeam(section=WALL.section, length=8, elements=5)
