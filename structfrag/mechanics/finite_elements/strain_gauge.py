"""How near the strains of a beam are to their limits, pointwise or averaged over a length."""

import attrs
import numpy as np

from structfrag.core.arrays import FloatArray
from structfrag.core.compiled import compiled
from structfrag.sections.parts import StrainBounds


@attrs.frozen(kw_only=True, eq=False)
class StrainGauge:
    """Limit strains, as their reciprocals, at offsets from mid-depth; and the averaging length."""

    names: tuple[str, ...]
    offset: FloatArray
    per_tension: FloatArray
    per_compression: FloatArray
    window: FloatArray

    def read(self, deformation: FloatArray, weights: FloatArray) -> FloatArray:
        """The greatest ratio of strain to limit along the beam, for each of `names`.

        `weights` are the lengths for which the points stand.
        """
        return _usage(
            deformation, weights, self.window, self.offset, self.per_tension, self.per_compression
        )


def strain_gauge(bounds: StrainBounds, window: FloatArray) -> StrainGauge:
    """A gauge for the bounds of a section."""
    return StrainGauge(
        names=bounds.names,
        offset=bounds.depth - bounds.depth.max(axis=1, keepdims=True) / 2,
        per_tension=1 / bounds.tension,
        per_compression=1 / bounds.compression,
        window=window,
    )


@compiled
def averaged_at_points(
    deformation: FloatArray, weights: FloatArray, window: FloatArray
) -> FloatArray:
    """The mean over the window around each point, as far as that lies in the span."""
    means = np.empty(deformation.shape)
    for wall in range(len(deformation)):
        edges, totals = _running_totals(deformation[wall], weights[wall])
        starts, widths = np.empty(len(edges) - 1), np.empty(len(edges) - 1)
        for i in range(len(starts)):
            starts[i] = max((edges[i] + edges[i + 1] - window[wall]) / 2, 0.0)
            widths[i] = min((edges[i] + edges[i + 1] + window[wall]) / 2, edges[-1]) - starts[i]
        found = _means(deformation[wall], edges, totals, starts, widths)
        for i in range(len(starts)):
            means[wall, 0, i], means[wall, 1, i] = found[0, i], found[1, i]
    return means


@compiled
def _usage(
    deformation: FloatArray,
    weights: FloatArray,
    window: FloatArray,
    offset: FloatArray,
    per_tension: FloatArray,
    per_compression: FloatArray,
) -> FloatArray:
    usage = np.zeros(offset.shape)
    for wall in range(len(offset)):
        judged = deformation[wall]
        if window[wall] > 0:
            judged = _averaged(judged, weights[wall], window[wall])
        for edge in range(offset.shape[1]):
            most = least = 0.0
            for point in range(judged.shape[1]):
                strain = judged[0, point] + offset[wall, edge] * judged[1, point]
                most, least = max(most, strain), min(least, strain)
            usage[wall, edge] = max(
                most * per_tension[wall, edge], -least * per_compression[wall, edge]
            )
    return usage


@compiled
def _averaged(deformation: FloatArray, weights: FloatArray, window: float) -> FloatArray:
    """Means over each window inside the span that starts or ends between two points.

    Each point stands for a length of the span, so the greatest mean is among these.
    """
    edges, totals = _running_totals(deformation, weights)
    window = min(window, edges[-1])
    count = len(edges)
    starts = np.empty(2 * count)
    for edge in range(count):
        starts[edge] = min(edges[edge], edges[-1] - window)
        starts[count + edge] = max(edges[edge] - window, 0.0)
    return _means(deformation, edges, totals, starts, np.full(len(starts), window))


@compiled
def _running_totals(deformation: FloatArray, weights: FloatArray) -> tuple[FloatArray, FloatArray]:
    points = deformation.shape[1]
    edges, totals = np.zeros(points + 1), np.zeros((2, points + 1))
    for point in range(points):
        share = weights[point]
        edges[point + 1] = edges[point] + share
        for row in range(2):
            totals[row, point + 1] = totals[row, point] + share * deformation[row, point]
    return edges, totals


@compiled
def _means(
    deformation: FloatArray,
    edges: FloatArray,
    totals: FloatArray,
    starts: FloatArray,
    widths: FloatArray,
) -> FloatArray:
    means = np.empty((2, len(starts)))
    points = deformation.shape[1]
    first = last = 0
    for i, start in enumerate(starts):
        width = widths[i]
        if start < edges[first]:
            first = last = 0
        while first < points - 1 and edges[first + 1] < start:
            first += 1
        while last < points - 1 and edges[last + 1] < start + width:
            last += 1
        for row in range(2):
            before = totals[row, first] + (start - edges[first]) * deformation[row, first]
            after = totals[row, last] + (start + width - edges[last]) * deformation[row, last]
            means[row, i] = (after - before) / width
    return means
