"""The shear forces of a beam, from the slope of its moments.

In motion, cracks that close strike like an impact. With little damping that gives spikes of shear
which last a millisecond, and which depend on the mesh and the time step. So the shear force is
averaged over an effective depth.
"""

import attrs
import numpy as np

from structfrag.core.arrays import FloatArray
from structfrag.core.compiled import compiled
from structfrag.mechanics.finite_elements.beams import MOMENT
from structfrag.mechanics.finite_elements.structure import ShearGauge
from structfrag.mechanics.meshes.beam_elements import GAUSS_POINTS
from structfrag.mechanics.shear.stations import ShearCheck

# As a share of the span, for a rule that checks the very ends.
_LEAST_REACH = 0.005


@attrs.frozen(kw_only=True, eq=False)
class BeamShear(ShearGauge):
    check: ShearCheck
    lengths: FloatArray
    fixed_ends: tuple[bool, bool]

    def forces(self, sums: FloatArray, pressure: FloatArray) -> tuple[FloatArray, FloatArray]:
        return _forces_at(self.check.stations, sums, self.lengths, self.fixed_ends)

    def usage(self, shear: FloatArray, moment: FloatArray) -> FloatArray:
        return self.check.usage(shear, moment)

    def forces_in_motion(
        self,
        sums: FloatArray,
        pressure: FloatArray,
        work: FloatArray,
        static: tuple[FloatArray, FloatArray],
    ) -> tuple[FloatArray, FloatArray]:
        stations = self.check.stations
        return _forces_in_motion(stations, sums, self.lengths, self.fixed_ends, *static, work)


@compiled
def _forces_in_motion(
    stations: FloatArray,
    sums: FloatArray,
    lengths: FloatArray,
    fixed_ends: tuple[bool, bool],
    static_shear: FloatArray,
    static_moment: FloatArray,
    work: FloatArray,
) -> tuple[FloatArray, FloatArray]:
    below, above = np.empty(stations.shape), np.empty(stations.shape)
    for wall, row in enumerate(stations):
        half = max(min(row[1], 1 - row[-2]) / 2, _LEAST_REACH)
        for j in range(len(row)):
            below[wall, j], above[wall, j] = max(row[j] - half, 0.0), min(row[j] + half, 1.0)
    shear, moment = _forces_at(stations, sums, lengths, fixed_ends)
    first = _forces_at(below, sums, lengths, (True, True))[1]
    second = _forces_at(above, sums, lengths, (True, True))[1]
    for wall in range(len(stations)):
        span = lengths[wall].sum()
        for j in range(stations.shape[1]):
            if work[wall] > 0:
                apart = (above[wall, j] - below[wall, j]) * span
                shear[wall, j] = (second[wall, j] - first[wall, j]) / apart
            else:
                shear[wall, j] = work[wall] * static_shear[wall, j]
                moment[wall, j] = work[wall] * static_moment[wall, j]
    return shear, moment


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
