"""The moments on which the shear capacity of a strip rests."""

import numpy as np
import pytest
from scipy.optimize import brentq

import structfrag as sf
from tests.checked_walls import bars
from tests.house_walls import CRACKING
from tests.walls import SUPPORTS, house

REDISTRIBUTED = "shear_after_redistribution"


@pytest.mark.parametrize(
    ("model", "is_borrowed"), [(sf.Sdof, False), (sf.FibreBeam, False), (sf.YieldLine, True)]
)
def test_a_capacity_says_whether_its_shear_forces_are_borrowed(model, is_borrowed):
    capacity = house(model, member={"shear": "ec2_2004"}).capacity()
    assert bool(np.any(capacity.has_borrowed_shear)) is is_borrowed


def propped(model=sf.Sdof, rule="ec2_2004", **changes):
    return house(model, support="propped", member={"shear": rule}, **changes)


def codes(result):
    return {each.code: each for each in result.warnings}


def test_an_elastic_end_moment_follows_the_stiffnesses_of_both_zones():
    wall = propped(length=2, reinforcement_ratio=0.016, loaded_face_ratio=0.007)
    span, end = (
        each.yield_moment / each.yield_curvature
        for each in (wall.section.limits(), wall.section.reversed().limits())
    )
    x = np.linspace(0, 1, 2001)

    def turn_of_the_foot(end_moment):
        moment = x * (1 - x) / 2 - end_moment * (1 - x)
        return np.mean(moment / np.where(moment > 0, span, end) * (1 - x))

    end_moment = brentq(turn_of_the_foot, 0, 0.5)
    assert end_moment < 0.85 / 8
    capacity = wall.capacity()
    assert capacity.governed_by == "shear"
    assert REDISTRIBUTED not in codes(capacity)
    share = capacity.support_shear[0] / (capacity.pressure * 2)
    assert share == pytest.approx(0.5 + end_moment, rel=2e-3)


@pytest.mark.parametrize("model", [sf.Sdof, sf.YieldLine])
def test_a_wall_with_unequal_faces_has_the_shear_capacity_of_the_fibre_beam(model):
    section = sf.RectangleWithBars(
        width=1, thickness=0.2, cover=0.03, diameter=0.02, spacing=0.25,
        loaded_face_diameter=0.008, concrete="C30/37", steel="B500B",
    )  # fmt: skip
    design = sf.DesignResistance(concrete_factor=1.5, steel_factor=1.15)
    keys = {"length": 2.7, "support": "fixed", "shear": "mc2010", "limit_state": design}
    load = sf.Static(distribution=sf.AvalanchePressure(snow_depth=1.3, flow_depth=2, run_up=0.4))
    own, fibres = (each(section=section, **keys).capacity(load) for each in (model, sf.FibreBeam))
    assert own.pressure == pytest.approx(fibres.pressure, rel=0.03)


@pytest.mark.parametrize("model", [sf.Sdof, sf.YieldLine, sf.FibreBeam])
def test_a_gain_from_early_yielding_is_given_with_its_size(model):
    wall = propped(model, length=1.9, reinforcement_ratio=0.002, loaded_face_ratio=0.002)
    section = wall.section
    depth = section.thickness - section.axis_distance
    elastic = section.reversed().shear_resistance() / (5 / 8 * wall.length - depth)
    capacity = wall.capacity()
    warning = codes(capacity)[REDISTRIBUTED]
    assert warning.figures["pressure"].number == pytest.approx(elastic, rel=0.01)


@pytest.mark.parametrize("model", [sf.Sdof, sf.FibreBeam])
def test_a_large_gain_from_early_yielding_is_unsafe(model):
    ratios = {"reinforcement_ratio": 0.015, "loaded_face_ratio": [0.001, 0.015]}
    walls = propped(model, "mc2010", length=4, **ratios)
    warning = codes(walls.capacity())[REDISTRIBUTED]
    assert (warning.gravity, warning.walls.tolist()) == ("unsafe", [True, False])


