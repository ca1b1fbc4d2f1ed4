"""The plate on both sides of each branch of its mesh and of its shear stations."""

from itertools import pairwise

import numpy as np
import pytest

import structfrag as sf
from structfrag.mechanics.meshes.lines import growing_cuts
from structfrag.members.model import geometry_of
from tests.checked_walls import bars
from tests.plates import FIXED

DEPTH = 0.25 - 0.035 - 0.006


def plate(left=1.4, bottom=0.9, **changes):
    window = sf.Opening(left=left, bottom=bottom, width=1.0, height=1.1)
    section = bars(thickness=0.25, cover=0.035, diameter=0.012, loaded_face_diameter=0.012)
    keys = {"length": 3, "breadth": 4, "elements": 16, "layers": 6, "openings": [window]}
    return sf.Plate(section=section, **FIXED | keys | changes)


def modes(wall):
    return dict(wall.capacity().modes)


def test_the_governing_span_of_a_wall_on_three_supports_has_no_jump():
    breadth = np.linspace(1, 9, 801)
    span, _ = geometry_of(plate(breadth=breadth, top="free", openings=[])).governing_span()
    assert np.abs(np.diff(span)).max() < 0.0101
    assert span[breadth <= 3] == pytest.approx(breadth[breadth <= 3])
    assert span[breadth >= 6] == pytest.approx(3)


def test_no_cut_jumps_as_a_stretch_gains_cells():
    meshes = [growing_cuts(0, end, 0.5, {0: 0.05}, 0.5, 2) for end in np.arange(0.1, 3, 0.002)]
    assert len(meshes[-1]) > len(meshes[0]) + 5
    for before, after in pairwise(meshes):
        gaps = np.abs(np.subtract.outer(before, after))
        assert max(gaps.min(axis=0).max(), gaps.min(axis=1).max()) < 0.01


def test_a_symmetric_wall_has_the_capacity_of_a_nearly_symmetric_one():
    assert modes(plate(left=1.5)) == pytest.approx(modes(plate(left=1.5001)), rel=1e-3)


def test_a_mirror_image_has_the_same_capacity():
    assert modes(plate(left=0.7)) == pytest.approx(modes(plate(left=2.3)), rel=1e-3)


def test_a_sill_may_pass_the_control_section():
    below, above = (modes(plate(left=1.5, bottom=DEPTH + step)) for step in (-1e-4, 1e-4))
    assert below == pytest.approx(above, rel=2e-3)
