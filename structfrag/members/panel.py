"""The base of members that are a whole rectangular wall, and not a strip of it."""

from collections.abc import Mapping, Sequence
from typing import ClassVar

import numpy as np

from structfrag.core.arrays import FloatArray, Mask, Number, Quantity, per_wall, single
from structfrag.core.batch import batch_size
from structfrag.core.blas_threads import one_blas_thread
from structfrag.core.component import component
from structfrag.core.errors import InputError
from structfrag.core.fields import choice, part, quantity
from structfrag.core.views import Area, Axis, Figure, Line, Map
from structfrag.loads.distribution import PressureDistribution
from structfrag.mechanics.elastic.forces import Actions, ElasticForces
from structfrag.mechanics.elastic.panel import ElasticPanel
from structfrag.mechanics.elastic.sheet import ElasticSheet
from structfrag.mechanics.meshes.layout import layout_of
from structfrag.mechanics.shear.edges import edge_loads, half_strip
from structfrag.mechanics.shear.stations import control_distance, shear_check
from structfrag.mechanics.strip.statics import span_of
from structfrag.members.base import Member
from structfrag.members.strip import span_flags
from structfrag.members.validity import bare_edge_flags
from structfrag.sections.base import Section
from structfrag.sections.parts import effective_depth, thickness_of

EDGE_SUPPORTS = "free", "simple", "fixed"
_EDGE_LINES = {"free": (":", 1.0), "simple": ("-", 1.5), "fixed": ("-", 5.0)}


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
    bottom: str | None = choice(
        *EDGE_SUPPORTS,
        default=None,
        doc="Support of the bottom edge; by default it follows from the key support.",
    )
    top: str | None = choice(
        *EDGE_SUPPORTS,
        default=None,
        doc="Support of the top edge; by default it follows from the key support.",
    )
    left: str = choice(*EDGE_SUPPORTS, default="simple", doc="Support of the left edge.")
    right: str = choice(*EDGE_SUPPORTS, default="simple", doc="Support of the right edge.")

    def __attrs_post_init__(self) -> None:
        super().__attrs_post_init__()
        edges = list(self.edge_supports().values())
        if edges.count("free") >= 3 and "fixed" not in edges:
            raise InputError("The wall needs two supported edges, or one fixed edge, to be stable.")
        if self.cross_section and np.any(self.cross_section.axial_load):
            raise InputError("must be zero in a two-way wall.", field="cross_section.axial_load")

    def edge_supports(self) -> dict[str, str]:
        own = {edge: getattr(self, edge) for edge in ("bottom", "top", "left", "right")}
        return super().edge_supports() | {edge: held for edge, held in own.items() if held}

    def section_at(self, edge: str) -> Section:
        return (
            self.cross_section if self.cross_section and edge in ("left", "right") else self.section
        )

    def governing_span(self) -> tuple[Quantity, Quantity]:
        """The governing side length, and the greatest distance from a support along that side."""
        bottom, top, left, right = (held != "free" for held in self.edge_supports().values())
        up, across = (
            side / supports if supports else np.inf
            for side, supports in ((self.length, bottom + top), (self.breadth, left + right))
        )
        return np.where(up <= across, self.length, self.breadth), np.minimum(up, across)

    def shape_flags(self) -> dict[str, Mask]:
        bottom, top, left, right = self.edge_supports().values()
        flags = span_flags(self.section, self.governing_span()[0], (bottom, top))
        across = (
            bare_edge_flags(self.section_at("left").parts()) if "fixed" in (left, right) else {}
        )
        return flags | {text: flags.get(text, False) | walls for text, walls in across.items()}

    def solve_shear(self, distribution: PressureDistribution) -> Quantity:
        """The pressure at shear failure. By default each edge carries the area nearest to it."""
        walls, edges = batch_size(self, distribution), self.edge_supports()
        factor, usage = self.limit_state.shear_factor(), np.zeros(walls)
        spared = {e: control_distance(self.shear, self.section_at(e), edges[e]) for e in edges}
        for edge, (force, run) in self.edge_loads(distribution, spared).items():
            section = self.section_at(edge)
            shear, moment = half_strip(force * section.width, run, spared[edge], edge, edges)
            check = shear_check(self.shear, section, factor, np.zeros(shear.shape))
            usage = np.maximum(usage, check.usage(shear, moment))
        return 1 / usage

    def elastic_forces(self, actions: Actions) -> ElasticForces:
        sizes = single(self.breadth), single(self.length)
        layout = layout_of(sizes, self.edge_supports(), self.cut_outs(), actions.distribution)
        depths = (effective_depth(self.section_at(edge).parts()) for edge in ("left", "bottom"))
        thickness = single(thickness_of(self.section.parts()))
        with one_blas_thread():
            return ElasticPanel(
                ElasticSheet(layout, single(self.governing_span()[0]), thickness),
                actions,
                axial=single(self.section.axial_load / self.section.width),
                depths=list(map(single, depths)),
                window=2 * thickness,
            )

    def edge_loads(
        self, distribution: PressureDistribution, spared: Mapping[str, Quantity]
    ) -> dict[str, tuple[FloatArray, FloatArray]]:
        """The shear force per length and the loaded length at each supported edge.

        Both are for a unit pressure, at the distances `spared` from the edges.
        """
        walls, span = batch_size(self, distribution), span_of(distribution, self.length)
        sizes = per_wall(self.length, walls), per_wall(self.breadth, walls)
        return edge_loads(self.edge_supports(), span, *sizes, spared)

    def drawings(self, distribution: PressureDistribution) -> Sequence[Figure]:
        right, top = float(self.breadth), float(self.length)
        share = (np.arange(60) + 0.5) / 60
        load = distribution.intensity_on_face(share[:, np.newaxis], share, top, right)
        load = np.broadcast_to(load, (60, 60))
        x, y = np.array([0, right, right, 0]), np.array([0, 0, top, top])
        marks: list[Area | Line | Map] = [Area(x, y, colour="0.85")]
        if np.ptp(load):
            marks = [Map(share * right, share * top, load, "Relative pressure")]
        for each in self.cut_outs():
            ends = each.left + each.width * (x > 0), each.bottom + each.height * (y > 0)
            label = (
                "opening, load carried by its edges"
                if each.load == "edges"
                else "opening, not loaded"
            )
            marks.append(Area(*ends, label, "0.97" if each.load == "edges" else "1", solid=True))
        corners = {"bottom": [0, 1], "top": [3, 2], "left": [0, 3], "right": [1, 2]}
        for edge, held in self.edge_supports().items():
            style, width = _EDGE_LINES[held]
            marks.append(Line(x[corners[edge]], y[corners[edge]], held, style, "0.15", width))
        axes = Axis("Breadth", "m"), Axis("Height", "m")
        return [Figure("Front view of the wall.", *axes, marks, to_scale=True, legend="below")]
