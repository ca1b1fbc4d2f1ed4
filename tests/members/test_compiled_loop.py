"""The compiled time loop gives the numbers of the general one, to the last bit."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import attrs
import numpy as np
import pytest

import structfrag as sf
from structfrag.integrators.stretch import Stretches
from structfrag.materials.base import kernel_of
from structfrag.members.fibre_beam import beam, compiled
from structfrag.testing import ConformanceError, check_material
from tests.house_walls import CRACKING, hardening_steel
from tests.walls import CONCRETE, ROOT, STEEL, house


def _isotropic(strain, state, parameters):
    (plastic, gained), (strength, modulus) = state, parameters
    trial = modulus * (strain - plastic)
    slip = max(abs(trial) - strength - gained, 0.0) / 1.01
    back = slip if trial > 0 else -slip
    tangent = modulus / 101 if slip > 0 else modulus
    return trial - back, tangent, (plastic + back / modulus, gained + slip / 100)


@sf.component()
class IsotropicSteel(sf.ElasticPlastic):
    """A user's law, with two history variables."""

    def initial_state(self, strain):
        return np.zeros_like(strain), np.zeros_like(strain)

    def respond(self, strain, state):
        return self.scalar_kernel().respond(strain, state)

    def scalar_kernel(self):
        return sf.materials.ScalarKernel(law=_isotropic, parameters=(self.strength, self.modulus))


@sf.component()
class Weaker(sf.ElasticPlastic):
    def respond(self, strain, state):
        stress, tangent, state = super().respond(strain, state)
        return 0.9 * stress, 0.9 * tangent, state


@sf.component()
class WrongKernel(Weaker):
    def scalar_kernel(self):
        return super().scalar_kernel()


@sf.component()
class OtherCurve(sf.ParabolaRectangle):
    def envelope(self, strain):
        return tuple(each / 2 for each in super().envelope(strain))


def steel_as(kind):
    return kind(**attrs.asdict(STEEL))


def test_a_subclass_with_another_law_inherits_no_kernel():
    curve = OtherCurve(strength=30e6, peak_strain=0.002, ultimate_strain=0.0035, density=2500)
    wrapped = sf.RateIncreased(material=steel_as(Weaker), factor=1.1)
    for material in (steel_as(Weaker), curve, wrapped, CRACKING):
        assert kernel_of(material) is None
    assert not compiled.repays_compiling(
        house(sf.FibreBeam, steel=wrapped).mesh(sf.UniformPressure(), 1), np.inf
    )


def test_a_kernel_that_differs_from_respond_is_found():
    with pytest.raises(ConformanceError, match="from scalar_kernel"):
        check_material(steel_as(WrongKernel))


def test_the_kernel_of_a_wrapped_grade_is_its_law():
    wrapped = sf.RateIncreased(material="B500B", factor=1.2)
    strain = np.array([0.001, 1.2 * 560e6 / 200e9])
    stress, _, _ = kernel_of(wrapped).respond(strain, wrapped.initial_state(strain))
    assert stress == pytest.approx([200e6, 1.2 * 560e6])


GRADES = {"concrete": "C30/37", "steel": "B500B"}
DAMPED = {"damping_ratio": 0.02}
PULSE = sf.Triangular(peak=np.array([60e3, 160e3, 400e3]), duration=0.04)
CASES = {
    "plain": ({}, {}, PULSE),
    "grades in shear": (GRADES | {"axial_load": 2e5}, DAMPED | {"shear": "mc2010"}, PULSE),
    "strain rate": (GRADES | {"support": "fixed"}, DAMPED | {"strain_rate": "ceb"}, PULSE),
    "limit state": ({"concrete": "C70/85"}, {"limit_state": sf.FirstYield()}, PULSE),
    "bounds": ({"steel": hardening_steel(625e6, 0.02), "support": "cantilever"}, {}, PULSE),
    "own law": ({"steel": steel_as(IsotropicSteel)}, DAMPED, PULSE),
    "no history": (
        {"concrete": sf.LinearElastic(modulus=30e9, ultimate_strain=0.01, density=2500)},
        {"integrator": sf.Newmark()},
        PULSE,
    ),
    "jumps": ({"concrete": CONCRETE}, DAMPED, sf.Rectangular(peak=70e3, duration=0.03)),
}


@pytest.fixture
def both_ways(monkeypatch):
    def solve(function):
        taken, take = [], Stretches.take
        monkeypatch.setattr(Stretches, "take", lambda *given: taken.append(1) or take(*given))
        monkeypatch.setattr(compiled, "_STEPS_THAT_REPAY", 0)
        fast = function()
        assert taken
        monkeypatch.setattr(beam, "repays_compiling", lambda *_: False)
        taken.clear()
        general = function()
        assert not taken
        return fast, general

    return solve


@pytest.mark.long
@pytest.mark.parametrize("name", CASES)
def test_both_loops_give_the_same_response(both_ways, name):
    section, member, load = CASES[name]
    wall = house(sf.FibreBeam, member=member, **section)
    fast, general = both_ways(lambda: wall.response(load))
    for field in ("time", "displacement", "usage", "steps"):
        assert np.array_equal(getattr(fast, field), getattr(general, field)), field
    for field in ("external", "internal", "kinetic", "damped", "lost", "unresolved"):
        assert np.array_equal(getattr(fast.energy, field), getattr(general.energy, field)), field
    assert fast.warnings == general.warnings


@pytest.mark.long
def test_both_loops_give_the_same_capacity(both_ways):
    wall = house(sf.FibreBeam, member=DAMPED | {"shear": "ec2_2023"}, **GRADES)
    fast, general = both_ways(lambda: wall.capacity(sf.Triangular(duration=np.array([0.01, 0.03]))))
    assert np.array_equal(list(fast.modes.values()), list(general.modes.values()))


@pytest.mark.long
def test_threads_do_not_disturb_each_other(both_ways):
    def peak(thickness):
        return house(sf.FibreBeam, thickness=thickness).response(PULSE, until=0.03).displacement

    with ThreadPoolExecutor(3) as pool:
        assert np.array_equal(*both_ways(lambda: list(pool.map(peak, [0.2, 0.25, 0.3]))))


@pytest.mark.long
def test_another_process_finds_the_loop_in_the_cache(both_ways):
    both_ways(lambda: house(sf.FibreBeam).response(PULSE))
    code = (
        "import structfrag as sf; from tests.walls import house\n"
        "from structfrag.members.fibre_beam.compiled import _loop\n"
        "house(sf.FibreBeam).response(sf.Triangular(peak=6e4, duration=0.04))\n"
        "stats = _loop().handed_over().stats\n"
        "assert len(stats.cache_hits) == 1 and not stats.cache_misses"
    )
    subprocess.run([sys.executable, "-c", code], cwd=ROOT, env=os.environ, check=True)
