"""Shear checks of walls whose two faces, or two ends, differ."""

import numpy as np
import pytest

import structfrag as sf
from structfrag.mechanics.shear.stations import shear_check
from tests.sections.test_shear_rules import ec2_2004
from tests.walls import CONCRETE, STEEL, house, section

STRIP = {"b": 1000, "h": 250, "d": 210, "fc": 30, "axial": 0, "factor": 1}


def test_the_weaker_face_resists_where_the_moment_turns_between_two_stations():
    shape = house(reinforcement_ratio=0.003, loaded_face_ratio=0.02).section
    check = shear_check(sf.ShearEc2004(), shape, 1.0, np.linspace(0, 1, 6)[np.newaxis])
    shear, moment = 1e3 * np.array([[[90, 80, 70, 30, 20, 10]], [[-60, -40, -10, 30, 40, 45]]])
    # The moment turns a quarter of the way from 70 kN to 30 kN.
    assert check.usage(shear, moment) == pytest.approx([60e3 / ec2_2004(**STRIP, steel=750)])


def test_the_control_section_of_a_fixed_end_follows_the_bars_of_the_loaded_face():
    rows = {
        name: sf.BarRow(material=STEEL, area=1e-3, depth=depth)
        for name, depth in (("loaded", 0.09), ("far", 0.21))
    }
    slab = {"slab": sf.Slice(material=CONCRETE, width=1, thickness=0.25)}
    shape = sf.LayeredSection(width=1, layers=slab, bars=rows)
    wall = sf.Sdof(section=shape, length=1.5, support="cantilever", shear="ec2_2004")
    resistance = ec2_2004(**STRIP | {"d": 160}, steel=1000)
    assert wall.capacity().modes["shear"] == pytest.approx(resistance / (1.5 - 0.16), rel=1e-3)


def test_a_load_at_the_head_of_a_panel_is_the_mirror_image_of_one_at_its_foot():
    panel = sf.TwoWayWall(section=section(), length=6, breadth=3, shear="ec2_2004")
    low, high = (
        panel.capacity(sf.Static(distribution=sf.PatchPressure(start=start, end=start + 1.5)))
        for start in (0, 4.5)
    )
    assert high.modes == pytest.approx(low.modes, rel=1e-3)
    assert high.support_shear[[1, 0]] == pytest.approx(low.support_shear[:2], rel=1e-3)
