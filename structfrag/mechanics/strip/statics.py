"""The statics of a span under any distribution of pressure, by quadrature.

The span, the stiffness and the pressure are all one. Moments are positive when the loaded face is
compressed, and the hogging moment at a fixed end is given as a magnitude.
"""

from collections.abc import Sequence
from typing import Literal, TypeAlias

import attrs
import numpy as np

from structfrag.core.arrays import BoolArray, FloatArray, Quantity, columns
from structfrag.core.compiled import compiled
from structfrag.core.errors import UnsupportedError
from structfrag.loads.distribution import PanelForces, PressureDistribution, panel_forces

Support: TypeAlias = Literal["simple", "fixed", "propped", "cantilever"]
# How the foot and the head are held, and whether each is fixed.
ENDS = {
    "simple": ("simple", "simple"),
    "fixed": ("fixed", "fixed"),
    "propped": ("fixed", "simple"),
    "cantilever": ("fixed", "free"),
}
CLAMPS = {support: (foot == "fixed", head == "fixed") for support, (foot, head) in ENDS.items()}
# End rotations under unit end moments.
_FLEXIBILITY = np.array([[1 / 3, 1 / 6], [1 / 6, 1 / 3]])


@attrs.frozen(kw_only=True, eq=False)
class Shape:
    """A deflected shape. `mass_factor` is for its greatest deflection, as in the usual tables."""

    mass_factor: FloatArray
    greatest: FloatArray
    shown: FloatArray


@attrs.frozen(kw_only=True, eq=False)
class Span:
    """The span as simply supported: one row for each wall, or a single row for all.

    `force` is the load on each panel between the `cuts`. At each cut, `below` is the load towards
    the first end, and `lever` is the moment of that load about that end.
    """

    cuts: FloatArray
    force: FloatArray
    below: FloatArray
    lever: FloatArray
    moment: FloatArray
    deflection: FloatArray
    reactions: FloatArray
    rotations: FloatArray
    midspan_deflection: FloatArray
    is_uniform: BoolArray

    @property
    def total(self) -> FloatArray:
        return np.asarray(self.reactions.sum(axis=1))

    def at(self, x: FloatArray, values: FloatArray) -> FloatArray:
        """The `values` of the cuts, at the shares `x` of each wall's span."""
        return _along(x, np.ascontiguousarray(self.cuts), values)

    def end_moments(self, clamps: tuple[bool, bool], added: Quantity = 0.0) -> FloatArray:
        """The elastic hogging moments, with a flexibility `added` to that of bending."""
        stiffness = end_stiffness(clamps, added)
        return np.asarray((self.rotations[:, np.newaxis] * stiffness).sum(axis=2))

    def fixing_moments(self, ends: Sequence[str], added: Quantity = 0.0) -> FloatArray:
        """The elastic hogging moments for any `ends`, of which one may be free."""
        foot, head = ends
        if "free" in ends:
            return self.reactions[:, ::-1] * [head == "free", foot == "free"]
        return self.end_moments((foot == "fixed", head == "fixed"), added)

    def elastic_reactions(self, ends: Sequence[str]) -> FloatArray:
        return self.reactions + swing(self.fixing_moments(ends))

    def elastic_shape(self, clamps: tuple[bool, bool]) -> Shape:
        """The static shape with the given ends fixed."""
        first, far = self.end_moments(clamps).T
        x = self.cuts
        bowed = x * (1 - x) * (first[:, np.newaxis] * (2 - x) + far[:, np.newaxis] * (1 + x)) / 6
        return self._shape(self.deflection - bowed, self.midspan_deflection - (first + far) / 16)

    def cantilever_shape(self) -> Shape:
        """The static shape with the first end fixed and the far one free."""
        root = self.reactions[:, 1:]
        x = self.cuts
        tip = root / 3 - self.rotations[:, :1]
        return self._shape(self.deflection - root * x * (1 - x) * (2 - x) / 6 + tip * x, tip[:, 0])

    def frequency_squared(self, support: str) -> FloatArray:
        """Rayleigh's quotient of the static shape, for a mass of one."""
        shape = (
            self.cantilever_shape()
            if support == "cantilever"
            else self.elastic_shape(CLAMPS[support])
        )
        return self.total / (shape.mass_factor * shape.greatest)

    def mechanism(
        self, sagging: Quantity, first: Quantity, far: Quantity
    ) -> tuple[FloatArray, FloatArray]:
        """Where the span's hinge forms under these plastic moments, and the simple moment there."""
        # Without fixed ends the place is the same for every wall.
        is_held = np.any(first) or np.any(far)
        ends = [np.ravel(each / sagging) for each in (first, far)] if is_held else [np.zeros(1)] * 2
        rows = max(len(self.cuts), *map(len, ends))
        return _weakest_cut(np.ascontiguousarray(self.cuts), self.moment, columns(ends, rows))

    def collapse_load(self, support: str, sagging: Quantity, hogging: Quantity) -> FloatArray:
        """The pressure times the width and the span squared, at which hinges with these moments
        make a mechanism."""
        if support == "cantilever":
            return np.asarray(hogging / self.reactions[:, 1])
        first, far = (hogging if clamped else 0.0 for clamped in CLAMPS[support])
        at, moment = self.mechanism(sagging, first, far)
        return np.asarray((sagging + first * (1 - at) + far * at) / moment)

    def _shape(self, deflection: FloatArray, shown: FloatArray) -> Shape:
        mean = (deflection[:, 1:] + deflection[:, :-1]) / 2
        greatest = deflection.max(axis=1)
        ratio = (np.diff(self.cuts) * mean**2).sum(axis=1) / (self.force * mean).sum(axis=1)
        return Shape(mass_factor=self.total * ratio / greatest, greatest=greatest, shown=shown)


