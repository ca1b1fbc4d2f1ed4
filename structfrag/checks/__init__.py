"""The code check of one wall: bending, shear and punching, with partial factors."""

from structfrag.checks.impact import TrunkImpact
from structfrag.checks.reinforcement import BarChoice, Reinforcement
from structfrag.checks.result import CheckResult

__all__ = ["BarChoice", "CheckResult", "Reinforcement", "TrunkImpact"]
