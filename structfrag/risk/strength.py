"""The resistance of one wall in bending and in shear."""

import attrs
import numpy as np

from structfrag.integrators.system import BENDING
from structfrag.loads.base import Load
from structfrag.members.base import Member
from structfrag.members.pipeline.shear import counting_shear, shear_peak
from structfrag.members.results import Capacity
from structfrag.members.validity import NO_SHEAR_FORCES


@attrs.frozen(kw_only=True)
class Strength:
    """The peak pressures at failure in Pa. `shear` is None unless the wall fails in shear first."""

    bending: float
    shear: float | None
    warnings: tuple[str, ...]

    @property
    def pressure(self) -> float:
        return self.bending if self.shear is None else self.shear

    @property
    def mode(self) -> str:
        return "bending" if self.shear is None else "shear"


def strength_of(member: Member, load: Load, capacity: Capacity | None = None) -> Strength:
    """The resistance of a member under a load. Pass its `capacity` if that is already known."""
    if capacity is None or (capacity.shear_usage is not None and not capacity.further_modes):
        capacity = counting_shear(member).capacity(load)
    shear = shear_peak(capacity)
    return Strength(
        bending=float(capacity.modes[BENDING]),
        shear=shear.item() if shear is not None and np.isfinite(shear).all() else None,
        warnings=(*capacity.warnings, *([NO_SHEAR_FORCES] if shear is None else [])),
    )
