"""A material and a load shape in plain NumPy, as a user would write them."""

import numpy as np

import structfrag as sf


@sf.component("test_yielding_concrete")
class YieldingConcrete(sf.Material):
    strength: float = sf.quantity("Pa")
    modulus: float = sf.quantity("Pa")

    def initial_state(self, strain):
        return (np.zeros_like(strain),)

    def respond(self, strain, state):
        trial = self.modulus * (strain - state[0])
        stress = np.clip(trial, -self.strength, 0)
        crushed = np.minimum(state[0], strain + self.strength / self.modulus)
        return stress, np.where(stress == trial, self.modulus, 0), (crushed,)

    def limits(self):
        yields = self.strength / self.modulus
        return sf.StrainLimits(yield_compression=yields, ultimate_compression=0.0035)


@sf.component("test_surge")
class Surge(sf.Pulse):
    decay: float = sf.quantity(default=6.0)

    def shape(self, phase):
        return phase * (1 - phase) * np.exp(-self.decay * phase)
