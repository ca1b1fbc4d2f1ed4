"""The depth of the released snow, by the Swiss rule in Bühler and Stoffel's PRA_postprocessing.py.

d0 = ((snowfall + gradient Δz / 100 m) cos 28° + drift) f(ψ)
"""

import math
from collections.abc import Iterator
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from structfrag.core.arrays import FloatArray, Series
from structfrag.core.cautions import Caution
from structfrag.core.component import component
from structfrag.core.fields import choice, part, quantity, series
from structfrag.core.specs import Rule
from structfrag.hazards.sampled import SampledHazard
from structfrag.hazards.snowfall import Snowfall

# In m: the rise for which the gradient is given, and the most that a station is trusted to lie
# above the release zone.
_GRADIENT_RISE = 100.0
_HIGHEST_STATION = 500.0
_REFERENCE_SLOPE = math.radians(28)


@component()
class Release(SampledHazard):
    """The part of a flow model that says where on its profile the snow starts, and how deep."""

    distances: Series = series(
        "m",
        column="distance",
        doc="Horizontal distance of each point of the profile; measured from the top.",
    )
    elevations: Series = series(
        "m", column="elevation", gaps=True, doc="Elevation of each point of the profile."
    )
    confirmed_terrain: Series | None = series(
        "m",
        default=None,
        doc="Distances of confirmed terrain; a sudden step of the profile there is real ground.",
    )
    snowfall: Snowfall = part(Snowfall, doc="Snow record; it gives the release depth.")
    release_start: float = quantity(
        "m", above=None, doc="Start of the release zone; a horizontal distance on the profile."
    )
    release_end: float = quantity(
        "m", above=None, doc="End of the release zone; a horizontal distance on the profile."
    )
    slope_factor: Literal["swiss", "swiss_flat_field", "none"] = choice(
        default="swiss",
        doc="Slope correction of the release depth; swiss_flat_field is the whole Swiss rule, and "
        "swiss leaves out its factor cos 28°.",
    )
    station_altitude: float | None = quantity(
        "m", default=None, above=None, below=9000.0, doc="Altitude of the snow record's station."
    )
    altitude_gradient: float | None = quantity(
        "m",
        default=None,
        at_least=0.0,
        below=0.5,
        doc="Increase of the three-day snowfall for each 100 m of altitude; it acts from the "
        "station to the release zone.",
    )
    snow_drift: float = quantity(
        "m",
        default=0.0,
        at_least=0.0,
        below=3.0,
        doc="Depth of drifting snow; the wind adds it to every release, before the slope factor.",
    )
    depth_ratio: float = quantity(
        default=1.0, typical=(0.1, 10.0), doc="Ratio of flow depth to release depth."
    )

    def rules(self) -> Iterator[Rule]:
        # The station's altitude and the gradient act only together.
        yield Rule(
            field="station_altitude",
            holds=self.station_altitude is not None or not self.altitude_gradient,
            message="is missing, and altitude_gradient needs it. Add the altitude of the snow "
            "record.",
        )
        yield Rule(
            field="altitude_gradient",
            holds=self.altitude_gradient is not None or self.station_altitude is None,
            message="is missing, and station_altitude has no effect without it. Add the increase "
            "of the snowfall for each 100 m of altitude.",
        )

    def slab_length(self) -> float:
        """How far the released snow reaches below the release point."""
        return 0.0

    def flow_depth_per_snow(self) -> float:
        """The flow depth that one more metre of snowfall adds, with any slope factor."""
        from_flat_field = self.slope_factor == "swiss_flat_field"
        projection = math.cos(_REFERENCE_SLOPE) if from_flat_field else 1.0
        return self.depth_ratio * _slope_factor(self) * projection


def flow_depth(hazard: Release, snow: ArrayLike) -> FloatArray:
    """The depth of the block or the slab that each snowfall at the station releases."""
    fallen = np.maximum(np.asarray(snow) + _altitude_gain(hazard), 0.0)
    drifted = hazard.depth_ratio * _slope_factor(hazard) * hazard.snow_drift
    return np.asarray(hazard.flow_depth_per_snow() * fallen + drifted)


def release_doubts(hazard: Release) -> Iterator[str]:
    """A warning if the station is far too high, as it is for a profile in local heights."""
    if hazard.altitude_gradient and (below := -_above_the_station(hazard)) > _HIGHEST_STATION:
        yield Caution.unsafe(
            "station_too_high",
            "The release zone lies {below:.0f} m below the snow station, which takes {loss:.2f} m "
            "from every snowfall. Check that the elevations of the profile are above sea level. If "
            "they are, use a lower station, or set altitude_gradient to 0.",
            below=below,
            loss=-_altitude_gain(hazard),
        )


def _altitude_gain(hazard: Release) -> float:
    return (hazard.altitude_gradient or 0.0) * _above_the_station(hazard) / _GRADIENT_RISE


def _above_the_station(hazard: Release) -> float:
    """The height of the release zone's mean elevation above the station."""
    if hazard.station_altitude is None:
        return 0.0
    ends = _zone(hazard)
    points = np.union1d(ends, hazard.distances.clip(*ends))
    middles = np.interp((points[1:] + points[:-1]) / 2, hazard.distances, hazard.elevations)
    return float(np.average(middles, weights=np.diff(points))) - hazard.station_altitude


def _slope_factor(hazard: Release) -> float:
    """f(ψ), which is 1 at 28° and on flatter slopes."""
    if hazard.slope_factor == "none":
        return 1.0
    ends = _zone(hazard)
    top, bottom = np.interp(ends, hazard.distances, hazard.elevations)
    slope = math.atan2(top - bottom, ends[1] - ends[0])
    return 0.291 / max(math.sin(slope) - 0.202 * math.cos(slope), 0.291)


def _zone(hazard: Release) -> FloatArray:
    """The two ends of the release zone, at least a metre apart."""
    last = hazard.release_end + hazard.slab_length()
    return np.array([hazard.release_start, max(last, hazard.release_start + 1.0)])
