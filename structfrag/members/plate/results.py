"""The results that the plate model adds to those of every member."""

from collections.abc import Sequence

import attrs
import numpy as np

from structfrag.core.arrays import BoolArray, FloatArray, PerWall
from structfrag.core.described import Columns, output
from structfrag.core.results import Result
from structfrag.core.views import Area, Axis, Figure, Line, Map

FILES = "deflection", "moments", "bar_strains", "cracks"
_MAPS = {
    "deflection": ("Deflection", "m", "deflection"),
    "moment_across": ("Horizontal bending moment", "N m/m", "moments"),
    "moment_up": ("Vertical bending moment", "N m/m", "moments"),
    "moment_twisting": ("Twisting moment", "N m/m", "moments"),
    "bar_strain_across": ("Horizontal reinforcement strain", "", "bar_strains"),
    "bar_strain_up": ("Vertical reinforcement strain", "", "bar_strains"),
}
# A crack is drawn from a share of the widest one, or from a strain. This many fit on the long side.
_LEAST_SHARE, _LEAST_STRAIN, _CRACKS = 0.2, 2.5e-3, 30


@attrs.frozen(kw_only=True, eq=False, repr=False)
class PlateState(Result):
    """The plate at one instant, with a row for each `y` and a column for each `x`.

    All values are zero where the plate is not `solid`. Moments are per metre, and positive where
    the loaded face is compressed. A reinforcement strain is the averaged strain that is checked
    against the limit state, in the layer of bars with the most tension. `crack_strain` is the
    greater principal strain, and `crack_angle` is the angle of the crack from the horizontal. Both
    have an axis for the loaded face and the far face.
    """

    pressure: PerWall = output("Pa")
    x: FloatArray
    y: FloatArray
    solid: BoolArray
    deflection: FloatArray
    moment_across: FloatArray
    moment_up: FloatArray
    moment_twisting: FloatArray
    bar_strain_across: FloatArray
    bar_strain_up: FloatArray
    crack_strain: FloatArray
    crack_angle: FloatArray

    def table_columns(self) -> Columns:
        x, y = np.broadcast_arrays(self.x[..., np.newaxis, :], self.y[..., np.newaxis])
        fields = {"x": (x, "m"), "y": (y, "m")}
        fields |= {name: (getattr(self, name), unit) for name, (_, unit, _) in _MAPS.items()}
        if np.ndim(self.pressure):
            fields = {"wall": (np.arange(x.size).reshape(x.shape) // x[0].size, "")} | fields
        return {name: (values[self.solid], unit) for name, (values, unit) in fields.items()}

    def figures(self) -> Sequence[Figure]:
        if np.ndim(self.pressure):
            return []
        figures = [
            self._figure(label.lower(), file, [Map(self.x, self.y, values, label, unit)])
            for name, (label, unit, file) in _MAPS.items()
            if np.nan_to_num(values := np.where(self.solid, getattr(self, name), np.nan)).any()
        ]
        return [*figures, self._figure("the cracks", "cracks", self._cracks())]

    def _figure(self, subject: str, file: str, marks: Sequence[Area | Line | Map]) -> Figure:
        axes = (Axis(name, "m", limits=(0, at[0] + at[-1])) for name, at in self._sides())
        caption = f"The plate at failure: {subject}."
        return Figure(caption, next(axes), next(axes), marks, file, to_scale=True, legend="below")

    def _sides(self) -> tuple[tuple[str, FloatArray], ...]:
        return ("Breadth", self.x), ("Height", self.y)

    def _cracks(self) -> list[Area | Line | Map]:
        """Short strokes along the cracks, which are longer where these are wider."""
        spacing = max(self.x[-1], self.y[-1]) / _CRACKS
        rows, columns = (
            np.linspace(0, len(at) - 1, 2 + int(at[-1] / spacing)).round().astype(int)
            for at in (self.y, self.x)
        )
        some = np.ix_(rows, columns)
        centres = np.add.outer(1j * self.y[rows], self.x[columns])
        marks: list[Area | Line | Map] = [
            Map(self.x, self.y, np.where(self.solid, 0.0, np.nan), "")
        ]
        for face, label in enumerate(("At the loaded face", "At the far face")):
            strain = self.crack_strain[face][some]
            size = strain / self.crack_strain.max(initial=1e-300)
            half = spacing / 2 * size.clip(0) ** 0.2 * np.exp(1j * self.crack_angle[face][some])
            ends = np.stack([centres - half, centres + half, centres * np.nan], axis=-1)
            strokes = ends[(size > _LEAST_SHARE) | (strain > _LEAST_STRAIN)].ravel()
            marks.append(Line(strokes.real, strokes.imag, label, colour=1 - face, width=1.2))
        return marks
