"""Parts of the plate against statics, and against the same wall described in another way."""

import pytest

import structfrag as sf
from structfrag.mechanics.meshes.layout import layout_of
from structfrag.mechanics.meshes.plate_loads import face_forces
from tests.plates import as_a_plate
from tests.sections.test_shear_rules import ec2_2004
from tests.walls import house


def test_a_window_passes_on_its_load_without_moving_the_resultant():
    edges = dict.fromkeys(["bottom", "top", "left", "right"], "simple")
    window = sf.Opening(left=0.5, bottom=0.5, width=2, height=2)
    patch = sf.RectangularPatch(left=0.6, bottom=0.8, width=0.4, height=0.6)
    load = face_forces(layout_of((4.0, 3.0), edges, [window], patch), [(), ()])
    total = load.forces.sum()
    centre = load.forces.sum(axis=0) @ load.x / total, load.forces.sum(axis=1) @ load.y / total
    assert (total, *centre) == pytest.approx((0.4 * 0.6, 0.8, 1.1))


def test_the_width_on_which_a_section_is_described_changes_nothing():
    def plate(up, across):
        sections = {
            "section": house(width=up).section,
            "cross_section": house(width=across).section,
        }
        return sf.Plate(**sections, length=3, breadth=3, elements=16)

    pulse, plates = sf.Triangular(peak=1e3, duration=0.1), (plate(1, 1), plate(2, 0.5))
    usual, other = (each.capacity().modes for each in plates)
    assert other == pytest.approx(usual, rel=2e-3)
    usual, other = (each.response(pulse, until=1e-4).period for each in plates)
    assert other == pytest.approx(usual, rel=2e-3)


@pytest.mark.parametrize(
    ("support", "far", "loaded", "run"),
    [("simple", 0.004, 0.02, 1.5), ("cantilever", 0.02, 0.004, 3)],
)
def test_only_the_bars_in_tension_resist_shear(support, far, loaded, run):
    strip = house(support=support, reinforcement_ratio=far, loaded_face_ratio=loaded)
    found = as_a_plate(strip, shear="ec2_2004", elements=16).capacity().modes["shear"]
    resistance = ec2_2004(b=1000, h=250, d=210, steel=1000, fc=30, axial=0, factor=1)
    assert found == pytest.approx(resistance / (run - 0.21), rel=0.02)
