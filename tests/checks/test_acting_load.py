"""The verdict says what acts on the wall, and what misses it."""

import math

import pytest

import structfrag as sf
from structfrag.checks.acting_load import acting_load
from structfrag.checks.basis import Basis
from structfrag.mechanics.elastic.forces import Actions
from tests.checked_walls import chalet, check, strip


def under(distribution, **changes):
    return check(**changes).of(strip(length=2.7), sf.Static(distribution=distribution))


def at_an_angle(degrees, **changes):
    return under(sf.AvalanchePressure(flow_depth=2.7, angle=math.radians(degrees)), **changes)


def test_the_reason_has_the_pressure_that_acts_with_each_factor():
    result = at_an_angle(20, pressure=55e3, load_factor=1.5)
    acting = 1.5 * 55e3 * math.sin(math.radians(20)) ** 2
    assert result.summary()["acting_pressure"] == pytest.approx(acting)
    assert result.reason.startswith(
        "Under a design pressure of 9.65 kPa on the wall (55.00 kPa, times 0.117 for the angle or "
        "the shape of the load, times 1.5 for the load factor)"
    )
    sudden = check(pressure=10e3).of(strip(), sf.Rectangular(duration=2.0))
    assert "times 2 for the dynamic factor" in sudden.reason
    line = under(sf.PointLoad(position=1, extent=0.5))
    assert line.reason.startswith("Under a design force of 15.00 kN/m on the wall")


@pytest.mark.parametrize(
    ("degrees", "verdict", "other"),
    [(45, "pass", None), (20, "pass", 70), (160, "pass", 70), (5, "undecided", 85)],
)
def test_a_small_angle_is_questioned_and_a_grazing_flow_gives_no_pass(degrees, verdict, other):
    result = at_an_angle(degrees)
    assert result.verdict == verdict
    assert [f'angle = "{other} deg"' in text for text in result.warnings] == [True] * bool(other)


@pytest.mark.parametrize(
    ("distribution", "height_above", "share"),
    [
        (sf.AvalanchePressure(snow_depth=1.5, flow_depth=1.5, run_up=1.5), 1.05, 1.05 / 2.25),
        (sf.PartialPressure(height=3.6), 0.9, 0.25),
        (sf.LinearPressure(height=5.4), 2.7 / 4, 0.25),
        (sf.TablePressure(positions=[0, 3], intensities=[1, 1]), 0.3, 0.1),
        (sf.PartialPressure(height=2.7), 0, 0),
        (sf.UniformPressure(), 0, 0),
    ],
)
def test_the_load_above_the_wall_is_stated(distribution, height_above, share):
    result = under(distribution, pressure=20e3)
    missed = {"share": share, "above": 20e3 * height_above, "through_openings": 0}
    assert result.summary()["missed_load"] == pytest.approx(missed)
    assert (f"{100 * share:.0f} % passes above the wall" in result.reason) == bool(share)


def test_a_powder_cloud_has_no_upper_end():
    reason = under(sf.LayeredPressure(height=3.6, powder_ratio=0.1), pressure=20e3).reason
    assert "25 % or more passes above the wall" in reason
    assert "must take 18.00 kN/m or more" in reason


def test_only_an_opening_without_a_shutter_lets_the_load_through():
    openings = [
        sf.Opening(left=1, bottom=1, width=1.5, height=1.2, load="lost"),
        sf.Opening(left=4, bottom=1, width=1, height=1),
    ]
    wall, edges = chalet(openings=openings), ("bottom", "top", "left", "right")
    flow = sf.PartialPressure(height=2)
    actions = Actions(distribution=flow, pressure=10e3, control=dict.fromkeys(edges, 0.2))
    forces = wall.elastic_forces(actions)
    found = acting_load(Basis(member=wall, state=None, actions=actions, forces=forces, given=None))
    assert found.missed_share == pytest.approx(1.5 * 1 / (6 * 2))
    assert found.about_the_rest()[0].startswith("The openings let 1")
