"""How often avalanches reach a site, and with what pressure. Rates and periods use years."""

from structfrag.hazards.avalanche_path import AvalanchePath
from structfrag.hazards.base import Hazard, PredictiveHazard
from structfrag.hazards.buildings import Buildings, Surroundings
from structfrag.hazards.calibration.base import Calibrated, Calibration
from structfrag.hazards.calibration.known_runout import KnownRunout
from structfrag.hazards.calibration.runouts import ObservedRunouts
from structfrag.hazards.curve import HazardCurve
from structfrag.hazards.depth_averaged import DepthAveraged
from structfrag.hazards.design_friction import DesignFriction
from structfrag.hazards.events import Events
from structfrag.hazards.extremes import ExtremeFit
from structfrag.hazards.flow import FlowHazard
from structfrag.hazards.flow_model import FlowModel
from structfrag.hazards.flow_sample import FlowSample
from structfrag.hazards.path import PathLevels
from structfrag.hazards.posterior import Posterior
from structfrag.hazards.rasters import Rasters
from structfrag.hazards.scenarios import Scenarios
from structfrag.hazards.snowfall import AnnualMaxima, DailySnow, Snowfall
from structfrag.hazards.voellmy import Voellmy

__all__ = [
    "AnnualMaxima",
    "AvalanchePath",
    "Buildings",
    "Calibrated",
    "Calibration",
    "DailySnow",
    "DepthAveraged",
    "DesignFriction",
    "Events",
    "ExtremeFit",
    "FlowHazard",
    "FlowModel",
    "FlowSample",
    "Hazard",
    "HazardCurve",
    "KnownRunout",
    "ObservedRunouts",
    "PathLevels",
    "Posterior",
    "PredictiveHazard",
    "Rasters",
    "Scenarios",
    "Snowfall",
    "Surroundings",
    "Voellmy",
]
