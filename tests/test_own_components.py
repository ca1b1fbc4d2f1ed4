"""A material and a signal in plain NumPy, through every part of the product."""

import attrs
import numpy as np
import pytest

import structfrag as sf
from structfrag import testing
from tests.own_components import Surge, YieldingConcrete
from tests.walls import WALL_FILE, section, wall


@sf.component("test_parabola")
class Parabola(sf.Material):
    strength: float = sf.quantity("Pa")

    def respond(self, strain, state):
        ratio = np.clip(-strain / 0.002, 0, 1)
        tangent = np.where(strain <= 0, 1000 * self.strength * (1 - ratio), 0)
        return -self.strength * ratio * (2 - ratio), tangent, state

    def limits(self):
        return sf.StrainLimits(yield_compression=0.002, ultimate_compression=0.0035)


@sf.component("test_half_sine")
class HalfSine(sf.Pulse):
    def shape(self, phase):
        return np.sin(np.pi * phase)


OWN = section(concrete=Parabola(strength=30e6, density=2500), reinforcement_ratio=0.012)


def test_the_section_gives_the_parabola_rectangle_stress_block():
    force = 0.012 * 0.2 * 500e6
    axis = force / (17 / 21 * 30e6)
    limits = OWN.limits()
    assert limits.ultimate_moment == pytest.approx(force * (0.16 - 99 / 238 * axis), rel=1e-9)
    assert limits.ultimate_curvature == pytest.approx(0.0035 / axis, rel=1e-9)


@pytest.mark.parametrize("integrator", [sf.Exact, sf.Newmark, sf.CentralDifference])
def test_the_half_sine_gives_its_closed_form_at_resonance(integrator):
    member = wall(section=OWN, integrator=integrator())
    period = member.response(HalfSine(duration=1, peak=1e3)).period
    curve = member.pushover()
    static = 1e3 * curve.displacement[1] / curve.pressure[1]
    response = member.response(HalfSine(duration=period / 2, peak=1e3))
    assert response.peak_displacement == pytest.approx(np.pi / 2 * static, rel=3e-4)


def test_the_fibre_beam_agrees_with_the_other_models():
    beam, load = wall(sf.FibreBeam, section=OWN, averaging_length=0), HalfSine(duration=1, peak=5e3)
    assert beam.capacity().pressure == pytest.approx(
        wall(section=OWN).capacity().pressure, rel=1e-3
    )
    assert beam.response(load).peak_displacement == pytest.approx(
        wall(section=OWN).response(load).peak_displacement, rel=0.1
    )


def test_both_run_from_a_case_file_to_saved_results(tmp_path):
    changes = {
        "member.section.concrete": {"type": "test_parabola", "strength": "30 MPa", "density": 2500},
        "member.section.reinforcement_ratio": "1.2 %",
        "load": {"type": "test_half_sine", "rate": "20 kPa/s", "peak": "10 kPa"},
        "fragility.samples": 1000,
    }
    case = sf.read_case(WALL_FILE, changes)
    results = sf.run(case)
    capacity = wall(section=OWN).capacity(HalfSine(rate=2e4)).pressure
    assert results.capacity.pressure == capacity
    assert results.fragility.quantile(0.5) == pytest.approx(capacity, rel=0.03)
    sf.write_results(results, tmp_path)
    assert sf.read_case(tmp_path / "results.json") == case
    assert wall(sf.YieldLine, section=OWN).capacity().pressure == pytest.approx(21600)


def test_a_material_that_changes_its_state_in_place_is_refused():
    @sf.component()
    class InPlace(sf.ElasticPlastic):
        def respond(self, strain, state):
            (plastic,) = state
            plastic += 0 * strain
            return super().respond(strain, (plastic,))

    steel = InPlace(strength=500e6, modulus=200e9, ultimate_strain=0.01, density=7500)
    with pytest.raises(sf.InputError, match="in place"):
        wall(sf.FibreBeam, section=section(steel=steel)).capacity()


@pytest.mark.parametrize("model", [sf.Sdof, sf.FibreBeam, sf.YieldLine])
def test_a_material_with_compression_positive_is_refused(model):
    @sf.component()
    class Flipped(Parabola):
        def respond(self, strain, state):
            stress, tangent, state = super().respond(-strain, state)
            return -stress, tangent, state

    with pytest.raises(sf.InputError, match="carries no compression"):
        wall(model, section=section(concrete=Flipped(strength=30e6, density=2500))).capacity()


@pytest.mark.parametrize(
    ("part", "change", "message"),
    [(0, {"top": 0.3}, "top <= bottom"), (1, {"depth": 0.25}, "inside"), (1, {"area": -1}, "area")],
)
def test_parts_that_make_no_section_are_refused(part, change, message):
    @sf.component()
    class Odd(sf.ReinforcedRectangle):
        def parts(self):
            parts = super().parts()
            parts[part] = attrs.evolve(parts[part], **change)
            return parts

    with pytest.raises(sf.InputError, match=message):
        Odd(**attrs.asdict(section(), recurse=False))


def test_own_rules_do_not_switch_off_those_of_the_base():
    @sf.component()
    class Ruled(HalfSine):
        def rules(self):
            return []

    with pytest.raises(sf.InputError, match="rate or a duration"):
        Ruled()


def test_a_forgotten_decorator_is_named():
    class Bare(HalfSine):
        power: float = sf.quantity(default=2.0)

    with pytest.raises(TypeError, match="@component"):
        Bare(rate=1e3)


def test_a_twin_of_the_built_in_concrete_conforms_and_gives_its_results():
    concrete, load = YieldingConcrete(strength=30e6, modulus=30e9, density=2500), Surge(rate=2e4)
    testing.check_material(concrete)
    testing.check_load(load)
    for model, pulse in ((sf.Sdof, load), (sf.FibreBeam, None)):
        own = wall(model, section=section(concrete=concrete)).capacity(pulse)
        assert own.pressure == pytest.approx(wall(model).capacity(pulse).pressure, rel=1e-5)


def test_bars_with_no_limit_in_tension_are_warned_of():
    steel = sf.TableMaterial(
        strains=[-0.0025, 0.0025], stresses=[-5e8, 5e8], ultimate_compression=0.01, density=7500
    )
    assert any(
        "no yield strain" in t for t in wall(section=section(steel=steel)).capacity().warnings
    )
