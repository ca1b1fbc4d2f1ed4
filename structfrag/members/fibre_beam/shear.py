"""The shear forces of a beam, from the slope of its moments."""

import attrs
import numpy as np

from structfrag.core.arrays import FloatArray
from structfrag.core.compiled import compiled
from structfrag.mechanics.finite_elements.beams import BENDING_STIFFNESS, COUPLING, MOMENT
from structfrag.mechanics.finite_elements.structure import ShearGauge, Trial
from structfrag.mechanics.meshes.beam_elements import GAUSS_POINTS
from structfrag.mechanics.shear.stations import ShearCheck


@attrs.frozen(kw_only=True, eq=False)
class BeamShear(ShearGauge):
    check: ShearCheck
    lengths: FloatArray
    fixed_ends: tuple[bool, bool]

    def forces(self, sums: FloatArray, pressure: FloatArray) -> tuple[FloatArray, FloatArray]:
        return _forces_at(self.check.stations, sums, self.lengths, self.fixed_ends)

    def usage(self, shear: FloatArray, moment: FloatArray) -> FloatArray:
        return self.check.usage(shear, moment)

    def added_by(self, strains: FloatArray, trial: Trial) -> FloatArray:
        added = np.zeros(trial.sums.shape)
        added[:, MOMENT] = trial.sums[:, COUPLING] * strains[:, 0]
        added[:, MOMENT] += trial.sums[:, BENDING_STIFFNESS] * strains[:, 1]
        return added

    def forces_in_motion(
        self, sums: FloatArray, pressure: FloatArray, static: FloatArray
    ) -> tuple[FloatArray, FloatArray]:
        shear, moment = self.forces(sums, pressure)
        return self.check.with_ends_of(shear, np.reshape(pressure, (-1, 1)) * static), moment


@compiled
def _forces_at(
    stations: FloatArray, sums: FloatArray, lengths: FloatArray, fixed_ends: tuple[bool, bool]
) -> tuple[FloatArray, FloatArray]:
    """The shear forces and the moments at rising shares of the span.

    An element's shear force is that of its middle, and is taken as linear between the middles.
    """
    shear, moment = np.empty(stations.shape), np.empty(stations.shape)
    apart = GAUSS_POINTS[1] - GAUSS_POINTS[0]
    for wall in range(len(stations)):
        size, moments = lengths[wall], sums[wall, MOMENT]
        span, i, middle = size.sum(), 0, size[0] / 2
        for j in range(stations.shape[1]):
            x = stations[wall, j] * span
            while i > 0 and middle > x:
                i, middle = i - 1, middle - (size[i] + size[i - 1]) / 2
            while i < len(size) - 2 and middle + (size[i] + size[i + 1]) / 2 < x:
                i, middle = i + 1, middle + (size[i] + size[i + 1]) / 2
            gap = (size[i] + size[i + 1]) / 2
            first = (moments[2 * i + 1] - moments[2 * i]) / (apart * size[i])
            second = (moments[2 * i + 3] - moments[2 * i + 2]) / (apart * size[i + 1])
            share = (x - middle) / gap
            shear[wall, j] = first + share * (second - first)
            start, end = (
                moments[2 * i] + moments[2 * i + 1],
                moments[2 * i + 2] + moments[2 * i + 3],
            )
            bow = (first - second) * gap * share * (1 - share) / 2
            moment[wall, j] = (start + share * (end - start)) / 2 + bow
        if not fixed_ends[0]:
            moment[wall, 0] = 0.0
        if not fixed_ends[1]:
            moment[wall, -1] = 0.0
    return shear, moment