@compiled
def _along(x: FloatArray, cuts: FloatArray, values: FloatArray) -> FloatArray:
    found = np.empty(x.shape)
    last = cuts.shape[1] - 2
    for wall in range(len(x)):
        row = min(wall, len(cuts) - 1)
        for j in range(x.shape[1]):
            # The cuts are nearly even, so this guess is a step or two from the panel.
            i = min(int(x[wall, j] * (last + 1)), last)
            while i < last and cuts[row, i + 1] < x[wall, j]:
                i += 1
            while i > 0 and cuts[row, i] >= x[wall, j]:
                i -= 1
            share = (x[wall, j] - cuts[row, i]) / max(cuts[row, i + 1] - cuts[row, i], 1e-300)
            found[wall, j] = values[row, i] + share * (values[row, i + 1] - values[row, i])
    return found


@compiled
def _weakest_cut(
    cuts: FloatArray, moment: FloatArray, ends: FloatArray
) -> tuple[FloatArray, FloatArray]:
    """`ends` are the plastic moments of both ends, as multiples of that in the span."""
    at, simple = np.empty(len(ends)), np.empty(len(ends))
    for wall in range(len(ends)):
        x, own = cuts[min(wall, len(cuts) - 1)], moment[min(wall, len(cuts) - 1)]
        weakest, most = 0, -np.inf
        for i in range(len(x)):
            usage = own[i] / (1 + ends[wall, 0] * (1 - x[i]) + ends[wall, 1] * x[i])
            if usage > most:
                weakest, most = i, usage
        at[wall], simple[wall] = x[weakest], own[weakest]
    return at, simple


def swing(moments: FloatArray) -> FloatArray:
    """What the hogging moments of the two ends add to each reaction, times the span."""
    return moments - moments[:, ::-1]


def end_stiffness(clamps: tuple[bool, bool], added: Quantity = 0.0) -> FloatArray:
    """The hogging moments that undo unit end rotations, with an `added` flexibility."""
    held = np.ix_(clamps, clamps)
    stiffness = np.zeros((2, 2))
    stiffness[held] = np.linalg.inv((_FLEXIBILITY + added)[held])
    return stiffness


def span_of(distribution: PressureDistribution, length: Quantity) -> Span:
    """The statics of a flat batch, for a model whose hinges need a load that only pushes."""
    panels = panel_forces(distribution, length)
    if np.any(panels.intensity < 0):
        raise UnsupportedError(
            "must not pull on any part of the wall in this model. Use the fibre beam.",
            field="load.distribution",
        )
    return span_under(panels)


def span_under(panels: PanelForces) -> Span:
    """The statics under any forces."""
    x, force = panels.position, panels.force
    cuts = np.broadcast_to(panels.cuts, (len(force), panels.cuts.shape[1]))
    below, lever = _running(force.sum(axis=2)), _running((force * x).sum(axis=2))
    moment = _bent(cuts, below, lever)
    turn = np.diff(cuts) * (moment[:, 1:] + moment[:, :-1]) / 2

    def work_on(*shapes: FloatArray) -> FloatArray:
        """By reciprocity, the work on a unit action's shape is that action's displacement."""
        return np.column_stack([(force * shape).sum(axis=(1, 2)) for shape in shapes])

    near = np.minimum(x, 1 - x)
    bow = x * (1 - x) / 6
    return Span(
        cuts=cuts,
        force=force.sum(axis=2),
        below=below,
        lever=lever,
        moment=moment,
        deflection=_bent(cuts, _running(turn), _running(turn * (cuts[:, 1:] + cuts[:, :-1]) / 2)),
        reactions=work_on(1 - x, x),
        rotations=work_on(bow * (2 - x), bow * (1 + x)),
        midspan_deflection=work_on(near * (3 - 4 * near**2) / 48)[:, 0],
        is_uniform=np.ptp(panels.intensity, axis=(1, 2)) == 0,
    )


def _running(values: FloatArray) -> FloatArray:
    """The sum over the panels before each cut."""
    return np.pad(values.cumsum(axis=1), ((0, 0), (1, 0)))


def _bent(cuts: FloatArray, below: FloatArray, lever: FloatArray) -> FloatArray:
    """The moment at the cuts. With rotations for forces, the same sums give the deflection."""
    reaction = below[:, -1:] - lever[:, -1:]
    return np.asarray((reaction - below) * cuts + lever)
