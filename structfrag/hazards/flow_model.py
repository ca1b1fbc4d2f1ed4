"""Runs the avalanches of a hazard in chunks on a runner, and refuses impossible results."""

from collections.abc import Callable
from typing import ClassVar, Protocol, TypeAlias

import attrs
import numpy as np

from structfrag.core.arrays import FloatArray
from structfrag.core.errors import AnalysisError
from structfrag.core.fields import internal
from structfrag.uncertainty.models import Outcome
from structfrag.uncertainty.runner import Runner

# The columns of the inputs, and the first ones of the results.
START, DEPTH, FRICTION, TURBULENCE = range(4)
RUNOUT, SITE_VELOCITY, SITE_DEPTH, DAM_VELOCITY, DAM_DEPTH = range(5)

Simulated: TypeAlias = tuple[FloatArray, FloatArray, FloatArray]


class _Simulates(Protocol):
    @property
    def simulate(self) -> Callable[..., Simulated]: ...


@attrs.frozen(kw_only=True, eq=False)
class FlowModel:
    """Runs the avalanches of a `hazard`, and watches them at some `places`."""

    function: ClassVar[None] = None

    hazard: _Simulates = internal()
    places: FloatArray
    flows_per_chunk: int

    def flows(self, inputs: FloatArray) -> FloatArray:
        """For each row of inputs: the runout, then the peak velocity and depth at each place."""
        places, column = np.unique(self.places, return_inverse=True)
        start, depth, friction, turbulence = inputs.T.copy()
        runout, velocity, depth = self.hazard.simulate(start, depth, friction, turbulence, places)
        method = f"{type(self.hazard).__name__}.simulate()"
        shape = len(inputs), len(places)
        if (np.shape(runout), np.shape(velocity), np.shape(depth)) != (shape[:1], shape, shape):
            raise AnalysisError(
                f"{method} must return a runout for each avalanche, and then the velocity and the "
                "depth, both with a row for each avalanche and a column for each place."
            )
        found = np.empty((len(inputs), 1 + 2 * len(column)))
        found[:, RUNOUT] = runout
        found[:, SITE_VELOCITY::2] = velocity[:, column]
        found[:, SITE_DEPTH::2] = depth[:, column]
        # Such a flow would count as one that never reaches the site.
        is_wrong = ~np.isfinite(found)
        is_wrong[:, SITE_VELOCITY:] |= found[:, SITE_VELOCITY:] < 0
        if is_wrong.any():
            raise AnalysisError(
                f"{method} gives a negative velocity or depth, or a result that is not finite, for "
                f"{avalanche_in_words(inputs[is_wrong.any(axis=1).argmax()])}."
            )
        return found

    def evaluate(self, points: FloatArray, *, physical: bool) -> Outcome:
        return Outcome(capacity=self.flows(points))

    def run(self, inputs: FloatArray, runner: Runner | None) -> FloatArray:
        """The results of `flows`, computed in chunks on a runner."""
        runner = runner or Runner()
        size = self.flows_per_chunk
        found = []
        chunks = [inputs[start : start + size] for start in range(0, len(inputs), size)]
        for outcome in runner.outcomes(self, chunks, len(chunks), physical=True):
            found.append(outcome.capacity)
            if runner.progress:
                runner.progress(min(len(found) * size, len(inputs)), len(inputs))
        return np.concatenate(found)


def avalanche_in_words(inputs: FloatArray) -> str:
    """One row of inputs in a message."""
    return "start={:.6g}, depth={:.4g}, friction={:.4g}, turbulence={:.5g}".format(*inputs)