def test_a_check_counts_on_no_redistribution():
    wall = propped(rule="mc2010", length=4, reinforcement_ratio=0.015, loaded_face_ratio=0.001)
    design = sf.DesignResistance(concrete_factor=1.5, steel_factor=1.15)
    assert REDISTRIBUTED in codes(sf.replace(wall, {"limit_state": design}).capacity())
    check = sf.Check(pressure=5e3, concrete_factor=1.5, steel_factor=1.15, load_factor=1)
    assert REDISTRIBUTED not in codes(check.of(wall))


@pytest.mark.long
def test_a_plate_that_gains_from_less_steel_says_so():
    doors = [
        sf.Opening(left=left, bottom=0, width=width, height=2)
        for left, width in ((1.4, 1.1), (3, 1))
    ]
    wall = sf.Plate(
        section=bars(thickness=0.2, cover=0.03, diameter=0.01, loaded_face_diameter=0.01),
        length=4, breadth=5, support="propped", left="fixed", right="fixed", openings=doors,
        shear="ec2_2004", limit_state=sf.DesignResistance(concrete_factor=1.5, steel_factor=1.15),
    )  # fmt: skip
    load = sf.Static(distribution=sf.PartialPressure(height=1.5))
    weak, strong = (sf.replace(wall, {"section.spacing": s}).capacity(load) for s in (0.25, 0.1))
    assert weak.pressure > 1.1 * strong.pressure
    warning = codes(weak)[REDISTRIBUTED]
    assert warning.gravity == "unsafe"
    assert warning.figures["pressure"].number < strong.pressure


def test_the_strip_says_where_the_tension_in_the_concrete_sets_its_end_moments():
    walls = propped(concrete=CRACKING, reinforcement_ratio=0.01, loaded_face_ratio=[0.001, 0.01])
    warning = codes(walls.capacity())["shear_before_cracking"]
    assert (warning.gravity, warning.walls.tolist()) == ("unsafe", [True, False])


def test_a_bare_fixed_end_under_an_axial_load_is_unsafe_in_shear():
    changes = {"length": 3.9, "thickness": 0.3, "reinforcement_ratio": 0.004}
    changes |= {"loaded_face_ratio": [0, 0, 0.004], "axial_load": [3e5, 0, 3e5]}
    spring, beam = (
        propped(each, "mc2010", **changes).capacity() for each in (sf.Sdof, sf.FibreBeam)
    )
    warning = codes(spring)["shear_at_a_bare_end"]
    assert (warning.gravity, warning.walls.tolist()) == ("unsafe", [True, False, False])
    assert np.all((spring.pressure / beam.pressure < 1.1) | warning.walls)


@pytest.mark.parametrize("support", SUPPORTS)
@pytest.mark.parametrize("powder", [0, 0.15])
def test_a_deeper_flow_never_helps(support, powder):
    flows = sf.LayeredPressure(height=np.linspace(0.05, 1.2, 47), powder_ratio=powder)
    wall = house(support=support, member={"shear": "ec2_2004"})
    pressure = wall.capacity(sf.Static(distribution=flows)).pressure
    assert np.all(pressure[1:] < 1.001 * pressure[:-1])


@pytest.mark.parametrize("model", [sf.Sdof, sf.FibreBeam])
@pytest.mark.parametrize("distribution", [sf.UniformPressure(), sf.PartialPressure(height=1)])
def test_the_far_face_is_in_tension_up_to_a_pinned_end(model, distribution):
    wall = house(model, support="simple", member={"shear": "section"}, loaded_face_ratio=5e-4)
    reaction = 1.5 if isinstance(distribution, sf.UniformPressure) else 5 / 6
    found = wall.capacity(sf.Static(distribution=distribution)).modes["shear"]
    assert found == pytest.approx(wall.section.shear_resistance() / reaction, rel=0.005)
