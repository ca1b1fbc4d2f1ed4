"""The friction with which the design avalanche stops at a given place."""

import math

from structfrag.core.views import Value
from structfrag.hazards.avalanche_path import AvalanchePath

FRICTIONS = 0.02, 1.2
_HALVINGS = 16
# The avalanche that shows what the turbulence does: its return period, and its way past the site.
_PERIOD, _PAST_THE_SITE = 100, 50.0


def friction_for(
    hazard: AvalanchePath, runout: float, snow: float, turbulence: float
) -> float | None:
    """The greatest friction that lets the avalanche reach `runout`, or None if out of range."""

    def gets_there(friction: float) -> bool:
        return hazard.design_run(snow, friction, turbulence)[0] >= runout

    low, high = FRICTIONS
    if not gets_there(low) or gets_there(high):
        return None
    # The runout jumps where the flow just clears a rise, so no faster method would help.
    for _ in range(_HALVINGS):
        middle = math.sqrt(low * high)
        low, high = (middle, high) if gets_there(middle) else (low, middle)
    return low


def about_the_turbulence(hazard: AvalanchePath) -> str:
    """A text which says that runouts do not determine the turbulence, and what that changes."""
    text = (
        "Runouts do not determine the turbulent friction ξ (turbulence), and so they do not "
        "determine the speed: another turbulence with another friction gives the same runout."
    )
    snow = float(hazard.snow_fit.return_level(_PERIOD))
    runout = min(hazard.site + _PAST_THE_SITE, (hazard.site + hazard.distances[-1]) / 2)
    found = []
    for words, factor in (("half the", 0.5), ("the given", 1.0), ("twice the", 2.0)):
        turbulence = factor * hazard.turbulence
        friction = friction_for(hazard, runout, snow, turbulence)
        effect = "cannot stop there"
        if friction:
            pressure = hazard.design_run(snow, friction, turbulence)[1]
            effect = f"exerts {Value(pressure, 'Pa', '.3g')} at the site"
        found.append(f"With {words} turbulence it {effect}.")
    return (
        f"{text} For example, take an avalanche with the {_PERIOD}-year snowfall that passes the "
        f"site and stops at {runout:.0f} m. {' '.join(found)}"
    )
