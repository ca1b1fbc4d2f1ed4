"""Finds the points of a profile that are not the ground: cells without data, trees and misprints.

The limits are structfrag's own. Real ground may fall over a cliff, but it seldom jumps away from
its line and back.
"""

import math
from collections.abc import Iterator

import attrs
import numpy as np

from structfrag.core.arrays import FloatArray, IntArray
from structfrag.core.cautions import Caution
from structfrag.core.specs import Rule

# In m, above or below zero.
_HIGHEST_GROUND = 9000.0
_CLIFF_SLOPE = math.tan(math.radians(60))
# In m: the most that a cliff may rise or fall between two points.
_HIGHEST_RISE, _DEEPEST_FALL = 30.0, 300.0
# A step leaves the line of its neighbours by this height in m, and by more slope than an
# embankment of 1 in 1.5 has.
_LEAST_STEP, _STEP_SLOPE = 8.0, 0.75
# Two steps belong together within this length in m or this many points, and this ratio of heights.
_LONGEST_RUN, _MOST_POINTS, _MOST_RATIO = 100.0, 5, 3.0
# In m.
_NOTABLE_OBSTACLE = 3.0


@attrs.frozen(kw_only=True)
class _Oddity:
    """The stretch from the point `first` to the point `last`, in which `suspect` looks wrong."""

    first: int
    last: int
    suspect: int
    finding: str


def ground_rules(
    distances: FloatArray, elevations: FloatArray, confirmed: FloatArray | None
) -> Iterator[Rule]:
    """The rules that the elevations are real ground. The distances must rise."""

    def broken(point: int, reason: str) -> Rule:
        place = f"{elevations[point]:.10g} m at the distance {distances[point]:.10g} m"
        message = f"must be those of the ground, but one is {place}. {reason}"
        return Rule(field="elevations", holds=False, message=message, index=point)

    if (beyond := np.abs(elevations) > _HIGHEST_GROUND).any():
        advice = "Check the unit, and remove any code for a missing value."
        yield broken(int(beyond.argmax()), f"No ground has this elevation. {advice}")
        return
    places = np.array([]) if confirmed is None else confirmed
    is_real = np.zeros(len(distances) - 1, dtype=bool)
    for odd in (*_steps(distances, elevations), *_walls(distances, elevations)):
        if np.any((distances[odd.first] <= places) & (places <= distances[odd.last])):
            is_real[odd.first : odd.last] = True
        if not is_real[odd.first : odd.last].all():
            yield broken(
                odd.suspect,
                f"{odd.finding} The cause may be a cell without data, a tree or a misprint. "
                "Correct or remove the wrong points. If the ground really is so, add "
                f'"{distances[odd.suspect]:.10g} m" to the list confirmed_terrain.',
            )


def obstacles(
    distances: FloatArray,
    elevations: FloatArray,
    *,
    between: tuple[float, float],
    confirmed: FloatArray | None,
) -> Iterator[str]:
    """A warning about the highest steep rise that the avalanches must climb to reach the site.

    It stands in the way of a pass if it is as high as a forest, and is not `confirmed`.
    """
    start, site = between
    slopes = np.diff(elevations) / np.diff(distances)
    steep = (slopes > _STEP_SLOPE) & (distances[1:] > start) & (distances[:-1] < site)
    feet, tops = np.flatnonzero(np.diff(steep, prepend=False, append=False)).reshape(-1, 2).T
    heights = elevations[tops] - elevations[feet]
    if heights.max(initial=0.0) <= _NOTABLE_OBSTACLE:
        return
    places = np.array([] if confirmed is None else confirmed)[:, np.newaxis]
    is_real = ((distances[feet] <= places) & (places <= distances[tops])).any(axis=0)
    in_doubt = heights * ((heights > _LEAST_STEP) & ~is_real)
    worst = int((in_doubt if in_doubt.any() else heights).argmax())
    place = f"{distances[tops[worst]]:.10g} m"
    warning = Caution(
        "obstacle_on_the_path",
        "The profile climbs steeply by {height:.1f} m before the site, at the distance {place}. "
        "This stops the slower avalanches, and lowers the hazard. Remove these points if they are "
        "a forest or a building, or if an avalanche can pass beside them.",
        height=heights[worst],
        place=place,
    )
    to_confirm = f'If the ground really is so, add "{place}" to the list confirmed_terrain.'
    yield warning.but(gravity="unsafe").followed_by(to_confirm) if in_doubt.any() else warning


def _steps(distances: FloatArray, elevations: FloatArray) -> Iterator[_Oddity]:
    """Points that jump away from the line of the ground and back, or that jump at an end."""
    corners = _corners(distances, elevations)
    runs = np.diff(distances[corners])
    slopes = np.diff(elevations[corners]) / runs
    if len(slopes) < 3:
        return
    # A segment at an end has its two neighbours on one side.
    around = np.concatenate([slopes[[2]], slopes, slopes[[-3]]])
    excess = slopes - np.median([around[:-2], slopes, around[2:]], axis=0)
    jumps = excess * runs
    steps = np.flatnonzero((np.abs(excess) > _STEP_SLOPE) & (np.abs(jumps) > _LEAST_STEP))

    def belong_together(away: int, back: int) -> bool:
        first, last = corners[away + 1], corners[back]
        near = last - first < _MOST_POINTS or distances[last] - distances[first] < _LONGEST_RUN
        alike = 1 / _MOST_RATIO < -jumps[away] / jumps[back] < _MOST_RATIO
        # A ledge under a cliff has two steps too, but neither of them climbs.
        return bool(near and alike and max(slopes[away], slopes[back]) > 0)

    left = steps.tolist()
    while left:
        step = left.pop(0)
        first, last = corners[step : step + 2].tolist()
        size = f"{abs(jumps[step]):.0f} m"
        if left and belong_together(step, left[0]):
            end = int(corners[left.pop(0) + 1])
            way = "up" if jumps[step] > 0 else "down"
            finding = (
                f"The profile jumps {way} by {size} there, and is back at {distances[end]:g} m."
            )
            yield _Oddity(first=first, last=end, suspect=last, finding=finding)
        elif abs(slopes[step]) > _CLIFF_SLOPE:
            for suspect, outer in ((first, elevations[: first + 1]), (last, elevations[last:])):
                if len(outer) == 1 or (np.ptp(outer) == 0 and outer[0] <= 0):
                    finding = f"This end of the profile is {size} off the line of the other points."
                    yield _Oddity(first=first, last=last, suspect=suspect, finding=finding)


def _corners(distances: FloatArray, elevations: FloatArray) -> IntArray:
    """The points that are not inside a cliff. A cliff is then one segment at any spacing."""
    slopes = np.diff(elevations) / np.diff(distances)
    cliff = np.sign(slopes) * (np.abs(slopes) > _CLIFF_SLOPE)
    inside = cliff[:-1] * cliff[1:] > 0
    return np.flatnonzero(~np.pad(inside, 1))


def _walls(distances: FloatArray, elevations: FloatArray) -> Iterator[_Oddity]:
    """Cliffs between two points that are too high for an avalanche path."""
    rises = np.diff(elevations)
    runs = np.diff(distances)
    too_high = (rises > _HIGHEST_RISE) | (rises < -_DEEPEST_FALL)
    for first in np.flatnonzero(too_high & (np.abs(rises) > _CLIFF_SLOPE * runs)).tolist():
        way = "rises" if rises[first] > 0 else "falls"
        finding = f"The profile {way} to it by {abs(rises[first]):.0f} m within {runs[first]:g} m."
        yield _Oddity(first=first, last=first + 1, suspect=first + 1, finding=finding)
