"""A user's models on the public hooks, against closed forms.

Both are two rigid bars with an elastic-plastic hinge at midspan, so the hinge turns by 4 u / L.
"""

import attrs
import numpy as np
import pytest

import structfrag as sf
from structfrag import testing
from structfrag.embedding import SpringAdapter, WallStepper
from structfrag.views import Result
from tests.walls import section, wall

MOMENT, YIELDS_AT, BREAKS_AT = 60e3, 0.01, 0.05
LENGTH, MASS = 4.0, section().mass_per_length()
STATIC = 8 * MOMENT / LENGTH**2
STIFFNESS = STATIC / (YIELDS_AT * LENGTH / 4)
PERIOD = 2 * np.pi * np.sqrt(2 / 3 * MASS / STIFFNESS)


def hinge(displacement, plastic):
    """The force at midspan, its slope, and the new plastic rotation."""
    turn, slope = 4 / LENGTH * displacement, MOMENT / YIELDS_AT
    moment = np.clip(slope * (turn - plastic), -MOMENT, MOMENT)
    tangent = (4 / LENGTH) ** 2 * slope * (np.abs(moment) < MOMENT)
    return 4 / LENGTH * moment, tangent[..., np.newaxis], turn - moment / slope


@attrs.frozen(kw_only=True, eq=False)
class Bars(sf.mechanics.Structure):
    # It has no axis for the walls, and must reach every method whole.
    places: np.ndarray = attrs.Factory(lambda: np.linspace(0, LENGTH, 3))

    def unloaded_history(self):
        return [(np.zeros((1, 1)),)]

    def resist(self, displacement, history):
        assert len(self.places) == 3
        force, stiffness, plastic = hinge(displacement, history[0][0])
        return sf.mechanics.Trial(
            force=force, stiffness=stiffness, deformation=displacement, history=[(plastic,)]
        )

    def limit_names(self):
        return ("hinge",)

    def strain_usages(self, deformation):
        return np.abs(4 / LENGTH * deformation) / BREAKS_AT

    def yield_usages(self, deformation):
        return np.abs(4 / LENGTH * deformation) / YIELDS_AT

    def mass_matrix(self):
        return np.full((1, 1, 1), MASS * LENGTH / 3)


@attrs.frozen(kw_only=True, eq=False)
class Turn(Result):
    angle: np.ndarray


@sf.component()
class MeshedBars(sf.members.MovingMember):
    def mesh(self, distribution, walls):
        return Bars(load=np.full((1, 1), LENGTH / 2), probe=np.ones((1, 1)))

    def describe_state(self, structure, state):
        return Turn(angle=4 / LENGTH * state.displacement[:, 0])


@attrs.frozen(kw_only=True, eq=False)
class Swinging(sf.DynamicSystem):
    allowed: float

    def resist(self, displacement, committed):
        force, stiffness, plastic = hinge(displacement, committed.state if committed else 0.0)
        return sf.Resistance(force=force, stiffness=stiffness, state=plastic)

    def mass_at(self, resistance, velocity):
        return np.full((len(velocity), 1, 1), MASS * LENGTH / 3)

    def damping_at(self, resistance):
        return None

    def gauges(self, displacement, resistance):
        return np.hstack([displacement, np.abs(displacement) / self.allowed, -displacement])

    def shortest_period(self):
        return self.period


@sf.component()
class SwingingBars(sf.members.Member):
    def allowed(self):
        return min(BREAKS_AT * LENGTH / 4, float(np.min(self.displacement_limit())))

    def solve_pushover(self, distribution):
        moved = np.minimum([[0, YIELDS_AT * LENGTH / 4, np.inf]], self.allowed())
        pressure = np.minimum(STIFFNESS * moved, STATIC)
        return sf.Pushover(displacement=moved, pressure=pressure, governed_by="hinge")

    def dynamics(self, distribution, walls):
        load, period = np.full((walls, 1), LENGTH / 2), np.full(walls, PERIOD)
        system = Swinging(load=load, period=period, allowed=self.allowed())
        alarms = {"The hinge has yielded.": (0, YIELDS_AT * LENGTH / 4)}
        return sf.mechanics.Dynamics(system=system, probe=np.ones((walls, 1)), alarms=alarms)


BOTH = pytest.mark.parametrize("model", [MeshedBars, SwingingBars])


