"""Turns the unknowns of a beam into quantities that an engineer reads."""

import numpy as np

from structfrag.core.arrays import FloatArray
from structfrag.mechanics.meshes import beam_elements as elements
from structfrag.mechanics.meshes.beam_elements import DEFLECTION, MOMENT, PER_NODE, SLOPE
from structfrag.members.fibre_beam.beam import Beam
from structfrag.members.fibre_beam.results import BeamState


def beam_state(
    beam: Beam,
    pressure: FloatArray,
    displacement: FloatArray,
    sums: FloatArray,
    inertia: FloatArray | float = 0.0,
) -> BeamState:
    """The state of a beam. `inertia` holds the nodal forces of mass and damping."""
    walls = len(displacement)
    nodes = np.pad(beam.lengths.cumsum(axis=1), ((0, 0), (1, 0)))
    points = nodes[:, :-1, np.newaxis] + beam.lengths[..., np.newaxis] * elements.GAUSS_POINTS
    deformation = beam.deform(displacement)
    internal, _ = beam.assemble(displacement, sums)
    held = np.where(beam.held, pressure[:, np.newaxis] * beam.load - internal - inertia, 0.0)
    ends = held.reshape(walls, -1, PER_NODE)[:, [0, -1]]
    return BeamState(
        pressure=pressure,
        nodes=nodes,
        deflection=displacement[:, DEFLECTION::PER_NODE],
        points=points.reshape(walls, -1),
        curvature=deformation[:, 1],
        moment=sums[:, MOMENT],
        axial_strain=deformation[:, 0],
        fibre_offset=np.hstack([group.offset for group in beam.fibres]),
        reaction_force=ends[..., DEFLECTION],
        reaction_moment=ends[..., SLOPE] * [-1, 1],
    )
