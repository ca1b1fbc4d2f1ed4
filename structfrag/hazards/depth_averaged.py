"""A statistical-dynamical hazard: random shallow flows on a path's profile."""

from collections.abc import Iterator
from typing import ClassVar

import attrs
import numpy as np
from numpy.typing import ArrayLike

from structfrag.core.arrays import FloatArray, Series
from structfrag.core.batch import unchecked_copy
from structfrag.core.cautions import Caution
from structfrag.core.component import component
from structfrag.core.fields import count, quantity, series
from structfrag.core.specs import Rule, rising
from structfrag.hazards.flow import FlowHazard
from structfrag.hazards.flow_model import SITE_VELOCITY, Simulated
from structfrag.hazards.path import PathLevels
from structfrag.hazards.shallow_flow import flow, ground_of
from structfrag.uncertainty.runner import Runner

# A flow ends with its front at rest and this share of its peak momentum, or after so many seconds.
_AT_REST = 0.01
_LONGEST_TIME = 1000.0
# In m. Less snow does not start.
_THINNEST = 1e-3
# The mesh is checked on so many avalanches, with so many times the cells.
_CHECKED = 24
_FINER = 3
_MOST_ERROR = 0.05
_LONGEST_PROFILE = 1e5


@component("depth_averaged")
class DepthAveraged(FlowHazard):
    """Random avalanches as one-dimensional shallow flows with Voellmy friction.

    Each starts as a slab of even depth, `release_length` long, whose upper edge lies between
    `release_start` and `release_end`. Positions and lengths are horizontal. A `calibration` gives
    some of `rate`, `friction` and `friction_cov`.
    """

    assumptions: ClassVar[str] = (
        "Each avalanche is a one-dimensional, depth-averaged flow along the profile, with random "
        "Voellmy friction. Its pressure is ½ Cx ρ v², with the drag coefficient Cx, the density ρ "
        "and the velocity v. The model has no entrainment, no loss of energy at bends and no "
        "powder cloud, and the flow spreads sideways only to the given widths. The friction must "
        "be calibrated on the path. A thin flow can break into roll waves, which may reach the "
        "site faster than a deeper flow does."
    )
    slow_flows: ClassVar[bool] = True
    flows_need_density: ClassVar[bool] = False

    release_length: float = quantity(
        "m", at_least=1.0, typical=(10.0, 5000.0), doc="Horizontal length of the released slab."
    )
    widths: Series | None = series(
        "m",
        column="width",
        default=None,
        doc="Width of the flow along the path; by default constant.",
    )
    width_distances: Series | None = series(
        "m",
        default=None,
        doc="Horizontal distances at which the widths are given; by default the points of the "
        "profile.",
    )
    mixing_length: float = quantity(
        "m",
        default=10.0,
        at_least=0.0,
        below=200.0,
        doc="Mixing length; it sets the viscosity that damps short roll waves.",
    )
    cells: int = count(default=120, at_least=4, at_most=5000, doc="Number of cells in each flow.")

    def rules(self) -> Iterator[Rule]:
        yield from super().rules()
        yield Rule(
            field="distances",
            holds=np.ptp(self.distances) + np.abs(np.diff(self.elevations)).sum()
            < _LONGEST_PROFILE,
            message="and elevations must make a profile under 100 km long. Check their units.",
        )
        at = self._widths()[0]
        yield rising("width_distances", at, "must rise, from the top of the path down.")
        yield Rule(
            field="widths",
            holds=self.width_distances is None
            if self.widths is None
            else len(self.widths) == len(at) and self.widths.min() > 0,
            message="must be positive, with one for each of the width_distances, or else for each "
            "point of the profile.",
        )

    def slab_length(self) -> float:
        return self.release_length

    def simulate(
        self,
        start: FloatArray,
        depth: FloatArray,
        friction: FloatArray,
        turbulence: FloatArray,
        places: FloatArray,
    ) -> Simulated:
        ground = self.once(
            "ground", lambda: ground_of(self.distances, self.elevations, *self._widths())
        )
        gauges = ground.to_ground(places)
        runout = np.empty(len(start))
        peaks = np.zeros((2, len(start), len(places)))
        for event, top in enumerate(start):
            slab = ground.to_ground(np.array([top, top + self.release_length]))
            nodes = np.linspace(slab[0], slab[1], self.cells + 1)
            if depth[event] > _THINNEST:
                peaks[:, event], _, _ = flow(
                    ground.table, nodes, depth[event] * np.diff(ground.area(nodes)), gauges,
                    friction[event], turbulence[event], self.mixing_length, _LONGEST_TIME, _AT_REST,
                )  # fmt: skip
            runout[event] = ground.to_horizontal(nodes[-1])
        return runout, peaks[0], peaks[1]

    def prepare(self, runner: Runner | None) -> None:
        super().prepare(runner)
        self._mesh_doubts(runner)

    def cautions(self) -> tuple[str, ...]:
        return *super().cautions(), *self._mesh_doubts()

    def along_path(self, return_periods: ArrayLike = (30, 100, 300)) -> PathLevels:
        levels = super().along_path(return_periods)
        width = None if self.widths is None else np.interp(levels.distance, *self._widths())
        return attrs.evolve(levels, width=width)

    def _widths(self) -> tuple[FloatArray, FloatArray]:
        """The distances at which widths are given, and the widths."""
        at = self.distances if self.width_distances is None else self.width_distances
        return at, np.ones(len(at)) if self.widths is None else self.widths

    def _mesh_doubts(self, runner: Runner | None = None) -> list[str]:
        return self.once("mesh", lambda: list(self._check_the_mesh(runner)))

    def _check_the_mesh(self, runner: Runner | None) -> Iterator[str]:
        """Check with a finer mesh the flows that reach the site once in 300 years or less."""
        sample = self.weighted()
        pressure = sample.fitted.site_pressure
        arriving = np.flatnonzero(sample.flows[:, SITE_VELOCITY])
        if len(arriving) < _CHECKED:
            return
        # Chosen by their own pressure, they would be those that this mesh happens to overrate.
        inputs = sample.inputs[arriving]
        terms = np.column_stack([np.ones(len(inputs)), inputs[:, :1], np.log(inputs[:, 1:])])
        smooth = terms @ np.linalg.lstsq(terms, np.sqrt(pressure[arriving]))[0]
        order = arriving[np.argsort(-smooth)]
        rates = sample.fitted.rate * sample.fitted.weight[order].cumsum()
        rank = int(rates.searchsorted(min(1 / 300, rates[-1] / 10)))
        chosen = order[max(rank - _CHECKED, 0) :][:_CHECKED]
        fine = unchecked_copy(self, {"cells": _FINER * self.cells})
        finer = self.events_of(fine.flow_model().run(sample.inputs[chosen], runner)).site_pressure
        lacking = (finer - pressure[chosen]) / finer.mean().clip(1e-9)
        if lacking.mean() > max(_MOST_ERROR, 2 * lacking.std() / _CHECKED**0.5):
            yield Caution.unsafe(
                "coarse_flow_mesh",
                "The mesh of the flow is too coarse. The pressure at the site is {lack:.0%} below "
                "the pressure with {cells} cells. Increase the number of cells.",
                lack=lacking.mean(),
                cells=fine.cells,
            )
