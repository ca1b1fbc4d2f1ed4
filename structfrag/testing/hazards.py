"""The checks of a hazard."""

from contextlib import suppress

import numpy as np

from structfrag.core.errors import UnsupportedError
from structfrag.hazards.base import LEAST_PRESSURE, MOST_PRESSURE, Hazard
from structfrag.hazards.flow import FlowHazard
from structfrag.testing.checks import require, require_one, run_checks, untouched
from structfrag.testing.common import Outputs, portability
from structfrag.testing.flows import flow_checks

_PRESSURES = np.geomspace(LEAST_PRESSURE, MOST_PRESSURE, 2601) * 1.0001
# Out of order, since no caller promises to sort them.
_SOME = np.random.default_rng(0).permutation(len(_PRESSURES))[:200]


def check_hazard(hazard: Hazard) -> None:
    """Check the rates, the known range, the events and the pickling of a hazard.

    The rate must never rise with the pressure. An array of pressures must give the same rates as
    each pressure alone. A flow model first runs some single avalanches, whose runouts must follow
    the friction and the snow, and from which a calibration must recover the friction.
    """
    require_one(hazard, Hazard)
    run_checks(
        hazard,
        *(flow_checks(hazard) if isinstance(hazard, FlowHazard) else ()),
        {"rates": lambda: _gives_rates(hazard)},
        {
            "monotone curve": lambda: _falls(hazard),
            "batch": lambda: _keeps_pressures_apart(hazard),
            "range": lambda: _states_its_range(hazard),
            "events": lambda: _agrees_with_its_events(hazard),
            **portability(hazard, _observe),
        },
    )


def _observe(hazard: Hazard) -> Outputs:
    return {"rate": hazard.rates(_PRESSURES.copy())}


def _gives_rates(hazard: Hazard) -> None:
    pressures = _PRESSURES.copy()
    with untouched([pressures], "rates() changes its argument in place. Make a new array."):
        rates = hazard.rates(pressures)
    require(np.shape(rates) == pressures.shape, "rates() must give one value for each pressure.")
    bad = ~(np.isfinite(rates) & (rates >= 0))
    require(~bad, f"the rate at {pressures[bad.argmax()]:.4g} Pa is {rates[bad.argmax()]:g}.")


def _falls(hazard: Hazard) -> None:
    rates = hazard.rates(_PRESSURES.copy())
    rises = np.diff(rates) > 1e-9 * rates[:-1]
    require(
        ~rises,
        f"the rate rises after {_PRESSURES[rises.argmax()]:.4g} Pa. Return the annual rate of the "
        "events that reach or exceed the pressure, not a probability density or a return "
        "period.",
    )
    require(rates[-1] <= 0.01 * rates[0], "the rate does not tend to zero at high pressures.")


def _keeps_pressures_apart(hazard: Hazard) -> None:
    expected = hazard.rates(_PRESSURES.copy())[_SOME]
    alone = [hazard.rates(pressure.reshape(1))[0] for pressure in _PRESSURES[_SOME]]
    require(
        np.isclose(np.stack([alone, hazard.rates(_PRESSURES[_SOME])]), expected, rtol=1e-9, atol=0),
        "the rate at one pressure depends on the others in the array. Work element by element.",
    )


def _states_its_range(hazard: Hazard) -> None:
    low, high = hazard.known_range()
    require(0 <= low <= high, "known_range() must give two pressures in Pa, the lower one first.")
    require(hazard.longest_return_period() > 0, "longest_return_period() must be positive.")
    cautions = hazard.cautions()
    require(
        isinstance(cautions, tuple | list) and all(isinstance(text, str) for text in cautions),
        "cautions() must return a tuple of sentences.",
    )


def _agrees_with_its_events(hazard: Hazard) -> None:
    with suppress(UnsupportedError):
        counted, rates = hazard.events().rates(_PRESSURES), hazard.rates(_PRESSURES.copy())
        require(
            np.abs(counted - rates) <= 0.05 * rates.max(),
            "events() and rates() describe different hazards, so the analysis of a dam and the "
            "risk would disagree.",
        )
