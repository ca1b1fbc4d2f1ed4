import numpy as np
import pytest

import structfrag as sf
from structfrag.embedding import MaterialAdapter
from structfrag.materials.base import materials_to_draw
from tests.walls import ROOT, house

HOUSE_FILE = ROOT / "examples" / "house_wall.toml"
ULS = sf.DesignResistance(concrete_factor=1.5, steel_factor=1.15)


def stress(material, strain):
    return MaterialAdapter(material).trial(strain).stress


@pytest.mark.parametrize(
    ("grade", "mean", "peak", "ultimate"),
    [
        ("C20/25", 28, 2, 3.5),
        ("C50/60", 58, 2, 3.5),
        ("C70/85", 78, 2.4, 2.7),
        ("C90/105", 98, 2.6, 2.6),
    ],
)
def test_concrete_has_the_values_of_the_table(grade, mean, peak, ultimate):
    concrete = house(concrete=grade).section.concrete
    limits = concrete.limits()
    strains = limits.yield_compression, limits.ultimate_compression
    assert strains == pytest.approx((peak / 1e3, ultimate / 1e3), abs=5e-5)
    assert stress(concrete, -limits.ultimate_compression) == pytest.approx(-mean * 1e6)


@pytest.mark.parametrize(
    ("grade", "gain", "rupture"),
    [("B500A", 1.05, 0.025), ("B500B", 1.08, 0.05), ("B500C", 1.15, 0.075)],
)
def test_steel_hardens_to_rupture_by_its_class(grade, gain, rupture):
    steel = sf.SteelGrade(grade=grade)
    assert steel.limits().ultimate_tension == rupture
    assert stress(steel, [0.0028, rupture]) == pytest.approx([560e6, gain * 560e6])


@pytest.mark.parametrize("model", [sf.Sdof, sf.FibreBeam, sf.YieldLine])
def test_a_design_state_takes_characteristic_values_over_the_factors(model):
    fields = {"limit_state": ULS, "shear": "ec2_2004"}
    graded = house(model, concrete="C30/37", steel="B500B", member=fields).capacity()
    yields, strains = 500e6 / 1.15, {"peak_strain": 0.002, "ultimate_strain": 0.0035}
    slope = 0.08 * yields / (0.05 * 200e9 - yields)
    by_hand = house(
        model,
        concrete=sf.ParabolaRectangle(strength=20e6, density=2500, **strains),
        steel=sf.ElasticPlastic(
            strength=yields,
            modulus=200e9,
            ultimate_strain=0.045,
            hardening_ratio=slope,
            density=7850,
        ),
    )
    assert graded.modes["bending"] == pytest.approx(by_hand.capacity().pressure)
    assert not any("characteristic" in text for text in graded.warnings)


def test_shear_takes_the_mean_strength_or_in_design_the_characteristic_one():
    section = house(concrete="C30/37").section
    plain = house().section
    assert section.shear_resistance(1.5) == pytest.approx(plain.shear_resistance(1.5))
    assert section.shear_resistance() / plain.shear_resistance() == pytest.approx(
        (38 / 30) ** (1 / 3)
    )
    accidental = sf.DesignResistance(concrete_factor=1, steel_factor=1)
    fields = {"limit_state": accidental, "shear": "ec2_2004"}
    graded, given = (
        house(support="simple", member=fields, **changes).capacity()
        for changes in ({"concrete": "C30/37"}, {})
    )
    assert graded.modes["shear"] == pytest.approx(given.modes["shear"])
    assert any("takes the given strengths as characteristic" in text for text in given.warnings)


def test_one_line_gives_the_usual_scatter_of_the_grades():
    member = house(concrete="C30/37", steel="B500B")
    problem = sf.Problem(member=member, random=sf.input_set("grades", member))
    concrete, steel = (
        problem.marginal(path, np.array([-1.644854, -2, 0])) for path in problem.random
    )
    assert (concrete[0], steel[1], steel[2]) == pytest.approx((30e6, 500e6, 560e6))
    with pytest.raises(sf.InputError, match="needs a grade"):
        sf.input_set("grades", house())


def test_the_model_factors_follow_the_rule_and_the_steel():
    member = house(steel="B500B", member={"shear": "mc2010"})
    problem = sf.Problem(member=member, random=sf.input_set("model_factors", member))
    assert [problem.marginal(path, np.zeros(1)).item() for path in problem.random] == pytest.approx(
        [0.98, 1.20]
    )


