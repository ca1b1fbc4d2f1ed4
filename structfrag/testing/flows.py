"""The checks of a flow model, on a few single avalanches."""

from functools import cache

import attrs
import numpy as np

from structfrag.core.arrays import BoolArray, FloatArray
from structfrag.hazards.avalanche_path import stations_of
from structfrag.hazards.calibration.back_analysis import friction_for
from structfrag.hazards.flow import FlowHazard
from structfrag.hazards.flow_model import (
    DEPTH,
    FRICTION,
    RUNOUT,
    SITE_VELOCITY,
    START,
    TURBULENCE,
    avalanche_in_words,
)
from structfrag.hazards.release import flow_depth
from structfrag.testing.checks import Checks, require

_FRICTIONS = np.geomspace(0.05, 0.8, 9)
# For each input: the factor that makes an avalanche more mobile, and that change in words.
_MORE_MOBILE = {
    FRICTION: (0.7, "less friction"),
    DEPTH: (2.0, "more snow"),
    TURBULENCE: (2.0, "a higher turbulence, which means less friction,"),
}
# A flow with waves may miss a trend by this share of the profile, and a friction by this share.
_RUNOUT_SLACK = 0.01
_FRICTION_SLACK = 0.05


def flow_checks(hazard: FlowHazard) -> tuple[Checks, Checks]:
    """Two stages of checks. The second relies on the results that the first has passed."""
    model = attrs.evolve(hazard.flow_model(), places=stations_of(hazard))
    snow = float(hazard.snow_fit.return_level(100))
    starts = np.resize([hazard.release_start, hazard.release_end], len(_FRICTIONS))
    columns = starts, flow_depth(hazard, snow), _FRICTIONS, hazard.turbulence
    inputs = np.column_stack(np.broadcast_arrays(*columns))
    flows = cache(lambda: model.flows(inputs))

    def holds_for_each(holds: BoolArray, message: str) -> None:
        wrong = ~np.reshape(holds, (len(inputs), -1)).all(axis=1)
        example = avalanche_in_words(inputs[wrong.argmax()])
        require(~wrong, f"{message} One such avalanche has {example}.")

    def reach(found: FloatArray) -> FloatArray:
        """The farthest point of each avalanche. It may slide back from there to its runout."""
        passed = np.where(found[:, SITE_VELOCITY::2] > 0, model.places, -np.inf)
        return np.asarray(np.maximum(found[:, RUNOUT], passed.max(axis=1)))

    def stays_on_its_way() -> None:
        runout = flows()[:, [RUNOUT]]
        moves = flows()[:, SITE_VELOCITY::2] > 0
        start = inputs[:, [START]]
        holds_for_each(
            (start - 1e-6 <= runout) & (runout <= hazard.distances[-1] + 1e-6),
            "a runout must be a horizontal distance on the profile, from the start to its end.",
        )
        holds_for_each(
            ~moves | (start - 1e-6 <= model.places), "the velocity must be zero above the start."
        )
        # The flow turns somewhere between the last place that it passes and the next.
        farthest = reach(flows())
        points = np.array([runout[:, 0], farthest, farthest + np.diff(model.places).max()])
        at_rest, *at_the_turn = np.interp(points, hazard.distances, hazard.elevations)
        holds_for_each(
            np.isclose(farthest, runout[:, 0]) | (np.max(at_the_turn, axis=0) > at_rest),
            "the velocity must be zero beyond the runout, unless the flow slides back from there.",
        )
        # The front of a slab that stays may slump without any speed of note.
        has_run = runout > start + 1.5 * hazard.slab_length()
        passed = has_run & (start + hazard.slab_length() < model.places) & (model.places < runout)
        holds_for_each(
            ~passed | (moves & (flows()[:, SITE_VELOCITY + 1 :: 2] > 0)),
            "the velocity and the depth must be above zero at each place that an avalanche passes.",
        )

    def keeps_avalanches_apart() -> None:
        alone = np.vstack([model.flows(row[np.newaxis]) for row in inputs])
        holds_for_each(
            np.isclose(alone, flows(), rtol=1e-6, atol=1e-6),
            "an avalanche gives other results alone than among others. Look for a max, mean, any "
            "or all over the avalanches, and draw no random numbers.",
        )

    def keeps_places_apart() -> None:
        at_the_site = attrs.evolve(model, places=np.array([hazard.site])).flows(inputs)
        column = SITE_VELOCITY + 2 * int(model.places.searchsorted(hazard.site))
        holds_for_each(
            np.isclose(at_the_site, flows()[:, [RUNOUT, column, column + 1]], rtol=1e-3, atol=1e-3),
            "the runout or the flow at the site changes with the other places that are asked for.",
        )

    def follows_its_inputs() -> None:
        slack = _RUNOUT_SLACK * np.ptp(hazard.distances)
        for column, (factor, change) in _MORE_MOBILE.items():
            changed = inputs.copy()
            changed[:, column] *= factor
            gain = reach(model.flows(changed)) - reach(flows())
            holds_for_each(gain >= -slack, f"{change} shortens a runout.")

    def takes_no_snow() -> None:
        bare = inputs.copy()
        bare[:, DEPTH] = 0.0
        velocity = model.flows(bare)[:, SITE_VELOCITY::2]
        require(velocity == 0, "a release with a depth of zero must have no velocity anywhere.")

    return (
        {"simulate": flows},
        {
            "runout and velocity": stays_on_its_way,
            "batch of avalanches": keeps_avalanches_apart,
            "places": keeps_places_apart,
            "trends": follows_its_inputs,
            "no snow": takes_no_snow,
            "calibration": lambda: _recovers_the_friction(hazard, snow),
        },
    )


def _recovers_the_friction(hazard: FlowHazard, snow: float) -> None:
    runouts = np.array([hazard.design_run(snow, each, hazard.turbulence)[0] for each in _FRICTIONS])
    require(np.ptp(runouts) > 0, "the friction does not change the runout.")
    # An avalanche that never starts, or that leaves the profile, does not tell its friction.
    front = hazard.release_end + 1.5 * hazard.slab_length()
    telling = np.flatnonzero((front < runouts) & (runouts < hazard.distances[-1] - 0.01))
    if len(telling):
        middle = telling[len(telling) // 2]
        found = friction_for(hazard, runouts[middle], snow, hazard.turbulence)
        require(
            found and abs(found / _FRICTIONS[middle] - 1) < _FRICTION_SLACK,
            f"a friction of {_FRICTIONS[middle]:.3f} gives a runout of {runouts[middle]:.1f} m, "
            f"but the calibration on that runout finds {f'{found:.3f}' if found else 'none'}. The "
            "runout must fall steadily as the friction rises, and not in coarse steps.",
        )
