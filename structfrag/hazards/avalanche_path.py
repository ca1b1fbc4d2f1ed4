"""The part of a flow model that runs given avalanches. A calibration may use all of it."""

from abc import abstractmethod
from collections.abc import Callable, Iterator
from typing import ClassVar, TypeVar

import numpy as np

from structfrag.core.arrays import FloatArray
from structfrag.core.batch import unchecked_copy
from structfrag.core.component import component
from structfrag.core.fields import count, quantity
from structfrag.core.hints import FromAnything
from structfrag.core.specs import Rule, rising
from structfrag.hazards import flow_model
from structfrag.hazards.events import Events
from structfrag.hazards.extremes import ExtremeFit
from structfrag.hazards.flow_model import FlowModel, Simulated
from structfrag.hazards.path import STATIONS
from structfrag.hazards.release import Release, flow_depth
from structfrag.hazards.terrain import ground_rules

T = TypeVar("T")

# Keys that only choose the avalanches, or turn their flows into pressures.
_NOT_OF_THE_FLOW = (
    *("snowfall", "rate", "friction", "friction_cov", "turbulence", "turbulence_cov"),
    *("calibration", "design_friction", "samples", "seed", "drag", "earth_pressure"),
)


@component()
class AvalanchePath(Release):
    """A profile with its release zone and its site, and the equations of the flow along it."""

    # Whether one avalanche takes a millisecond or more. A chunk or a search then has fewer.
    slow_flows: ClassVar[bool] = False
    # Whether `simulate` reads the key `density`.
    flows_need_density: ClassVar[bool] = True

    rate: FromAnything[float] = quantity(
        "1/year",
        default=None,
        below=1e4,
        doc="Number of avalanches a year; including those that stop before the site.",
    )
    site: float = quantity(
        "m", above=None, doc="Position of the wall; a horizontal distance on the profile."
    )
    dam_site: float | None = quantity(
        "m",
        default=None,
        above=None,
        doc="Position of the dam; a horizontal distance on the profile.",
    )
    friction: FromAnything[float] = quantity(
        default=None, below=2.0, doc="Mean Coulomb friction μ."
    )
    friction_cov: FromAnything[float] = quantity(
        default=None,
        at_least=0.0,
        below=1.0,
        doc="Coefficient of variation of the Coulomb friction μ.",
    )
    turbulence: float = quantity("m/s^2", typical=(100.0, 1e5), doc="Mean turbulent friction ξ.")
    turbulence_cov: float = quantity(
        at_least=0.0, below=1.0, doc="Coefficient of variation of the turbulent friction ξ."
    )
    samples: int = count(
        default=6000, at_least=100, at_most=100_000, doc="Number of avalanches to simulate."
    )
    seed: int = count(default=0, at_least=0, at_most=2**63 - 1, doc="Seed of the random numbers.")

    @abstractmethod
    def simulate(
        self,
        start: FloatArray,
        depth: FloatArray,
        friction: FloatArray,
        turbulence: FloatArray,
        places: FloatArray,
    ) -> Simulated:
        """Run some avalanches down the profile, each from rest.

        It may read the profile and the keys of your own class. The keys that choose the avalanches,
        such as `snowfall` and `friction`, are None here.

        Parameters
        ----------
        start, depth, friction, turbulence
            For each avalanche: its release point, its initial depth, and its μ and ξ.
        places
            Rising horizontal distances on the profile.

        Returns
        -------
        runout, velocity, depth
            The distance at which each avalanche stops, and its peak velocity and depth, with a row
            for each avalanche and a column for each place. The velocity is zero where the avalanche
            does not pass.
        """

    def flow_model(self, *, along_the_path: bool = False) -> FlowModel:
        """The model that runs the avalanches. It may give only the runout, site and dam."""
        # The model is sent to workers and names checkpoints, so it holds only what the flows need.
        unused = _NOT_OF_THE_FLOW if self.flows_need_density else (*_NOT_OF_THE_FLOW, "density")
        return FlowModel(
            hazard=unchecked_copy(self, dict.fromkeys(unused)),
            places=np.append(site_and_dam(self), stations_of(self) if along_the_path else []),
            flows_per_chunk=32 if self.slow_flows else 2**13,
        )

    def weighted_size(self) -> int:
        """The number of avalanches in the weighted sample."""
        return self.samples

    def rules(self) -> Iterator[Rule]:
        yield from self._profile_rules()
        yield from super().rules()

    def events_of(self, flows: FloatArray) -> Events:
        """The events for rows of results from the flow model, all with the same weight."""
        has_dam = self.dam_site is not None
        return self.events_with(
            rate=1.0,
            weight=np.full(len(flows), 1 / len(flows)),
            site_velocity=flows[:, flow_model.SITE_VELOCITY].copy(),
            site_depth=flows[:, flow_model.SITE_DEPTH].copy(),
            dam_velocity=flows[:, flow_model.DAM_VELOCITY].copy() if has_dam else None,
            dam_depth=flows[:, flow_model.DAM_DEPTH].copy() if has_dam else None,
        )

    def design_run(self, snow: float, friction: float, turbulence: float) -> tuple[float, float]:
        """The longest runout and the greatest pressure at the site, over all release points."""
        starts = np.linspace(self.release_start, self.release_end, 5 if self.slow_flows else 200)
        depth = flow_depth(self, snow)
        inputs = np.broadcast_arrays(np.unique(starts), depth, friction, turbulence)
        flows = self.once("model", self.flow_model).flows(np.column_stack(inputs))
        pressure = self.events_of(flows).site_pressure
        return float(flows[:, flow_model.RUNOUT].max()), float(pressure.max())

    @property
    def snow_fit(self) -> ExtremeFit:
        return self.once("snow", self.snowfall.fit)

    def once(self, name: str, compute: Callable[[], T]) -> T:
        """Compute a result once, and keep it for as long as this hazard lives."""
        kept: dict[str, T] = vars(self).setdefault("_kept", {})
        if name not in kept:
            kept[name] = compute()
        return kept[name]

    def _profile_rules(self) -> Iterator[Rule]:
        distances = self.distances
        front = self.release_end + self.slab_length()
        alike = len(distances) == len(self.elevations) > 1
        yield Rule(
            field="elevations",
            holds=alike,
            message="must have as many values as distances, and at least two.",
        )
        ordered = rising("distances", distances, "must rise, from the top of the path down.")
        yield ordered
        if alike and ordered.holds:
            yield from ground_rules(distances, self.elevations, self.confirmed_terrain)
        below = "release_end plus release_length" if self.slab_length() else "release_end"
        in_order = [
            ("release_start", distances[0], "the start of the profile"),
            ("release_end", self.release_start, "release_start"),
            ("dam_site", front, below),
            ("site", front if self.dam_site is None else self.dam_site, "the release and any dam"),
        ]
        for name, least, before in in_order:
            if (value := getattr(self, name)) is not None:
                message = (
                    f"must lie from {before} to the end of the profile, at {distances[-1]:g} m."
                )
                yield Rule(field=name, holds=least <= value <= distances[-1], message=message)
        yield Rule(
            field="release_start",
            holds=self.release_start < self.site,
            message="must be above the site.",
        )
        if alike:
            top, site = np.interp([self.release_start, self.site], distances, self.elevations)
            yield Rule(
                field="elevations",
                holds=site < top,
                message=f"must fall from the release, at {top:g} m, to the site, at {site:g} m. "
                "The profile runs uphill: reverse it, so that distances run from the top down.",
            )


def site_and_dam(hazard: AvalanchePath) -> list[float]:
    """The first two places of a flow model. With no dam, both are the site."""
    return [hazard.site, hazard.site if hazard.dam_site is None else hazard.dam_site]


def stations_of(hazard: AvalanchePath) -> FloatArray:
    """The places at which the flow along the path is shown."""
    shown = np.linspace(hazard.distances[0], hazard.distances[-1], STATIONS)
    return np.union1d(shown, site_and_dam(hazard))
