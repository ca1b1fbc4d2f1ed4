"""A case for each registered member, load, hazard and analysis, with its own inputs."""

import atexit
import shutil
import tempfile
from functools import cache
from pathlib import Path

import attrs

import structfrag as sf
from structfrag.testing.invariants.inputs import numeric_inputs
from structfrag.uncertainty.comparison import ModelComparison
from structfrag.uncertainty.mesh_error import NumericalErrorAnalysis
from tests.avalanches import DAM, SNOW, path, watched
from tests.checked_walls import FLOW, TRUNK, check
from tests.invariants.examples import PERIODS, PRESSURES, built_in, example
from tests.walls import grid_files, house

CURVE = sf.LognormalCurve(median=20e3, dispersion=0.3)
RISK = sf.Risk(fragility=CURVE)
WALL = example("member", "sdof")
SCATTER = {"member.section.thickness": sf.Normal(cov=0.05), "member.length": sf.Normal(cov=0.03)}


@attrs.frozen
class Subject:
    """A `case`, the `analyses` that are followed, and the patterns of the `inputs` to vary."""

    case: sf.Case
    analyses: list[str]
    inputs: tuple[str, ...]

    def input_names(self):
        found = {each.name: each for each in numeric_inputs(self.case)}.values()
        return [each.name for each in found if each.value and each.name.startswith(self.inputs)]


def rasters(*sites, periods=PERIODS, **changes):
    """Grids with the given pressures, in kPa, at each site."""
    folder = Path(tempfile.mkdtemp())
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    files = grid_files(folder, list(zip(*sites, strict=True)))
    return sf.Rasters(**files, return_periods=periods, unit="kPa", **changes)


def _hazard(name):
    if name == "rasters":
        return rasters([kpa / 1e3 for kpa in PRESSURES], [0, 5, 30], [0, 0, 12], first_reached=10)
    return example("hazard", name)


def _of_member(name):
    return Subject(sf.Case(member=example("member", name)), ["capacity"], ("member.",))


def _of_load(name):
    load = example("load", name)
    analyses = ["capacity", "response"] if load.signal() else ["capacity"]
    return Subject(sf.Case(member=WALL, load=load), analyses, ("load.",))


def _of_distribution(name):
    wall = example("member", "plate") if name == "rectangular_patch" else WALL
    load = sf.Static(distribution=example("distribution", name))
    return Subject(sf.Case(member=wall, load=load), ["capacity"], ("load.",))


def _of_hazard(name):
    hazard = _hazard(name)
    # The pressure at a return period is one event of a sample, so a small sample has steps.
    analyses = ["hazard", "risk"] if hazard.given_pressures() else ["risk"]
    return Subject(sf.Case(hazard=hazard, risk=RISK), analyses, ("hazard.",))


def _of_analysis(name):
    """An analysis with a table of its own needs no entry here."""
    wall = "member.section.thickness", "member.section.diameter", "member.length"
    pulse = example("load", "triangular")
    random = {"member": WALL, "random": SCATTER, "fragility": sf.Kernel(samples=200)}
    curve = _hazard("curve")
    village = rasters([10, 25, 40], [0, 5, 30], names=["a", "b"], values=[1e6, 5e5])
    known = {
        "section": ({"member": house(axial_load=60e3)}, "member.section."),
        "capacity": ({"member": house(axial_load=60e3)}, "member."),
        "pushover": ({"member": WALL}, *wall),
        "response": ({"member": WALL, "load": pulse}, "member.length", "load.peak"),
        "fragility": (random, "random.", *wall),
        "sensitivity": (random | {"sensitivity": sf.SobolIndices(samples=64)}, "random."),
        "curves": (
            {"member": WALL, "curves": {"given": CURVE}},
            "curves.given.m",
            "curves.given.d",
        ),
        "limit_states": (
            {"member": WALL, "limit_states": {"bent": sf.Deflection(limit=0.008)}},
            "limit_states.",
            *wall,
        ),
        "pressure_impulse": (
            {
                "member": WALL,
                "load": pulse,
                "pressure_impulse": sf.PressureImpulse(points=2, shortest=0.01, longest=1),
            },
            "pressure_impulse.",
        ),
        "loading_rate": (
            {
                "member": WALL,
                "load": pulse,
                "loading_rate": sf.LoadingRate(points=2, slowest=1e5, fastest=1e7),
            },
            "loading_rate.",
        ),
        "comparison": ({"member": house(), "comparison": ModelComparison()}, *wall),
        "numerical_error": (
            {
                "member": example("member", "fibre_beam"),
                "analyses": {name: NumericalErrorAnalysis()},
            },
            "member.length",
        ),
        "snowfall": ({"snowfall": SNOW}, "snowfall."),
        "hazard": ({"hazard": curve}, "hazard.pressures"),
        "calibration": (
            {"hazard": watched(path(samples=500), 30, 0, threshold=900)},
            "hazard.calibration.",
        ),
        "risk": ({"hazard": curve, "risk": RISK}, "risk.fragility.m", "risk.fragility.d"),
        "buildings": (
            {"hazard": village, "risk": attrs.evolve(RISK, presence=0.6, death=0.3)},
            "hazard.values",
            "risk.presence",
            "risk.death",
            "risk.fragility.median",
        ),
        "dam": (
            {"hazard": _hazard("scenarios"), "dam": attrs.evolve(DAM, heights=[0, 4, 9])},
            "dam.",
            "hazard.dam_",
        ),
        "design": (
            {
                "member": WALL,
                "hazard": curve,
                "design": sf.Design(working_life=50, consequence_class="CC2a"),
            },
            "design.",
            "hazard.",
            *wall,
        ),
        "check": (_checked(WALL), ""),
    }
    if name not in known:
        return Subject(
            sf.Case(member=WALL, analyses={name: example("analysis", name)}), [name], ("",)
        )
    tables, *inputs = known[name]
    return Subject(sf.Case(**tables), [name], tuple(inputs))


def _checked(wall):
    load = sf.Static(distribution=attrs.evolve(FLOW, angle=1.2))
    own = check(impact=attrs.evolve(TRUNK, force=50e3), load_factor=1.2)
    return {"member": wall, "load": load, "analyses": {"check": own}}


KINDS = {
    "member": _of_member,
    "load": _of_load,
    "distribution": _of_distribution,
    "hazard": _of_hazard,
    "analysis": _of_analysis,
}


@cache
def subjects():
    """By kind and name. A sweep has no numbers of its own: it repeats the other analyses."""
    found = {
        f"{kind}.{name}": build(name)
        for kind, build in KINDS.items()
        for name in built_in(kind)
        if name != "sweep"
    }
    plate = sf.Case(**_checked(example("member", "plate")))
    return found | {"analysis.check_of_a_plate": Subject(plate, ["check"], ("",))}
