"""The fibre beam on house walls, and the mass-spring model beside it."""

import attrs
import numpy as np
import pytest

import structfrag as sf
from structfrag.mechanics.searches.ladder import failing_peaks
from tests.house_walls import CRACKING, hardening_steel, house_walls, keeps_to_statics
from tests.walls import STEEL, SUPPORTS, house

LOWER_HALF = sf.PartialPressure(height=1.5)


def beam(member=None, **changes):
    return house(sf.FibreBeam, member=member, **changes)


def test_a_hardening_cantilever_carries_what_statics_allows_on_any_mesh():
    changes = {"thickness": 0.3, "axis_distance": 0.05, "reinforcement_ratio": 0.0025}
    found = [
        beam(
            {"elements": count}, support="cantilever", steel=hardening_steel(), **changes
        ).capacity(sf.Static(distribution=LOWER_HALF))
        for count in (None, 100, 400)
    ]
    assert [each.pressure for each in found] == pytest.approx([94.4e3] * 3, rel=0.012)
    assert [each.displacement for each in found] == pytest.approx(
        [found[2].displacement] * 3, rel=0.01
    )


@pytest.mark.parametrize("group", range(0, 420, 23))
def test_no_wall_beats_statics(group):
    member, distribution = house_walls(group, 3)
    capacity = member.capacity(sf.Static(distribution=distribution))
    assert keeps_to_statics(member, distribution, capacity)


def test_a_hinge_carries_no_more_than_its_section():
    """Lightly reinforced, so that the concrete is far from its strength when the bars fail."""
    concrete = sf.ParabolaRectangle(
        strength=45e6, peak_strain=0.002, ultimate_strain=0.0035, density=2500
    )
    ratios = {"reinforcement_ratio": 0.0016, "loaded_face_ratio": 0.0016}
    wall = beam(support="cantilever", concrete=concrete, **ratios)
    bound = 2 * wall.section.limits().ultimate_moment / 9
    assert bound < wall.capacity().uncapped_pressure < 1.012 * bound


def test_a_mesh_that_would_beat_statics_is_held_or_called_unsafe():
    bound = 16 * house().section.limits().ultimate_moment / 9
    held = beam({"elements": 4}, support="fixed").capacity()
    assert held.pressure == pytest.approx(1.015 * bound, rel=1e-3)
    assert held.uncapped_pressure > 1.07 * bound
    assert any("pushover is limited to" in text for text in held.warnings)
    pointwise = beam({"elements": 10, "averaging_length": 0}, support="fixed").capacity()
    assert pointwise.warnings[0].startswith("Unsafe: On this mesh")


@pytest.mark.parametrize("ratio", [0.001, 0.004])
@pytest.mark.parametrize("support", SUPPORTS)
@pytest.mark.long
def test_softening_converges_whatever_the_mesh(support, ratio):
    coarse, fine = (
        beam(
            {"elements": count}, support=support, concrete=CRACKING, reinforcement_ratio=ratio
        ).capacity()
        for count in (30, 70)
    )
    assert coarse.pressure == pytest.approx(fine.pressure, rel=0.01)
    assert coarse.displacement == pytest.approx(fine.displacement, rel=0.03)


@pytest.mark.parametrize(("axial_load", "opensees"), [(0, 0.093), (20e3, 0.0897)])
def test_damping_is_that_of_the_cracked_wall(axial_load, opensees):
    changes = {"length": 4, "thickness": 0.2, "reinforcement_ratio": 0.002, "support": "simple"}
    steel = sf.replace(STEEL, {"ultimate_strain": 0.05, "density": 7850})
    member = beam({"damping_ratio": 0.05}, steel=steel, axial_load=axial_load, **changes)
    response = member.response(sf.Triangular(peak=55e3, duration=0.04))
    assert response.peak_displacement == pytest.approx(opensees, rel=0.005)


def test_the_house_has_the_dynamic_capacity_that_opensees_gives():
    # In motion the hinges of OpenSees have no bounds, so it is the stronger of the two.
    assert 0.97 * 153.7e3 < beam().capacity(sf.Triangular(duration=0.1)).pressure < 153.7e3


def test_a_trial_that_stops_early_misses_no_later_surge():
    load = sf.Record(times=[0, 0.05, 0.1, 0.3, 0.319, 0.338], pressures=[0, 1, 0, 0, 0.9, 0])
    member = beam({"elements": 16, "layers": 20})
    capacity = member.capacity(load).pressure
    around = member.response(sf.replace(load, {"peak": capacity * np.array([0.99, 1])}))
    assert around.collapsed.tolist() == [False, True]
    assert around.time[1, -1] > 0.3


