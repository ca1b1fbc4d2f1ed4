"""The pressure of a dense avalanche over the height of a wall."""

import math
from typing import ClassVar

import numpy as np

from structfrag.core.arrays import FloatArray, Number, Quantity, single
from structfrag.core.cautions import Caution
from structfrag.core.component import component
from structfrag.core.fields import quantity
from structfrag.loads.distribution import PressureDistribution

# Under this share of the pressure, a few degrees in the direction of the flow decide the load.
_GRAZING = 0.1
_ACTS = "The flow meets the wall at {angle:.3g}°, so only {percent:.2g} % of its pressure acts."
_QUESTION = (
    "This angle is measured from the plane of the wall. If yours is measured from the normal to "
    'the wall, give angle = "{other:.3g} deg".'
)
_OBLIQUE = Caution("oblique_flow", f"{_ACTS} {_QUESTION}")
_NEARLY_PARALLEL = Caution.unsafe(
    "grazing_flow",
    f"{_ACTS} The direction of a flow is not known well enough to rely on that. Give the pressure "
    f"on a side wall from your guideline, and leave out the angle. {_QUESTION}",
)


@component("avalanche")
class AvalanchePressure(PressureDistribution):
    """No pressure over the old snow, the full pressure over the flow depth, and a linear fall to
    zero over the run-up. All of it is multiplied by sin² of the angle between flow and wall."""

    assumptions: ClassVar[str] = (
        "The old snow passes no pressure to the wall. The flow above it gives the full pressure, "
        "which falls linearly to zero over the run-up. The pressure is multiplied by sin² of the "
        "angle between the flow and the wall. Friction along the wall and the load above the wall "
        "are left out. This distribution claims conformity with no guideline."
    )

    snow_depth: Number = quantity(
        "m", default=0.0, at_least=0.0, typical=(0.0, 20.0), doc="Depth of the old snow."
    )
    flow_depth: Number = quantity("m", typical=(0.05, 30.0), doc="Depth of the flow.")
    run_up: Number = quantity(
        "m", default=0.0, at_least=0.0, typical=(0.0, 60.0), doc="Run-up height above the flow."
    )
    angle: Number = quantity(
        "rad",
        default=math.pi / 2,
        below=math.pi,
        typical=(0.02, 1.6),
        doc="Angle between the flow and the plane of the wall; 90 deg is a frontal impact.",
    )

    def intensity(self, position: FloatArray, length: Quantity) -> FloatArray:
        height = position * length - self.snow_depth
        share = np.clip(1 - (height - self.flow_depth) / np.maximum(self.run_up, 1e-12), 0, 1)
        return np.asarray(share * (height > 0) * np.sin(self.angle) ** 2)

    def edges(self, length: Quantity) -> list[Quantity]:
        surface = self.snow_depth + self.flow_depth
        return [self.snow_depth / length, surface / length, (surface + self.run_up) / length]

    def flow_zone(self, length: float) -> tuple[float, float]:
        return single(self.snow_depth), min(single(self.snow_depth + self.flow_depth), length)

    def cautions(self) -> tuple[str, ...]:
        share = math.sin(single(self.angle)) ** 2
        if round(share, 9) >= 0.5:
            return ()
        angle = math.degrees(math.asin(math.sqrt(share)))
        caution = _OBLIQUE if share >= _GRAZING else _NEARLY_PARALLEL
        return (caution.with_figures(angle=angle, percent=100 * share, other=90 - angle),)
