"""A debris-flow surge against a wall."""

from collections.abc import Iterator

import numpy as np

import structfrag as sf
from structfrag.typing import FloatArray, Quantity
from structfrag_debris_flow.pressure import DebrisPressure


@sf.component("debris_flow")
class DebrisFlow(sf.Pulse):
    """The front builds up over `rise_time`, and the surge drains over the share `fall` of its
    `duration`. With no `peak` of its own, the time response is that under the flow as given."""

    distribution: DebrisPressure = sf.part(DebrisPressure)
    rise_time: Quantity = sf.quantity("s")
    fall: Quantity = sf.quantity(default=0.5, below=1.0)

    def rules(self) -> Iterator[sf.Rule]:
        given = self.duration is not None
        yield sf.Rule(field="duration", holds=given, message="is missing. A surge takes no rate.")
        if given:
            yield sf.Rule(
                field="rise_time",
                holds=self._rise() + self.fall <= 1,
                message="must end before the fall begins. Shorten it, or lengthen the duration.",
            )

    def shape(self, phase: FloatArray) -> FloatArray:
        return np.asarray(np.minimum(phase / self._rise(), (1 - phase) / self.fall).clip(max=1.0))

    def corners(self) -> list[Quantity]:
        return [self._rise(), 1 - self.fall]

    def own_peak(self) -> Quantity:
        return self.distribution.foot_pressure()

    def _rise(self) -> Quantity:
        assert self.duration is not None
        return self.rise_time / self.duration
