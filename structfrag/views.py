"""What a result describes itself with: its outputs, tables, figures, findings and verdict."""

from structfrag.core.calculation import Calculation, Step
from structfrag.core.cautions import Caution
from structfrag.core.described import Described, output
from structfrag.core.results import Result
from structfrag.core.verdict import Judgement, judge
from structfrag.core.views import Area, Arrow, Axis, Figure, Finding, Line, Map, Table, Value

__all__ = [
    "Area",
    "Arrow",
    "Axis",
    "Calculation",
    "Caution",
    "Described",
    "Figure",
    "Finding",
    "Judgement",
    "Line",
    "Map",
    "Result",
    "Step",
    "Table",
    "Value",
    "judge",
    "output",
]
