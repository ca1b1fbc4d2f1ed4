"""From hazard and fragility to a decision: annual risk, dam height, design check."""

from structfrag.risk.annual import Risk
from structfrag.risk.assessment import Assessment
from structfrag.risk.dam import Dam
from structfrag.risk.dam_risk import DamRisk, PredictiveCost, RiskCurve
from structfrag.risk.design import Design
from structfrag.risk.design_check import DesignCheck, LimitCheck
from structfrag.risk.effective_height import (
    EffectiveHeight,
    HalfHeight,
    RandomHeight,
    SurvivalHeight,
)
from structfrag.risk.predictive import PredictiveRisk
from structfrag.risk.probabilities import Probabilities
from structfrag.risk.ranking import Ranking
from structfrag.risk.result import Decisions, RiskResult, Solution, Unsolved

__all__ = [
    "Assessment",
    "Dam",
    "DamRisk",
    "Decisions",
    "Design",
    "DesignCheck",
    "EffectiveHeight",
    "HalfHeight",
    "LimitCheck",
    "PredictiveCost",
    "PredictiveRisk",
    "Probabilities",
    "RandomHeight",
    "Ranking",
    "Risk",
    "RiskCurve",
    "RiskResult",
    "Solution",
    "SurvivalHeight",
    "Unsolved",
]
