"""The abstract member: a model of a whole wall."""

from collections.abc import Iterator, Sequence
from typing import ClassVar, Self

from structfrag.core.arrays import Number, Quantity
from structfrag.core.component import Component, component
from structfrag.core.fields import choice, internal, part, quantity
from structfrag.core.hints import Named
from structfrag.core.specs import Rule
from structfrag.integrators.system import Recording
from structfrag.loads.base import Load
from structfrag.loads.distribution import PressureDistribution
from structfrag.loads.signal import History, Signal
from structfrag.materials.strain_rate import StrainRateModel
from structfrag.mechanics.dynamics import Dynamics
from structfrag.mechanics.elastic.forces import Actions, ElasticForces
from structfrag.mechanics.strip.statics import Support
from structfrag.members import strip
from structfrag.members.derived import DerivedMethods
from structfrag.members.geometry import Geometry, Hinge
from structfrag.members.limit_states import Collapse, LimitState
from structfrag.members.pipeline import defaults, solve
from structfrag.members.results import Capacity, Pushover, Response
from structfrag.members.rules import member_rules
from structfrag.members.shear_failure import ShearFailure
from structfrag.sections.base import Section
from structfrag.sections.shear.base import ShearModel


@component()
class Member(Component, DerivedMethods):
    """A model of a wall: by default a strip that spans `length` between its supports.

    Users call `capacity`, `pushover` and `response`, on one wall or on a batch of any shape. A
    model writes one or more of the hooks below them. A hook that solves gets a flat batch
    with the materials of the limit state, and returns one row for each wall.
    """

    kind: ClassVar[str] = "member"
    # The PNG files of the model's own figures, so that a clash is found before the analysis.
    figure_files: ClassVar[tuple[str, ...]] = ()
    # Whether a comparison measures the other models against this one.
    is_reference: ClassVar[bool] = False
    # Whether a comparison on random walls leaves it out, unless it is asked for. A plugin's class
    # that does not set this itself is compared, but solves no random walls unasked.
    is_too_slow_to_sample: ClassVar[bool] = False
    # Whether its displacement is the greatest anywhere, and not that at one place.
    shows_greatest_deflection: ClassVar[bool] = False

    section: Section = part(Section, doc="Cross-section of the wall.")
    length: Number = quantity("m", typical=(0.2, 60.0), doc="Height of the wall; this is its span.")
    support: Support = choice(default="simple", doc="Support conditions at the foot and the head.")
    limit_state: LimitState = part(
        LimitState, default=Collapse(), doc="Limit state; the condition that counts as failure."
    )
    shear: Named[ShearModel] | None = part(
        ShearModel, default=None, doc="Shear model; with one, the wall can also fail in shear."
    )
    strain_rate: Named[StrainRateModel] | None = part(
        StrainRateModel,
        default=None,
        doc="Strain-rate model; it raises the strengths under a fast pulse.",
    )
    # Whether a capacity also finds the shear failure of a wall that names no shear model.
    counts_shear: bool | None = internal(is_compared=False)

    def inherited_rules(self) -> Iterator[Rule]:
        return member_rules(self)

    def capacity(self, load: Load | None = None) -> Capacity:
        """The smallest peak pressure that reaches the limit state; quasi-static without a pulse."""
        return solve.capacity(self, load, self.walls_per_capacity(load))

    def pushover(self, load: Load | None = None) -> Pushover:
        """Pressure against displacement up to the limit state, under the load's distribution."""
        return solve.pushover(self, load)

    def response(self, load: Load, *, points: int = 2001, until: float | None = None) -> Response:
        """The motion under a pulse that has a `peak`, sampled at `points` evenly spaced times.

        The response continues into free vibration, or up to the time `until` if that is given.
        """
        return solve.response(self, load, points=points, until=until)

    def describe_geometry(self) -> Geometry:
        """The spans, edges, openings and sections. By default the wall is a strip."""
        return strip.strip_geometry(self)

    def solve_pushover(self, distribution: PressureDistribution) -> Pushover:
        """The pushover curve."""
        raise defaults.refusal(self, "gives no pushover curve")

    def solve_response(
        self, distribution: PressureDistribution, history: History, recording: Recording
    ) -> Response:
        """The time response. By default the `dynamics` are integrated."""
        if type(self).dynamics is Member.dynamics:
            raise defaults.refusal(self, "gives no time response")
        return defaults.response_of(
            self.dynamics(distribution, len(history.peak)), history, recording
        )

    def solve_capacity(self, distribution: PressureDistribution, signal: Signal | None) -> Capacity:
        """The capacity. By default it is the maximum of the pushover curve, or for a pulse the
        result of a search over time responses."""
        return defaults.capacity_of(self, distribution, signal)

    def solve_shear(self, distribution: PressureDistribution) -> Quantity:
        """The quasi-static pressure at which the wall fails according to its shear model.

        It is called only for a model whose own results have no shear mode. By default it uses the
        forces of a strip with plastic hinges, as the mass-spring model does.
        """
        return strip.shear_failure(self, distribution).pressure

    def dynamics(self, distribution: PressureDistribution, walls: int) -> Dynamics:
        """The equations of motion, for an integrator or for a host program."""
        raise defaults.refusal(self, "cannot be stepped by a host")

    def elastic_forces(self, actions: Actions) -> ElasticForces:
        """The linear elastic forces of one wall, for a code check; by default those of a strip."""
        return strip.elastic_strip(self, actions)

    def plastic_hinges(self, distribution: PressureDistribution) -> Sequence[Hinge] | None:
        """The hinges that form in one wall before it fails in bending, or None if not known."""
        return None

    def refined(self) -> Self:
        """The same wall with a finer mesh, from which the numerical error follows."""
        raise defaults.refusal(self, "has no mesh to refine, and so no numerical error")

    def walls_per_chunk(self) -> int:
        """The largest number of walls to solve at once. Results do not depend on it."""
        return 16_384

    def _shear_failure(self, distribution: PressureDistribution) -> ShearFailure:
        """What `solve_shear` gives, with all that is known about the forces behind it."""
        if type(self).solve_shear is Member.solve_shear:
            return strip.shear_failure(self, distribution)
        return ShearFailure(pressure=self.solve_shear(distribution))
