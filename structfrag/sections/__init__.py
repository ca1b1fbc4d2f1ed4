"""Cross-sections and their bending behaviour."""

from structfrag.sections.base import Section
from structfrag.sections.bending import BendingLimits, MomentCurvature
from structfrag.sections.layered import BarRow, LayeredSection, Slice
from structfrag.sections.parts import Bars, Layer
from structfrag.sections.rectangle_with_bars import RectangleWithBars
from structfrag.sections.reinforced_rectangle import ReinforcedRectangle
from structfrag.sections.shear.base import NoShear, SectionShear, ShearModel
from structfrag.sections.shear.ec2_2004 import ShearEc2004
from structfrag.sections.shear.ec2_2023 import ShearEc2023
from structfrag.sections.shear.mc2010 import ShearMc2010

__all__ = [
    "BarRow",
    "Bars",
    "BendingLimits",
    "Layer",
    "LayeredSection",
    "MomentCurvature",
    "NoShear",
    "RectangleWithBars",
    "ReinforcedRectangle",
    "Section",
    "SectionShear",
    "ShearEc2004",
    "ShearEc2023",
    "ShearMc2010",
    "ShearModel",
    "Slice",
]
