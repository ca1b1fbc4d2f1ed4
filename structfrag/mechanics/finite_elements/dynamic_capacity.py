"""The peaks of a pulse that fail a batch of meshed walls."""

from collections.abc import Callable

import attrs
import numpy as np

from structfrag.core.arrays import BoolArray, FloatArray, IntArray, Quantity, per_wall
from structfrag.core.batch import take
from structfrag.integrators.exact import Exact
from structfrag.integrators.oscillator import Oscillator, oscillator
from structfrag.integrators.system import USAGE, Motion, Recording
from structfrag.loads.signal import History, Signal
from structfrag.mechanics.finite_elements.dynamics import IN_SHEAR, MovingStructure
from structfrag.mechanics.finite_elements.early_stop import EarlyStop
from structfrag.mechanics.searches.ladder import Trials, failing_peaks
from structfrag.mechanics.searches.smallest_peak import (
    OVERSHOOT,
    hangs_on_no_damping,
    smallest_collapsing_peak,
    steepest_fall,
)

# A wall with equal faces yields little or not at all under this share of its strength.
_SURE_IN_REVERSE = 0.7
# Cracks that close can double the shear force of a wall that swings back.
_SURE_IN_SHEAR = 0.5
# A motion of so many periods is worth compiling, and then gains nothing from company.
_LONG = 200


def pulse_trials(
    move: Callable[[IntArray, MovingStructure, History, Recording], Motion],
    system: MovingStructure,
    signal: Signal,
) -> Trials:
    """Trials with a column for bending, and one for shear if the model checks it.

    `move` follows some of the walls.
    """
    system = attrs.evolve(system, stops_at_shear=False)
    has_shear = system.supported.structure.shear is not None
    reverse_share = _SURE_IN_REVERSE * system.supported.weaker_over_stronger()
    reverse_share *= _SURE_IN_SHEAR if has_shear else 1.0

    def trials(peak: FloatArray, walls: IntArray) -> FloatArray:
        # `take` leaves a single wall as it is, and every trial needs a row of its own.
        moving, pulse = system.repeated(walls), take(signal, walls)
        history = pulse.history(peak)
        early_stop = EarlyStop(history, moving.period, moving.shape, reverse_share[walls])
        recording = Recording(stop_usage=OVERSHOOT, is_decided=early_stop)
        greatest = move(walls, moving, history, recording).greatest
        return greatest[:, [USAGE, IN_SHEAR] if has_shear else [USAGE]]

    return trials


def dynamic_peaks(
    trials: Trials,
    system: MovingStructure,
    signal: Signal,
    *,
    curve: FloatArray,
    static: FloatArray,
    tolerance: Quantity | None,
    one_by_one: bool,
) -> tuple[FloatArray, BoolArray]:
    """The peaks that cause failure in each mode, and the walls whose capacity depends on zero
    damping.

    `curve` holds the displacements and the pressures of the pushover, and `static` is the least
    quasi-static pressure of any mode. `one_by_one` tries one peak at a time.
    """
    spring = _spring_of(curve, system)
    guess = _capacity_of(spring, signal, curve[1].max(axis=1))
    safe = per_wall(static / 2 / signal.greatest_amplification(), len(static))
    fall = per_wall(steepest_fall(signal), len(static))
    if tolerance is None:
        tolerance = system.supported.structure.precision.search
    peaks = failing_peaks(
        trials,
        guess,
        safe=safe,
        fall=fall,
        tolerance=per_wall(tolerance, len(static)),
        one_by_one=one_by_one | (signal.history(guess).duration > _LONG * system.period),
    )
    return peaks, hangs_on_no_damping(spring, signal, guess)


def _spring_of(curve: FloatArray, system: MovingStructure) -> Oscillator:
    """An elastic-plastic spring with the pushover's top, end and area."""
    displacement, pressure = np.abs(curve)
    top, end = pressure.max(axis=1), displacement.max(axis=1)
    slices = np.diff(displacement) * (pressure[:, 1:] + pressure[:, :-1]) / 2
    area = np.cumsum(slices, axis=1)[:, -1]
    knee = np.clip(2 * (1 - area / (top * end)), 0.02, 0.98)
    mass = top / knee * (system.period / (2 * np.pi)) ** 2
    return oscillator(
        displacement=np.column_stack([knee, np.ones(len(top))]),
        force=np.column_stack([top, top]),
        mass=np.column_stack([mass, mass]),
        damping_ratio=system.damping_ratio,
    )


def _capacity_of(spring: Oscillator, signal: Signal, top: FloatArray) -> FloatArray:
    def usages(peak: FloatArray, walls: IntArray) -> dict[str, FloatArray]:
        some, pulse = take((spring, signal), walls)
        motion = Exact().integrate(some, pulse.history(peak), Recording(stop_usage=OVERSHOOT))
        return some.usages(motion.greatest)

    return smallest_collapsing_peak(usages, signal, static=top, elastic=top, tolerance=0.01)
