"""Fragility of reinforced-concrete walls under avalanches and other pressure pulses.

The names in `__all__` are the public interface. The modules behind them may change.
"""

from typing import TYPE_CHECKING

from structfrag.checks.impact import TrunkImpact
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
from structfrag.fragility.base import FragilityMethod, SampledMethod
from structfrag.fragility.curve import FragilityCurve, plot_curves
from structfrag.fragility.empirical import Empirical
from structfrag.fragility.families import LognormalCurve, NormalCurve
from structfrag.fragility.importance import ImportanceSampling
from structfrag.fragility.kernel import Kernel
from structfrag.fragility.maximum_likelihood import MaximumLikelihood
from structfrag.fragility.multi_fidelity import MultiFidelity
from structfrag.fragility.subset import SubsetSimulation
from structfrag.fragility.sweep import sweep
from structfrag.fragility.table import TableCurve
from structfrag.fragility.taylor import Taylor
from structfrag.hazards.base import Hazard
from structfrag.hazards.calibration.known_runout import KnownRunout
from structfrag.hazards.calibration.runouts import ObservedRunouts
from structfrag.hazards.curve import HazardCurve
from structfrag.hazards.depth_averaged import DepthAveraged
from structfrag.hazards.design_friction import DesignFriction
from structfrag.hazards.events import Events
from structfrag.hazards.rasters import Rasters
from structfrag.hazards.scenarios import Scenarios
from structfrag.hazards.snowfall import AnnualMaxima, DailySnow
from structfrag.hazards.voellmy import Voellmy
from structfrag.integrators.base import Integrator, TimeStepper
from structfrag.integrators.central_difference import CentralDifference
from structfrag.integrators.exact import Exact
from structfrag.integrators.generalised_alpha import GeneralisedAlpha
from structfrag.integrators.newmark import Newmark
from structfrag.integrators.system import DynamicSystem, Instant, Motion, Recording, Resistance
from structfrag.io import coordinates as _coordinates  # noqa: F401 (provides the transformation)
from structfrag.io import grids as _grids  # noqa: F401 (provides the reader of grids)
from structfrag.io.case_file import read_case
from structfrag.io.checkpoints import Checkpoints
from structfrag.io.curves import load_curve, write_pelicun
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
from structfrag.materials.base import Material, StrainLimits
from structfrag.materials.bilinear_concrete import BilinearConcrete
from structfrag.materials.cracking_concrete import CrackingConcrete
from structfrag.materials.elastic_plastic import ElasticPlastic
from structfrag.materials.envelope import EnvelopeMaterial
from structfrag.materials.given_laws import FormulaMaterial, TableMaterial
from structfrag.materials.grades import ConcreteGrade, SteelGrade
from structfrag.materials.linear_elastic import LinearElastic
from structfrag.materials.parabola_concrete import ParabolaRectangle
from structfrag.materials.strain_rate import CebStrainRate, StrainRateModel
from structfrag.materials.wrappers import RateIncreased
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
from structfrag.report.folder import write_results
from structfrag.risk.annual import Risk
from structfrag.risk.dam import Dam
from structfrag.risk.design import Design
from structfrag.risk.effective_height import (
    EffectiveHeight,
    HalfHeight,
    RandomHeight,
    SurvivalHeight,
)
from structfrag.sections.base import Section
from structfrag.sections.layered import BarRow, LayeredSection, Slice
from structfrag.sections.parts import Bars, Layer
from structfrag.sections.rectangle_with_bars import RectangleWithBars
from structfrag.sections.reinforced_rectangle import ReinforcedRectangle
from structfrag.sections.shear.base import NoShear, SectionShear, ShearModel
from structfrag.sections.shear.ec2_2004 import ShearEc2004
from structfrag.sections.shear.ec2_2023 import ShearEc2023
from structfrag.sections.shear.mc2010 import ShearMc2010
from structfrag.studies import built_in as _analyses  # noqa: F401 (registers them)
from structfrag.studies.base import Analysis
from structfrag.studies.case import Case
from structfrag.studies.check import Check
from structfrag.studies.results import Results
from structfrag.studies.run import run
from structfrag.uncertainty.base import RandomInput
from structfrag.uncertainty.bounded import Beta, TruncatedNormal, Uniform
from structfrag.uncertainty.comparison import compare
from structfrag.uncertainty.gumbel import Gumbel
from structfrag.uncertainty.jcss import JcssConcrete, JcssSteel
from structfrag.uncertainty.lognormal import Lognormal
from structfrag.uncertainty.named_sets import input_set
from structfrag.uncertainty.normal import Normal
from structfrag.uncertainty.problem import Problem
from structfrag.uncertainty.runner import Runner
from structfrag.uncertainty.sensitivity import SobolIndices

if TYPE_CHECKING:
    __version__: str
else:

    def __getattr__(name: str) -> str:
        """The version is looked up on first use, as that would slow every import."""
        if name != "__version__":
            raise AttributeError(f"module 'structfrag' has no attribute {name!r}")
        return _version()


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
