"""The plate against closed forms, the fibre beam, statics and itself."""

import numpy as np
import pytest

import structfrag as sf
from structfrag.validation.surfaces import ELASTIC_SQUARES, elastic_square, reinforced_plate
from tests.plates import FIXED, WINDOW, as_a_plate, chalet
from tests.walls import SUPPORTS, house, section, wall

RIGIDITY = 2e7


def compliance(plate, load=None):
    capacity = plate.capacity(load)
    return capacity.displacement / capacity.pressure


@pytest.mark.parametrize("name", ELASTIC_SQUARES)
def test_an_elastic_deflection_converges_with_the_fourth_power_of_the_cell(name):
    edges, factor, _ = ELASTIC_SQUARES[name]
    plates = [elastic_square(elements=n**2, **edges) for n in (4, 12)]
    coarse, fine = (compliance(plate) * RIGIDITY / 4**4 / factor - 1 for plate in plates)
    meshes = (plate.mesh(sf.Static().distribution, 1).mesh for plate in plates)
    longer, shorter = (np.diff(mesh.splines[0].cuts).max() for mesh in meshes)
    assert abs(fine) < 1e-4
    assert np.log(abs(coarse / fine)) / np.log(longer / shorter) > 3


def test_a_patch_off_the_centre_meets_naviers_series():
    patch = sf.RectangularPatch(left=0.5, bottom=2, width=1, height=0.6)
    state = elastic_square(breadth=5).pushover(sf.Static(distribution=patch)).state
    a, b = (np.arange(1, 80) * np.pi / side for side in (5, 4))
    across, up = (np.cos(0.5 * a) - np.cos(1.5 * a)) / a, (np.cos(2 * b) - np.cos(2.6 * b)) / b
    terms = 4 / 20 * np.outer(up, across) / (RIGIDITY * np.add.outer(b**2, a**2) ** 2)
    sines = np.sin(np.outer(state.y, b)), np.sin(np.outer(a, state.x))
    cosines = np.cos(np.outer(state.y, b)), np.cos(np.outer(a, state.x))
    for ours, weights, (rows, columns), tolerance in (
        (state.deflection, 1, sines, 0.002),
        (state.moment_up, RIGIDITY * b[:, None] ** 2, sines, 0.04),
        (state.moment_twisting, -RIGIDITY * np.outer(b, a), cosines, 0.04),
    ):
        exact = state.pressure * rows @ (terms * weights) @ columns
        assert np.abs(ours - exact).max() < tolerance * np.abs(exact).max()


def test_an_axial_load_amplifies_the_deflection_as_in_theory():
    buckling = 4 * np.pi**2 * RIGIDITY / 4**2
    m, n = np.meshgrid(*[np.arange(1, 40, 2)] * 2)
    stiffness = (
        RIGIDITY * (np.pi / 4) ** 4 * (m**2 + n**2) ** 2 - buckling / 5 * (n * np.pi / 4) ** 2
    )
    exact = (16 / (np.pi**2 * m * n) * (-1.0) ** ((m + n) / 2 - 1) / stiffness).sum()
    loaded = sf.replace(elastic_square(), {"section.axial_load": buckling / 5})
    assert compliance(loaded) == pytest.approx(exact, rel=2e-3)


def test_the_shear_beside_a_simple_edge_is_that_of_the_series():
    @sf.component()
    class Constant(sf.ShearModel):
        def resistance(self, web, shear_span):
            return 1e3 + 0 * shear_span

    Constant.needs_bars, Constant.web = False, lambda *_, **__: None
    k = np.arange(1, 600, 2) * np.pi / 4
    # At one thickness from the edge, as the mean over four thicknesses around its middle.
    along = np.sin(2 * k) * np.sinc(0.4 * k / np.pi)
    exact = (np.cos(0.2 * k) * along[:, None] / k[:, None] / np.add.outer(k**2, k**2)).sum()
    found = elastic_square(shear=Constant()).capacity()
    assert (found.governed_by, 1e3 / found.pressure) == ("shear", pytest.approx(exact, rel=0.03))


@pytest.mark.parametrize("support", SUPPORTS)
@pytest.mark.parametrize(
    "changes", [{}, {"axial_load": 1.5e5, "concrete": "C30/37", "steel": "B500B"}], ids=["", "roof"]
)
def test_with_two_free_edges_it_is_the_fibre_beam(support, changes):
    beam = house(sf.FibreBeam, support=support, member={"shear": "ec2_2023"}, **changes)
    load = sf.Static(distribution=sf.LayeredPressure(height=2, powder_ratio=0.2))
    ours, theirs = as_a_plate(beam).capacity(load), beam.capacity(load)
    assert ours.modes == pytest.approx(theirs.modes, rel=0.02)
    assert ours.governed_by == theirs.governed_by