@BOTH
def test_the_pushover_is_that_of_the_hinge(model):
    capacity = wall(model, length=LENGTH).capacity()
    assert capacity.pressure == pytest.approx(STATIC, rel=1e-6)
    assert capacity.displacement == pytest.approx(BREAKS_AT * LENGTH / 4, rel=1e-4)
    assert capacity.governed_by == "hinge"


@BOTH
def test_a_sudden_load_follows_the_balance_of_energy(model):
    member = wall(model, length=LENGTH)
    elastic = member.response(sf.Rectangular(peak=0.4 * STATIC, duration=PERIOD))
    assert elastic.period == pytest.approx(PERIOD)
    assert elastic.peak_displacement == pytest.approx(0.8 * STATIC / STIFFNESS, rel=2e-3)
    ductility = BREAKS_AT / YIELDS_AT
    capacity = member.capacity(sf.Rectangular(duration=4 * PERIOD))
    assert capacity.pressure == pytest.approx(STATIC * (1 - 0.5 / ductility), rel=3e-3)


@BOTH
def test_a_host_steps_the_model_as_it_responds(model):
    member = wall(model, length=LENGTH)
    stepper = WallStepper(member)
    stepper.advance(PERIOD, 1.1 * STATIC)
    stepper.advance(PERIOD, 0)
    response = member.response(sf.Triangular(peak=1.1 * STATIC, duration=2 * PERIOD))
    assert stepper.ring_out().peak_displacement == pytest.approx(response.peak_displacement, 5e-3)


@BOTH
def test_a_spring_is_given_for_each_unit_of_area(model):
    spring = SpringAdapter(wall(model, length=LENGTH)).trial(0.002)
    assert (spring.resistance, spring.stiffness) == pytest.approx((0.002 * STIFFNESS, STIFFNESS))
    assert spring.mass == pytest.approx(2 / 3 * MASS)


@BOTH
def test_a_stepper_counts_the_shear_that_the_model_leaves_out(model):
    @sf.component()
    class Brittle(model):
        def solve_shear(self, distribution):
            return STATIC / 2

    member = wall(Brittle, length=LENGTH, shear="ec2_2023")
    assert member.capacity().modes["shear"] == pytest.approx(STATIC / 2)
    assert WallStepper(member).advance(8 * PERIOD, STATIC / 4).usage == pytest.approx(0.5, 0.02)
    assert WallStepper(member).advance(PERIOD / 50, 0, start_pressure=0.6 * STATIC).collapsed
    assert SpringAdapter(member).trial(0.6 * STATIC / STIFFNESS).usage == pytest.approx(1.2)


def test_the_alarms_of_the_dynamics_reach_a_response():
    member = wall(SwingingBars, length=LENGTH)
    response = member.response(sf.Rectangular(peak=[0.4 * STATIC, 0.7 * STATIC], duration=PERIOD))
    assert response.flags["The hinge has yielded."].tolist() == [False, True]


def test_a_mesh_describes_its_own_state_and_stops_at_a_limit():
    limits = sf.Deflection(limit=[0.02, 1.0])
    curve = wall(MeshedBars, length=LENGTH, limit_state=limits).pushover()
    assert curve.state.angle == pytest.approx([0.02, BREAKS_AT], rel=1e-4)
    assert curve.governed_by.tolist() == ["displacement", "hinge"]


def test_a_mesh_cannot_ignore_an_axial_load():
    with pytest.raises(sf.UnsupportedError, match="has no axial_forces"):
        wall(MeshedBars, section=section(axial_load=1e4)).capacity()


def test_a_mesh_without_shear_forces_passes_no_risk():
    site = sf.HazardCurve(return_periods=[30, 1e7], pressures=[1e3, 2e3], first_reached=20)
    risk = sf.run(sf.Case(member=wall(MeshedBars, length=LENGTH), hazard=site)).decisions.risk
    assert risk.verdict == "undecided"
    assert "no_shear_forces" in [each.code for each in risk.warnings]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"load": np.full(1, 2.0)}, r"load.* has the shape \(1,\)"),
        ({"probe": np.ones((1, 2))}, r"probe.* must be \(1, 1\)"),
        ({"held": np.zeros((1, 3), dtype=bool)}, r"held.* must be \(1, 1\)"),
    ],
)
def test_a_wrong_shape_is_named_before_a_compiled_loop_meets_it(changes, message):
    @sf.component()
    class Misshapen(MeshedBars):
        def mesh(self, distribution, walls):
            return attrs.evolve(super().mesh(distribution, walls), **changes)

    with pytest.raises(sf.InputError, match=message):
        wall(Misshapen).capacity()


