"""The moments on which the shear capacity of a strip rests."""

import numpy as np
import pytest

import structfrag as sf
from tests.walls import house


@pytest.mark.parametrize(
    ("model", "is_borrowed"), [(sf.Sdof, False), (sf.FibreBeam, False), (sf.YieldLine, True)]
)
def test_a_capacity_says_whether_its_shear_forces_are_borrowed(model, is_borrowed):
    capacity = house(model, member={"shear": "ec2_2004"}).capacity()
    assert bool(np.any(capacity.has_borrowed_shear)) is is_borrowed