@pytest.mark.parametrize(
    "state",
    [
        sf.FirstYield(),
        sf.Deflection(span_ratio=400, at="greatest"),
        sf.SupportRotation(angle=0.004),
        sf.DesignResistance(concrete_factor=1.5, steel_factor=1.15),
    ],
    ids=lambda state: type(state).__name__,
)
def test_so_it_is_in_every_limit_state(state):
    beam = house(sf.FibreBeam, support="fixed", member={"shear": "ec2_2004", "limit_state": state})
    ours = as_a_plate(beam, shear="ec2_2004").capacity()
    assert ours.modes == pytest.approx(beam.capacity().modes, rel=0.02)


def test_so_it_is_lying_on_its_side():
    beam = house(sf.FibreBeam, member={"shear": "ec2_2023"})
    weak = section(thickness=0.25, reinforcement_ratio=0.002, width=2)
    edges = {"left": "fixed", "right": "simple", "bottom": "free", "top": "free"}
    plate = sf.Plate(section=weak, cross_section=beam.section, length=1, breadth=3, **edges)
    assert plate.capacity().modes == pytest.approx(beam.capacity().modes, rel=0.02)


def test_so_it_is_under_a_pulse():
    # The wall is slender, since the beam stands on its foot while the plate slides in its plane.
    beam = house(sf.FibreBeam, length=8, support="fixed", member={"damping_ratio": 0.02})
    pulse = sf.Triangular(duration=0.3, peak=18e3)
    ours, theirs = (
        as_a_plate(beam, damping_ratio=0.02, shear="none").response(pulse),
        beam.response(pulse),
    )
    assert ours.peak_displacement == pytest.approx(theirs.peak_displacement, rel=0.02)
    assert ours.period == pytest.approx(theirs.period, rel=0.02)
    assert max(ours.energy.gained, ours.energy.lost) < 0.05


@pytest.mark.parametrize(("duration", "warns"), [(0.02, True), (0.1, False)])
def test_it_warns_where_the_fibre_beam_finds_far_more_shear(duration, warns):
    beam = house(sf.FibreBeam, support="fixed", member={"shear": "ec2_2023"})
    pulse = sf.Triangular(duration=duration, peak=100e3 - 35e3 * warns)
    ours, theirs = as_a_plate(beam, elements=64).response(pulse), beam.response(pulse)
    assert (theirs.usages["shear"] > 1.1 * ours.usages["shear"] > 0.55) == warns
    assert any("vibrating strongly" in each for each in ours.warnings) == warns


@pytest.mark.long
@pytest.mark.parametrize("beam", [house(sf.FibreBeam), wall(sf.FibreBeam)], ids=["house", "paper"])
def test_so_is_its_dynamic_capacity(beam):
    pulse, beam = (
        sf.Triangular(duration=beam.length**2 / 90),
        sf.replace(beam, {"shear": "ec2_2023"}),
    )
    ours, theirs = as_a_plate(beam).capacity(pulse), beam.capacity(pulse)
    assert ours.pressure == pytest.approx(theirs.pressure, rel=0.02)
    assert ours.modes["bending"] == pytest.approx(theirs.modes["bending"], rel=0.02)


def test_half_a_wall_gives_what_the_whole_gives():
    moved = sf.replace(WINDOW, {"left": WINDOW.left + 0.002})
    half, whole = (chalet(elements=64, openings=[each]).pushover() for each in (WINDOW, moved))
    assert whole.modes == pytest.approx(half.modes, rel=0.015)
    for name in ("deflection", "moment_twisting"):
        ours, theirs = (getattr(each.state, name) for each in (half, whole))
        assert np.abs(ours - theirs).mean() < 0.02 * np.abs(ours).max()


@pytest.mark.parametrize("load", ["edges", "lost"])
def test_the_fixed_edge_of_a_cantilever_balances_the_load_with_an_opening(load):
    window = sf.Opening(left=0.7, bottom=1.4, width=1.5, height=1, load=load)
    edges = {"support": "cantilever", "left": "free", "right": "free"}
    state = elastic_square(openings=[window], **edges).pushover().state
    row = 3
    # The moment of the pressure above that row, less that on a window whose load is lost.
    lever = (4 - state.y[row]) ** 2 / 2 * 4 - (load == "lost") * 1.5 * (1.9 - state.y[row])
    assert -state.moment_up[row].mean() * 4 == pytest.approx(state.pressure * lever, rel=0.005)
    assert np.count_nonzero(~state.solid) / state.solid.size == pytest.approx(1.5 / 16, rel=0.05)


