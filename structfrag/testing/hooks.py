"""The checks of a member's mesh and of its elastic forces, against statics."""

import copy
from collections.abc import Callable

import attrs
import numpy as np

from structfrag.core import banded, paths
from structfrag.core.arrays import IntArray, single
from structfrag.loads.distribution import PressureDistribution
from structfrag.loads.profiles import LinearPressure, PointLoad
from structfrag.loads.uniform import UniformPressure
from structfrag.mechanics.elastic.forces import VERTICAL, Actions
from structfrag.mechanics.finite_elements.beams import FORCE, MOMENT, BeamSections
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
    load = path.supported.free(structure.load)
    for wave in (0.0, 0.3):
        # A step that a load causes leaves alone the parts that lie unstrained on a kink of a law.
        shape = banded.solve(path.first_stiffness, load * np.cos(wave * np.arange(load.shape[1])))
        step = 1e-6 * shape * np.abs(displacement).max() / np.abs(shape).max()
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


def beam_checks() -> dict[str, Callable[[BeamMember], None]]:
    return {
        "statics": _follows_statics,
        "second order": _carries_its_axial_load,
        "mass": _has_the_mass_of_the_wall,
        "probe": lambda beam: _reports_the_right_place(beam, "simple"),
        "probe of a cantilever": lambda beam: _reports_the_right_place(beam, "cantilever"),
    }


def _simply_supported(beam: BeamMember) -> BeamMember:
    """Its forces do not depend on the elements. With a width of 1 m, a forgotten one would hide."""
    width = 1.5 * beam.section.width
    changes = {"support": "simple", "section.axial_load": 0.0, "section.width": width}
    return paths.replace(beam, changes)


def _mean_over_the_span(path: Path, point: IntArray | int, row: int) -> float:
    sections = path.supported.structure.sections
    assert isinstance(sections, BeamSections)
    return float(np.average(path.at(point)[2][0, row], weights=sections.weights[0]))


def _follows_statics(member: BeamMember) -> None:
    beam = _simply_supported(member)
    path = _to_first_yield(beam, _TRIANGLE)
    state = path.state_at(1)
    force = single(state.pressure * beam.section.width * beam.length)
    ratio = _mean_over_the_span(path, 1, MOMENT) / single(force * beam.length / 12)
    require(
        abs(ratio - 1) <= 0.02,
        f"the moments are {ratio:.3g} times those of statics. The load is for the whole width of "
        "the section, and a positive curvature compresses the loaded face.",
    )
    require(
        abs(_mean_over_the_span(path, 1, FORCE)) <= 0.01 * force,
        "the wall arches. held must leave the head free to move along the wall.",
    )
    if state.reactions is not None:
        ends = state.reactions[0, path.supported.structure.lateral()[[0, -1]]] / force
        require(
            np.abs(ends - [2 / 3, 1 / 3]) <= 0.01,
            f"the foot and the head carry {ends[0]:.3g} and {ends[1]:.3g} of a triangular load, "
            "and not 2/3 and 1/3. lateral() must run from the foot to the head.",
        )


def _has_the_mass_of_the_wall(member: BeamMember) -> None:
    beam = _simply_supported(member)
    structure = beam.mesh(UniformPressure(), 1)
    lateral = np.zeros(structure.load.shape)
    lateral[:, structure.lateral()] = 1.0
    mass = banded.weighted_square(structure.mass_matrix(), lateral)
    ratio = single(mass / (beam.section.mass_per_length() * beam.length))
    require(abs(ratio - 1) <= 0.01, f"the mass matrix holds {ratio:.3g} times the wall's mass.")


def _reports_the_right_place(member: BeamMember, support: str) -> None:
    """A point load does its work on the deflection under it."""
    beam = paths.replace(member, {"support": support, "section.axial_load": 0.0})
    place = "the head" if support == "cantilever" else "midspan"
    position = beam.length if support == "cantilever" else beam.length / 2
    path = _to_first_yield(beam, PointLoad(position=position, extent=beam.length))
    structure, displacement = path.supported.structure, path.at(1)[1]
    under = banded.dot(structure.load, displacement) / structure.load[:, structure.lateral()].sum()
    ratio = single(structure.shown(displacement) / under)
    require(abs(ratio - 1) <= 0.02, f"the probe gives {ratio:.3g} times the deflection at {place}.")


def _carries_its_axial_load(member: BeamMember) -> None:
    bare = _simply_supported(member)
    section = bare.section
    axial = single(0.1 * section.limits().ultimate_moment / thickness_of(section.parts()))
    path = _to_first_yield(paths.replace(bare, {"section.axial_load": axial}))
    ratio = -_mean_over_the_span(path, path.cracked, FORCE) / axial
    require(abs(ratio - 1) <= 0.02, f"the sections carry {ratio:.3g} times the axial compression.")
    # The mesh leaves the first-order moment a little off that of statics.
    first_order = _to_first_yield(bare)
    per_pressure = _mean_over_the_span(first_order, 1, MOMENT) / first_order.pressure[0, 1]
    pressure, displacement, _ = path.at(path.cracked)
    added = _mean_over_the_span(path, path.cracked, MOMENT) - per_pressure * pressure
    load = path.supported.structure.load
    mean_deflection = banded.dot(load, displacement) / (section.width * bare.length)
    ratio = single(added / (axial * mean_deflection))
    require(
        abs(ratio - 1) <= 0.1,
        f"the second-order moment of the axial load is {ratio:.2g} times that of statics. Check "
        "geometric_stiffness, which is negative under compression.",
    )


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
