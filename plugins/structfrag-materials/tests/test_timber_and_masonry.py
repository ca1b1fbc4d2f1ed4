from pathlib import Path

import pytest
from scipy import integrate, optimize
from structfrag_materials import Masonry, MasonryWall, Timber, TimberPanel

import structfrag as sf
from structfrag import testing

EXAMPLES = Path(__file__).parents[1] / "examples"
TIMBER = Timber(
    modulus=11e9,
    tensile_strength=30e6,
    compressive_strength=35e6,
    crushing_strain=0.02,
    density=450,
)
MASONRY = Masonry(strength=6e6, modulus=5e9, ultimate_strain=0.0035, density=1800)
PANEL = TimberPanel(width=1, thickness=0.12, timber=TIMBER, shear_strength=4e6)
LEAF = MasonryWall(width=1, thickness=0.3, axial_load=1e5, masonry=MASONRY, friction=0.6)


@pytest.mark.parametrize("section", [PANEL, sf.replace(PANEL, {"plies": 5}), LEAF])
def test_the_sections_and_their_materials_conform(section):
    assert testing.check_section(section) is None


@pytest.mark.parametrize("model", [sf.Sdof, sf.FibreBeam])
@pytest.mark.parametrize(("support", "factor"), [("simple", 8), ("fixed", 12), ("cantilever", 2)])
def test_a_panel_snaps_at_its_elastic_moment(model, support, factor):
    capacity = model(section=PANEL, length=3, support=support).capacity()
    assert capacity.pressure == pytest.approx(factor * 30e6 * 0.12**2 / 6 / 3**2, rel=0.005)


def test_timber_that_yields_in_compression_has_the_closed_form_moment():
    ratio = 20 / 30
    panel = sf.replace(PANEL, {"timber.compressive_strength": 20e6})
    expected = 20e6 * 0.12**2 / 6 * (3 - ratio) / (1 + ratio)
    assert panel.limits().ultimate_moment == pytest.approx(expected)


def test_cross_plies_have_mass_and_no_strength():
    panel = sf.replace(PANEL, {"plies": 3})
    assert panel.limits().ultimate_moment == pytest.approx(26 / 27 * 30e6 * 0.12**2 / 6)
    assert panel.mass_per_length() == pytest.approx(450 * 0.12)
    assert panel.shear_resistance() == pytest.approx(4e6 * 0.12 * (26 / 27 / 12) / (1 / 9))
    assert PANEL.shear_resistance() == pytest.approx(4e6 * 0.12 / 1.5)


def test_each_section_warns_by_its_own_rule_of_shear():
    for weak in (sf.replace(PANEL, {"shear_strength": 5e5}), sf.replace(LEAF, {"friction": 0.1})):
        assert any(
            "Shear" in text for text in sf.FibreBeam(section=weak, length=3).capacity().warnings
        )
    assert sf.FibreBeam(section=LEAF, length=3).capacity().warnings == ()


def test_masonry_crushes_under_the_parabola_rectangle_block():
    peak = 2 * 6e6 / 5e9 / 0.0035
    fullness = 1 - peak / 3
    depth = 1e5 / (fullness * 6e6)
    centre = depth * (1 - (1 / 2 - peak**2 / 12) / fullness)
    assert LEAF.limits().ultimate_moment == pytest.approx(1e5 * (0.15 - centre))


def test_a_slender_wall_meets_the_beam_column_equation():
    """So strong a masonry is linear, and the curvature of its cracked section has a closed form."""
    force, thickness, length = 1e5, 0.2, 4.0

    def curvature(moment):
        eccentricity = min(moment / force, 0.4999 * thickness)
        if eccentricity <= thickness / 6:
            return 12 * moment / (5e9 * thickness**3)
        return 2 * force / (9 * 5e9 * (thickness / 2 - eccentricity) ** 2)

    def pressure_for(deflection):
        def at_the_support(pressure):
            def slopes(x, y):
                return y[1], -curvature(pressure * (length**2 / 4 - x**2) / 2 + force * y[0])

            return integrate.solve_ivp(slopes, (0, length / 2), [deflection, 0], rtol=1e-8).y[0, -1]

        most = 8 * force * (0.49 * thickness - deflection) / length**2
        return optimize.brentq(at_the_support, 0, most, rtol=1e-6)

    top = optimize.minimize_scalar(lambda d: -pressure_for(d), bounds=(0.003, 0.03))
    leaf = sf.replace(LEAF, {"thickness": thickness, "masonry.strength": 1e9})
    beam = sf.FibreBeam(section=leaf, length=length, layers=200)
    assert beam.capacity().pressure == pytest.approx(-top.fun, rel=0.003)
    assert beam.capacity().pressure < 8 * force * thickness / 2 / length**2


def test_the_mass_spring_model_is_low_for_masonry_and_says_so():
    spring, beam = (model(section=LEAF, length=2.8).capacity() for model in (sf.Sdof, sf.FibreBeam))
    assert spring.pressure < 0.6 * beam.pressure
    assert any("too low" in text for text in spring.warnings)


def test_masonry_needs_an_axial_load():
    with pytest.raises(sf.InputError, match=r"axial_load.*joints"):
        sf.replace(LEAF, {"axial_load": 0})


@pytest.mark.parametrize("name", ["timber_panel.toml", "masonry_wall.toml"])
def test_the_case_files_run_and_are_saved(name, tmp_path):
    results = sf.run(sf.read_case(EXAMPLES / name))
    assert results.fragility.quantile(0.5) == pytest.approx(results.capacity.pressure, rel=0.03)
    sf.write_results(results, tmp_path)
    assert sf.read_case(tmp_path / "results.json") == results.case
