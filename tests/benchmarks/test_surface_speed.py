"""The plate and the plane-stress wall, beside OpenSees."""

import numpy as np
import pytest
import scipy

import structfrag as sf
from structfrag.validation.surfaces import REINFORCED, TALK_CONCRETE, reinforced_plate
from tests.plates import chalet
from tests.validation.peers.opensees_surfaces import (
    plate_peak_deflection,
    plate_pressures,
    side_view_pressures,
)
from tests.walls import house, section, wall

SIDE_VIEW = wall(sf.PlaneStress, section=section(concrete=TALK_CONCRETE))


def kilopascals(capacity):
    return f"{capacity.pressure / 1e3:.1f} kPa"


@pytest.mark.parametrize(
    "peer", [None, ("ShellMITC4", 8), ("ShellDKGQ", 8), ("ShellMITC4", 16)], ids=str
)
@pytest.mark.parametrize("name", ["Simple", "Fixed", "Free top"])
def test_a_pushover(measure, name, peer):
    deflection, pressure = max(REINFORCED[name][2].items())
    plate, steps = reinforced_plate(name, deflection), deflection * np.arange(1, 11) / 10

    def push():
        if peer is None:
            return plate.pushover().pressure[-1]
        found = plate_pressures(plate, peer[1], steps, peer[0])
        return found[-1] if len(found) == len(steps) else np.nan

    def error(found):
        return f"{found / 1e3 / pressure - 1:+.1%}"

    measure(f"Plate: {name}", push, rounds=1 if peer else 5, warm=not peer, note=error)


@pytest.mark.parametrize("cells", [None, 8])
def test_a_capacity_under_a_pulse(measure, cells):
    """OpenSees only finds a root in a given bracket, and does not rule out a lower one."""
    limit, duration = 0.1, 0.1
    # With bars at one face only, the wall would reach the limit as it swings back.
    plate = sf.replace(reinforced_plate("Simple", limit), {"section.loaded_face_ratio": 0.004})
    period = plate.response(sf.Triangular(duration=duration, peak=1e3), until=1e-3).period

    def excess(peak):
        return np.log(plate_peak_deflection(plate, cells, peak, duration, period / 50) / limit)

    def search():
        if cells is None:
            return plate.capacity(sf.Triangular(duration=duration)).pressure
        return scipy.optimize.brentq(excess, 70e3, 130e3, rtol=3e-3)

    measure("Plate under a pulse", search, rounds=1, warm=False, note=lambda p: f"{p:.0f} Pa")


@pytest.mark.parametrize("load", [sf.Static(), sf.Triangular(duration=0.1)], ids=["slow", "pulse"])
def test_a_wall_with_a_window(measure, load):
    chalet(elements=4).response(sf.Triangular(duration=0.1, peak=1e3), until=1e-3)
    group = "A wall with a window"
    measure(group, lambda: chalet().capacity(load), rounds=1, warm=False, note=kilopascals)


@pytest.mark.parametrize(
    "code",
    [
        "chalet(elements=2000, left='simple').pushover()",
        "wall(sf.PlaneStress, section=section(concrete=TALK_CONCRETE), elements=256).pushover()",
    ],
    ids=["plate", "plane stress"],
)
def test_ten_times_the_cells(measure, peak_megabytes, code):
    imports = f"from {__name__} import *\n"
    measure(
        "Ten times the cells",
        lambda: peak_megabytes(imports + code),
        rounds=1,
        warm=False,
        note=lambda megabytes: f"{megabytes:.0f} MB",
    )


def test_the_papers_wall_in_plane_stress(measure):
    measure("Plane stress", SIDE_VIEW.capacity, rounds=2, note=kilopascals)


@pytest.mark.parametrize("cells", [16, 40])
def test_opensees_quadrilaterals(measure, cells):
    deflections = np.arange(1, 47) * 0.004
    measure(
        "Plane stress",
        lambda: side_view_pressures(SIDE_VIEW, cells, deflections),
        rounds=1,
        warm=False,
        note=lambda found: f"{found.max() / 1e3:.2f} kPa, {0.4 * len(found):.1f} cm",
    )


def test_the_house_wall_in_plane_stress(measure):
    member = house(sf.PlaneStress, concrete=TALK_CONCRETE)
    measure("Plane stress", member.capacity, rounds=1, warm=False, note=kilopascals)
