import pytest
from structuralcodes.codes import ec2_2004

import structfrag as sf
from structfrag.sections.cracking import cracking_moment
from tests.validation.peers import opensees_spring
from tests.validation.peers.structuralcodes_section import same_wall_in, ultimate_point
from tests.walls import section, wall


@pytest.mark.parametrize("thickness", [0.15, 0.2, 0.45])
@pytest.mark.parametrize(("far", "near"), [(0.004, 0), (0.018, 0), (0.03, 0), (0.01, 0.01)])
def test_the_ultimate_point_matches_structuralcodes(thickness, far, near):
    shape = section(thickness=thickness, reinforcement_ratio=far, loaded_face_ratio=near)
    limits = shape.limits()
    ours = limits.ultimate_moment, limits.ultimate_curvature
    assert ours == pytest.approx(ultimate_point(same_wall_in(shape)), rel=1e-5)


@pytest.mark.parametrize("rate", [3e3, 6e3, 9e3, 2e4, 1e5, 4e5])
def test_dynamic_capacity_matches_an_opensees_spring(rate, tmp_path):
    member, load = wall(plastic_mass_factor=0.78), sf.Triangular(rate=rate)
    theirs = opensees_spring.capacity(member.pushover(), load, 2e-4, 1e-6, tmp_path)
    assert member.capacity(load).pressure == pytest.approx(theirs, rel=1e-4)


@pytest.mark.parametrize("axial_load", [5e4, 5e5, 2e6, 4e6])
@pytest.mark.parametrize(("far", "near"), [(0.004, 0), (0.018, 0), (0.01, 0.01)])
def test_sections_with_axial_load_match_structuralcodes(axial_load, far, near):
    shape = section(reinforcement_ratio=far, loaded_face_ratio=near, axial_load=axial_load)
    limits = shape.limits()
    ours = limits.ultimate_moment, limits.ultimate_curvature
    assert ours == pytest.approx(ultimate_point(same_wall_in(shape), axial_load), rel=1e-5)


@pytest.mark.parametrize("factor", [1.0, 1.5])
@pytest.mark.parametrize("axial_load", [0, 3e5, 3e6])
@pytest.mark.parametrize(("thickness", "ratio"), [(0.2, 0.0005), (0.2, 0.004), (0.5, 0.03)])
def test_shear_resistance_matches_structuralcodes(thickness, ratio, axial_load, factor):
    shape = section(thickness=thickness, reinforcement_ratio=ratio, axial_load=axial_load)
    area = 1e6 * thickness
    theirs = ec2_2004.VRdc(
        30, 1e3 * thickness - 40, ratio * area, 1e3, axial_load, area, 30 / factor, gamma_c=factor
    )
    assert shape.shear_resistance(factor) == pytest.approx(theirs, rel=1e-9)


@pytest.mark.parametrize("strength", [20, 50, 80])
def test_the_cracking_moment_uses_the_codes_tensile_strength(strength):
    layer, _ = sf.replace(section(), {"concrete.strength": 1e6 * strength}).parts()
    expected = 1e6 * ec2_2004.fctm(strength) * 0.2**2 / 6
    assert cracking_moment([layer], 1, 0.0) == pytest.approx(expected)
