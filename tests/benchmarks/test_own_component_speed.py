"""A material and a load shape in plain NumPy, against the built-in ones."""

import subprocess
import sys

import pytest

import structfrag as sf
from tests.own_components import Surge, YieldingConcrete
from tests.walls import CONCRETE, problem, scattered, section, wall

OWN = YieldingConcrete(strength=30e6, modulus=30e9, density=2500)
PULSE = sf.Triangular(peak=5e3, duration=0.4)
WITH_A_MATERIAL = {
    "100,000 sections": lambda shape: scattered(100_000, section=shape).section.limits,
    "100,000 mass-spring walls": lambda shape: scattered(100_000, section=shape).capacity,
    "50 fibre pushovers": lambda shape: scattered(50, sf.FibreBeam, section=shape).capacity,
    "a fibre pulse": lambda shape: lambda: wall(sf.FibreBeam, section=shape).response(PULSE),
    "a kernel curve": lambda shape: lambda: sf.Kernel().curve(problem(wall(section=shape))),
}
WITH_A_SHAPE = {
    "a curve at a fixed rate": lambda shape: sf.Kernel().curve(problem(load=shape(rate=6e3))),
    "a curve at a fixed duration": lambda shape: sf.Kernel().curve(problem(load=shape(duration=1))),
    "a fibre pulse": lambda shape: wall(sf.FibreBeam).response(shape(peak=5e3, duration=0.4)),
}


@pytest.mark.parametrize("concrete", [CONCRETE, OWN], ids=["built-in", "own"])
@pytest.mark.parametrize("task", WITH_A_MATERIAL)
def test_material(measure, task, concrete):
    measure(f"Own material: {task}", WITH_A_MATERIAL[task](section(concrete=concrete)), rounds=3)


@pytest.mark.parametrize("shape", [sf.Triangular, sf.HalfSine, Surge], ids=lambda s: s.__name__)
@pytest.mark.parametrize("task", WITH_A_SHAPE)
def test_shape(measure, task, shape):
    measure(f"Own load shape: {task}", lambda: WITH_A_SHAPE[task](shape), rounds=2)


@pytest.mark.parametrize("module", ["structfrag", "numpy", "scipy.stats"])
def test_import(measure, module):
    command = [sys.executable, "-c", f"import {module}"]
    measure("Starting Python and importing", lambda: subprocess.run(command, check=True))
