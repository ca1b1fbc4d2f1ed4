"""The span and the reinforcement ratio: Favier et al. (2018), Table 5 and Figure 12."""

from pathlib import Path

import structfrag as sf

problem = sf.read_case(Path(__file__).with_name("wall.toml"), {"load": None}).problem()
method = sf.fragility.Kernel(samples=65_536, sampler="sobol")


def medians(path, values, figure):
    sweep = sf.fragility.sweep(problem, method, {path: values})
    sweep.plot().figure.savefig(figure)
    return [round(row.curve.quantile(0.5) / 1e3, 1) for row in sweep.rows]


print(medians("member.length", [4, 8, 16], "length.png"))  # [30.5, 7.6, 1.9]
ratio = "member.section.reinforcement_ratio"
print(medians(ratio, [0.003, 0.004, 0.005, 0.018], "steel.png"))  # [5.8, 7.6, 9.4, 29.1]
