"""Models of a whole wall."""

from structfrag.mechanics.meshes.openings import Opening
from structfrag.members.base import Member
from structfrag.members.diagrams import Diagram, LoadingRate, PressureImpulse
from structfrag.members.fibre_beam.model import FibreBeam
from structfrag.members.fibre_beam.results import BeamState
from structfrag.members.geometry import Geometry, Hinge
from structfrag.members.limit_states import (
    Collapse,
    Deflection,
    DesignResistance,
    FirstYield,
    LimitState,
    SupportRotation,
)
from structfrag.members.meshed.base import MeshedMember
from structfrag.members.meshed.beam import BeamMember
from structfrag.members.meshed.moving import MovingMember
from structfrag.members.meshed.results import (
    CappedCapacity,
    CappedPushover,
    MeshedPushover,
    MeshedResponse,
)
from structfrag.members.model import geometry_of
from structfrag.members.panel import Panel
from structfrag.members.plane_stress.model import PlaneStress
from structfrag.members.plane_stress.results import SideState
from structfrag.members.plate.model import Plate
from structfrag.members.plate.results import PlateState
from structfrag.members.results import Capacity, Pushover, Response
from structfrag.members.sdof.model import Sdof
from structfrag.members.sdof.shape_factors import ShapeFactors
from structfrag.members.strip import elastic_strip
from structfrag.members.yield_line.one_way import YieldLine
from structfrag.members.yield_line.two_way import TwoWayWall

__all__ = [
    "BeamMember",
    "BeamState",
    "Capacity",
    "CappedCapacity",
    "CappedPushover",
    "Collapse",
    "Deflection",
    "DesignResistance",
    "Diagram",
    "FibreBeam",
    "FirstYield",
    "Geometry",
    "Hinge",
    "LimitState",
    "LoadingRate",
    "Member",
    "MeshedMember",
    "MeshedPushover",
    "MeshedResponse",
    "MovingMember",
    "Opening",
    "Panel",
    "PlaneStress",
    "Plate",
    "PlateState",
    "PressureImpulse",
    "Pushover",
    "Response",
    "Sdof",
    "ShapeFactors",
    "SideState",
    "SupportRotation",
    "TwoWayWall",
    "YieldLine",
    "elastic_strip",
    "geometry_of",
]
