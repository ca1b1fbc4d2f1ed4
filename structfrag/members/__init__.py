"""Models of a whole wall."""

from structfrag.mechanics.meshes.openings import Opening
from structfrag.members.base import Member
from structfrag.members.diagrams import LoadingRate, PressureImpulse
from structfrag.members.fibre_beam.model import FibreBeam
from structfrag.members.limit_states import (
    Collapse,
    Deflection,
    DesignResistance,
    FirstYield,
    LimitState,
    SupportRotation,
)
from structfrag.members.panel import Panel
from structfrag.members.plane_stress.model import PlaneStress
from structfrag.members.plate.model import Plate
from structfrag.members.results import Capacity, Pushover, Response
from structfrag.members.sdof.model import Sdof
from structfrag.members.yield_line.one_way import YieldLine
from structfrag.members.yield_line.two_way import TwoWayWall

__all__ = [
    "Capacity",
    "Collapse",
    "Deflection",
    "DesignResistance",
    "FibreBeam",
    "FirstYield",
    "LimitState",
    "LoadingRate",
    "Member",
    "Opening",
    "Panel",
    "PlaneStress",
    "Plate",
    "PressureImpulse",
    "Pushover",
    "Response",
    "Sdof",
    "SupportRotation",
    "TwoWayWall",
    "YieldLine",
]
