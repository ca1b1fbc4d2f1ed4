"""The check passes only what it has a rule for: the detailing, the materials and the shape."""

import attrs
import pytest

import structfrag as sf
from structfrag.core.cautions import unsafe_among
from tests.checked_walls import bars, check, lines_of, strip

CARBON = sf.LinearElastic(modulus=165e9, ultimate_strain=0.007, density=1600)
CONCRETE = sf.ParabolaRectangle(
    strength=30e6, peak_strain=0.002, ultimate_strain=0.0035, density=2500
)
STEEL = sf.ElasticPlastic(strength=500e6, modulus=200e9, ultimate_strain=0.05, density=7850)


def both(diameter, spacing, **section):
    return strip(diameter=diameter, loaded_face_diameter=diameter, spacing=spacing, **section)


def two_way(length=3, breadth=3, cross_section=None, **section):
    sections = {"section": bars(**section), "cross_section": cross_section}
    return sf.TwoWayWall(**sections, length=length, breadth=breadth, shear="ec2_2004")


def layered(concrete=CONCRETE, steel=STEEL, layers=None, **further):
    rows = {
        name: sf.BarRow(material=steel, area=5e-4, depth=depth)
        for name, depth in (("far", 0.165), ("near", 0.035))
    }
    layers = layers or {"wall": sf.Slice(material=concrete, width=1, thickness=0.2)}
    section = sf.LayeredSection(width=1, layers=layers, bars=rows | further)
    return sf.Sdof(section=section, length=2.5, shear="ec2_2023")


def stacked(second, width=1.0):
    front = sf.Slice(material=CONCRETE, width=1, thickness=0.1)
    return layered(layers={"a": front, "b": sf.Slice(material=second, width=width, thickness=0.1)})


def doubts(wall, **changes):
    result = check(**{"pressure": 2e3} | changes).of(wall)
    assert max(used or 0 for used in result.utilisation.values()) < 1
    found = unsafe_among(result.warnings)
    assert result.verdict == ("undecided" if found else "pass")
    return " ".join(found)


def test_one_central_mesh_counts_once_and_resists_less_than_the_cracking_moment():
    mesh = {"thickness": 0.2, "cover": 0.0965, "diameter": 0.007, "loaded_face_diameter": 0}
    factors = {"concrete_factor": 1.2, "steel_factor": 1.0}
    found = doubts(strip(steel="B500A", **mesh), **factors)
    assert "together have 257 mm²/m, and EN 1992-1-1, 9.6.2, asks for at least 400" in found
    assert "resist 12.99 kN m/m" in found
    assert "cracking moment of 19.31 kN m/m" in found
    heavy = mesh | {"cover": 0.093, "diameter": 0.014}
    assert not doubts(strip(**heavy))
    assert "loaded face have 0 mm²/m" in doubts(strip("fixed", **heavy))


@pytest.mark.parametrize(
    ("wall", "why"),
    [
        (both(0.025, 0.1, thickness=0.2), "4.91 % of the concrete's area, and EN 1992-1-1, 9.6.2"),
        (both(0.02, 0.1), "2.51 % of the concrete's area. Above 2 %"),
        (both(0.016, 0.4), "400 mm apart, and EN 1992-1-1, 9.3.1.1, allows 250 mm"),
        (both(0.01, 0.25, thickness=0.12, cover=0.02), "allows 240 mm"),
        (strip(loaded_face_spacing=0.45), "loaded face are 450 mm apart"),
        (strip(cover=0.006), "cover of 6 mm, and EN 1992-1-1, 4.4.1, asks for 22 mm"),
        (both(0.02, 0.025), "clear gap of 5 mm, and EN 1992-1-1, 8.2, asks for 20 mm"),
        (strip(cover=0.115), "Two layers of vertical bars have a clear gap of 0 mm"),
        (strip(diameter=0.01, spacing=0.2, loaded_face_diameter=0.006), "loaded face have 141"),
        (
            two_way(
                diameter=0.02,
                loaded_face_diameter=0.02,
                cross_section=bars(diameter=0.008, loaded_face_diameter=0.008, cover=0.055),
            ),
            "horizontal bars of both faces together have 670 mm²/m, and EN 1992-1-1, 9.6.3, asks "
            "for at least 1047",
        ),
    ],
)
def test_a_broken_rule_of_detailing_stops_the_pass(wall, why):
    assert why in doubts(wall)


@pytest.mark.parametrize(
    "wall",
    [
        both(0.012, 0.25, cover=0.022),
        both(0.025, 0.2),
        strip(loaded_face_spacing=0.4),
        strip(concrete="C12/15", steel="B400A"),
        strip(concrete="C90/105", steel="B600C"),
        layered(),
        stacked(CONCRETE),
    ],
)
def test_a_wall_at_the_limit_of_a_rule_passes(wall):
    assert not doubts(wall)


