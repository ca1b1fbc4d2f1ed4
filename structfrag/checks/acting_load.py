"""How much of the load acts on the wall, and how much misses it."""

import attrs
import numpy as np

from structfrag.checks.basis import Basis
from structfrag.core.arrays import FloatArray, single
from structfrag.core.views import Value
from structfrag.mechanics.meshes.lines import gauss_points

_PANELS = 32
# No pressure is this many times the load's own: it stands for a concentrated force.
_CONCENTRATED = 1e3
_NEGLIGIBLE = 1e-9


@attrs.frozen(kw_only=True)
class ActingLoad:
    """Design values. `pressure` is the greatest on the wall, or None for a concentrated force.

    The forces are means for each metre of the breadth. The force `above` the wall counts up to the
    highest edge of the distribution, and `goes_on` says that there is more above that edge.
    """

    pressure: float | None
    on_the_wall: float
    above: float
    through_openings: float
    goes_on: bool

    @property
    def missed_share(self) -> float:
        return self._share(self.above + self.through_openings)

    def size(self) -> str:
        """Continues the word "Under"."""
        if self.pressure is None:
            return f"a design force of {Value(self.on_the_wall, 'N/m')} on the wall"
        return f"a design pressure of {Value(self.pressure, 'Pa')} on the wall"

    def about_the_rest(self) -> list[str]:
        """A sentence for each part of the load that misses the wall."""
        sentences = []
        if self._share(self.above) > _NEGLIGIBLE:
            more = " or more" if self.goes_on else ""
            sentences.append(
                f"Of the whole load, {self._percent(self.above)}{more} passes above the wall: any "
                f"slab or storey above must take {Value(self.above, 'N/m')}{more}, besides the "
                "reactions of this wall."
            )
        if self._share(self.through_openings) > _NEGLIGIBLE:
            sentences.append(
                f"The openings let {self._percent(self.through_openings)} of the whole load into "
                "the building."
            )
        return sentences

    def _share(self, force: float) -> float:
        total = self.on_the_wall + self.above + self.through_openings
        return force / total if total > 0 else 0.0

    def _percent(self, force: float) -> str:
        percent = 100 * self._share(force)
        return f"{percent:.0f} %" if percent >= 1 else "under 1 %"


def acting_load(basis: Basis) -> ActingLoad:
    distribution, pressure = basis.actions.distribution, basis.actions.pressure
    length = single(basis.geometry.length)
    breadth = single(basis.geometry.breadth) if basis.geometry.is_panel else 1.0
    lost = [each for each in basis.geometry.openings if each.load == "lost"]
    levels = [single(edge) * length for edge in distribution.edges(length)]
    top = max([length, *levels])
    levels += [single(each.bottom + share * each.height) for each in lost for share in (0, 1)]
    sides = [single(edge) * breadth for edge in distribution.edges_across(breadth)]
    sides += [single(each.left + share * each.width) for each in lost for share in (0, 1)]
    y, heights = _gauss_points(top, [length, *levels])
    x, widths = _gauss_points(breadth, sides)

    def intensity(at: FloatArray) -> FloatArray:
        position, across = np.meshgrid(at / length, x / breadth, indexing="ij")
        # A distribution need not be defined above the wall.
        with np.errstate(all="ignore"):
            found = distribution.intensity_on_face(position, across, length, breadth)
        return np.nan_to_num(np.broadcast_to(found, position.shape), posinf=0.0, neginf=0.0)

    forces = pressure * intensity(y) * np.outer(heights, widths) / breadth
    is_open = np.zeros(forces.shape, dtype=bool)
    for each in lost:
        up = (each.bottom < y) & (y < each.bottom + each.height)
        is_open |= np.outer(up, (each.left < x) & (x < each.left + each.width))
    greatest = basis.forces.greatest_intensity
    through = float(forces[is_open].sum())
    return ActingLoad(
        pressure=pressure * greatest if greatest < _CONCENTRATED else None,
        on_the_wall=float(forces[y < length].sum()) - through,
        above=float(forces[y > length].sum()),
        through_openings=through,
        goes_on=bool(intensity(np.array([1.001 * top])).any()),
    )


def _gauss_points(end: float, edges: list[float]) -> tuple[FloatArray, FloatArray]:
    """The points from zero to `end` and their weights, for a function that jumps at `edges`."""
    cuts = np.unique(np.append(np.linspace(0, end, _PANELS + 1), edges).clip(0, end))
    points, weights = gauss_points(cuts, 3)
    return points.ravel(), weights.ravel()
