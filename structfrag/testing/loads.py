"""The checks of a load: its signal in time, and its distribution along the span."""

from collections.abc import Callable
from functools import partial

import attrs
import numpy as np

from structfrag.core.arrays import FloatArray
from structfrag.core.batch import as_column, batch_size
from structfrag.loads.base import Load, Pulse
from structfrag.loads.distribution import FaceDistribution, PressureDistribution, panel_forces
from structfrag.loads.static import Static
from structfrag.testing.checks import Checks, require, require_one, run_checks, untouched
from structfrag.testing.common import Outputs, batching, portability

# Offset, so that none falls on a round number, where a jump is likely.
_PHASES = (np.arange(200_000) + 0.618)[np.newaxis] / 200_000
_FEW_PHASES = _PHASES[:, ::1999]
_PEAK = 1e4


def check_load(load: Load | PressureDistribution, *, length: float = 4.0) -> None:
    """Check the pulse, the distribution, batches and pickling of a load.

    The straight segments that approximate the pulse must miss no spike. The distribution is
    integrated over a span of `length` metres.
    """
    require_one(load, Load, PressureDistribution)
    whole = load if isinstance(load, Load) else Static(distribution=load)
    spread, observe = whole.distribution, partial(_observe, length=length)
    basics = {
        "distribution": partial(
            _is_pure, "intensity", lambda x: spread.intensity_on_face(x, x, length, length)
        )
    }
    further: Checks = {}
    if not isinstance(spread, FaceDistribution):
        further = {"span": lambda: _follows_the_span(spread, length)}
    if isinstance(whole, Pulse):
        basics["signal"] = partial(_is_pure, "shape", whole.shape)
        further = {**further, "signal": lambda: _is_traced(whole), "peak": lambda: _scales(whole)}
    run_checks(
        load,
        basics,
        further,
        {"batch": lambda: batching(whole, observe), **portability(whole, observe)},
    )


def _is_pure(name: str, function: Callable[[FloatArray], FloatArray]) -> None:
    at = np.hstack([[[0.0]], _FEW_PHASES, [[1.0]]])
    with untouched([at], f"{name}() changes its argument in place. Make a new array."):
        together = np.broadcast_to(function(at), at.shape)
    # Along a span only the points inside are ever asked for.
    bad = ~np.isfinite(together) & ((name == "shape") | ((at > 0) & (at < 1)))
    require(~bad, f"{name}() is not finite at {at.flat[bad.argmax()]:.4g}.")
    alone = np.array([np.ravel(function(each.reshape(1, 1)))[0] for each in _FEW_PHASES[0]])
    require(
        np.abs(together[0, 1:-1] - alone) <= 1e-9 * np.abs(together[0, 1:-1]).max(),
        f"{name}() at one point depends on the others in the array. Work element by element, and "
        "do not normalise.",
    )


def _is_traced(load: Pulse) -> None:
    history = load.signal().history(np.ones(1))
    traced, given = history.pressure_at(_PHASES * history.duration), load.shape(_PHASES)
    given = np.broadcast_to(given, _PHASES.shape)
    crest = np.max(load.shape(history.phases))
    miss = np.abs(traced - given / crest)
    require(
        miss <= 2e-3,
        f"the straight segments that approximate the pulse have an error of {miss.max():.0%} of "
        f"the peak near the phase {_PHASES.flat[miss.argmax()]:.5g}. Return the phases of narrow "
        "spikes from corners().",
    )


def _scales(load: Pulse) -> None:
    low, high = (attrs.evolve(load, peak=peak).shape(_FEW_PHASES) for peak in (_PEAK, 3 * _PEAK))
    require(
        np.allclose(low / np.max(low), high / np.max(high)),
        "the shape depends on peak. It must not, because the search for the capacity varies the "
        "peak.",
    )


def _follows_the_span(spread: PressureDistribution, length: float) -> None:
    lengths = length * np.array([1.0, 1.02, 0.98])
    together = np.broadcast_to(_resultants(spread, lengths), (3, 2))
    alone = np.vstack([_resultants(spread, float(each)) for each in lengths])
    require(
        np.allclose(together, alone),
        "the distribution gives different forces for an array of lengths than for each length "
        "alone.",
    )
    # A jump beyond this span would hide an edge that is given in metres.
    with np.errstate(all="ignore"):
        if np.isfinite(spread.intensity(_FEW_PHASES, 5 * length)).all():
            panel_forces(spread, 5 * length)


def _resultants(spread: PressureDistribution, length: FloatArray | float) -> FloatArray:
    panels = panel_forces(spread, length)
    moments = panels.force, panels.force * panels.position
    return np.column_stack([each.sum(axis=(1, 2)) for each in moments])


def _observe(load: Load, length: float) -> Outputs:
    if isinstance(spread := load.distribution, FaceDistribution):
        across = _FEW_PHASES[:, ::-1]
        on_the_face = as_column(spread).intensity_on_face(_FEW_PHASES, across, length, length)
        outputs = {"pressure on the face": on_the_face}
    else:
        outputs = {"force along the span": _resultants(spread, length)}
    if signal := load.signal():
        history = signal.history(np.full(batch_size(load), _PEAK))
        outputs["duration"] = history.duration
        outputs["pressure"] = history.pressure_at(history.duration[:, np.newaxis] * _FEW_PHASES)
        outputs["peak"] = np.atleast_1d(np.nan if signal.peak is None else signal.peak)
    return outputs