@pytest.mark.parametrize("written", ["c30/37", " C 30/37", {"type": "C30/37", "density": 2500}])
def test_a_case_file_takes_a_grade_as_people_write_it(written):
    case = sf.read_case(HOUSE_FILE, {"member.section.concrete": written})
    assert case.member.section.concrete == sf.ConcreteGrade(grade="C30/37")


def test_a_field_of_a_grade_can_be_set_and_an_unknown_grade_names_the_near_ones():
    case = sf.read_case(HOUSE_FILE, {"member.section.concrete.strength": "31 MPa"})
    assert case.member.section.concrete.characteristic(1).strength == pytest.approx(23e6)
    with pytest.raises(sf.InputError, match=r"concrete.grade.*C30/37"):
        sf.read_case(HOUSE_FILE, {"member.section.concrete": "C30/35"})
    with pytest.raises(sf.InputError, match="B500B"):
        house(steel="B500")


def test_a_stated_mean_loses_the_margin_and_draws_around_it_keep_their_scatter():
    wall = house(concrete=sf.ConcreteGrade(grade="C30/37", strength=25e6))
    assert wall.section.concrete.characteristic(1).strength == pytest.approx(17e6)
    draws = {"section.concrete.strength": np.array([5e6, 25e6, 30e6])}
    drawn = sf.replace(wall, materials_to_draw(wall, draws) | draws).section.concrete
    assert drawn.characteristic(1).strength == pytest.approx(drawn.strength * 17 / 25)


def test_a_random_strength_keeps_its_scatter_in_a_design_state():
    wall = house(concrete="C30/37", member={"limit_state": ULS})
    path = "member.section.concrete.strength"
    drawn = sf.Problem(member=wall, random={path: sf.Normal(cov=0.2)})
    found = drawn.evaluate(np.array([[19e6]]), physical=True).capacity
    half = sf.replace(wall, {"section.concrete.strength": 15e6 + 8e6})
    assert found == pytest.approx([half.capacity().pressure])


def test_an_axial_load_may_be_given_per_metre():
    random = {"type": "normal", "std": "10 kN/m"}
    changes = {"member.section.axial_load": "120 kN/m", "member.section.width": "50 cm"}
    case = sf.read_case(HOUSE_FILE, changes | {'random."member.section.axial_load"': random})
    assert case.member.section.axial_load == 60e3
    assert case.random["member.section.axial_load"].std == 5e3


def test_the_compiled_parabola_is_the_envelope_law():
    @sf.component()
    class Slow(sf.ParabolaRectangle):
        def envelope(self, strain):
            return super().envelope(strain)

    fields = {"strength": 3e7, "peak_strain": 0.002, "ultimate_strain": 0.0035, "density": 2500}
    for exponent in (1, 1.6, 2):
        laws = [
            MaterialAdapter(cls(exponent=exponent, **fields))
            for cls in (sf.ParabolaRectangle, Slow)
        ]
        for strains in np.random.default_rng(0).normal(-5e-4, 1.2e-3, (12, 50)):
            quick, slow = (law.trial(strains) for law in laws)
            assert quick.stress == pytest.approx(slow.stress, rel=1e-5, abs=30)
            assert quick.tangent == pytest.approx(slow.tangent, rel=1e-5)
            for law in laws:
                law.commit()


@sf.component()
class WithMargin(sf.BilinearConcrete):
    stated: float | None = sf.quantity("Pa", default=None)

    def before_draws(self, field):
        return sf.replace(self, {"stated": self.strength}) if field == "strength" else self

    def characteristic(self, factor):
        share = 1 - 8e6 / (self.strength if self.stated is None else self.stated)
        return sf.replace(self, {"strength": self.strength * share / factor})


def test_an_own_material_can_keep_its_stated_strength_among_draws():
    def wall(strength):
        law = WithMargin(strength=strength, modulus=30e9, ultimate_strain=0.0035, density=2500)
        return house(concrete=law, member={"limit_state": ULS})

    random = {"member.section.concrete.strength": sf.Normal(cov=0.2)}
    drawn = sf.Problem(member=wall(32e6), random=random).evaluate(np.array([[16e6]]), physical=True)
    # The draw loses a quarter, as 32 MPa does. That leaves 12 MPa, like a stated 20 MPa.
    assert drawn.capacity[0] == pytest.approx(wall(20e6).capacity().pressure)
