"""How often avalanches reach a site, and with what pressure. Rates and periods use years."""

from structfrag.hazards.base import Hazard
from structfrag.hazards.calibration.known_runout import KnownRunout
from structfrag.hazards.calibration.runouts import ObservedRunouts
from structfrag.hazards.curve import HazardCurve
from structfrag.hazards.depth_averaged import DepthAveraged
from structfrag.hazards.design_friction import DesignFriction
from structfrag.hazards.events import Events
from structfrag.hazards.flow import FlowHazard
from structfrag.hazards.rasters import Rasters
from structfrag.hazards.scenarios import Scenarios
from structfrag.hazards.snowfall import AnnualMaxima, DailySnow
from structfrag.hazards.voellmy import Voellmy

__all__ = [
    "AnnualMaxima",
    "DailySnow",
    "DepthAveraged",
    "DesignFriction",
    "Events",
    "FlowHazard",
    "Hazard",
    "HazardCurve",
    "KnownRunout",
    "ObservedRunouts",
    "Rasters",
    "Scenarios",
    "Voellmy",
]
