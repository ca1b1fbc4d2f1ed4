"""How a model differs from the reference and why, and which model to trust."""

from collections.abc import Mapping, Sequence

import attrs
import numpy as np

from structfrag.core.cautions import as_caution
from structfrag.core.views import Value
from structfrag.integrators.system import SHEAR
from structfrag.members.base import Member
from structfrag.members.results import Capacity
from structfrag.uncertainty.behaviour import differing
from structfrag.uncertainty.comparison_result import BORROWED, Comparison, ModelResult
from structfrag.uncertainty.mesh_error import MOST_ERROR, ErrorEstimate, has_a_mesh

# A smaller difference needs no cause.
_NEGLIGIBLE = 0.01
# From this difference on, two finite-element models contradict each other.
_CONTRADICTION = 0.1
_OF_STRENGTH = {"order of hinges", "place of hinges"}
_OF_DISPLACEMENT = {*_OF_STRENGTH, "stiffness", "hinge length"}


def size_of_error(estimate: ErrorEstimate | None, name: str, mode: str = "") -> float:
    """The size of the numerical error of a result, or zero if it is not known."""
    key = f"{name}_in_{mode}" if mode else name
    error = estimate.errors.get(key, 0.0) if estimate else 0.0
    return float(abs(error)) if np.isfinite(error) else 0.0


def beside(
    model: ModelResult, base: ModelResult, error: ErrorEstimate | None, span: float
) -> ModelResult:
    """The `model` with its differences from the reference, and the causes of each."""
    own, theirs = model.static.displacement, base.static.displacement
    capacity = model.capacity
    slowly = float(model.static.pressure / base.static.pressure - 1)
    differences = {
        "pressure": slowly,
        "displacement": float(own / theirs - 1) if own and theirs else None,
        "capacity": float(capacity.pressure / base.capacity.pressure - 1) if capacity else None,
    }
    causes = {}
    for name, difference in differences.items():
        if difference is None or model is base:
            continue
        results = (capacity, base.capacity) if name == "capacity" else (model.static, base.static)
        pairs = zip((model, base), results, strict=True)
        if any(each.borrows_shear and _mode(result) == SHEAR for each, result in pairs):
            causes[name] = [BORROWED]
        elif abs(difference) < size_of_error(error, name):
            causes[name] = ["reference error"]
        elif abs(difference) > _NEGLIGIBLE:
            causes[name] = _causes(name, model, base, span)
    return attrs.evolve(
        model,
        pressure_difference=slowly,
        displacement_difference=differences["displacement"],
        capacity_difference=differences["capacity"],
        mode_differences={
            mode: float(capacity.modes[mode] / pressure - 1)
            for mode, pressure in base.capacity.modes.items()
            if np.isfinite(pressure) and capacity and mode in capacity.modes
        },
        causes=causes,
    )


def _mode(capacity: Capacity) -> str:
    return min(capacity.modes, key=lambda mode: capacity.modes[mode])


def _causes(name: str, model: ModelResult, base: ModelResult, span: float) -> list[str]:
    """The computed figures that differ, of those on which the named result depends."""
    figures = differing(model.behaviour, base.behaviour, span)
    own, theirs = (each.capacity if name == "capacity" else each.static for each in (model, base))
    if _mode(own) != _mode(theirs):
        return ["governing mode"]
    if _mode(own) == SHEAR:
        figures = [each for each in figures if each != "hinge length"]
    if name == "displacement":
        is_other_limit = own.governed_by != theirs.governed_by
        found = [each for each in figures if each in _OF_DISPLACEMENT]
        return [*found, "governing limit"] if is_other_limit else found or ["other effects"]
    strength = "shear forces" if _mode(own) == SHEAR else "static strength"
    if name == "pressure" or own is model.static:
        return [each for each in figures if each in _OF_STRENGTH] or [strength]
    # The capacity is the static strength in its mode, times a factor for the motion.
    static = model.static.modes[_mode(own)] / base.static.modes[_mode(own)]
    moving = own.pressure / theirs.pressure / static
    least = min(_NEGLIGIBLE, abs(static * moving - 1) / 3)
    found = ["static strength"] if abs(static - 1) > least else []
    if abs(moving - 1) > least:
        found += figures or ["motion"]
    return found


def trust_in(
    comparison: Comparison, members: Mapping[str, Member], notes: Mapping[str, Sequence[str]]
) -> str:
    """One sentence on which model to trust, drawn from the gravity of the `notes` on each."""
    name = comparison.reference
    error = comparison.numerical_error
    capacities = {n: m.capacity.pressure for n, m in comparison.models.items() if m.capacity}
    gravities = {
        model: {as_caution(each).gravity for each in notes[model]} - {"remark"}
        for model in capacities
    }
    rivals = [
        other
        for other, pressure in capacities.items()
        if has_a_mesh(members[other]) and pressure < (1 - _CONTRADICTION) * capacities[name]
    ]
    doubt = ""
    if not (members[name].is_reference or has_a_mesh(members[name])):
        doubt = "the comparison has no finite-element reference"
    elif "unsafe" in gravities[name]:
        doubt = f"even {name} has an unsafe warning"
    elif rivals:
        doubt = f"the finite-element models {name} and {rivals[0]} disagree"
    elif not error:
        doubt = f"the numerical error of {name} is not known"
    if doubt:
        lowest = min(capacities, key=lambda each: capacities[each])
        return (
            f"Trust no model alone for this wall, because {doubt}: heed the warnings, and count on "
            f"no more than the {Value(capacities[lowest], 'Pa')} of {lowest}."
        )
    text = f"For this wall, trust {name}"
    # A warning can ask for the lower of two capacities.
    if any(gravities[other] for other, p in capacities.items() if p <= capacities[name]):
        text += " within the limits that the warnings set"
    allowed = max(MOST_ERROR, size_of_error(error, "capacity"))
    agreeing = [
        other
        for other, model in comparison.models.items()
        if other != name
        and model.capacity
        and abs(model.capacity_difference) <= allowed
        and "unsafe" not in gravities[other]
        and BORROWED not in model.causes.get("capacity", ())
    ]
    if agreeing:
        verb = "agree" if len(agreeing) > 1 else "agrees"
        text += f"; {' and '.join(agreeing)} {verb} with its capacity within {100 * allowed:.2g} %"
    return f"{text}."
