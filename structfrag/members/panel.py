"""The base of members that are a whole rectangular wall, and not a strip of it."""

from collections.abc import Mapping, Sequence
from typing import ClassVar, Literal, TypeAlias

import numpy as np

from structfrag.core.arrays import FloatArray, Number, Quantity, per_wall, single
from structfrag.core.batch import batch_size
from structfrag.core.blas_threads import one_blas_thread
from structfrag.core.component import component
from structfrag.core.errors import InputError
from structfrag.core.fields import choice, part, quantity
from structfrag.core.views import Figure
from structfrag.loads.distribution import PressureDistribution
from structfrag.mechanics.elastic.forces import Actions, ElasticForces
from structfrag.mechanics.elastic.panel import ElasticPanel
from structfrag.mechanics.elastic.sheet import ElasticSheet
from structfrag.mechanics.meshes.layout import Layout, layout_of
from structfrag.mechanics.shear.edges import edge_loads, half_strip
from structfrag.mechanics.shear.stations import control_distance, shear_check
from structfrag.mechanics.strip.statics import span_of
from structfrag.members.base import Member
from structfrag.members.drawings import front_view
from structfrag.members.geometry import Geometry
from structfrag.members.model import geometry_of
from structfrag.sections.base import Section
from structfrag.sections.parts import effective_depth, thickness_of

EdgeSupport: TypeAlias = Literal["free", "simple", "fixed"]


@component()
class Panel(Member):
    """A wall `length` high and `breadth` wide, with a support at each of its four edges.

    `section` has the vertical reinforcement.
    """

    figure_files: ClassVar[tuple[str, ...]] = ("capacity",)

    breadth: Number = quantity(
        "m",
        typical=(0.2, 200.0),
        doc="Breadth of the wall; the span between the left and right edges.",
    )
    cross_section: Section | None = part(
        Section,
        default=None,
        doc="Section with the horizontal reinforcement; by default the same as section.",
    )
    bottom: EdgeSupport | None = choice(
        default=None, doc="Support of the bottom edge; by default it follows from the key support."
    )
    top: EdgeSupport | None = choice(
        default=None, doc="Support of the top edge; by default it follows from the key support."
    )
    left: EdgeSupport = choice(default="simple", doc="Support of the left edge.")
    right: EdgeSupport = choice(default="simple", doc="Support of the right edge.")

    def __attrs_post_init__(self) -> None:
        super().__attrs_post_init__()
        edges = list(geometry_of(self).edges.values())
        if edges.count("free") >= 3 and "fixed" not in edges:
            raise InputError("The wall needs two supported edges, or one fixed edge, to be stable.")
        if self.cross_section and np.any(self.cross_section.axial_load):
            raise InputError("must be zero in a two-way wall.", field="cross_section.axial_load")

    def describe_geometry(self) -> Geometry:
        own = {edge: getattr(self, edge) for edge in ("bottom", "top", "left", "right")}
        strip = super().describe_geometry()
        across = self.cross_section or self.section
        return Geometry(
            length=self.length,
            breadth=self.breadth,
            edges={**strip.edges, **{edge: held for edge, held in own.items() if held}},
            sections={**strip.sections, "left": across, "right": across},
        )

    def solve_shear(self, distribution: PressureDistribution) -> Quantity:
        """The pressure at shear failure. By default each edge carries the area nearest to it."""
        assert self.shear
        geometry = geometry_of(self)
        edges, sections = geometry.edges, geometry.sections
        factor = self.limit_state.shear_factor()
        spared = {edge: control_distance(self.shear, sections[edge], edges[edge]) for edge in edges}
        usage = np.zeros(batch_size(self, distribution))
        for edge, (force, run) in self.edge_loads(distribution, spared).items():
            shear, moment = half_strip(force * sections[edge].width, run, spared[edge], edge, edges)
            check = shear_check(self.shear, sections[edge], factor, np.zeros(shear.shape))
            usage = np.maximum(usage, check.usage(shear, moment))
        return 1 / usage

    def elastic_forces(self, actions: Actions) -> ElasticForces:
        geometry = geometry_of(self)
        depths = (effective_depth(geometry.sections[edge].parts()) for edge in ("left", "bottom"))
        thickness = single(thickness_of(self.section.parts()))
        layout = panel_layout(geometry, actions.distribution)
        with one_blas_thread():
            return ElasticPanel(
                ElasticSheet(layout, single(geometry._stiffer_side()), thickness),
                actions,
                axial=single(self.section.axial_load / self.section.width),
                depths=list(map(single, depths)),
                window=2 * thickness,
            )

    def drawings(self, distribution: PressureDistribution) -> Sequence[Figure]:
        return [front_view(geometry_of(self), distribution)]

    def governing_span(self) -> tuple[Quantity, Quantity]:
        """The governing side length, and the greatest distance from a support along that side."""
        return geometry_of(self).governing_span()

    def edge_loads(
        self, distribution: PressureDistribution, spared: Mapping[str, Quantity]
    ) -> dict[str, tuple[FloatArray, FloatArray]]:
        """The shear force per length and the loaded length at each supported edge.

        Both are for a unit pressure, at the distances `spared` from the edges.
        """
        walls = batch_size(self, distribution)
        sizes = per_wall(self.length, walls), per_wall(self.breadth, walls)
        span = span_of(distribution, self.length)
        return edge_loads(geometry_of(self).edges, span, *sizes, spared)


def panel_layout(geometry: Geometry, distribution: PressureDistribution) -> Layout:
    """The outline of one panel, for a mesh."""
    sizes = single(geometry.breadth), single(geometry.length)
    return layout_of(sizes, geometry.edges, geometry.openings, distribution)
