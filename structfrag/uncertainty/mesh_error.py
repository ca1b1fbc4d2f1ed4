"""The numerical error of a finite-element model, from a finer mesh and a shorter time step."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, ClassVar

import attrs
import numpy as np

from structfrag.core.analysis import Analysis, StudyView
from structfrag.core.arrays import Mask, PerWallByName, Quantity, plain
from structfrag.core.cautions import Caution
from structfrag.core.component import component
from structfrag.core.described import Columns, output
from structfrag.core.errors import InputError
from structfrag.core.fields import input_fields
from structfrag.core.results import Result
from structfrag.core.views import Finding, Table, Value, words
from structfrag.loads.base import Load, Pulse
from structfrag.loads.static import Static
from structfrag.members.base import Member
from structfrag.members.pipeline.shear import counting_shear
from structfrag.members.results import Capacity, Response

MOST_ERROR = 0.02
# Each result in words, its unit, and the sign of an error that favours the wall.
_RESULTS = {
    "pressure": ("quasi-static capacity", "Pa", 1),
    "uncapped_pressure": ("quasi-static capacity without the cap", "Pa", 0),
    "displacement": ("quasi-static displacement", "m", 0),
    "peak_displacement": ("peak displacement", "m", -1),
    "usage": ("utilisation", "", -1),
}
_TOO_FAVOURABLE = Caution.unsafe(
    "numerical_error",
    "The {result} is {percent:.1f} % more favourable than with a finer mesh and a shorter time "
    "step. Use more elements or layers, or a greater step_refinement.",
)


@attrs.frozen(kw_only=True, eq=False)
class ErrorEstimate(Result):
    """A model's results, and those with a finer mesh and half the time step, by name.

    The names are "capacity", the quasi-static "pressure" and "displacement", "capacity_in_MODE"
    for each of several failure modes, and for a load with a peak "peak_displacement" and "usage".
    A model with a cap at the plastic collapse load also has "uncapped_pressure".
    `errors` holds each of `values` divided by its `refined` value, minus one.
    """

    values: PerWallByName = output()
    refined: PerWallByName = output()
    errors: PerWallByName = output()

    def by_wall(self) -> Columns:
        return {f"{name}_error": (error, "") for name, error in self.errors.items()}

    def tables(self) -> Sequence[Table]:
        if np.ndim(self.errors["capacity"]):
            return super().tables()
        rows = []
        for name, error in self.errors.items():
            label, unit, _ = _meaning(name)
            both = (Value(each[name], unit) for each in (self.values, self.refined))
            rows.append([label.capitalize(), *both, percent(error)])
        return [Table(["Numerical error", "As given", "Refined", "Error"], rows)]

    def findings(self) -> Sequence[Finding]:
        size = np.abs(self.errors["capacity"]).max()
        text = f"A finer mesh and a shorter time step change the capacity by {100 * size:.2f} %."
        if (free := np.abs(self.errors.get("uncapped_pressure", 0.0)).max()) > size + MOST_ERROR:
            text += f" Without its cap, the capacity in bending changes by {100 * free:.2f} %."
        return [Finding("Numerical error", text)]


@component("numerical_error")
class NumericalErrorAnalysis(Analysis):
    """Solves a finite-element model again, with a finer mesh and half the time step."""

    needs: ClassVar[tuple[str, ...]] = ("member",)
    title: ClassVar[str] = "Capacity"
    place: ClassVar[int] = 22

    def run(self, study: StudyView) -> ErrorEstimate:
        # The other analyses ask for these very solutions.
        return _solved_twice(counting_shear(study.case.member), study.case.load, study.shared)


def numerical_error(member: Member, load: Load | None = None) -> ErrorEstimate:
    """How far the results of a wall or a batch are from those of a finer solution.

    The finer one has the mesh of `member.refined()`, and time steps half as long. A result that is
    over 2 % more favourable than the finer one has an unsafe warning.

    Examples
    --------
    >>> section = sf.read_case("examples/wall.toml").member.section
    >>> beam = sf.members.FibreBeam(section=section, length=8)
    >>> abs(sf.uncertainty.numerical_error(beam).errors["capacity"]) < 0.005
    True
    """
    if not isinstance(member, Member):
        raise InputError("must be a Member, such as FibreBeam.", field="member", value=member)
    if not isinstance(load, Load | None):
        raise InputError("must be a Load, such as Triangular or Static.", field="load", value=load)
    return _solved_twice(member, load or Static(), lambda solve, under: solve(under))


def has_a_mesh(member: Member) -> bool:
    """Whether a model has a numerical error to find."""
    return type(member).refined is not Member.refined


def finer(member: Member) -> Member:
    """The member with its finer mesh, and with half its time step if it takes any."""
    changes: dict[str, Any] = {}
    if "step_refinement" in input_fields(type(member)):
        changes["step_refinement"] = 2 * member.step_refinement  # type: ignore[attr-defined]
    return attrs.evolve(member.refined(), **changes)


def error_of(
    fine: Member, load: Load, static: Capacity, capacity: Capacity, response: Response | None = None
) -> ErrorEstimate:
    """The error of results that are known already, from those of the `fine` member."""
    slowly = Static(distribution=load.distribution)
    fine_static = fine.capacity(slowly)
    fine_capacity = fine_static if load == slowly else fine.capacity(load)
    values = _by_name(static, capacity, response)
    refined = _by_name(fine_static, fine_capacity, response and fine.response(load, points=2))
    with np.errstate(divide="ignore", invalid="ignore"):
        errors = {name: plain(np.divide(own, refined[name]) - 1) for name, own in values.items()}
    return ErrorEstimate(
        values=values, refined=refined, errors=errors, flags=_flags(errors, response)
    )


def percent(share: float | None) -> str:
    """A signed fraction as a cell of a table."""
    return f"{100 * share:+z.2f} %" if share is not None and np.isfinite(share) else "-"


def _solved_twice(member: Member, load: Load, solve: Callable[..., Any]) -> ErrorEstimate:
    fine = finer(member)
    slowly = Static(distribution=load.distribution)
    static = solve(member.capacity, slowly)
    capacity = static if load == slowly else solve(member.capacity, load)
    has_peak = isinstance(load, Pulse) and load.stated_peak() is not None
    response = solve(member.response, load) if has_peak else None
    return error_of(fine, load, static, capacity, response)


def _by_name(
    static: Capacity, capacity: Capacity, response: Response | None
) -> dict[str, Quantity]:
    found: dict[str, Quantity | None] = {"capacity": capacity.pressure}
    if len(capacity.modes) > 1:
        found |= {f"capacity_in_{mode}": each for mode, each in capacity.modes.items()}
    found |= {"pressure": static.pressure, "displacement": static.displacement}
    # Two meshes that both reach the cap agree in their capacity, however coarse they are.
    found["uncapped_pressure"] = getattr(static, "uncapped_pressure", None)
    if response:
        found |= {"peak_displacement": response.peak_displacement, "usage": response.usage}
    shape = np.shape(capacity.pressure)
    return {
        name: plain(np.broadcast_to(each, shape))
        for name, each in found.items()
        if each is not None
    }


def _meaning(name: str) -> tuple[str, str, int]:
    return _RESULTS.get(name, (words(name), "Pa", 1))


def _flags(errors: Mapping[str, Quantity], response: Response | None) -> dict[str, Mask]:
    """One warning, which names the result that is furthest on the favourable side."""
    gains = {name: _meaning(name)[2] * np.nan_to_num(each) for name, each in errors.items()}
    if response:
        # The motion of a wall that collapses is cut short, which favours nothing.
        gains["peak_displacement"] *= np.logical_not(response.collapsed)
    worst = max(gains, key=lambda name: gains[name].max())
    caution = _TOO_FAVOURABLE.with_figures(
        result=_meaning(worst)[0], percent=100 * gains[worst].max()
    )
    return {caution: np.max(list(gains.values()), axis=0) > MOST_ERROR}
