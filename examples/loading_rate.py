"""Favier et al. (2018), Figure 13, to 400 kPa/s. A faster load can lower the capacity."""

from pathlib import Path

import structfrag as sf

problem = sf.read_case(Path(__file__).with_name("wall.toml")).problem()
rates = [0.1e3, 3e3, 6e3, 9e3, 20e3, 100e3, 400e3]
sweep = sf.fragility.sweep(
    problem, sf.fragility.Kernel(samples=2048, sampler="sobol"), {"load.rate": rates}
)
curves = {f"{row.values['load.rate'] / 1e3:g} kPa/s": row.curve for row in sweep.rows}
sf.fragility.plot_curves(curves).figure.savefig("loading_rate.png")
print(min(curves, key=lambda rate: curves[rate].quantile(0.5)))  # 20 kPa/s
