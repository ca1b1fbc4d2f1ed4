"""The wall's curve beside curves of your own, as in Favier et al. (2018), Figure 14.

The three other curves are synthetic. They show the forms, and are nobody's published curves.
"""

from pathlib import Path

import structfrag as sf

problem = sf.read_case(Path(__file__).with_name("wall.toml"), {"load": None}).problem()
curves = {
    "This wall": sf.fragility.Kernel().curve(problem),
    "From a file": sf.load_curve(Path(__file__).with_name("synthetic_curve.csv")),
    "Piecewise linear": sf.fragility.TableCurve(
        pressures=[10e3, 20e3, 35e3], probabilities=[0, 0.3, 1]
    ),
    "Lognormal": sf.fragility.LognormalCurve(median=15e3, dispersion=0.25),
}
sf.fragility.plot_curves(curves).figure.savefig("own_curves.png")
print([round(curve.probability(12e3), 2) for curve in curves.values()])  # [1.0, 0.35, 0.06, 0.19]
