"""The base of results that describe one wall or a batch."""

from collections.abc import Mapping

import attrs
import numpy as np

from structfrag.core.arrays import Mask
from structfrag.core.outlets import Tabular


@attrs.frozen(kw_only=True, eq=False)
class Result(Tabular):
    """Each array has the batch's axes first. `flags` maps a warning to the walls it concerns."""

    flags: Mapping[str, Mask] = attrs.field(factory=dict)

    @property
    def warnings(self) -> tuple[str, ...]:
        """Each way in which a wall leaves the model's range of validity."""
        return tuple(
            word_warning(message, int(np.count_nonzero(walls)), np.size(walls))
            for message, walls in sorted(self.flags.items())
            if np.any(walls)
        )


def word_warning(message: str, affected: int, walls: int) -> str:
    """A warning with the number of walls that it concerns, unless that is all of them."""
    return message if affected == walls else f"For {affected:,} of {walls:,} walls: {message}"