def test_the_ladder_finds_a_lower_range_of_failing_peaks_and_each_mode():
    def usages(peak, walls):
        bump = 0.8 * np.exp(-((np.log(peak / 0.55) / 0.25) ** 2))
        return np.column_stack([peak**2 + bump * (walls == 1), peak / np.where(walls, 2, 0.7)])

    ones = np.ones(2)
    found = failing_peaks(usages, ones, safe=0.1 * ones, fall=4 * ones, tolerance=1e-3)
    peaks = np.linspace(0.1, 1, 90_001)
    first = peaks[np.argmax(usages(peaks, np.ones(len(peaks)))[:, 0] >= 1)]
    assert found == pytest.approx(np.array([[1, 0.7], [first, 2]]), rel=1.1e-3)


def test_the_step_follows_the_error():
    member, load = house(support="simple"), sf.Triangular(duration=0.005, peak=4e5)
    exact = member.response(load).peak_displacement
    loose, tight = (
        attrs.evolve(member, integrator=sf.Newmark(tolerance=each)).response(load)
        for each in (1e-2, 1e-6)
    )
    assert tight.steps > 1.5 * loose.steps
    assert tight.peak_displacement == pytest.approx(exact, rel=2e-4)


@pytest.mark.parametrize("model", [sf.Sdof, sf.FibreBeam])
@pytest.mark.parametrize("support", ["simple", "fixed"])
def test_a_rotation_can_be_judged_at_the_greatest_deflection(model, support):
    load = sf.Static(distribution=sf.PartialPressure(height=1))
    ductile = {"support": support, "steel": hardening_steel()}
    at_midspan, at_greatest = (
        house(
            model, member={"limit_state": sf.SupportRotation(angle=np.radians(1), at=at)}, **ductile
        )
        for at in ("midspan", "greatest")
    )
    assert any('at = "greatest"' in text for text in at_midspan.capacity(load).warnings)
    capacity = at_greatest.capacity(load)
    assert capacity.governed_by == "displacement"
    stopped = sf.Deflection(limit=capacity.displacement)
    state = beam({"limit_state": stopped, "elements": 200}, **ductile).pushover(load).state
    angle = np.degrees(state.deflection.max() / state.nodes[state.deflection.argmax()])
    assert angle == pytest.approx(1, rel=0.03 if model is sf.FibreBeam else 0.15)


def test_a_capacity_that_hangs_on_no_damping_says_so():
    times = np.arange(0, 80, 0.01)
    gusts = 1 + 0.15 * np.random.default_rng(1).standard_normal(len(times))
    load = sf.Record(times=times, pressures=np.minimum(times / 5, 1) * gusts)

    def warns(member, pulse):
        return any("no damping" in text for text in member.capacity(pulse).warnings)

    assert warns(house(), load)
    assert not warns(house(member={"damping_ratio": 0.02}), load)
    assert not warns(house(), sf.Triangular(duration=0.1))


@pytest.mark.parametrize(
    ("support", "height", "duration"), [("cantilever", 1.5, 0.02), ("propped", 2, 0.0072)]
)
@pytest.mark.long
def test_the_mass_spring_model_warns_where_it_is_too_strong(support, height, duration):
    load = sf.Triangular(duration=duration, distribution=sf.PartialPressure(height=height))
    spring, fibres = (house(m, support=support).capacity(load) for m in (sf.Sdof, sf.FibreBeam))
    assert spring.pressure > 1.1 * fibres.pressure
    assert spring.warnings[0].startswith("Unsafe: The load is not uniform")


@pytest.mark.long
def test_a_load_that_ends_at_once_is_no_blow_to_a_damped_wall():
    beam = house(sf.FibreBeam, member={"damping_ratio": 0.02})
    times = np.arange(0, 0.6, 0.02)
    gusts = np.minimum(times / 0.2, 1) * np.random.default_rng(1).normal(1, 0.15, len(times))
    sudden = sf.Record(times=times, pressures=gusts)
    quick = sf.Record(times=[*times, times[-1] + 1e-3], pressures=[*gusts, 0])
    assert beam.capacity(sudden).pressure == pytest.approx(beam.capacity(quick).pressure, rel=0.003)
