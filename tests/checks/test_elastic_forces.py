"""The elastic forces of strips and plates against closed forms."""

import math

import attrs
import numpy as np
import pytest

import structfrag as sf
from structfrag.checks.perimeter import effective_perimeters
from structfrag.mechanics.elastic import places, sheet
from structfrag.mechanics.elastic.forces import Actions
from tests.checked_walls import FLOW, bars, chalet, strip

D = 0.209


def forces(wall, distribution=None, pressure=1e3, **impact):
    control = {edge: D for edge, held in wall.edge_supports().items() if held != "free"}
    spread = distribution or sf.UniformPressure()
    return wall.elastic_forces(
        Actions(distribution=spread, pressure=pressure, control=control, **impact)
    )


def extremes(found, direction="vertical"):
    return found.moments[direction].greatest.max(axis=(1, 2)).clip(0).tolist()


@pytest.mark.parametrize(
    ("support", "moments", "reactions"),
    [
        ("simple", [1 / 8, 0], [1 / 2, 1 / 2]),
        ("fixed", [1 / 24, 1 / 12], [1 / 2, 1 / 2]),
        ("propped", [9 / 128, 1 / 8], [5 / 8, 3 / 8]),
        ("cantilever", [0, 1 / 2], [1]),
    ],
)
def test_a_strip_and_a_plate_with_free_sides_are_the_textbook_beam(support, moments, reactions):
    plate = sf.Plate(
        section=bars(), length=3, breadth=2, support=support, left="free", right="free"
    )
    for wall, error in ((strip(support), 1e-6), (plate, 3e-3)):
        found = forces(wall)
        assert extremes(found) == pytest.approx(9e3 * np.array(moments), rel=error, abs=3e3 * error)
        assert [r.force for r in found.reactions.values()] == pytest.approx(
            3e3 * np.array(reactions), rel=error
        )
        assert found.shears["vertical"].force.max() == pytest.approx(
            1e3 * (3 * reactions[0] - D), rel=error
        )
        assert found.reactions["bottom"].moment == pytest.approx(9e3 * moments[1], rel=error)


def test_the_avalanche_has_its_resultant_where_statics_puts_it():
    oblique = attrs.evolve(FLOW, angle=math.radians(30))
    foot = forces(strip("cantilever"), oblique).reactions["bottom"]
    assert foot.force == pytest.approx(1e3 / 4 * (1.2 + 1.0 / 2))
    assert foot.moment == pytest.approx(1e3 / 4 * (1.2 * 1.1 + 0.5 * (1.7 + 1 / 3)))
    assert FLOW.intensity(np.array([0.4, 0.6, 1.7, 2.2, 2.8]) / 3, 3.0) == pytest.approx(
        [0, 1, 1, 0.5, 0]
    )


def test_the_impact_stays_in_the_flow():
    found = forces(strip("cantilever"), FLOW, 0.0, force=1e3, size=0.2, width=2.0)
    assert extremes(found)[1] == pytest.approx(500 * 1.7)
    low = forces(strip(), sf.PartialPressure(height=0.2), 0.0, force=1e3, size=0.2)
    assert low.reactions["top"].force == pytest.approx(1e3 * 0.2 / 3)
    assert low.shears["vertical"].force.max() == pytest.approx(1e3 * (3 - D - 0.1) / 3)


def navier(a, b, patch, window):
    """The moment along y at the middle of a simply supported plate, as a mean along x."""
    m, n = np.meshgrid(*[np.arange(1, 800, 2) * np.pi] * 2)
    load = (
        4
        / (a * b)
        * np.sinc(m * patch[0] / (2 * np.pi * a))
        * np.sinc(n * patch[1] / (2 * np.pi * b))
    )
    mean = np.sinc(m * window / (2 * np.pi * a))
    return (load * mean * (n / b) ** 2 / ((m / a) ** 2 + (n / b) ** 2) ** 2).sum()


