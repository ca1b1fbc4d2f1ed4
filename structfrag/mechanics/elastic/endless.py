"""The forces of an impact on a wall that continues sideways without end, by thin-plate theory.

The force is a sum of cosine waves along the wall. Under each wave the deflection over the height is
known in closed form (Lévy's method). Positions `x` are measured from the centre of the impact.
"""

import math
from collections.abc import Sequence

import numpy as np
import scipy

from structfrag.core.arrays import FloatArray
from structfrag.mechanics.elastic.envelopes import MomentEnvelope, PlateForces, ShearEnvelope
from structfrag.mechanics.elastic.forces import (
    HORIZONTAL,
    MEAN_OF_A_MOMENT,
    MEAN_OF_A_SHEAR,
    VERTICAL,
    Actions,
)
from structfrag.mechanics.elastic.places import distinct, places_on_a_strip, positions_along
from structfrag.mechanics.meshes.lines import window_means

# Sideways the force is a bell curve inside its square, with this deviation over the size. That is
# on the safe side, and it ends the sum of the waves.
_BELL = 1 / 8
# Wave numbers, times the height: the least that is solved, and the step of their sum.
_LEAST_WAVE, _WAVE_STEP = 0.1, 0.4
_SOLVED_WAVES = 28
_POINTS_UP, _POINTS_ALONG = 61, 80
# What is zero at each kind of end, as weights on the deflection and its three derivatives. Each
# derivative is divided by the wave number.
_AT_AN_END = {
    "simple": [[1, 0, 0, 0], [0, 0, 1, 0]],
    "fixed": [[1, 0, 0, 0], [0, 1, 0, 0]],
    "free": [[0, 0, 1, 0], [0, -2, 0, 1]],
}


class EndlessWall(PlateForces):
    """`alone` has the shear force and the moment of the pressure at the `heights`, which span the
    wall. `ends` and `control` are the supports and the control distances of foot and head."""

    _source = "plate theory for a wall that continues sideways"
    breadth = math.inf

    def __init__(
        self,
        heights: FloatArray,
        alone: FloatArray,
        actions: Actions,
        *,
        ends: Sequence[str],
        control: tuple[float, float],
        axial: float,
    ) -> None:
        self._actions = actions
        self._window = MEAN_OF_A_MOMENT * actions.thickness
        length = float(heights[-1])
        half = actions.size / 2
        steps = actions.thickness / 2, length / 10
        zone = actions.distribution.flow_zone(length)
        spots = positions_along(length, zone, control, actions.size, steps)
        self.places = places_on_a_strip(spots)
        self._checked = control[0], length - control[1]
        squares = (spots.at + offset for offset in (-half, 0.0, half))
        self._y = distinct(np.linspace(0, length, _POINTS_UP), self._checked, *squares)
        self._x = np.append(0.0, np.geomspace(_BELL * half, 2 * length, _POINTS_ALONG))
        self._waves = np.geomspace(_LEAST_WAVE / length, 4 / (_BELL * actions.size), _SOLVED_WAVES)
        self._shapes = actions.force * _deflections(self._waves, self._y, spots.at, half, ends)
        self._sum = _WaveSum(self._waves, self._x, length, _BELL * actions.size)
        shear, moment = (np.interp(self._y, heights, each)[:, np.newaxis] for each in alone)
        twisting = self._sum.sines(self._shapes[1] / self._waves)
        self._envelop_moments(moment, twisting, axial)
        self._envelop_shears(shear, moment, twisting * (ends[1] == "free"), axial)

    def _envelop_moments(self, alone: FloatArray, twisting: FloatArray, axial: float) -> None:
        w, _, bend, _ = self._shapes
        in_flow = np.flatnonzero(self.places.in_flow == 1)
        blank = np.zeros((len(self._y), len(self._x)))
        upwards = _means(self._y, self._window)
        sideways = _means(distinct(-self._x, self._x), self._window)[len(self._x) - 1 :]
        twisting = np.abs(twisting[in_flow])
        mirrored = np.concatenate([twisting[..., :0:-1], twisting], axis=-1)
        vertical, horizontal = MomentEnvelope(blank.shape), MomentEnvelope(blank.shape)
        impact = self._sum.cosines(-bend[in_flow] / self._waves, self._window)
        vertical.add(in_flow, alone + blank, impact, mirrored @ sideways.T)
        impact = self._sum.cosines(w[in_flow] / self._waves)
        horizontal.add(in_flow, blank, upwards @ impact, upwards @ twisting)
        self._moment_envelopes = {VERTICAL: vertical, HORIZONTAL: horizontal}
        self.moments = {
            VERTICAL: vertical.moments(self._x, self._y, axial + blank),
            HORIZONTAL: horizontal.moments(self._x, self._y, blank),
        }

    def _envelop_shears(
        self, shear: FloatArray, moment: FloatArray, twisting: FloatArray, axial: float
    ) -> None:
        """`twisting` is the twisting moment if the head is free, where it is a shear force."""
        w, slope, bend, third = self._shapes
        x, y = np.meshgrid(self._x, self._y)
        depths = self._actions.depths
        blank = np.zeros(x.shape)
        window = MEAN_OF_A_SHEAR * depths[VERTICAL]
        vertical = [
            self._sum.cosines(slope - third, window),
            self._sum.sines(bend - w, window),
            self._sum.cosines(-bend / self._waves, window),
        ]
        window = MEAN_OF_A_SHEAR * depths[HORIZONTAL]
        upwards = _means(self._y, window)
        at_the_head = (self._y > self._y[-1] - window / 2)[:, np.newaxis] / min(window, self._y[-1])
        horizontal = [
            upwards @ self._sum.sines(bend - w) - at_the_head * twisting[:, -1:],
            upwards @ self._sum.cosines(slope - third),
            upwards @ self._sum.cosines(w / self._waves),
        ]
        is_checked = (self._checked[0] - 1e-8 < y) & (y < self._checked[1] + 1e-8)
        self.shears = {}
        for name, alone, impact, kept, compression in (
            (VERTICAL, [shear + blank, blank, moment + blank], vertical, is_checked, axial),
            (HORIZONTAL, [blank, upwards @ shear + blank, blank], horizontal, x > 0, 0.0),
        ):
            envelope = ShearEnvelope(kept.sum(), depths[name])
            envelope.add(np.arange(len(w)), np.array(alone)[:, kept], np.array(impact)[:, :, kept])
            self.shears[name] = envelope.shears(x[kept], y[kept], compression + blank[kept])


