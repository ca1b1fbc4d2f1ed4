"""Cuts the two sections of a plate into fibres, for each metre of it."""

from collections.abc import Sequence

import attrs
import numpy as np

from structfrag.core.arrays import FloatArray, per_wall
from structfrag.core.calculation import Calculation
from structfrag.core.component import component
from structfrag.core.fields import part
from structfrag.mechanics.finite_elements.fibres import (
    Fibres,
    FibreSections,
    cut_fibres,
    softens,
    with_bounds,
    with_softening,
)
from structfrag.mechanics.finite_elements.stress_bounds import UltimateStates, ultimate_states_of
from structfrag.mechanics.meshes.layout import ACROSS, UP
from structfrag.members.plate.usage import IN_PLANE
from structfrag.sections.base import Section
from structfrag.sections.parts import Bars, Layer, Part, thickness_of


@component()
class Crossing(Section):
    """The layers of `section` with the bars of `bars`, which keep their distance from a face."""

    section: Section = part(Section)
    bars: Section = part(Section)

    def parts(self) -> list[Part]:
        layers = [each for each in self.section.parts() if isinstance(each, Layer)]
        own, theirs = thickness_of(layers), thickness_of(self.bars.parts())
        return [
            *layers,
            *(
                attrs.evolve(
                    row,
                    area=row.area * self.section.width / self.bars.width,
                    depth=row.depth + (own - theirs) * (1 + np.sign(row.depth - theirs / 2)) / 2,
                )
                for row in self.bars.parts()
                if isinstance(row, Bars)
            ),
        ]

    def explain_bars(self, lines: Calculation, row: int, suffix: str) -> tuple[str, str]:
        is_alike = np.isclose(thickness_of(self.parts()), thickness_of(self.bars.parts()))
        return self.bars.explain_bars(lines, row, suffix) if is_alike else ("", "")


@attrs.frozen(kw_only=True, eq=False)
class PlateSections(FibreSections):
    """`ways` has the direction of each group of `fibres`, which is IN_PLANE for the layers.

    Each layer appears twice there, once for each principal strain. `ultimate_states` belong to the
    vertical reinforcement.
    """

    ways: tuple[int, ...]
    ultimate_states_across: UltimateStates


def plate_sections(
    sections: Sequence[Section], points: int, *, forms_hinges: bool
) -> PlateSections:
    """The fibres of one wall from its two sections, with Gauss `points` in each layer."""
    parts = sections[UP].parts()
    width = per_wall(sections[UP].width, 1)[:, np.newaxis]
    layers = with_softening(
        [_at_gauss_points(group, points) for group in cut_fibres(parts, 1, 1) if group.is_layer]
    )
    bars, states = [], []
    for section in sections:
        own = ultimate_states_of(section.parts(), section.axial_load, softens(layers))
        rows = [group for group in cut_fibres(section.parts(), 1, 1) if not group.is_layer]
        bounded = with_bounds([*layers, *rows], own, np.array([forms_hinges]))
        bars.append(bounded[len(layers) :])
        states.append(attrs.evolve(own, moment=own.moment / width))
    groups = [*bounded[: len(layers)], *bars[ACROSS], *bars[UP]]
    return PlateSections(
        fibres=[attrs.evolve(group, area=group.area / width) for group in groups],
        ways=(IN_PLANE,) * len(layers) + (ACROSS,) * len(bars[ACROSS]) + (UP,) * len(bars[UP]),
        ultimate_states=states[UP],
        ultimate_states_across=states[ACROSS],
    )


def judged_parts(sections: Sequence[Section]) -> tuple[list[Part], tuple[int, ...]]:
    """The parts of both sections, with the layers once; and the direction of each edge of them."""
    parts = [(each, IN_PLANE if isinstance(each, Layer) else UP) for each in sections[UP].parts()]
    parts += [(each, ACROSS) for each in sections[ACROSS].parts() if isinstance(each, Bars)]
    return [each for each, _ in parts], tuple(way for each, way in parts for _ in each.edges)


def _at_gauss_points(group: Fibres, points: int) -> Fibres:
    """The fibres at Gauss points, which are densest near the faces, in the compression zone."""
    nodes, weights = np.repeat(np.polynomial.legendre.leggauss(points), 2, axis=1) / 2
    offset: FloatArray = group.offset[..., np.newaxis] + group.height[..., np.newaxis] * nodes
    area = group.area[..., np.newaxis] * weights
    return attrs.evolve(group, offset=offset.reshape(1, -1), area=area.reshape(1, -1))
