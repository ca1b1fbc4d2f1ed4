"""The flow along an avalanche path."""

from collections.abc import Sequence
from typing import Any

import attrs
import numpy as np

from structfrag.core.arrays import FloatArray
from structfrag.core.described import Columns, Described, output
from structfrag.core.views import Axis, Figure, Line

# The number of places along the path.
STATIONS = 120


@attrs.frozen(kw_only=True, eq=False)
class PathLevels(Described):
    """The flow with no dam: one row for each return period, one column for each distance."""

    return_periods: FloatArray = output("year")
    distance: FloatArray = output("m")
    elevation: FloatArray = output("m")
    velocity: FloatArray = output("m/s")
    depth: FloatArray = output("m")
    pressure: FloatArray = output("Pa")
    runout: FloatArray = output("m")
    release: tuple[float, float] = output("m")
    site: float = output("m")
    dam_site: float | None = output("m")
    # None where the width is constant.
    width: FloatArray | None = output("m", default=None)

    def table_columns(self) -> Columns:
        columns = {
            "return_period": (self.return_periods[:, np.newaxis], "year"),
            "distance": (self.distance, "m"),
            "elevation": (self.elevation, "m"),
            "velocity": (self.velocity, "m/s"),
            "depth": (self.depth, "m"),
            "pressure": (self.pressure, "Pa"),
        }
        return {k: (np.broadcast_to(v, self.depth.shape), unit) for k, (v, unit) in columns.items()}

    def figures(self) -> Sequence[Figure]:
        labels = [f"{period:g} years" for period in self.return_periods]
        named: tuple[Any, ...] = (("Dam", self.dam_site, "s", "--"), ("Site", self.site, "o", ":"))
        places = [each for each in named if each[1] is not None]
        release = np.linspace(*self.release, 20)
        style = "-" if np.ptp(release) else "X"
        ground = [
            Line(self.distance, self.elevation, colour="0.6"),
            Line(release, self._ground(release), "Release", style, colour="0", width=4),
            *(Line(at, self._ground(at), name, mark, "0") for name, at, mark, _ in places),
        ]
        for row, (label, at) in enumerate(zip(labels, self.runout, strict=True)):
            ground.append(Line(at, self._ground(at), f"Runout, {label}", "v", row))
        along = Axis("Horizontal distance", "m")
        caption = "Profile of the path, and the runouts without a dam."
        figures = [Figure(caption, along, Axis("Elevation", "m"), ground, file="path")]
        for axis, rows in (
            (Axis("Velocity", "m/s"), self.velocity),
            (Axis("Flow depth", "m"), self.depth),
            (Axis("Pressure", "Pa"), self.pressure),
        ):
            marks = [Line(self.distance, *each) for each in zip(rows, labels, strict=True)]
            marks += [
                Line([at, at], [0, rows.max()], name, dash, "0.4") for name, at, _, dash in places
            ]
            figures.append(Figure(f"{axis.label} along the path.", along, axis, marks, file="path"))
        return figures

    def _ground(self, distance: Any) -> FloatArray:
        return np.asarray(np.interp(distance, self.distance, self.elevation))
