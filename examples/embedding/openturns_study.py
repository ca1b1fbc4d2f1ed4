"""OpenTURNS draws the walls and judges them. structfrag solves each block of draws in one call."""

import numpy as np
import openturns as ot

import structfrag as sf

wall = sf.read_case("examples/wall.toml").member
paths = ["section.thickness", "section.steel.strength"]
inputs = ot.JointDistribution(
    [ot.Normal(0.2, 0.01), ot.LogNormalMuSigma(500e6, 40e6).getDistribution()]
)


def capacities(sample):
    walls = sf.replace(wall, dict(zip(paths, np.transpose(sample), strict=True)))
    return walls.capacity().pressure[:, np.newaxis]


model = ot.PythonFunction(2, 1, func_sample=capacities)
collapse = ot.ThresholdEvent(
    ot.CompositeRandomVector(model, ot.RandomVector(inputs)), ot.Less(), 6e3
)
ot.RandomGenerator.SetSeed(0)
study = ot.ProbabilitySimulationAlgorithm(collapse, ot.MonteCarloExperiment())
study.setBlockSize(50_000)
study.setMaximumOuterSampling(4)
study.setMaximumCoefficientOfVariation(0.0)
study.run()

random = {
    "member." + paths[0]: sf.uncertainty.Normal(std=0.01),
    "member." + paths[1]: sf.uncertainty.Lognormal(std=40e6),
}
own = sf.fragility.ImportanceSampling().probability(
    sf.uncertainty.Problem(member=wall, random=random), 6e3
)
print(f"{study.getResult().getProbabilityEstimate():.3f} {own.probability:.3f}")  # 0.046 0.045