def test_piers_carry_the_shear_of_the_whole_wall():
    beam = house(sf.FibreBeam, support="simple", member={"shear": "ec2_2004"})
    door = sf.Opening(left=0.5, bottom=0, width=2, height=2)
    pierced = as_a_plate(beam, breadth=3, shear="ec2_2004", openings=[door]).capacity().modes
    # A third of the width is left. The door's sill takes a little of the load.
    assert 0.33 < pierced["shear"] / beam.capacity().modes["shear"] < 0.6
    assert 0.3 < pierced["bending"] / beam.capacity().modes["bending"] < 0.45


def test_fixed_edges_bring_it_under_the_yield_lines():
    ductile = {"section.steel.ultimate_strain": 0.05, "shear": "none"}
    plate = sf.replace(reinforced_plate("Fixed"), ductile)
    moment = plate.section.limits().ultimate_moment
    # Fox (1974) gives 42.85 m / a² for Johansen's criterion, and the diagonals alone give 48.
    assert 0.93 * 42.85 < plate.capacity().pressure * 4**2 / moment < 48


def test_shear_is_on_unless_it_is_switched_off():
    plain = sf.Plate(section=house().section, length=2.5, breadth=4, elements=36, **FIXED)
    capacity, unchecked = plain.capacity(), sf.replace(plain, {"shear": "none"}).capacity()
    assert (capacity.governed_by, capacity.pressure) == ("shear", capacity.modes["shear"])
    assert unchecked.pressure == pytest.approx(capacity.modes["bending"], rel=2e-3)


def test_a_batch_gives_each_wall_what_it_gets_alone():
    walls = sf.replace(
        chalet(elements=16), {"openings.1.width": [0.8, 1.2], "section.axial_load": 0}
    )
    curves = walls.pushover()
    alone = [sf.one_wall(walls, index).pushover() for index in range(2)]
    assert curves.pressure.max(axis=1).tolist() == [each.pressure.max() for each in alone]
    assert np.array_equal(curves.state.deflection[1], alone[1].state.deflection)
    assert set(curves.state.to_table()["wall"]) == {0, 1}


def test_a_material_of_your_own_works():
    @sf.component()
    class Plain(sf.Material):
        def respond(self, strain, state):
            stress = np.clip(30e9 * strain, -30e6, 0)
            return stress, 30e9 * ((strain <= 0) & (stress > -30e6)), state

        def limits(self):
            return sf.StrainLimits(yield_compression=1e-3, ultimate_compression=0.0035)

    plate = reinforced_plate("Simple", elements=36)
    own = sf.replace(plate, {"section.concrete": Plain(density=2500)})
    assert own.capacity().pressure == pytest.approx(plate.capacity().pressure, rel=0.01)


@pytest.mark.parametrize(
    ("openings", "problem"),
    [
        ([{"left": 5.5}], "openings.1 lies outside the wall. Its left plus its width"),
        ([{"bottom": 0, "height": 2.7}], "takes the wall's whole length"),
        ([{"left": 0.01}], "less than 5 cm of wall"),
        ([{}, {"left": 3.6}], "openings.2 is less than 5 cm from opening 1"),
    ],
)
def test_openings_that_cannot_be_are_refused(openings, problem):
    with pytest.raises(sf.InputError) as error:
        chalet(openings=[sf.replace(WINDOW, changes) for changes in openings])
    assert all(word in str(error.value) for word in problem.split())


def test_loads_that_it_cannot_take_are_refused_or_flagged():
    inside = sf.Static(distribution=sf.RectangularPatch(left=2.5, bottom=1, width=0.5, height=0.5))
    with pytest.raises(sf.InputError, match="no net pressure"):
        chalet(openings=[sf.replace(WINDOW, {"load": "lost"})]).capacity(inside)
    corner = sf.Opening(left=0, bottom=2, width=1, height=0.7)
    with pytest.raises(sf.InputError, match='load = "lost"'):
        chalet(left="free", top="free", openings=[corner]).capacity()
    with pytest.raises(sf.UnsupportedError, match="varies across"):
        house().capacity(inside)
    plate = sf.Plate(section=house().section, length=3, breadth=4, elements=16)
    coarse, punching, *_ = plate.capacity(inside).warnings
    assert ("punching" in punching, coarse.startswith("Unsafe: A plate with fewer than")) == (
        True,
        True,
    )
