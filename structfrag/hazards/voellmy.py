"""A statistical-dynamical hazard: random sliding blocks on a path's profile."""

from functools import cached_property
from typing import ClassVar, final

import attrs
import numpy as np
from numpy.typing import ArrayLike

from structfrag.core.arrays import FloatArray, IntArray
from structfrag.core.chunks import cores, map_in_order, runs_of, threads
from structfrag.core.component import component
from structfrag.core.fields import count
from structfrag.hazards.avalanche_path import site_and_dam
from structfrag.hazards.base import positive
from structfrag.hazards.block import BIN_WIDTH, slide
from structfrag.hazards.events import Events
from structfrag.hazards.flow import FlowHazard
from structfrag.hazards.flow_model import FlowModel, Simulated
from structfrag.hazards.path import STATIONS, PathLevels
from structfrag.hazards.release import flow_depth
from structfrag.uncertainty.lognormal import Lognormal

_EVENTS_PER_CHUNK = 2**17
# The weighted sample has a fifth of the plain one's size, within these limits.
_WEIGHTED_SIZES = 4000, 200_000


@attrs.frozen(kw_only=True, eq=False)
class _PlainSample:
    start: FloatArray
    depth: FloatArray
    runout: FloatArray
    velocity: FloatArray
    counts: IntArray


