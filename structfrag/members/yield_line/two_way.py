"""Limit analysis of a rectangular wall that spans both ways."""

from typing import ClassVar, get_args

import numpy as np

from structfrag.core.arrays import columns, per_wall
from structfrag.core.batch import batch_size
from structfrag.core.cautions import Caution
from structfrag.core.component import component
from structfrag.loads.distribution import PressureDistribution
from structfrag.loads.signal import Signal
from structfrag.mechanics.strip.statics import span_of
from structfrag.members.model import geometry_of
from structfrag.members.panel import EdgeSupport, Panel
from structfrag.members.results import Capacity
from structfrag.members.yield_line.mechanisms import weakest
from structfrag.members.yield_line.one_way import YieldLine

_UPPER_BOUND = Caution.unsafe(
    "upper_bound",
    "A yield-line mechanism gives an upper bound, which is 10 to 25 % too high where "
    "fixed edges meet. A wall can also reach its rotation capacity before it becomes a mechanism, "
    'and then carries as little as 45 % of this pressure. Use the model "plate". Alternatively, '
    "if the bottom and top edges alone could hold the wall, a one-way strip on those supports "
    "gives a safe capacity.",
)


@component("two_way")
class TwoWayWall(Panel, YieldLine):
    """A two-way wall by yield-line analysis. The load may vary with height only."""

    assumptions: ClassVar[str] = (
        "The capacity is that of the weakest of a family of yield-line mechanisms, which is an "
        "upper bound on the quasi-static capacity. Corner levers, fan mechanisms and the rotation "
        "capacity are not checked. For shear, each edge carries the part of the face that is "
        "nearest to it."
    )

    figure_files: ClassVar[tuple[str, ...]] = ()

    def walls_per_chunk(self) -> int:
        return 1024

    def solve_capacity(self, distribution: PressureDistribution, signal: Signal | None) -> Capacity:
        flags = self.check_request(signal)
        walls = batch_size(self, distribution)
        geometry = geometry_of(self)
        moments = [
            self.plastic_moment(section, flags, hogging=hogging) / section.width
            for section in (self.section, geometry.sections["left"])
            for hogging in (False, True)
        ]
        span = span_of(distribution, self.length)
        edges = [get_args(EdgeSupport).index(held) for held in geometry.edges.values()]
        pressure = weakest(
            np.array(edges, dtype=float),
            columns(moments, walls),
            per_wall(self.length, walls),
            per_wall(self.breadth, walls),
            (span.cuts[:, 1:] + span.cuts[:, :-1]) / 2,
            span.force,
            1.0 * ~span.is_uniform,
        )
        loads = self.edge_loads(distribution, dict.fromkeys(geometry.edges, 0.0))
        shear = [
            pressure * loads[edge][0] * geometry.sections[edge].width if edge in loads else 0.0
            for edge in geometry.edges
        ]
        return Capacity(
            pressure=pressure,
            governed_by="mechanism",
            support_shear=columns(shear, walls),
            flags={**flags, _UPPER_BOUND: True},
        )
