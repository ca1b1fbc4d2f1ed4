import os
import subprocess
import sys
import tempfile

import numpy as np
import pytest

import structfrag as sf
from tests.validation.peers import opensees_spring
from tests.validation.peers.structuralcodes_section import same_wall_in, ultimate_point
from tests.walls import WALL_FILE, scattered, section, wall

STATIC, DYNAMIC = "Quasi-static capacity, a wall", "Dynamic capacity at 6 kPa/s, a wall"
PULSE = sf.Triangular(rate=6e3)


def test_static_capacity(measure):
    batch = scattered(1_000_000)
    measure(STATIC, batch.capacity, walls=1_000_000, rounds=3)


@pytest.mark.parametrize("integrator", ["marin", "fiber"])
def test_structuralcodes_strength(measure, integrator):
    exact = section().limits().ultimate_moment
    # Built outside the timing, which a random wall would not allow.
    twin = same_wall_in(section(), integrator=integrator)
    measure(
        STATIC,
        lambda: ultimate_point(twin),
        rounds=20,
        note=lambda point: f"error {abs(point[0] / exact - 1):.0e}",
    )


def test_ten_million_walls(measure, peak_megabytes):
    code = (
        "import structfrag as sf; from tests.walls import problem\n"
        "sf.Kernel(samples=10_000_000).curve(problem()).fragility_range"
    )
    measure(
        STATIC,
        lambda: peak_megabytes(code),
        walls=10_000_000,
        rounds=1,
        warm=False,
        note=lambda peak: f"peak memory {peak:.0f} MB",
    )


def test_dynamic_capacity(measure):
    batch = scattered(100_000)
    measure(DYNAMIC, lambda: batch.capacity(PULSE), walls=100_000, rounds=1)


@pytest.mark.parametrize(("step", "tolerance"), [(2e-4, 1e-6), (2e-3, 1e-4), (1e-2, 1e-3)])
def test_opensees_spring(measure, step, tolerance, tmp_path):
    member = wall(plastic_mass_factor=0.78)
    exact, curve = member.capacity(PULSE).pressure, member.pushover()
    measure(
        DYNAMIC,
        lambda: opensees_spring.capacity(curve, PULSE, step, tolerance, tmp_path),
        note=lambda found: f"error {np.abs(found / exact - 1):.0e}",
    )


@pytest.mark.parametrize("cache", ["static", "warm", "cold"])
def test_run_wall_toml(measure, cache, tmp_path):
    def run():
        fresh = {"NUMBA_CACHE_DIR": tempfile.mkdtemp(dir=tmp_path)} if cache == "cold" else {}
        command = [sys.executable, "-m", "structfrag", "run", WALL_FILE]
        command += ["--set=random=", "--set=fragility=", "--set=load="] * (cache == "static")
        subprocess.run(command, env={**os.environ, **fresh}, check=True, capture_output=True)

    measure("structfrag run examples/wall.toml", run, rounds=1 if cache == "cold" else 5)


def test_pressure_impulse_diagram(measure):
    measure("A pressure-impulse diagram of 50 points", lambda: sf.PressureImpulse().analyse(wall()))
