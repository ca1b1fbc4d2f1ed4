"""Fragility of reinforced-concrete walls under avalanches and other pressure pulses.

Each subject has a namespace, such as `structfrag.materials` or `structfrag.members`. The names in
the `__all__` of a namespace are public. The modules behind them may change.
"""

# ruff: noqa: F403, F405 (each namespace lists its own names)

from typing import TYPE_CHECKING

from structfrag.core.analysis import Analysis
from structfrag.core.batch import one_wall
from structfrag.core.component import component
from structfrag.core.errors import (
    AnalysisError,
    ExtrapolationWarning,
    InputError,
    StructfragError,
    UnsupportedError,
)
from structfrag.core.fields import choice, count, labels, part, quantity, series
from structfrag.core.paths import replace
from structfrag.core.specs import Rule
from structfrag.core.version import version as _version
from structfrag.io import coordinates as _coordinates  # noqa: F401 (provides the transformation)
from structfrag.io import grids as _grids  # noqa: F401 (provides the reader of grids)
from structfrag.io.case_file import read_case
from structfrag.io.checkpoints import Checkpoints
from structfrag.io.curves import load_curve, write_pelicun
from structfrag.report.folder import write_results
from structfrag.studies import built_in as _analyses  # noqa: F401 (registers them)
from structfrag.studies.case import Case
from structfrag.studies.check import Check
from structfrag.studies.results import Results
from structfrag.studies.run import run

# Only a relative import shows pyright, and so an editor, the namespace itself.
from . import mechanics  # noqa: F401
from .checks import *
from .fragility import *
from .hazards import *
from .integrators import *
from .loads import *
from .materials import *
from .members import *
from .risk import *
from .sections import *
from .studies import *
from .uncertainty import *

if TYPE_CHECKING:
    __version__: str
else:

    def __getattr__(name: str) -> str:
        """The version is looked up on first use, as that would slow every import."""
        if name != "__version__":
            raise AttributeError(f"module 'structfrag' has no attribute {name!r}")
        return _version()


# A new name of a subject goes into the namespace of that subject, and not into this list.
__all__ = [
    "Analysis",
    "AnalysisError",
    "AnnualMaxima",
    "AvalanchePressure",
    "BarRow",
    "Bars",
    "Beta",
    "BilinearConcrete",
    "Capacity",
    "Case",
    "CebStrainRate",
    "CentralDifference",
    "Check",
    "Checkpoints",
    "Collapse",
    "ConcreteGrade",
    "CrackingConcrete",
    "DailySnow",
    "Dam",
    "Deflection",
    "DepthAveraged",
    "Design",
    "DesignFriction",
    "DesignResistance",
    "DynamicSystem",
    "EffectiveHeight",
    "ElasticPlastic",
    "Empirical",
    "EnvelopeMaterial",
    "Events",
    "Exact",
    "ExtrapolationWarning",
    "FaceDistribution",
    "FibreBeam",
    "FirstYield",
    "FormulaMaterial",
    "FormulaPressure",
    "FormulaPulse",
    "FragilityCurve",
    "FragilityMethod",
    "Friedlander",
    "GeneralisedAlpha",
    "Gumbel",
    "HalfHeight",
    "HalfSine",
    "Hazard",
    "HazardCurve",
    "History",
    "Impact",
    "ImportanceSampling",
    "InputError",
    "Instant",
    "Integrator",
    "JcssConcrete",
    "JcssSteel",
    "Kernel",
    "KnownRunout",
    "Layer",
    "LayeredPressure",
    "LayeredSection",
    "LimitState",
    "LinearElastic",
    "LinearPressure",
    "Load",
    "LoadingRate",
    "Lognormal",
    "LognormalCurve",
    "Material",
    "MaximumLikelihood",
    "Member",
    "Motion",
    "MultiFidelity",
    "Newmark",
    "NoShear",
    "Normal",
    "NormalCurve",
    "ObservedRunouts",
    "Opening",
    "Panel",
    "ParabolaRectangle",
    "PartialPressure",
    "PatchPressure",
    "PlaneStress",
    "Plate",
    "PointLoad",
    "PressureDistribution",
    "PressureImpulse",
    "Problem",
    "Pulse",
    "Pushover",
    "RandomHeight",
    "RandomInput",
    "Rasters",
    "RateIncreased",
    "Record",
    "Recording",
    "RectangleWithBars",
    "Rectangular",
    "RectangularPatch",
    "ReinforcedRectangle",
    "Resistance",
    "Response",
    "Results",
    "Risk",
    "Rule",
    "Runner",
    "SampledMethod",
    "Scenarios",
    "Sdof",
    "Section",
    "SectionShear",
    "ShearEc2004",
    "ShearEc2023",
    "ShearMc2010",
    "ShearModel",
    "Signal",
    "Slice",
    "SobolIndices",
    "Static",
    "SteelGrade",
    "StrainLimits",
    "StrainRateModel",
    "StructfragError",
    "SubsetSimulation",
    "SupportRotation",
    "SurvivalHeight",
    "TableCurve",
    "TableMaterial",
    "TablePressure",
    "Taylor",
    "TimeStepper",
    "Trapezoidal",
    "Triangular",
    "TruncatedNormal",
    "TrunkImpact",
    "TwoWayWall",
    "Uniform",
    "UniformPressure",
    "UnsupportedError",
    "Voellmy",
    "YieldLine",
    "choice",
    "compare",
    "component",
    "count",
    "input_set",
    "labels",
    "load_curve",
    "one_wall",
    "part",
    "plot_curves",
    "quantity",
    "read_case",
    "replace",
    "run",
    "series",
    "sweep",
    "write_pelicun",
    "write_results",
]
