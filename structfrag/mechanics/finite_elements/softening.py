"""Regularises a law that softens, by a length.

Left alone, softening gathers into one point of the mesh, so the result depends on the mesh and the
equilibrium snaps back. Here the law stays at its peak stress beyond the peak, and is multiplied by
the share of that stress which it has left at the strain *averaged over a length*. That share stays
fixed while equilibrium is sought, so each search is still for the minimum of a convex energy. An
even strain gives the law itself.
"""

import attrs
import numpy as np

from structfrag.core.arrays import FloatArray, columns
from structfrag.materials import checked
from structfrag.materials.base import Material, State

_PROBED_STRAINS = np.geomspace(2e-5, 0.05, 120)
_LEAST_FALL = 0.01


@attrs.frozen(kw_only=True, eq=False)
class Softening:
    """The sizes of the strains and of the stresses at the peaks, with a row for each wall and a
    column for tension and for compression. A strain is infinite where the law does not soften.

    A fibre's state ends with its slip in compression, and the shares of both strengths left.
    """

    peak_strain: FloatArray
    peak_stress: FloatArray

    def initial_state(self, material: Material, strain: FloatArray) -> State:
        whole = np.ones(strain.shape)
        return *material.initial_state(strain), np.zeros(strain.shape), whole, whole

    def respond(
        self, material: Material, strain: FloatArray, averaged: FloatArray, state: State
    ) -> tuple[FloatArray, FloatArray, State]:
        """The response with the strengths of `state`, and the new state with those now left."""
        *own, slip, in_tension, in_compression = state
        cracking, crushing = self.peak_strain[:, :1], self.peak_strain[:, 1:]
        felt = np.clip(strain - slip, -crushing, cracking)
        stress, tangent, reached = checked.respond(material, felt, tuple(own))
        share = np.where(felt > 0, in_tension, in_compression)
        past_the_peak = np.abs(averaged) > np.where(averaged > 0, cracking, crushing)
        if past_the_peak.any():
            left = checked.respond(material, averaged, material.initial_state(averaged))[0]
            pulled = np.where(past_the_peak & (averaged > 0), left / self.peak_stress[:, :1], 1.0)
            pushed = np.where(past_the_peak & (averaged < 0), -left / self.peak_stress[:, 1:], 1.0)
            in_tension, in_compression = pulled.clip(0, in_tension), pushed.clip(0, in_compression)
        new = *reached, np.minimum(slip, strain + crushing), in_tension, in_compression
        return share * stress, share * tangent * (felt == strain - slip), new


def softening_of(material: Material, walls: int) -> Softening | None:
    """The peaks of a law that softens before its ultimate strains. Its fields must be columns."""
    limits, peaks = material.limits(), []
    kinks = columns([np.ravel(kink) for kink in material.kinks()], walls)
    for sign, ultimate in ((1, limits.ultimate_tension), (-1, limits.ultimate_compression)):
        probed = np.hstack([np.tile(_PROBED_STRAINS, (walls, 1)), (sign * kinks).clip(0)])
        strain = np.sort(np.minimum(probed, np.minimum(ultimate, _PROBED_STRAINS[-1])), axis=1)
        state = material.initial_state(strain)
        stress = sign * checked.respond(material, sign * strain, state)[0]
        top = np.arange(walls), stress.argmax(axis=1)
        falls = (stress[:, -1] < (1 - _LEAST_FALL) * stress[top]) & (stress[top] > 0)
        peaks.append([np.where(falls, strain[top], np.inf), np.where(falls, stress[top], 1.0)])
    strains, stresses = np.transpose(peaks, (1, 2, 0))
    return None if np.isinf(strains).all() else Softening(peak_strain=strains, peak_stress=stresses)


def with_strengths_of(state: State, other: State) -> State:
    """The state of softening fibres, with the shares of strength that `other` has left."""
    return *state[:-2], *other[-2:]


def strength_lost(state: State, later: State) -> FloatArray:
    """For each wall, the greatest share of its strength that a fibre has lost in between."""
    return np.asarray(np.maximum(state[-2] - later[-2], state[-1] - later[-1]).max(axis=1))