def test_cells_refuse_a_band_that_is_too_narrow():
    cells = sf.mechanics.Cells(np.ones((1, 1, 1, 2)), np.ones((1, 1)), np.array([[0, 2]]))
    with pytest.raises(sf.InputError, match=r"need \(1, 3, 3\)"):
        cells.add_stiffness(np.ones((1, 1, 1, 1)), np.zeros((1, 3, 2)))


def test_dynamics_that_leave_out_the_limit_on_the_displacement_are_named():
    @sf.component()
    class Unlimited(sf.Sdof):
        def dynamics(self, distribution, walls):
            collapsing = sf.replace(self, {"limit_state": sf.Collapse()})
            return sf.Sdof.dynamics(collapsing, distribution, walls)

    with pytest.raises(testing.ConformanceError, match="leaves out the displacement_limit"):
        testing.check_member(wall(Unlimited))


@pytest.mark.parametrize("spring", [0.3, 3.0, 300.0])
def test_a_flexible_foot_takes_the_moment_of_the_handbook(spring):
    propped = wall(support="propped")
    actions = sf.mechanics.Actions(distribution=sf.UniformPressure(), pressure=1e3, control={})
    forces = sf.members.elastic_strip(propped, actions, flexibility=np.diag([1 / spring, 0]))
    assert forces.reactions["bottom"].moment == pytest.approx(1e3 * 8**2 / 8 / (1 + 3 / spring))


@sf.component()
class HalfLoaded(sf.Sdof):
    def elastic_forces(self, actions):
        return super().elastic_forces(attrs.evolve(actions, pressure=actions.pressure / 2))


@sf.component()
class NeverStruck(sf.Sdof):
    def elastic_forces(self, actions):
        return super().elastic_forces(attrs.evolve(actions, force=0.0))


@pytest.mark.parametrize(
    ("model", "message"), [(HalfLoaded, "0.5 times the load"), (NeverStruck, "an impact does not")]
)
def test_elastic_forces_that_lose_a_load_are_named(model, message):
    with pytest.raises(testing.ConformanceError, match=message):
        testing.check_member(wall(model))


def test_the_check_refuses_a_panel_with_the_forces_of_one_direction():
    @sf.component()
    class OneWay(sf.TwoWayWall):
        def elastic_forces(self, actions):
            return wall().elastic_forces(actions)

    check = sf.Check(pressure=2e3, concrete_factor=1.5, steel_factor=1.15, load_factor=1)
    with pytest.raises(sf.InputError, match="horizontal and vertical bars"):
        check.of(wall(OneWay, breadth=5))


def test_an_override_of_one_part_changes_the_geometry():
    window = sf.Opening(left=1, bottom=1, width=1, height=1)

    @sf.component()
    class Gable(sf.TwoWayWall):
        def edge_supports(self):
            return {**super().edge_supports(), "top": "free"}

        def cut_outs(self):
            return [window]

    gable = wall(Gable, length=4, breadth=6)
    geometry = sf.members.geometry_of(gable)
    assert (geometry.edges["top"], geometry.openings) == ("free", [window])
    open_top = wall(sf.TwoWayWall, length=4, breadth=6, top="free")
    assert gable.capacity().pressure == open_top.capacity().pressure


def test_a_described_geometry_shows_in_the_single_parts():
    @sf.component()
    class Gable(sf.TwoWayWall):
        def describe_geometry(self):
            panel = super().describe_geometry()
            return attrs.evolve(panel, edges={**panel.edges, "top": "free"})

    assert wall(Gable, breadth=6).edge_supports()["top"] == "free"


def test_the_limit_of_any_panel_refers_to_its_governing_span():
    narrow = wall(sf.Panel, length=6, breadth=2, limit_state=sf.Deflection(span_ratio=250))
    assert narrow.displacement_limit() == pytest.approx(2 / 250)


def test_a_limit_state_at_the_greatest_deflection_keeps_its_materials():
    @sf.component()
    class Aged(sf.Deflection):
        def material(self, part):
            return sf.RateIncreased(material=part.material, factor=0.5)

    load = sf.Static(distribution=sf.LinearPressure())
    at_midspan, at_greatest = (
        wall(limit_state=Aged(limit=1.0, at=at)).capacity(load).pressure
        for at in ("midspan", "greatest")
    )
    assert at_greatest == pytest.approx(at_midspan)
    assert at_greatest < 0.6 * wall().capacity(load).pressure
