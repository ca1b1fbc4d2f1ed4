"""From hazard and fragility to a decision: annual risk, dam height, design check."""

from structfrag.risk.annual import Risk
from structfrag.risk.dam import Dam
from structfrag.risk.design import Design
from structfrag.risk.effective_height import (
    EffectiveHeight,
    HalfHeight,
    RandomHeight,
    SurvivalHeight,
)

__all__ = [
    "Dam",
    "Design",
    "EffectiveHeight",
    "HalfHeight",
    "RandomHeight",
    "Risk",
    "SurvivalHeight",
]
