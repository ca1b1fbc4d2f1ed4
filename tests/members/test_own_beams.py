"""The example of a Timoshenko beam against closed forms, and the faults that its check names."""

import runpy
from unittest import mock

import attrs
import numpy as np
import pytest

import structfrag as sf
from structfrag import testing
from structfrag.core.registry import REGISTRY
from structfrag.testing.checks import Fault
from tests.walls import ROOT, section

EXAMPLE = ROOT / "examples" / "timoshenko_beam.py"
with mock.patch.dict(REGISTRY._claims):
    NAMES = runpy.run_path(str(EXAMPLE))
MODULUS, SLIDING = 30e9, 1e9
ELASTIC = sf.LayeredSection(
    width=1,
    layers={
        "wall": sf.Slice(
            material=sf.LinearElastic(modulus=MODULUS, ultimate_strain=1e-3, density=2500),
            width=1,
            thickness=0.5,
        )
    },
)


@sf.component()
class Timoshenko(NAMES["Timoshenko"]):
    """It has no name, so that the comparisons of other tests do not find it."""


def test_the_example_is_short():
    assert len(EXAMPLE.read_text(encoding="utf-8").splitlines()) < 150


@pytest.mark.parametrize(
    ("support", "bending", "shear"),
    [("simple", 5 / 384, 1 / 8), ("fixed", 1 / 384, 1 / 8), ("cantilever", 1 / 8, 1 / 2)],
)
def test_the_deflection_has_its_part_from_shear(support, bending, shear):
    wall = Timoshenko(section=ELASTIC, length=2, support=support, shear_modulus=SLIDING)
    capacity = wall.capacity()
    expected = bending * 2**4 / (MODULUS * 0.5**3 / 12) + shear * 2**2 / (5 / 6 * SLIDING * 0.5)
    assert capacity.displacement / capacity.pressure == pytest.approx(expected, rel=2e-3)


def test_the_check_has_the_fixing_moment_of_a_beam_that_slides():
    wall = Timoshenko(section=ELASTIC, length=2, support="propped", shear_modulus=SLIDING)
    actions = sf.mechanics.Actions(distribution=sf.UniformPressure(), pressure=1.0, control={})
    ratio = (MODULUS * 0.5**3 / 12) / (5 / 6 * SLIDING * 0.5 * 2**2)
    moment = wall.elastic_forces(actions).reactions["bottom"].moment
    assert moment == pytest.approx(2**2 / 8 / (1 + 3 * ratio), rel=1e-6)


@pytest.mark.parametrize(
    ("support", "far", "loaded", "axial_load", "distribution", "rule"),
    [
        ("propped", 0.004, 0.012, 0.0, sf.UniformPressure(), "ec2_2023"),
        ("propped", 0.012, 0.003, 1e5, sf.LinearPressure(), "ec2_2004"),
        ("fixed", 0.008, 0.002, 0.0, sf.PartialPressure(height=1.5), "mc2010"),
        ("fixed", 0.006, 0.006, 2e5, sf.UniformPressure(), "ec2_2023"),
    ],
)
def test_shear_follows_the_moments_of_the_elements(
    support, far, loaded, axial_load, distribution, rule
):
    shape = section(
        thickness=0.25, reinforcement_ratio=far, loaded_face_ratio=loaded, axial_load=axial_load
    )
    fields = {"section": shape, "length": 3, "support": support, "shear": rule}
    load = sf.Static(distribution=distribution)
    own = Timoshenko(**fields, shear_modulus=1e13).capacity(load).modes["shear"]
    assert own == pytest.approx(sf.FibreBeam(**fields).capacity(load).modes["shear"], rel=0.02)


@pytest.mark.long
@pytest.mark.parametrize("support", ["propped", "cantilever"])
def test_the_example_conforms(support):
    shape = section(loaded_face_ratio=0.007)
    testing.check_member(Timoshenko(section=shape, length=4, support=support, elements=16))


def held_at_both_ends(member, mesh):
    return {"held": mesh.held | np.eye(1, mesh.held.size, mesh.held.size - 3, dtype=bool)}


FAULTS = {
    "0.667 times those of statics": lambda member, mesh: {"load": mesh.load / member.section.width},
    "holds 0.667 times the wall's mass": lambda member, mesh: {
        "mass": mesh.mass / member.section.width
    },
    "second-order moment": lambda member, mesh: {"geometric_stiffness": None},
    "carry -1 times the axial": lambda member, mesh: {"axial_forces": -mesh.axial_forces},
    "the deflection at the head": lambda member, mesh: {
        "probe": np.roll(mesh.probe, -8 * (member.support == "cantilever"))
    },
    "the wall arches": held_at_both_ends,
}


@pytest.mark.long
@pytest.mark.parametrize("message", FAULTS)
def test_a_faulty_beam_is_named(message):
    @sf.component()
    class Faulty(Timoshenko):
        def mesh(self, distribution, walls):
            mesh = super().mesh(distribution, walls)
            return attrs.evolve(mesh, **FAULTS[message](self, mesh))

    with pytest.raises(testing.ConformanceError, match=message):
        testing.check_member(Faulty(section=section(loaded_face_ratio=0.004), length=4, elements=8))


def test_a_tangent_that_is_too_stiff_is_named():
    @attrs.frozen(kw_only=True, eq=False)
    class Stiffened(NAMES["TimoshenkoMesh"]):
        def assemble(self, displacement, sums):
            force, stiffness = super().assemble(displacement, sums)
            return force, 1.2 * stiffness

    @sf.component()
    class Faulty(Timoshenko):
        def mesh(self, distribution, walls):
            return Stiffened(**attrs.asdict(super().mesh(distribution, walls), recurse=False))

    with pytest.raises(Fault, match=r"1\.2 times the slope"):
        testing.hooks.has_a_true_tangent(Faulty(section=section(), length=4, elements=8))


def test_a_mesh_that_beats_statics_says_so():
    @sf.component()
    class Lightened(Timoshenko):
        def mesh(self, distribution, walls):
            mesh = super().mesh(distribution, walls)
            return attrs.evolve(mesh, load=0.9 * mesh.load)

    found = Lightened(section=section(), length=8).capacity()
    statics = 8 * section().limits().ultimate_moment / 8**2
    assert found.pressure == pytest.approx(1.015 * statics, rel=1e-3)
    assert found.uncapped_pressure == pytest.approx(statics / 0.9, rel=0.01)
    assert [each.code for each in found.warnings] == ["held_at_mechanism"]


def test_a_negative_flexibility_is_refused():
    actions = sf.mechanics.Actions(distribution=sf.UniformPressure(), pressure=1.0, control={})
    wall = Timoshenko(section=section(), length=4, support="fixed")
    with pytest.raises(sf.InputError, match="no negative eigenvalue"):
        sf.members.elastic_strip(wall, actions, flexibility=-np.eye(2))
