"""The base of results that describe one wall or a batch."""

from collections.abc import Mapping, Sequence

import attrs
import numpy as np

from structfrag.core.arrays import Mask
from structfrag.core.cautions import Caution, changed, counted, merged
from structfrag.core.described import Columns, Described, outputs_of, table_of
from structfrag.core.views import Table


@attrs.frozen(kw_only=True, eq=False)
class Result(Described):
    """A result whose arrays start with the batch's axes. `flags` maps each warning to its walls."""

    flags: Mapping[str, Mask] = attrs.field(factory=dict, repr=lambda flags: f"<{len(flags)}>")

    @property
    def warnings(self) -> tuple[Caution, ...]:
        """Each way in which a wall leaves the model's range of validity, most serious first."""
        return merged(
            changed(counted(message, int(np.count_nonzero(walls)), np.size(walls)), walls=walls)
            for message, walls in sorted(self.flags.items())
            if np.any(walls)
        )

    def tables(self) -> Sequence[Table]:
        return [table_of(type(self).__name__, columns)] if (columns := self.by_wall()) else []

    def table_columns(self) -> Columns:
        columns = self.by_wall()
        notes = np.full(np.size(next(iter(columns.values()))[0]), "", dtype=object)
        for text, walls in sorted(self.flags.items()):
            notes[np.ravel(walls)] += f"{text} "
        return columns | {"warnings": (np.array([n.strip() for n in notes], dtype=object), "")}

    def by_wall(self) -> Columns:
        """The outputs that have one value for each wall, and no further axis."""
        known = {
            name: each
            for name, each in outputs_of(self).items()
            if not isinstance(each[0], Mapping | None)
        }
        axes = min((np.ndim(values) for values, _ in known.values()), default=0)
        return {name: each for name, each in known.items() if np.ndim(each[0]) == axes}

    def by_point(self, **units: str) -> Columns:
        """A row for each point of each wall, with the wall's flat index if there are several."""
        columns = {name: (getattr(self, name), unit) for name, unit in units.items()}
        *batch, points = np.shape(getattr(self, next(iter(units))))
        walls = {"wall": (np.arange(np.prod(batch)).repeat(points), "")} if batch else {}
        return walls | columns