@pytest.mark.parametrize(
    ("wall", "why"),
    [
        (layered(sheet=sf.BarRow(material=CARBON, area=1.2e-4, depth=0.199)), "debonding"),
        (layered(plate=sf.BarRow(material=STEEL, area=1e-3, depth=0.2)), "debonding"),
        (layered(steel=CARBON), "brittle"),
        (layered(steel=attrs.evolve(STEEL, strength=235e6)), "yield strength of 235 MPa"),
        (layered(steel=attrs.evolve(STEEL, modulus=70e9)), "modulus of 70 GPa"),
        (layered(steel=attrs.evolve(STEEL, hardening_ratio=0.05)), "hardens more"),
        (layered(sf.ConcreteGrade(grade="C16/20", strength=18e6)), "strength of 10 MPa"),
        (layered(attrs.evolve(CONCRETE, strength=120e6)), "strength of 120 MPa"),
        (layered(attrs.evolve(CONCRETE, density=1800)), "lighter"),
        (layered(sf.LinearElastic(modulus=1e10, ultimate_strain=0.003, density=450)), "tension"),
        (stacked(CONCRETE, width=0.3), "not a solid rectangle"),
        (stacked("C20/25"), "joint"),
        (sf.replace(two_way(breadth=0.9), {"left": "free", "right": "free"}), "columns"),
    ],
)
def test_what_the_code_does_not_cover_stops_the_pass(wall, why):
    assert why in doubts(wall)


def test_a_concrete_s_own_law_cannot_be_what_satisfies_the_check():
    stiff = sf.BilinearConcrete(strength=30e6, modulus=30e9, ultimate_strain=0.0035, density=2500)
    walls = [strip(concrete=each, axial_load=3.5e6) for each in (stiff, "C30/37")]
    assert not doubts(walls[0], pressure=5e3)
    own, by_the_code = (check(pressure=90e3).of(wall) for wall in walls)
    assert (own.verdict, by_the_code.verdict) == ("undecided", "fail")
    assert f"utilisation of {by_the_code.utilisation['bending']:.2f} in bending" in own.reason


def test_shear_that_is_switched_off_gives_no_pass():
    wall = both(0.02, 0.15, thickness=0.3, length=2.7, shear="none")
    assert "would be 1.30" in doubts(wall, pressure=250e3, concrete_factor=1.2, steel_factor=1)
    assert "Other bars alone give no pass" in check().of(wall).findings()[1].text


def test_a_rule_that_cannot_be_evaluated_is_named():
    drawn, by_area = (" ".join(check().of(wall).not_checked) for wall in (strip(), layered()))
    assert "horizontal bars, which need at least 377 mm²/m" in drawn
    assert ("diameter is not given" in drawn, "diameter is not given" in by_area) == (False, True)
    assert [word for word in ("uplift on the roof", "suction") if word not in drawn] == []


def test_the_offered_bars_meet_every_rule():
    thin = {"thickness": 0.16, "cover": 0.025, "length": 4.0}
    for pressure in (2e3, 30e3):
        hit = check(pressure=pressure)
        choices = hit.of(strip("fixed", **thin)).reinforcement.choices
        walls = [both(each.diameter, each.spacing, support="fixed", **thin) for each in choices]
        assert {hit.of(wall).verdict for wall in walls} == {"pass"}
    # Only bars that need links, or more cover, would carry this pressure.
    assert check(pressure=70e3).of(strip("fixed", **thin)).reinforcement.choices == []


def tall(pressure, length=6, breadth=3, **keys):
    wall = two_way(length, breadth, thickness=0.2, **keys)
    return check(pressure=pressure, concrete_factor=1.2, steel_factor=1).of(wall)


def test_the_horizontal_bars_lie_behind_the_vertical_ones():
    result = tall(70e3)
    assert result.summary()["resistance"]["shear"] == pytest.approx(109.7e3, abs=50)
    assert lines_of(result)["Bending"]["d1"] == pytest.approx(200 - 35 - 12 - 6)
    assert not [text for text in result.warnings if text.gravity == "remark"]
    drawn = tall(70e3, cross_section=bars(thickness=0.2, cover=0.047))
    assert drawn.utilisation == pytest.approx(result.utilisation)


@pytest.mark.long
def test_a_pass_holds_for_either_order_unless_the_covers_give_the_order():
    def turned(**keys):
        return tall(pressure, 3, 6, **heavy | keys)

    heavy = {"diameter": 0.016, "loaded_face_diameter": 0.016}
    pressure = 1.03 * 70e3 / tall(70e3, **heavy).utilisation["shear"]
    assert tall(pressure, **heavy).verdict == "fail"
    assert "If they lie in front of them, the utilisation is 1.030" in turned().reason
    for drawn in (
        turned(cross_section=bars(thickness=0.2, cover=0.051, **heavy)),
        tall(pressure, cover=0.051, cross_section=bars(thickness=0.2, **heavy), **heavy),
    ):
        assert drawn.utilisation == pytest.approx(turned().utilisation, rel=1e-3)
        assert not [text for text in drawn.warnings if "in front" in text]


def test_a_strip_says_that_it_does_not_cover_the_wall_near_its_sides():
    assert any("near a side wall" in item for item in check().of(strip()).not_checked)
