"""Pressure signals in time and their distribution along the span."""

from structfrag.loads.avalanche import AvalanchePressure
from structfrag.loads.base import Load, Pulse
from structfrag.loads.distribution import FaceDistribution, PressureDistribution
from structfrag.loads.formulas import FormulaPressure, FormulaPulse
from structfrag.loads.profiles import (
    LayeredPressure,
    LinearPressure,
    PartialPressure,
    PatchPressure,
    PointLoad,
    RectangularPatch,
    TablePressure,
)
from structfrag.loads.record import Record
from structfrag.loads.shapes import Friedlander, HalfSine, Impact, Rectangular, Trapezoidal
from structfrag.loads.signal import History, Signal
from structfrag.loads.static import Static
from structfrag.loads.triangular import Triangular
from structfrag.loads.uniform import UniformPressure

__all__ = [
    "AvalanchePressure",
    "FaceDistribution",
    "FormulaPressure",
    "FormulaPulse",
    "Friedlander",
    "HalfSine",
    "History",
    "Impact",
    "LayeredPressure",
    "LinearPressure",
    "Load",
    "PartialPressure",
    "PatchPressure",
    "PointLoad",
    "PressureDistribution",
    "Pulse",
    "Record",
    "Rectangular",
    "RectangularPatch",
    "Signal",
    "Static",
    "TablePressure",
    "Trapezoidal",
    "Triangular",
    "UniformPressure",
]
