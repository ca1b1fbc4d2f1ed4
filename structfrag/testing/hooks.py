"""The checks of a member's mesh and of its elastic forces, against statics."""

import copy

import attrs
import numpy as np

from structfrag.core import banded, paths
from structfrag.core.arrays import FloatArray, single
from structfrag.loads.distribution import PressureDistribution
from structfrag.loads.profiles import LinearPressure
from structfrag.loads.uniform import UniformPressure
from structfrag.mechanics.elastic.forces import VERTICAL, Actions
from structfrag.mechanics.finite_elements.beams import FORCE, MOMENT, BeamStructure
from structfrag.mechanics.finite_elements.path import Path
from structfrag.mechanics.finite_elements.pushover import push
from structfrag.members.base import Member
from structfrag.members.meshed.base import MeshedMember
from structfrag.members.meshed.beam import BeamMember
from structfrag.members.model import geometry_of
from structfrag.sections.parts import thickness_of
from structfrag.testing.checks import require

# The pressure falls from twice its mean at the foot to zero at the head.
_TRIANGLE = LinearPressure(start=2, end=0)


def has_a_true_tangent(member: MeshedMember) -> None:
    path = _to_first_yield(member)
    structure = path.supported.structure
    displacement = path.at(path.cracked)[1] / 2
    history = structure.unloaded_history()
    untouched = copy.deepcopy(history)
    stiffness = structure.resist(displacement, history).stiffness.copy()
    pairs = zip(history, untouched, strict=True)
    require(
        all(np.array_equal(a, b) for pair in pairs for a, b in zip(*pair, strict=True)),
        "resist modifies its history, so a step that fails cannot be taken back.",
    )
    for wave in (0.0, 0.3):
        step = 1e-6 * displacement * np.cos(wave * np.arange(displacement.shape[1]))
        before, after = (
            structure.resist(displacement + way * step, history).force.copy() for way in (-1, 1)
        )
        ratio = single(
            2 * banded.weighted_square(stiffness, step) / banded.dot(step, after - before)
        )
        require(
            abs(ratio - 1) <= 0.05,
            f"the tangent stiffness is {ratio:.3g} times the slope of the nodal forces.",
        )


def beam_follows_statics(member: BeamMember) -> None:
    """On simple supports the forces do not depend on the elements."""
    section = member.section
    axial = single(0.1 * section.limits().ultimate_moment / thickness_of(section.parts()))
    beam = paths.replace(member, {"support": "simple", "section.axial_load": 0.0})
    length, width = single(beam.length), single(section.width)
    path = _to_first_yield(beam, _TRIANGLE)
    structure = path.supported.structure
    assert isinstance(structure, BeamStructure)
    state = path.state_at(1)
    force = single(state.pressure) * width * length
    share = structure.sections.weights[0] / length
    ratio = share @ state.sums[0, MOMENT] / (force * length / 12)
    require(
        abs(ratio - 1) <= 0.02,
        f"the moments are {ratio:.3g} times those of statics. The load is for the whole width of "
        "the section, and a positive curvature compresses the loaded face.",
    )
    if state.reactions is not None:
        ends = state.reactions[0, structure.lateral()[[0, -1]]] / force
        require(
            np.abs(ends - [2 / 3, 1 / 3]) <= 0.01,
            f"the foot and the head carry {ends[0]:.3g} and {ends[1]:.3g} of a triangular load, "
            "and not 2/3 and 1/3. lateral() must run from the foot to the head.",
        )
    lateral = np.zeros(structure.load.shape)
    lateral[:, structure.lateral()] = 1.0
    mass = banded.weighted_square(structure.mass_matrix(), lateral)
    ratio = single(mass / (section.mass_per_length() * length))
    require(abs(ratio - 1) <= 0.01, f"the mass matrix holds {ratio:.3g} times the wall's mass.")
    _carries_its_axial_load(paths.replace(beam, {"section.axial_load": axial}), share)


def _carries_its_axial_load(beam: BeamMember, share: FloatArray) -> None:
    path = _to_first_yield(beam)
    state = path.state_at(path.cracked)
    axial = single(beam.section.axial_load)
    ratio = -share @ state.sums[0, FORCE] / axial
    require(abs(ratio - 1) <= 0.02, f"the sections carry {ratio:.3g} times the axial compression.")
    first_order = single(state.pressure * beam.section.width * beam.length**2 / 12)
    # The mean deflection of a simple span is about 0.63 of that at midspan.
    added = 0.63 * axial * single(path.supported.structure.shown(state.displacement))
    without = _mean_moment_ratio(paths.replace(beam, {"section.axial_load": 0.0}), share)
    ratio = (share @ state.sums[0, MOMENT] - without * first_order) / added
    require(
        0.7 < ratio < 1.3,
        f"the second-order moment of the axial load is {ratio:.2g} times that of statics. Check "
        "geometric_stiffness, which is negative under compression.",
    )


def _mean_moment_ratio(beam: BeamMember, share: FloatArray) -> float:
    """The mean moment over that of statics, which the mesh leaves a little off one."""
    state = _to_first_yield(beam).state_at(1)
    exact = single(state.pressure * beam.section.width * beam.length**2 / 12)
    return float(share @ state.sums[0, MOMENT] / exact)


def elastic_forces_balance(member: Member) -> None:
    wall = geometry_of(member)
    length = single(wall.length)
    control = {edge: 0.0 for edge, held in wall.edges.items() if held != "free"}
    actions = Actions(distribution=UniformPressure(), pressure=1e4, control=control)
    forces = member.elastic_forces(actions)
    reactions = forces.reactions.values()
    if wall.is_panel:
        lost = sum(each.width * each.height for each in wall.openings if each.load == "lost")
        area = single(length * wall.breadth - lost)
        carried = sum(each.pressure_total or 0.0 for each in reactions) / area
    else:
        carried = sum(each.pressure_force for each in reactions) / length
    ratio = carried / actions.pressure
    require(abs(ratio - 1) <= 0.01, f"the elastic reactions are {ratio:.3g} times the load.")
    if not wall.is_panel:
        moments = forces.moments[VERTICAL]
        sagging = moments.greatest[0, :, 0]
        bow = sagging - np.interp(moments.y, moments.y[[0, -1]], sagging[[0, -1]])
        ratio = bow.max() / (actions.pressure * length**2 / 8)
        require(ratio >= 0.99, f"the elastic moments carry only {ratio:.3g} of the load.")
        ratio = forces.shears[VERTICAL].force.max() / max(each.pressure_force for each in reactions)
        require(ratio >= 0.99, f"the shear force at a support is {ratio:.3g} times its reaction.")
    struck = member.elastic_forces(attrs.evolve(actions, force=1e5, size=length / 10))
    require(
        struck.moments[VERTICAL].greatest.max() > 1.01 * forces.moments[VERTICAL].greatest.max(),
        "an impact does not raise the elastic moments. Take it into account, or raise "
        "UnsupportedError.",
    )


def _to_first_yield(member: MeshedMember, load: PressureDistribution | None = None) -> Path:
    return push(member._supported(load or UniformPressure(), 1), until_yield=True)
