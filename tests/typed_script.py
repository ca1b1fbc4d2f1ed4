"""A user's script, which `python -m tests.docs_under_mypy` checks and nothing runs.

A line that must be an error ignores just that error, and mypy reports an ignore that is not needed.
"""

# mypy: warn-unused-ignores

import math
from typing import Literal, assert_type

import numpy as np

import structfrag as sf
from structfrag.typing import Bools, FloatArray, Floats, Named, Number, Quantity, Series, Texts


def a_result_is_a_number_or_an_array(wall: sf.members.Member) -> None:
    capacity = wall.capacity()
    pressure = capacity.pressure
    assert_type(pressure, Floats)
    assert_type(pressure / 1e3, Floats)
    assert_type(capacity.modes["shear"], Floats)
    assert_type(wall.section.limits().yield_moment, Floats)
    assert_type(wall.section.shear_resistance(), Floats)
    print(round(pressure), float(pressure), f"{pressure:.0f}", math.sqrt(2.0 * pressure))
    print(pressure[0], pressure.mean(), pressure.shape, np.max(pressure), list(pressure))
    print(max(pressure, 1e3), round(abs(1 - pressure), 2), (pressure > 1e3).any())
    pressure.upper()  # type: ignore[attr-defined]
    _text: str = pressure  # type: ignore[assignment]


def texts_and_flags(wall: sf.members.Member, pulse: sf.loads.Pulse) -> bool:
    cause = wall.capacity().governed_by
    assert_type(cause, Texts)
    print(cause.upper(), cause == "steel", (cause == "steel").mean(), cause.tolist())
    print("by " + cause, cause + ".", cause[0], cause[:3], "steel" in cause)
    _number: float = cause  # type: ignore[assignment]
    collapsed = wall.response(pulse).collapsed
    assert_type(collapsed, Bools)
    print(collapsed.any(), (~collapsed).mean(), int(collapsed))
    return collapsed


def a_plugin_builds_results(number: float, array: FloatArray, either: Quantity) -> None:
    sf.members.Capacity(pressure=number, displacement=None, governed_by="steel")
    sf.members.Capacity(pressure=array, governed_by=np.array(["steel"]), modes={"shear": either})


def components_take_lists_and_names(section: sf.sections.Section, found: Floats) -> None:
    for length in np.arange(4, 9):
        sf.members.Sdof(section=section, length=length)
    sf.members.Sdof(section=section, length=8, support="fixed", shear="ec2_2023")
    sf.members.Sdof(section=section, length=[4, 8], shear=None)
    sf.members.Sdof(section=section, length=np.arange(4, 9))
    sf.members.Sdof(section=section, length=8, support="clamped")  # type: ignore[arg-type]
    sf.members.Sdof(section=section, length="8 m")  # type: ignore[arg-type]
    sf.loads.Triangular(peak=found, rate=[[1e3], [2e3]], duration=None)
    sf.loads.Triangular(peak="5 kPa")  # type: ignore[arg-type]
    sf.materials.RateIncreased(material="C30/37", factor=1.2)
    sf.materials.RateIncreased(material=30, factor=1.2)  # type: ignore[arg-type]


@sf.component()
class Sleeve(sf.materials.CebStrainRate):
    core: Named[sf.materials.Material] = sf.part(sf.materials.Material)
    thickness: Number = sf.quantity("m")
    gap: Number | None = sf.quantity("m", default=None)
    radii: Series = sf.series("m")
    bond: Literal["full", "none"] = sf.choice(default="full")
    finish: str = sf.choice("rough", "smooth", default="rough")


def fields_are_read_as_they_are_stored() -> None:
    sleeve = Sleeve(core="B500B", thickness=[1], radii=(1, 2), bond="none")
    Sleeve(core="B500B", thickness=1, radii=[1], bond="weak")  # type: ignore[arg-type]
    assert_type(sleeve.core, sf.materials.Material)
    assert_type(sleeve.thickness, Quantity)
    assert_type(sleeve.gap, Quantity | None)
    assert_type(sleeve.radii, FloatArray)


def each_namespace_is_seen(problem: sf.uncertainty.Problem) -> None:
    sf.fragility.sweep(problem, sf.fragility.Empirical(), {"member.length": [4, 8]})
    print(sf.hazards.Voellmy, sf.integrators.Newmark)
    print(sf.uncertainty.Normal, sf.risk.Dam, sf.Sdof)
    print(sf.members.Clamped)  # type: ignore[attr-defined]


def tables_and_results_have_their_types(case: sf.Case, results: sf.Results) -> None:
    assert_type(case.member, sf.members.Member)
    assert_type(case.dam, sf.risk.Dam)
    assert_type(results.capacity, sf.members.Capacity)
    assert_type(results.decisions.risk.verdict, str)
    sf.Case(member=case.member, hazard=None, dam=None)


def a_member_has_a_geometry(wall: sf.members.Plate) -> None:
    assert_type(sf.members.geometry_of(wall), sf.members.Geometry)
    assert_type(wall.under(wall.limit_state), sf.members.Plate)
    assert_type(wall.pushover().state, sf.members.PlateState)
