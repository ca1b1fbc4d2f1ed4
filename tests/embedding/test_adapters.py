import pickle

import numpy as np
import pytest

import structfrag as sf
from structfrag.embedding import MaterialAdapter, SectionAdapter, SpringAdapter, WallStepper
from tests.walls import STEEL, elastic_beam, section, wall


def test_only_a_committed_trial_leaves_a_plastic_strain():
    steel = MaterialAdapter(STEEL)
    assert (steel.trial(0.005).stress, steel.trial(0.001).stress) == pytest.approx((500e6, 200e6))
    steel.trial(0.005)
    steel.revert()
    steel.commit()
    assert (steel.trial(0).stress, steel.trial(0).usage) == (0, 0)
    steel.trial(0.004)
    steel.commit()
    back = steel.trial(0.001)
    assert (back.stress, back.tangent, back.usage) == pytest.approx((-100e6, 200e9, 0.4))
    steel.reset()
    assert steel.trial([0.001, 0]).stress == pytest.approx([200e6, 0])


def test_the_hosts_arrays_stay_its_own():
    steel, strain = MaterialAdapter(STEEL), np.full((2, 3), 0.004)
    steel.trial(strain).usage[:] = 9
    steel.commit()
    strain[:] = 0.003
    assert steel.trial(strain).stress == pytest.approx(np.full((2, 3), 300e6))
    assert steel.trial(strain).usage == pytest.approx(np.full((2, 3), 0.4))


def test_a_batch_broadcasts_against_the_points():
    steels = MaterialAdapter(sf.replace(STEEL, {"strength": [[400e6], [500e6]]}))
    assert steels.trial([0.001, 0.009]).stress / 1e6 == pytest.approx(
        np.array([[200, 400], [200, 500]])
    )


@pytest.mark.parametrize(
    ("strain", "message"), [([0, 0, 0], "does not fit"), (np.nan, "finite"), ("1", "finite")]
)
def test_a_refused_trial_leaves_nothing_to_commit(strain, message):
    steel = MaterialAdapter(STEEL)
    steel.trial([0.009, 0.009])
    with pytest.raises(sf.InputError, match=message):
        steel.trial(strain)
    steel.commit()
    assert not steel.trial(0).stress.any()


@pytest.mark.parametrize("axial_load", [0, 3e5])
def test_the_section_follows_the_exact_curve(axial_load):
    shape = section(axial_load=axial_load)
    curve = shape.moment_curvature()
    trial = SectionAdapter(shape, layers=400).trial(curve.curvature)
    assert trial.moment[1:] == pytest.approx(curve.moment[1:], abs=2e-4 * curve.ultimate_moment)
    assert trial.axial_force == pytest.approx(np.full(61, -axial_load), abs=1e-3)
    assert trial.usage[-1] == pytest.approx(1, abs=1e-3)


def test_the_sections_tangents_are_its_derivatives():
    points, curvature = SectionAdapter(section()), np.array([-0.011, 0.011, 0.031])
    free, step = points.trial(curvature), 1e-10
    change = (points.trial(curvature + step).moment - free.moment) / step
    assert free.bending_stiffness == pytest.approx(change, rel=1e-3)
    for column, (stretch, bend) in enumerate(step * np.eye(2)):
        moved = points.trial(curvature + bend, free.axial_strain + stretch)
        changes = [moved.axial_force - free.axial_force, moved.moment - free.moment]
        assert free.tangent[:, :, column] == pytest.approx(np.transpose(changes) / step, rel=1e-3)


def test_a_yielded_section_unloads_elastically_and_can_return_to_no_moment():
    point = SectionAdapter(section())
    loaded = point.trial(0.06)
    point.commit()
    stiffness = (loaded.moment - point.trial(0.059).moment) / 0.001
    assert stiffness == pytest.approx(59157 / 0.02021, rel=0.15)
    assert abs(point.trial(0.03).moment) < 0.05 * loaded.moment


def test_a_load_that_crushes_the_section_is_an_error():
    with pytest.raises(sf.AnalysisError, match="no axial strain"):
        SectionAdapter(section(axial_load=7e6)).trial(0.001)


def test_the_spring_is_the_walls_pushover_and_period():
    member = wall(damping_ratio=0.02)
    curve, spring = member.pushover(), SpringAdapter(member)
    trial = spring.trial(curve.displacement * [1, 0.5, 1])
    assert trial.resistance == pytest.approx(curve.pressure * [1, 0.5, 1])
    assert trial.usage[-1] == pytest.approx(1)
    assert trial.mass == pytest.approx(504 * np.array([0.78, 0.78, 0.66]))
    assert 2 * np.pi * np.sqrt(trial.mass[0] / trial.stiffness[0]) == pytest.approx(0.532, rel=2e-3)
    assert trial.damping[0] == pytest.approx(0.04 * np.sqrt(trial.mass[0] * trial.stiffness[0]))
    spring.commit()
    assert "reverse bending" in spring.trial([0, 0, -0.05]).warnings[0]