@component("voellmy")
class Voellmy(FlowHazard):
    """Random avalanches as blocks that slide down a profile with Voellmy friction.

    Positions are horizontal distances along the profile. The friction is lognormal, and the release
    point is uniformly distributed. Each avalanche is released by one of the heaviest snowfalls:
    with a `rate` of 2, by those that are exceeded on average twice a year. The flow keeps a
    constant depth of `depth_ratio` times the release depth. A `calibration` gives some of `rate`,
    `friction` and `friction_cov`.
    """

    assumptions: ClassVar[str] = (
        "Each avalanche is a block that slides along the profile with random Voellmy friction. "
        "Its pressure is ½ Cx ρ v², with the drag coefficient Cx, the density ρ and the velocity "
        "v. The flow depth is constant, and there is no entrainment, spreading or powder cloud. "
        "The friction must be calibrated on the path."
    )
    flows_need_density: ClassVar[bool] = False

    samples: int = count(
        default=100_000,
        at_least=100,
        at_most=20_000_000,
        doc="Number of avalanches to simulate.",
    )

    @final  # The plain sample runs the blocks itself, to count their velocities as they pass.
    def simulate(
        self,
        start: FloatArray,
        depth: FloatArray,
        friction: FloatArray,
        turbulence: FloatArray,
        places: FloatArray,
    ) -> Simulated:
        profile = self._profile(places, stations=np.empty(0))
        runout, velocity, _ = slide(*profile, start, depth, friction, turbulence)
        return runout, velocity.T, np.broadcast_to(depth, velocity.shape).T

    def flow_model(self, *, along_the_path: bool = False) -> FlowModel:
        # The flow along the path comes from the plain sample.
        return super().flow_model()

    def weighted_size(self) -> int:
        return int(np.clip(self.samples // 5, *_WEIGHTED_SIZES))

    def flows(self) -> dict[str, FloatArray | None]:
        """The weight of each avalanche, and its velocity and depth at the site and at the dam."""
        flow = self._plain
        has_dam = self.dam_site is not None
        return {
            "weight": np.broadcast_to(1 / self.samples, self.samples),
            "site_velocity": flow.velocity[0],
            "site_depth": flow.depth,
            "dam_velocity": flow.velocity[1] if has_dam else None,
            "dam_depth": flow.depth if has_dam else None,
        }

    def sample(self) -> Events:
        return self.events_with(rate=self.parameters()[0], **self.flows())

    def run_blocks(
        self, start: FloatArray, depth: FloatArray, friction: FloatArray, turbulence: FloatArray
    ) -> tuple[FloatArray, FloatArray, IntArray]:
        """The runouts, the velocities at the site and the dam, and the histogram along the path."""
        places, row = np.unique(site_and_dam(self), return_inverse=True)
        profile = self._profile(places, self._stations)
        runout, velocity, counts = slide(*profile, start, depth, friction, turbulence)
        return runout, velocity[row], counts

    def along_path(self, return_periods: ArrayLike = (30, 100, 300)) -> PathLevels:
        periods = np.atleast_1d(positive("return_periods", return_periods))
        flow = self._plain
        ranks = np.ceil(self.samples / (self.parameters()[0] * periods)).astype(int)
        distance = self._stations
        reaching = flow.counts[:, ::-1].cumsum(axis=1)
        velocity = BIN_WIDTH * (reaching >= ranks.reshape(-1, 1, 1)).sum(axis=2)
        order = np.argsort(-flow.depth)
        depths, starts, runouts = flow.depth[order], flow.start[order], flow.runout[order]
        passing = (np.append(depths[(starts < at) & (at <= runouts)], 0.0) for at in distance)
        farthest = np.append(np.sort(flow.runout)[::-1], self.release_start)
        depth = np.transpose([each.take(ranks - 1, mode="clip") for each in passing])
        return PathLevels(
            return_periods=periods,
            distance=distance,
            elevation=np.interp(distance, self.distances, self.elevations),
            velocity=velocity,
            depth=depth,
            pressure=self.events().pressure(velocity, depth),
            runout=farthest.take(ranks - 1, mode="clip"),
            **self.landmarks(),
        )

    @cached_property
    def _plain(self) -> _PlainSample:
        return _plain_sample(self)

    @cached_property
    def _stations(self) -> FloatArray:
        shown = np.linspace(self.distances[0], self.distances[-1], STATIONS)
        if len(self.distances) > 2 * STATIONS:
            shown = self.distances[np.searchsorted(self.distances, shown)]
        return np.union1d(shown, site_and_dam(self))

    def _profile(
        self, places: FloatArray, stations: FloatArray
    ) -> tuple[FloatArray, FloatArray, IntArray, IntArray]:
        """The first arguments of `slide`, with a point at each place and at each station."""
        points = np.unique(np.concatenate([self.distances, self._stations, places]))
        rows = np.full((2, len(points)), -1)
        for row, marked in zip(rows, (places, stations), strict=True):
            row[points.searchsorted(marked)] = np.arange(len(marked))
        return points, np.interp(points, self.distances, self.elevations), rows[0], rows[1]


def _plain_sample(hazard: Voellmy) -> _PlainSample:
    streams = np.random.default_rng(hazard.seed).spawn(4)
    size = hazard.samples
    rate, mean_friction, friction_cov = hazard.parameters()
    # Only the heaviest snowfalls release avalanches: those that occur `rate` times a year. Each
    # snow depth is then exceeded as often as the annual maxima say, whatever the rate.
    snow = hazard.snow_fit.exceeded(rate * (1 - streams[0].random(size)))
    depth = flow_depth(hazard, snow.clip(0))
    start = streams[1].uniform(hazard.release_start, hazard.release_end, size)
    scores = streams[2].standard_normal(size), streams[3].standard_normal(size)
    friction = Lognormal(cov=friction_cov).transform(scores[0], mean_friction)
    turbulence = Lognormal(cov=hazard.turbulence_cov).transform(scores[1], hazard.turbulence)
    runs = [slice(run.start, run.stop) for run in runs_of(size, _EVENTS_PER_CHUNK)]
    runout = np.empty(size)
    velocity = np.empty((2, size))
    counts = np.zeros((1, 1), dtype=np.int64)

    def solve(run: slice) -> tuple[FloatArray, FloatArray, IntArray]:
        return hazard.run_blocks(start[run], depth[run], friction[run], turbulence[run])

    with threads(len(runs)) as pool:
        for run, found in zip(runs, map_in_order(solve, runs, pool, 2 * cores()), strict=True):
            runout[run], velocity[:, run], counted = found
            counts = counts + counted
    return _PlainSample(start=start, depth=depth, runout=runout, velocity=velocity, counts=counts)
