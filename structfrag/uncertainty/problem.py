"""A model, and which of its inputs are random."""

from collections.abc import Callable, Mapping
from typing import Any

import attrs
import numpy as np

from structfrag.core.arrays import FloatArray
from structfrag.core.batch import batch_shape
from structfrag.core.errors import InputError, suggest
from structfrag.core.fields import documented, part
from structfrag.core.help import with_parameters
from structfrag.loads.base import Load
from structfrag.loads.static import Static
from structfrag.members.base import Member
from structfrag.uncertainty.base import RandomInput
from structfrag.uncertainty.copula import Correlation, by_pair, correlated, correlation_matrix
from structfrag.uncertainty.from_scipy import as_random_input
from structfrag.uncertainty.models import CapacityModel, Function, Outcome, Wall


def by_path(inputs: Mapping[str, Any]) -> dict[str, RandomInput]:
    """The inputs sorted by path, so that the order in which they are written has no effect."""
    if not isinstance(inputs, Mapping) or not all(isinstance(path, str) for path in inputs):
        raise InputError("must map dotted paths to distributions.", field="random", value=inputs)
    return {path: as_random_input(inputs[path]) for path in sorted(inputs)}


@with_parameters
@attrs.frozen(kw_only=True)
class Problem:
    """A fragility problem: a `member` under a `load`, or a `function`, with random inputs.

    `random` maps dotted paths, such as "member.section.thickness", to their distributions. The path
    "model_factor" multiplies the capacity, and "model_factors.shear" multiplies the capacity in one
    failure mode. For a function the keys are its argument names; it gets arrays unless `vectorised`
    is False. `correlation` maps pairs of keys to the correlation of their normal scores.
    `with_shear` makes the capacity the lower of the bending and shear capacities.

    Examples
    --------
    >>> wall = sf.read_case("examples/wall.toml").member
    >>> random = {"model_factor": sf.uncertainty.Lognormal(cov=0.1)}
    >>> problem = sf.uncertainty.Problem(member=wall, random=random)
    >>> round(sf.fragility.Taylor().curve(problem).quantile(0.5), -2)
    7600.0
    """

    member: Member | None = part(Member, default=None, doc="Wall to analyse.")
    load: Load = part(
        Load, default=Static(), doc="Load on the wall; by default quasi-static and uniform."
    )
    function: Callable[..., Any] | None = attrs.field(
        default=None,
        metadata=documented("Function that gives the capacity; given in place of a wall."),
    )
    vectorised: bool = attrs.field(
        default=True, metadata=documented("Vectorised function; true if the function takes arrays.")
    )
    random: Mapping[str, RandomInput] = attrs.field(
        factory=dict,
        converter=by_path,
        metadata=documented("Distribution of each random input; by dotted path."),
    )
    correlation: Correlation = attrs.field(
        factory=dict,
        converter=by_pair,
        metadata=documented(
            "Correlation between pairs of inputs; it applies to their normal scores."
        ),
    )
    with_shear: bool = attrs.field(
        default=False,
        metadata=documented(
            "Shear included; if true, the capacity is the lower of the bending and shear "
            "capacities."
        ),
    )
    mode: str | None = attrs.field(
        default=None,
        metadata=documented("Failure mode to count alone; by default all modes count."),
    )

    def __attrs_post_init__(self) -> None:
        if (self.member is None) != callable(self.function):
            raise InputError("a problem needs either a member or a function, and not both.")
        if self.function and self.load != Static():
            raise InputError("has no effect on a function. Leave it out.", field="load")
        if batch_shape(self.member, self.load, list(self.random.values())):
            raise InputError("a fragility problem is about one wall, so no field may be an array.")
        modes = self.member.failure_modes() if self.member else ()
        if self.mode not in (None, *modes):
            problem = f"is not a failure mode of this problem. {suggest(str(self.mode), modes)}"
            raise InputError(problem, field="mode", value=self.mode)
        for path, variable in self.random.items():
            check_random_input(self.model(), path, variable)
        self.correlation_matrix()

    def model(self) -> CapacityModel:
        """What turns the inputs' values into capacities."""
        if self.member:
            return Wall(member=self.member, load=self.load, with_shear=self.with_shear)
        assert self.function
        return Function(function=self.function, vectorised=self.vectorised)

    def correlation_matrix(self) -> FloatArray:
        """The correlation matrix of the normal scores, in the order of `random`."""
        return correlation_matrix(list(self.random), self.correlation)

    def marginal(self, path: str, scores: FloatArray) -> FloatArray:
        """One input's values at its normal scores."""
        return self.random[path].transform(scores, self.model().nominal(path))

    def values_at(self, points: FloatArray) -> dict[str, FloatArray]:
        """The values of the inputs at independent standard normal `points`, a column per input."""
        scores = correlated(points, self.correlation_matrix()) if self.correlation else points
        columns = zip(self.random, np.ascontiguousarray(scores.T), strict=True)
        return {path: self.marginal(path, column) for path, column in columns}

    def evaluate(self, points: FloatArray, *, physical: bool = False) -> Outcome:
        """The capacity at each point. `physical` points hold the inputs' own values."""
        values = (
            dict(zip(self.random, points.T, strict=True)) if physical else self.values_at(points)
        )
        return self.model().solve(values, len(points))


def check_random_input(model: CapacityModel, path: str, variable: RandomInput) -> None:
    """Refuse a path that the model does not have, and a distribution that does not suit it."""
    label = f'random."{path}"'
    if not isinstance(variable, RandomInput):
        problem = "must be a RandomInput, such as Normal, or a frozen scipy distribution."
        raise InputError(problem, field=label, value=variable)
    model.numeric_field(path)
    try:
        median = variable.transform(np.zeros(1), model.nominal(path))
    except InputError as error:
        raise error.within(label) from None
    if np.shape(median) != (1,) or not np.isfinite(median).all():
        raise InputError("has no finite median. Check its parameters.", field=label)
