"""The plate's time steps with a kept matrix, against those of Newton's full method."""

import pytest

import structfrag as sf
from structfrag.integrators.system import DynamicSystem
from structfrag.members.plate.moving import MovingSheet
from structfrag.members.plate.sheet import Sheet
from tests.plates import chalet


@pytest.mark.parametrize("damping_ratio", [0.0, 0.03])
def test_a_kept_matrix_gives_the_motion_of_the_true_tangent(monkeypatch, damping_ratio):
    wall = chalet(elements=16, layers=6, damping_ratio=damping_ratio)
    load = sf.Triangular(duration=0.03, peak=80e3)
    assembled = Sheet.assembled
    calls = []
    monkeypatch.setattr(Sheet, "assembled", lambda *own: calls.append(1) or assembled(*own))
    kept = wall.response(load, until=0.03)
    with_a_kept_matrix = len(calls)
    for name in ("_resist_in_a_step", "_correction"):
        monkeypatch.setattr(MovingSheet, name, getattr(DynamicSystem, name))
    full = wall.response(load, until=0.03)
    assert kept.peak_displacement == pytest.approx(full.peak_displacement, rel=3e-3)
    assert dict(kept.usages) == pytest.approx(dict(full.usages), rel=1e-2)
    assert damping_ratio or with_a_kept_matrix < 0.8 * (len(calls) - with_a_kept_matrix)
