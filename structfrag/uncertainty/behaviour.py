"""The figures of a model that explain why it differs from another."""

from collections.abc import Sequence
from contextlib import suppress

import attrs
import numpy as np
import scipy

from structfrag.core.arrays import FloatArray
from structfrag.core.errors import UnsupportedError
from structfrag.core.views import Value
from structfrag.integrators.system import DynamicSystem
from structfrag.loads.base import Load
from structfrag.loads.distribution import panel_forces
from structfrag.members.base import Member
from structfrag.members.geometry import Hinge
from structfrag.members.results import Pushover

_MOST_UNKNOWNS = 1500
_ROUNDS_TO_CRACK = 12
# Hinges form together within this share of the pressure, and at one place within this of the span.
_TOGETHER = 0.02
_SAME_PLACE = 0.05
# A figure counts as a cause if it differs by this share, or higher modes by this share of the load.
_NOTABLE = 0.05


@attrs.frozen(kw_only=True)
class Behaviour:
    """How a model carries the load. A figure that it cannot give is None.

    Attributes
    ----------
    stiffness
        The pressure over the displacement in Pa/m, at half the reference's quasi-static capacity.
    period
        The natural period in s, under a small load.
    mass_factor
        The load-mass factor that this period and the stiffness under a small load imply. It
        refers to the displacement that results report.
    hinges
        The plastic hinges in the order in which they form, up to the quasi-static capacity.
    higher_modes
        A bound on the vibration that the load causes in all modes but the first, as a share of its
        peak force.
    """

    stiffness: float | None = None
    period: float | None = None
    mass_factor: float | None = None
    hinges: Sequence[Hinge] | None = None
    higher_modes: float | None = None


def behaviour_of(
    member: Member,
    load: Load,
    curve: Pushover | None,
    *,
    period: float | None,
    peak: float,
    half_capacity: float,
) -> Behaviour:
    """The figures of one wall, from its hooks. `peak` is that of the load."""
    solved = member.under(member.limit_state)
    hinges = solved.plastic_hinges(load.distribution)
    if hinges is not None:
        top = curve.pressure.max() if curve else np.inf
        formed = (hinge for hinge in hinges if hinge.pressure <= top)
        hinges = sorted(formed, key=lambda hinge: hinge.pressure)
    if curve is None:
        return Behaviour(period=period, hinges=hinges)
    stiffness = mass_factor = higher_modes = None
    if half_capacity < curve.pressure.max():
        rising = slice(np.argmax(curve.pressure >= half_capacity) + 1)
        moved = np.interp(half_capacity, curve.pressure[rising], curve.displacement[rising])
        stiffness = float(half_capacity / moved)
    first = np.argmax(curve.displacement > 0)
    if period and not member.shows_greatest_deflection:
        loaded_share = panel_forces(load.distribution, member.length).force.sum()
        spring = loaded_share * curve.pressure[first] / curve.displacement[first]
        mass = member.section.mass_per_length() / member.section.width
        mass_factor = float(spring * (period / (2 * np.pi)) ** 2 / mass)
    if signal := load.signal():
        with suppress(UnsupportedError):
            system = solved.dynamics(load.distribution, 1).system
            periods, shares = _modes(system, curve.pressure[first])
            vibration = signal.history(np.array([peak])).dynamic_share(periods[1:])
            higher_modes = float(shares[1:] @ vibration)
    return Behaviour(
        stiffness=stiffness,
        period=period,
        mass_factor=mass_factor,
        hinges=hinges,
        higher_modes=higher_modes,
    )


def _modes(system: DynamicSystem, pressure: float) -> tuple[FloatArray, FloatArray]:
    """The periods of the modes that the load moves, longest first, and the share of it on each."""
    load = system.load
    if load.shape[1] > _MOST_UNKNOWNS:
        raise UnsupportedError("the model has too many unknowns to find all its modes.")
    moved = np.zeros(load.shape)
    resistance = system.resist(moved, None)
    for _ in range(_ROUNDS_TO_CRACK):
        moved = moved + system.solve(resistance.stiffness, pressure * load - resistance.force)
        resistance = system.resist(moved, None)
    stiffness, mass = (
        np.vstack([system.multiply(matrix, unit[np.newaxis]) for unit in np.eye(load.shape[1])])
        for matrix in (resistance.stiffness, system.mass_at(resistance, moved))
    )
    squares, shapes = scipy.linalg.eigh(stiffness, mass)
    shares = (load[0] @ shapes) ** 2
    is_moved = shares > 1e-9 * shares.sum()
    return 2 * np.pi / np.sqrt(squares[is_moved]), shares[is_moved] / shares.sum()


def differing(own: Behaviour, other: Behaviour, span: float) -> list[str]:
    """The names of the figures that both models give, and in which they differ notably."""
    found = {
        "stiffness": _is_off(own.stiffness, other.stiffness),
        "period": _is_off(own.period, other.period),
        "mass factor": _is_off(own.mass_factor, other.mass_factor),
    }
    if own.hinges is not None and other.hinges is not None:
        places, theirs = ([hinge.position for hinge in _in_order(each)] for each in (own, other))
        found["order of hinges"] = not np.array_equal(np.argsort(places), np.argsort(theirs))
        if len(places) == len(theirs):
            pairs = list(zip(_from_the_foot(own), _from_the_foot(other), strict=True))
            apart = (abs(a.position - b.position) for a, b in pairs)
            found["place of hinges"] = max(apart, default=0.0) > _SAME_PLACE * span
            found["hinge length"] = any(_is_off(a.length, b.length) for a, b in pairs)
    if own.higher_modes is not None and other.higher_modes is not None:
        found["higher modes"] = abs(own.higher_modes - other.higher_modes) > _NOTABLE
    return [name for name, differs in found.items() if differs]


def _is_off(own: float | None, other: float | None) -> bool:
    return bool(own and other and abs(own / other - 1) > _NOTABLE)


def _from_the_foot(behaviour: Behaviour) -> list[Hinge]:
    return sorted(behaviour.hinges or (), key=lambda hinge: hinge.position)


def _in_order(behaviour: Behaviour) -> list[Hinge]:
    """The hinges as they form. Those that form together go from the foot up."""
    hinges = behaviour.hinges or ()

    def earlier(hinge: Hinge) -> int:
        return sum(each.pressure < (1 - _TOGETHER) * hinge.pressure for each in hinges)

    return sorted(_from_the_foot(behaviour), key=earlier)


def behaviour_rows(behaviours: Sequence[Behaviour]) -> list[list[object]]:
    """A row for each figure that any of these models gives."""

    def cells(own: Behaviour) -> dict[str, object]:
        hinges = _in_order(own)
        stiffness = own.stiffness and f"{Value(own.stiffness / 100, 'Pa')}/cm"
        return {
            "Stiffness": stiffness,
            "Period": own.period and Value(own.period, "s", ".3g"),
            "Mass factor": own.mass_factor and f"{own.mass_factor:.2f}",
            "Higher modes": None if own.higher_modes is None else f"{100 * own.higher_modes:.1f} %",
            "Hinges in turn, at": _lengths([hinge.position for hinge in hinges])
            or (None if own.hinges is None else "none"),
            "Hinge lengths": _lengths([hinge.length for hinge in hinges]),
        }

    columns = [cells(each) for each in behaviours]
    return [
        [label, *(column[label] or "-" for column in columns)]
        for label in columns[0]
        if any(column[label] for column in columns)
    ]


def _lengths(values: Sequence[float]) -> str:
    return ", ".join(f"{each:.2f}" for each in values) + " m" if values else ""
