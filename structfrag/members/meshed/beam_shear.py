"""The failure in shear of a beam of any elements, from the moments at its integration points.

The moments scatter from point to point in a hinge, so their slope is no safe shear force. The two
end moments that fit them best give the forces at the stations by statics.
"""

import numpy as np

from structfrag.core.arrays import FloatArray, IntArray, per_wall
from structfrag.loads.distribution import PressureDistribution
from structfrag.mechanics.finite_elements.beams import MOMENT, BeamStructure
from structfrag.mechanics.finite_elements.path import Path
from structfrag.mechanics.searches.along_a_path import in_proportion, state_at_failure
from structfrag.mechanics.shear.strip import strip_forces
from structfrag.mechanics.strip.statics import CLAMPS, span_of
from structfrag.members.base import Member
from structfrag.members.shear_failure import ShearFailure


def shear_failure(member: Member, path: Path, distribution: PressureDistribution) -> ShearFailure:
    """How a span between two supports fails by its shear model under a slow load."""
    structure = path.supported.structure
    assert isinstance(structure, BeamStructure)
    walls = len(structure.load)
    length, width = per_wall(member.length, walls), per_wall(member.section.width, walls)
    span = span_of(distribution, length)
    share = structure.sections.weights / length[:, np.newaxis]
    x = share.cumsum(axis=1) - share / 2
    simple = span.at(x, span.moment) * (width * length**2)[:, np.newaxis]
    of_the_ends = np.stack([1 - x, x], axis=2) * CLAMPS[member.support]
    root = np.sqrt(share)
    fit = np.linalg.pinv(root[..., np.newaxis] * of_the_ends) * root[:, np.newaxis]

    def state(point: IntArray) -> FloatArray:
        pressure, displacement, sums = path.at(point)
        # The second-order moment counts as so much more load.
        added = member.section.axial_load * structure.shown(displacement) / simple.max(axis=1)
        relief = (pressure + added)[:, np.newaxis] * simple - sums[:, MOMENT]
        return np.column_stack([pressure + added, np.einsum("wep,wp->we", fit, relief), pressure])

    forces = strip_forces(member.shear_check(distribution, walls), span, length, width)
    top = path.pressure.argmax(axis=1)
    rising = np.stack([state(np.minimum(i, top)) for i in range(1, top.max() + 1)], axis=1)
    failing, _ = state_at_failure(lambda states, some: forces.usage(states[:, :3], some), rising)
    at_yield = state(path.cracked)
    before_yield = in_proportion(at_yield[:, 3], forces.usage(at_yield[:, :3], slice(None)))
    return ShearFailure(pressure=failing[:, 3], before_yield=before_yield)