def test_a_simply_supported_plate_is_naviers():
    wall = sf.Plate(section=bars(), length=3, breadth=4)
    central = sf.PatchPressure(start=1.4999, end=1.5001)
    for found, expected in (
        (forces(wall), 12e3 * navier(4, 3, (4, 3), 0.5)),
        (forces(wall, central, 0.0, force=1e3, size=0.3), 1e3 * navier(4, 3, (0.3, 0.3), 0.5)),
    ):
        moments = found.moments["vertical"]
        middle = np.abs(moments.y - 1.5).argmin(), np.abs(moments.x - 2).argmin()
        # The twisting moment vanishes at the very middle only, and adds to the mean beside it.
        assert 0.985 < moments.greatest[0][middle] / expected < 1.12


def test_a_force_beside_a_long_fixed_edge_gives_the_moment_of_a_half_plane():
    """At a distance a from the edge, the moment along it is P / π × a² / (a² + x²)."""
    wall = sf.Plate(section=bars(), length=5, breadth=10, support="fixed")
    found = forces(wall, sf.PatchPressure(start=0.4999, end=0.5001), 0.0, force=1e3, size=0.05)
    assert found.reactions["bottom"].moment == pytest.approx(
        1e3 / np.pi * 2 * np.arctan(0.5), rel=0.04
    )


def test_the_reactions_of_a_plate_carry_the_load_and_the_piers_carry_the_roof():
    found = forces(chalet(), FLOW)
    assert sum(each.total for each in found.reactions.values()) == pytest.approx(1e3 * 1.7 * 6)
    assert found.reactions["left"].total == pytest.approx(found.reactions["right"].total)
    moments = found.moments["vertical"]
    beside, above = (np.abs(moments.y - y).argmin() for y in (1.4, 2.0))
    assert moments.axial[beside, np.abs(moments.x - 2.2).argmin()] > 1.3 * 120e3
    assert moments.axial[above, np.abs(moments.x - 3.0).argmin()] < 0.15 * 120e3
    assert found.moments["horizontal"].axial[above].min() < -20e3


@pytest.mark.long
def test_a_finer_mesh_and_more_positions_of_the_impact_change_little(monkeypatch):
    def peaks():
        found = forces(chalet(), FLOW, 25e3, force=100e3, size=0.25)
        shears = [each.force.max() for each in found.shears.values()]
        return [*extremes(found), *extremes(found, "horizontal"), *shears]

    usual = peaks()
    monkeypatch.setattr(sheet, "_FEWEST_CELLS", 40.0)
    monkeypatch.setattr(places, "_LONGEST_STEP", 0.04)
    assert usual == pytest.approx(peaks(), rel=0.02)


@pytest.mark.parametrize(
    ("centre", "free", "expected"),
    [
        ((3, 3), {}, 4 * 0.3 + 4 * np.pi * D),
        ((0.15, 3), {"left": 0}, 3 * 0.3 + 2 * np.pi * D),
        ((0.65, 3), {"left": 0}, 0.3 + 2 * 0.8 + 2 * np.pi * D),
        ((2.0, 3), {"left": 0}, 4 * 0.3 + 4 * np.pi * D),
        ((0.15, 3.85), {"left": 0, "top": 4}, 2 * 0.3 + np.pi * D),
    ],
)
def test_the_perimeter_beside_free_edges(centre, free, expected):
    found = effective_perimeters(np.array([centre], float), 0.3, D, free_edges=free, openings=[])
    assert found.length == pytest.approx([expected], rel=1e-4)


def test_an_opening_within_six_depths_takes_its_shadow_from_the_perimeter():
    def lost(gap):
        opening = np.array([[0.15 + gap, 2.5], [-0.2, 0.2]])
        found = effective_perimeters(np.zeros((1, 2)), 0.3, D, free_edges={}, openings=[opening])
        return 1.2 + 4 * np.pi * D - found.length[0]

    assert lost(1.0) == pytest.approx(2 * (0.15 + 2 * D) * 0.2 / 1.15, rel=0.03)
    assert lost(6 * D) == pytest.approx(2 * (0.15 + 2 * D) * 0.2 / (0.15 + 6 * D), rel=0.03)
    assert lost(7 * D) == pytest.approx(0, abs=1e-3)
