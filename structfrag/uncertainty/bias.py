"""How one model's capacity differs from another's over the same random walls."""

from collections.abc import Mapping, Sequence

import attrs
import numpy as np

from structfrag.core import paths
from structfrag.core.arrays import FloatArray
from structfrag.core.errors import InputError
from structfrag.loads.base import Load
from structfrag.members.base import Member
from structfrag.uncertainty.base import RandomInput
from structfrag.uncertainty.copula import Correlation
from structfrag.uncertainty.models import Wall
from structfrag.uncertainty.problem import Problem, by_path, check_random_input

UNSAFE_BIAS = 0.01


@attrs.frozen(kw_only=True, eq=False)
class Bias:
    """The bias of a model. `ratios` holds its capacity divided by the reference's, per wall.

    `error` is the size of the reference's numerical error, for the wall as given.
    """

    ratios: FloatArray = attrs.field(repr=False)
    error: float = 0.0

    @property
    def mean(self) -> float:
        return float(self.ratios.mean())

    @property
    def cov(self) -> float:
        """The scatter: the standard deviation of the ratios over their mean."""
        return float(self.ratios.std(ddof=1) / self.ratios.mean())

    @property
    def unsafe(self) -> bool:
        """Whether the model overestimates the capacity on average by over 1 % and the `error`."""
        return self.mean > 1 + max(UNSAFE_BIAS, self.error)


def on_same_draws(
    members: Sequence[Member],
    load: Load,
    random: Mapping[str, RandomInput],
    correlation: Correlation,
) -> list[Problem]:
    """A problem for each member. It leaves out a path that only the others have."""
    walls = [Wall(member=member, load=load) for member in members]
    correlated = {path for pair in correlation for path in pair}
    for path, variable in by_path(random).items():
        lacking = [wall for wall in walls if not _has(wall, path)]
        # Without a correlated input, the draws of its partners would differ.
        if lacking and (len(lacking) == len(walls) or path in correlated):
            check_random_input(lacking[0], path, variable)
    return [
        Problem(
            member=wall.member,
            load=load,
            random={path: variable for path, variable in random.items() if _has(wall, path)},
            correlation=correlation,
        )
        for wall in walls
    ]


def bias_of(capacities: FloatArray, reference: FloatArray, error: float = 0.0) -> Bias:
    """The bias of a model, over the draws that are possible in both models."""
    ratios = capacities / reference
    return Bias(ratios=ratios[~np.isnan(ratios)], error=error)


def _has(wall: Wall, path: str) -> bool:
    try:
        paths.get(wall, path)
    except InputError:
        return False
    return True
