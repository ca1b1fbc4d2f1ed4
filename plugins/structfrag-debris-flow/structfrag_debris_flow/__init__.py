"""A debris-flow load and hazard for structfrag."""

from structfrag_debris_flow.hazard import DebrisFlowHazard
from structfrag_debris_flow.load import DebrisFlow
from structfrag_debris_flow.pressure import DebrisPressure

__all__ = ["DebrisFlow", "DebrisFlowHazard", "DebrisPressure"]