class _WaveSum:
    """The sum of all waves at each `x`, from the amplitudes of a few `waves` on a last axis.

    With a `window`, it is the mean over that length along the wall.
    """

    def __init__(self, waves: FloatArray, x: FloatArray, length: float, deviation: float) -> None:
        step = _WAVE_STEP / length
        self._numbers = np.arange(step / 2, waves[-1], step)
        spline = scipy.interpolate.make_interp_spline(np.log(waves), np.eye(len(waves)), k=5)
        weights = step / np.pi * np.exp(-((deviation * self._numbers) ** 2) / 2)
        self._weights = spline(np.log(self._numbers)).T * weights
        phases = np.outer(self._numbers, x)
        self._cosines, self._sines = np.cos(phases), np.sin(phases)

    def cosines(self, amplitudes: FloatArray, window: float = 0.0) -> FloatArray:
        return np.asarray(amplitudes @ (self._over(window) @ self._cosines))

    def sines(self, amplitudes: FloatArray, window: float = 0.0) -> FloatArray:
        return np.asarray(amplitudes @ (self._over(window) @ self._sines))

    def _over(self, window: float) -> FloatArray:
        return np.asarray(self._weights * np.sinc(self._numbers * window / (2 * np.pi)))


def _deflections(
    waves: FloatArray, y: FloatArray, centres: FloatArray, half: float, ends: Sequence[str]
) -> FloatArray:
    """The deflection under each wave k of a unit force, as k³ w, k² w', k w'' and w'''.

    The axes are derivative, position of the force, height and wave.
    """
    order = np.arange(4).reshape(4, 1, 1, 1)

    def below(edge: FloatArray) -> FloatArray:
        """In a plate without supports, under a pressure that ends at this height."""
        phase = (y - edge[:, np.newaxis])[..., np.newaxis] * waves
        decay = (-1) ** order * (2 - order + np.abs(phase)) * np.exp(-np.abs(phase))
        return np.asarray(np.where(order % 2, 1, np.sign(phase)) * (decay - 2 * (order == 0)) / 4)

    loaded = (below(centres + half) - below(centres - half)) / (2 * half * waves)
    # Four unloaded shapes, which die away from the foot and from the head, meet the supports.
    unloaded = np.stack(
        [
            sign ** order[..., 0] * factor * np.exp(-phase)
            for sign, phase in ((-1, np.outer(y, waves)), (1, np.outer(y[-1] - y, waves)))
            for factor in (1, phase - order[..., 0])
        ]
    )
    held = np.array([_AT_AN_END[end] for end in ends])
    matrix = np.einsum("ecd,sdek->kecs", held, unloaded[:, :, [0, -1]]).reshape(len(waves), 4, 4)
    missing = np.einsum("ecd,dpek->kecp", held, loaded[:, :, [0, -1]]).reshape(len(waves), 4, -1)
    amounts = np.linalg.solve(matrix, -missing)
    return np.asarray(loaded + np.einsum("sdyk,ksp->dpyk", unloaded, amounts, optimize=True))


def _means(at: FloatArray, window: float) -> FloatArray:
    """The matrix of the means around each of these positions."""
    bounds = np.concatenate([at[:1], (at[1:] + at[:-1]) / 2, at[-1:]])
    return window_means(np.diff(bounds), window, is_mirrored=False)
