"""Four methods against a sample of 1,000 walls: Favier et al. (2018), Figure 9, panels a to d."""

from pathlib import Path

import matplotlib.pyplot as plt

import structfrag as sf

problem = sf.read_case(Path(__file__).with_name("wall.toml"), {"load": None}).problem()
sizes, families = (30, 300), ("normal", "lognormal")
panels = {
    "(a) Empirical": {f"{n} walls": sf.fragility.Empirical(samples=n) for n in sizes},
    "(b) Kernel": {f"{n} walls": sf.fragility.Kernel(samples=n) for n in sizes},
    "(c) Maximum likelihood": {
        f"{family}, {n} walls": sf.fragility.MaximumLikelihood(samples=n, family=family)
        for family in families
        for n in sizes
    },
    "(d) Taylor": {family: sf.fragility.Taylor(order=2, family=family) for family in families},
}
reference = {"Empirical, 1,000 walls": sf.fragility.Empirical(samples=1000).curve(problem)}
figure, grid = plt.subplots(2, 2, figsize=(11, 8), layout="constrained")
solved = []
for axes, (title, methods) in zip(grid.flat, panels.items(), strict=True):
    curves = {label: method.curve(problem) for label, method in methods.items()}
    sf.fragility.plot_curves(reference | curves, axes)
    axes.set_title(title)
    solved.append(max(curve.evaluations for curve in curves.values()))
figure.savefig("methods.png")
print(solved)  # [300, 300, 300, 13]
