"""One curve of each kind, for the exports."""

import numpy as np

import structfrag as sf
from tests.walls import problem, wall

CURVES = {
    "lognormal": lambda: sf.LognormalCurve(median=7600, dispersion=0.17),
    "normal": lambda: sf.NormalCurve(mean=7600, std=3000),
    "table": lambda: sf.TableCurve(
        pressures=[2e3, 4e3, 4e3, 6e3, 9e3], probabilities=[0.1, 0.3, 0.6, 0.6, 0.9]
    ),
    "step": lambda: sf.Kernel().curve(sf.Problem(member=wall())),
    "kernel": lambda: sf.Kernel(samples=2000).curve(problem()),
    "few walls": lambda: sf.Empirical(samples=30).curve(problem()),
    "empirical": lambda: sf.Empirical(samples=5000).curve(problem()),
}


def pressures_of(curve):
    return np.linspace(0.013, 2.5, 97) * curve.inverse_cdf(np.array([0.5]))
