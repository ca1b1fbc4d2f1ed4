"""Cuts a section into fibres, grouped by material."""

from collections.abc import Sequence

import attrs
import numpy as np

from structfrag.core.arrays import BoolArray, FloatArray, columns, per_wall
from structfrag.core.batch import as_column
from structfrag.core.fields import internal
from structfrag.materials import checked
from structfrag.materials.base import Material, State
from structfrag.mechanics.finite_elements.softening import Softening, softening_of
from structfrag.mechanics.finite_elements.stress_bounds import (
    StressBounds,
    UltimateStates,
    compression_bounds,
    law_bounds,
    tension_bounds,
)
from structfrag.sections.parts import Bars, Part, thickness_of

# Either side of zero, where a law with no tension is elastic on one side only.
_SMALL_STRAIN = 1e-8


@attrs.frozen(kw_only=True, eq=False)
class Fibres:
    """Fibres of one material: one row for each wall. Offsets are from mid-depth, and
    `height` is the thickness that each fibre stands for."""

    material: Material
    offset: FloatArray
    area: FloatArray
    height: FloatArray
    is_layer: bool
    softening: Softening | None = None
    bounds: StressBounds | None = None

    def initial_state(self, points: int) -> State:
        """The unloaded state of these fibres at each of `points` points."""
        strain = np.zeros((len(self.area), self.area.shape[1] * points))
        if self.softening:
            return self.softening.initial_state(self.material, strain)
        return self.material.initial_state(strain)

    def respond(
        self, strain: FloatArray, state: State, ways: FloatArray, regularised: FloatArray
    ) -> tuple[FloatArray, FloatArray, State]:
        """The stress, tangent and new state. Points run fastest in `strain`. `ways` says how each
        is bent, and a law that softens loses its strength by the `regularised` strain.
        """
        if self.softening:
            stress, tangent, state = self.softening.respond(
                self.material, strain, regularised, state
            )
        else:
            stress, tangent, state = checked.respond(self.material, strain, state)
        if self.bounds:
            stress, tangent = self.bounds.applied(stress, tangent, ways)
        return stress, tangent, state

    def greatest_modulus(self) -> FloatArray:
        """The stiffer of the initial slopes in tension and in compression, as a column."""
        strain = np.tile([-_SMALL_STRAIN, _SMALL_STRAIN], (len(self.area), 1))
        stress = checked.respond(self.material, strain, self.material.initial_state(strain))[0]
        return np.asarray((stress / strain).max(axis=1, keepdims=True))


@attrs.frozen(kw_only=True, eq=False)
class FibreSections:
    """The fibres of a structure, and the ultimate states of the section that they make up."""

    fibres: list[Fibres] = internal()
    ultimate_states: UltimateStates = internal()


def cut_fibres(parts: Sequence[Part], walls: int, layers: int) -> list[Fibres]:
    """Each layer of the section becomes `layers` equal fibres, and each row of bars one."""
    middle = per_wall(thickness_of(parts), walls)[:, np.newaxis] / 2
    by_material: dict[int, list[Part]] = {}
    for part in parts:
        by_material.setdefault(id(part.material), []).append(part)
    groups = []
    for same in by_material.values():
        depths, areas, heights = [], [], []
        for part in same:
            count = 1 if isinstance(part, Bars) else layers
            edges = columns(part.edges, walls)
            top, bottom = edges[:, :1], edges[:, -1:]
            depths.append(top + (bottom - top) * (np.arange(count) + 0.5) / count)
            areas.append(np.repeat(columns([part.area / count], walls), count, axis=1))
            heights.append(np.repeat((bottom - top) / count, count, axis=1))
        material = as_column(same[0].material)
        offset, area = np.hstack(depths) - middle, np.hstack(areas)
        groups.append(
            Fibres(
                material=material,
                offset=offset,
                area=area,
                height=np.hstack(heights),
                is_layer=not isinstance(same[0], Bars),
            )
        )
    return groups


def with_softening(groups: Sequence[Fibres]) -> list[Fibres]:
    """The same fibres, of which those in layers are regularised where their law softens."""
    return [
        attrs.evolve(group, softening=softening_of(group.material, len(group.area)))
        if group.is_layer
        else group
        for group in groups
    ]


def with_bounds(
    groups: Sequence[Fibres], states: UltimateStates, applies: BoolArray, *, is_beam: bool = False
) -> list[Fibres]:
    """The same fibres, with bounds on their stresses in the walls to which that `applies`."""
    bars = [(group.material, group.offset, group.area) for group in groups if not group.is_layer]
    in_tension = iter(tension_bounds(bars, states, applies, is_beam=is_beam) if bars else ())
    found = []
    for group in groups:
        bounds = law_bounds(group.material, group.offset.shape[1], applies)
        if not group.is_layer:
            bounds = attrs.evolve(bounds, greatest=np.minimum(bounds.greatest, next(in_tension)))
        elif is_beam:
            own = compression_bounds(group.material, group.offset, states, applies)
            bounds = attrs.evolve(bounds, least=np.maximum(bounds.least, own))
        is_free = np.isinf(bounds.least).all() and np.isinf(bounds.greatest).all()
        found.append(attrs.evolve(group, bounds=None if is_free else bounds))
    return found


def softens(groups: Sequence[Fibres]) -> BoolArray:
    """Which walls have a law that softens."""
    found = np.zeros(len(groups[0].area), dtype=bool)
    for group in groups:
        if group.softening:
            found |= np.isfinite(group.softening.peak_strain).any(axis=1)
    return found
