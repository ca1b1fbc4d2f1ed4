"""The plane-stress wall against beam theory and the fibre beam."""

import numpy as np
import pytest

import structfrag as sf
from structfrag.members.plane_stress.crack_band import fracture_energy
from structfrag.validation.surfaces import TALK_CONCRETE
from tests.invariants.examples import example
from tests.walls import elastic_beam, house, section, wall

SLAB = elastic_beam().section
# Bending and shear terms of the deflection: q L⁴ / EI and q L² / (G A), with a shear area of 5/6.
TERMS = {"simple": (5 / 384, 1 / 8), "fixed": (1 / 384, 1 / 8), "cantilever": (1 / 8, 1 / 2)}


def compliance(**fields):
    capacity = sf.PlaneStress(
        **{"section": SLAB, "limit_state": sf.Deflection(limit=1e-4)} | fields
    ).capacity()
    return capacity.displacement / capacity.pressure


@pytest.mark.parametrize("support", TERMS)
@pytest.mark.parametrize("length", [8, 1.2])
def test_an_elastic_wall_deflects_in_bending_and_in_shear(support, length):
    bending, shear = TERMS[support]
    exact = bending * length**4 / 2e7 + shear * length**2 / (15e9 * 0.2 * 5 / 6)
    # Ends that stay plane take a little off the shear term.
    found = compliance(length=length, support=support, elements=20)
    assert found == pytest.approx(exact, rel=0.01)


def test_it_converges_with_the_square_of_the_cell_or_faster():
    exact = 5 / 384 * 8**4 / 2e7 + 8**2 / 8 / 2.5e9
    coarse, fine = (compliance(length=8, elements=n) / exact - 1 for n in (4, 8))
    assert abs(coarse / fine) > 3.5


def test_a_propped_wall_under_a_partial_load_is_the_elastic_beam():
    load = sf.Static(distribution=sf.PartialPressure(height=3))
    beam = elastic_beam(support="propped", layers=200, elements=400)
    side = wall(sf.PlaneStress, section=SLAB, support="propped")
    ours, theirs = side.capacity(load), beam.capacity(load)
    assert ours.displacement / ours.pressure == pytest.approx(
        theirs.displacement / theirs.pressure, rel=0.02
    )


def test_an_axial_load_has_its_second_order_effect():
    euler = np.pi**2 * 2e7 / 8**2
    loaded = compliance(length=8, elements=20, section=sf.replace(SLAB, {"axial_load": euler / 4}))
    assert loaded / compliance(length=8, elements=20) == pytest.approx(4 / 3, rel=0.02)


def test_a_plain_wall_takes_its_fracture_energy_into_one_crack():
    plain = sf.replace(SLAB, {"material": TALK_CONCRETE})
    brittle, tough = (
        sf.PlaneStress(section=plain, length=2, elements=30, fracture_energy=energy).capacity()
        for energy in (30, 600)
    )
    cracking = 8 * 2.4e6 * 0.2**2 / 6 / 2**2
    # The top lies between the elastic cracking load and three times it, which is fully plastic.
    assert cracking < brittle.pressure < 0.8 * tough.pressure < 0.8 * 3 * cracking
    assert (brittle.governed_by, "drops suddenly" in brittle.warnings[0]) == ("cracking", True)
    assert fracture_energy(38e6) == pytest.approx(140.5, abs=0.1)


def test_bars_that_do_not_slip_cannot_lift_it_above_statics():
    light = section(concrete=TALK_CONCRETE, reinforcement_ratio=0.0015)
    capacity = sf.PlaneStress(section=light, length=3, elements=60, fracture_energy=400).capacity()
    statics = 8 * light.limits().ultimate_moment / 3**2
    assert capacity.pressure == pytest.approx(1.015 * statics, rel=0.005)
    assert any("reinforcement does not slip" in each for each in capacity.warnings)
    assert capacity.uncapped_pressure > 1.1 * statics
    assert capacity.summary()["uncapped_pressure"] == capacity.uncapped_pressure


def test_a_jump_with_the_pattern_of_cracks_is_warned_of_with_its_size():
    coarse = example("member", "plane_stress")
    walls = sf.replace(coarse, {"section.axis_distance": np.array([0.0422, 0.0455])})
    capacity = walls.capacity()
    (warning,) = (each for each in capacity.warnings if each.code == "crack_pattern")
    assert np.all(warning.walls)
    assert capacity.pressure[0] == pytest.approx(capacity.pressure[1], rel=0.15)
    assert np.all(capacity.uncapped_pressure >= capacity.modes["bending"])


@pytest.mark.long
def test_a_slender_wall_under_a_roof_carries_the_fibre_beams_load():
    shape = {"length": 6, "support": "simple", "axial_load": 1e5}
    side = house(sf.PlaneStress, concrete=TALK_CONCRETE, member={"shear": "ec2_2023"}, **shape)
    curve, beam = side.pushover(), house(sf.FibreBeam, member={"shear": "ec2_2023"}, **shape)
    assert curve.modes["bending"] == pytest.approx(beam.capacity().pressure, rel=0.05)
    assert curve.modes["shear"] > curve.modes["bending"]
    assert curve.state.stress.min() == pytest.approx(-30e6, rel=0.02)
    assert len(curve.state.plot()) == 3


@pytest.mark.parametrize("concrete", ["C30/37", section().concrete])
def test_concrete_without_tension_is_refused(concrete):
    with pytest.raises(sf.UnsupportedError, match=r"member.section.concrete.*cracking_concrete"):
        house(sf.PlaneStress, concrete=concrete).capacity()


def test_a_pulse_is_refused():
    with pytest.raises(sf.UnsupportedError, match="time response"):
        wall(sf.PlaneStress, section=SLAB, elements=4).capacity(sf.Triangular(duration=1))
