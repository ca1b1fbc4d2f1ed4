"""The weighted sample of avalanches of a flow model, with the uncertainty of its records."""

import attrs
import numpy as np
import scipy

from structfrag.core.arrays import FloatArray
from structfrag.core.fields import internal
from structfrag.hazards import gev, weighted
from structfrag.hazards.avalanche_path import AvalanchePath
from structfrag.hazards.calibration.base import Calibrated
from structfrag.hazards.ensemble import Ensemble
from structfrag.hazards.events import Events
from structfrag.hazards.extremes import ExtremeFit
from structfrag.hazards.flow_model import SITE_VELOCITY
from structfrag.hazards.release import flow_depth
from structfrag.uncertainty.lognormal import Lognormal
from structfrag.uncertainty.runner import Runner

# The members of an ensemble are evenly spaced in the normal score of a rare snowfall, up to this
# score. The few with the most snow can carry most of the predictive risk.
MEMBERS = 1000
_FURTHEST_SCORE = 3.3
_RARE_SNOWFALL = 1e-4
# The rate, the mean friction and its coefficient of variation.
Parameters = tuple[float, float, float]


@attrs.frozen(kw_only=True, eq=False)
class FlowSample:
    """The `inputs` and the `flows` have a row for each avalanche, as a flow model has them."""

    inputs: FloatArray
    flows: FloatArray
    ensemble: Ensemble = internal()
    fitted: Events


def weighted_sample(
    hazard: AvalanchePath, fitted: Parameters, calibrated: Calibrated | None, runner: Runner | None
) -> FlowSample:
    """Draws the avalanches, and runs them."""
    generator = np.random.default_rng([hazard.seed, 1])
    size = hazard.weighted_size()
    shares, laws = _snow_laws(hazard.snow_fit)
    rates, frictions, covs = _parameters(fitted, calibrated, generator)
    rates = np.broadcast_to(rates, len(laws))
    snowfalls = weighted.snowfalls(laws, rates)
    of_friction = weighted.frictions(frictions, covs)
    # Half of the sample follows the fitted parameters, and half the posterior.
    mixture = np.append(0.5, shares[1:] / 2)
    model = hazard.flow_model(along_the_path=True)
    turbulence = Lognormal(cov=hazard.turbulence_cov)

    def run(proposal: weighted.Proposal, count: int) -> tuple[FloatArray, FloatArray, FloatArray]:
        scores = proposal.draw(generator, count)
        inputs = np.column_stack([
            generator.uniform(hazard.release_start, hazard.release_end, count),
            flow_depth(hazard, snowfalls.draw(scores[:, 0], mixture)[0]),
            of_friction.draw(scores[:, 1], mixture)[0],
            turbulence.transform(scores[:, 2], hazard.turbulence),
        ])  # fmt: skip
        return scores, inputs, model.run(inputs, runner)

    # A first part looks every way, and shows where to aim the rest.
    broad = weighted.every_way(inputs=3)
    first = size // 4
    pilot = run(broad, first)
    aimed = weighted.aimed(broad, pilot[0], pilot[2][:, SITE_VELOCITY])
    scores, inputs, flows = map(np.concatenate, zip(pilot, run(aimed, size - first), strict=True))
    base = 1 / (first * broad.density(scores) + (size - first) * aimed.density(scores))
    drawn = snowfalls.draw(scores[:, 0], mixture), of_friction.draw(scores[:, 1], mixture)
    ensemble = Ensemble(
        flows=attrs.evolve(hazard.events_of(flows), least_share=weighted.LEAST_SHARE),
        shares=shares,
        rates=rates,
        base=base / base.sum(),
        ratios=[(bins, table) for _, bins, table in drawn],
    )
    return FlowSample(inputs=inputs, flows=flows, ensemble=ensemble, fitted=ensemble.fitted())


def _snow_laws(fit: ExtremeFit) -> tuple[FloatArray, FloatArray]:
    """The share of each member, and its extreme-value parameters. The fitted ones come first."""
    edges = scipy.special.ndtr(np.linspace(-1, 1, MEMBERS + 1) * _FURTHEST_SCORE)
    edges[[0, -1]] = 0.0, 1.0
    rare = gev.level(fit.posterior.points, _RARE_SNOWFALL)
    drawn = fit.posterior.ranked(rare, (edges[1:] + edges[:-1]) / 2)
    return np.append(0.0, np.diff(edges)), np.vstack([fit.parameters(), drawn])


def _parameters(
    fitted: Parameters,
    calibrated: Calibrated | None,
    generator: np.random.Generator,
) -> FloatArray:
    """The rate, the friction and its scatter in rows, with a column for each member.

    If none of them is uncertain, one column serves all members.
    """
    best = np.array([fitted])
    if not (calibrated and (posterior := calibrated.posterior)):
        return best.T
    drawn = posterior.ranked(posterior.points[:, 1], (np.arange(MEMBERS) + 0.5) / MEMBERS)
    return np.vstack([best, generator.permutation(drawn)]).T