@pytest.mark.parametrize(
    ("member", "tolerance"),
    [(wall(), 3e-4), (wall(sf.FibreBeam, elements=10, layers=20), 2e-3)],
    ids=["sdof", "fibre_beam"],
)
@pytest.mark.parametrize("step", [0.002, 0.1])
def test_stepping_gives_the_whole_response(member, tolerance, step):
    stepper, pulse = WallStepper(member), sf.Triangular(peak=6e3, duration=0.4)
    for time in np.arange(1, round(0.4 / step) + 1) * step:
        stepper.trial(step, 5e4)
        state = stepper.advance(step, 6e3 * (1 - abs(time / 0.2 - 1)))
    whole = member.response(pulse, until=0.4)
    assert (state.time, state.collapsed) == (pytest.approx(0.4), False)
    assert state.displacement == pytest.approx(whole.displacement[-1], rel=tolerance)
    assert state.usage == pytest.approx(whole.usage, rel=10 * tolerance)


def test_a_sudden_pressure_gives_the_closed_form():
    member = wall(section=elastic_beam().section)
    rest = SpringAdapter(member).trial(0)
    static, frequency = 1e3 / rest.stiffness, np.sqrt(rest.stiffness / rest.mass)
    state = WallStepper(member).advance(1 / frequency, 1e3, start_pressure=1e3)
    expected = static * np.array([1 - np.cos(1), frequency * np.sin(1), frequency**2 * np.cos(1)])
    found = state.displacement, state.velocity, state.acceleration
    assert found == pytest.approx(expected, rel=5e-4)


def test_a_batch_steps_as_its_walls_do_and_a_collapsed_one_stops():
    lengths, pressures = np.array([4.0, 8.0, 12.0]), [8e3, 6e3, 7e3, 0]
    together = WallStepper(wall(length=lengths))
    states = [together.advance(0.3, pressure) for pressure in pressures]
    assert list(states[-1].collapsed) == [False, True, True]
    assert states[-1].displacement[2] == states[-2].displacement[2]
    for row, length in enumerate(lengths):
        alone = WallStepper(wall(length=length))
        for pressure, state in zip(pressures, states, strict=True):
            alone = pickle.loads(pickle.dumps(alone))
            assert alone.advance(0.3, pressure).displacement == state.displacement[row]


def test_the_limit_state_and_the_warnings_carry_over():
    member = wall(length=0.9, limit_state=sf.FirstYield())
    trial = SpringAdapter(member).trial(member.capacity().displacement)
    assert trial.usage == pytest.approx(1)
    assert any("less than 5 times the thickness" in text for text in trial.warnings)


def test_what_cannot_be_stepped_is_refused():
    with pytest.raises(sf.UnsupportedError, match="cannot be stepped"):
        WallStepper(wall(sf.YieldLine)).advance(0.1, 1e3)
    with pytest.raises(sf.InputError, match="positive time"):
        WallStepper(wall()).advance(0, 1e3)
    with pytest.raises(sf.InputError, match="time steps, and the limit"):
        WallStepper(wall()).advance(1e6, 1e3)
    with pytest.raises(sf.InputError, match="Sdof"):
        SpringAdapter(wall(sf.FibreBeam))


def test_a_section_far_past_failure_still_unloads():
    point = SectionAdapter(section())
    point.trial(-0.3)
    point.commit()
    assert point.trial(0).axial_force == pytest.approx(0, abs=1e-3)


def test_ringing_out_finds_a_collapse_on_the_rebound():
    beam, pulse = wall(sf.FibreBeam, elements=20), sf.Triangular(peak=[3e3, 6.5e3], duration=0.4)
    stepper = WallStepper(beam)
    stepper.advance(0.2, pulse.peak)
    assert not stepper.advance(0.2, 0).collapsed.any()
    assert list(stepper.ring_out().collapsed) == list(beam.response(pulse).collapsed) == [0, 1]


@pytest.mark.parametrize(
    ("adapter", "name"),
    [
        (WallStepper(wall()), "distribution"),
        (SpringAdapter(wall()), "wall"),
        (SectionAdapter(section()), "layers"),
        (MaterialAdapter(STEEL), "material"),
    ],
)
def test_a_change_that_would_be_ignored_is_refused(adapter, name):
    with pytest.raises(AttributeError, match=f"{name} cannot be set.*Make a new adapter"):
        setattr(adapter, name, sf.UniformPressure())
