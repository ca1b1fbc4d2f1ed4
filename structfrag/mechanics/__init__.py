"""What models of a wall are made of. Nothing here knows a member."""

from structfrag.mechanics.dynamics import Dynamics
from structfrag.mechanics.elastic.forces import (
    Actions,
    ElasticForces,
    Moments,
    Places,
    Reaction,
    Shears,
)
from structfrag.mechanics.finite_elements.beams import BeamSections, BeamStructure
from structfrag.mechanics.finite_elements.energy_balance import Energy
from structfrag.mechanics.finite_elements.structure import Precision, Structure, Trial
from structfrag.mechanics.finite_elements.supported import MeshState
from structfrag.mechanics.meshes.cells import Cells
from structfrag.mechanics.meshes.lines import PointForces, point_forces
from structfrag.mechanics.shear.stations import ShearCheck
from structfrag.mechanics.strip.shapes import Shapes

__all__ = [
    "Actions",
    "BeamSections",
    "BeamStructure",
    "Cells",
    "Dynamics",
    "ElasticForces",
    "Energy",
    "MeshState",
    "Moments",
    "Places",
    "PointForces",
    "Precision",
    "Reaction",
    "Shapes",
    "ShearCheck",
    "Shears",
    "Structure",
    "Trial",
    "point_forces",
]
