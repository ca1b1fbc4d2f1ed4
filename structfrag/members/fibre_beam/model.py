"""The fibre-beam finite-element model (Favier et al. 2018, section 3.3.1)."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np

from structfrag.core.arrays import FloatArray, Mask, Number, per_wall
from structfrag.core.batch import batch_size
from structfrag.core.component import component, derive
from structfrag.core.fields import choice, count, quantity
from structfrag.core.specs import Rule
from structfrag.integrators.base import TimeStepper
from structfrag.integrators.generalised_alpha import GeneralisedAlpha
from structfrag.integrators.system import DISPLACEMENT
from structfrag.loads.base import Load, Pulse
from structfrag.loads.distribution import PressureDistribution
from structfrag.mechanics.dynamics import Dynamics
from structfrag.mechanics.finite_elements.energy_balance import EnergyBalance
from structfrag.mechanics.finite_elements.fibres import (
    cut_fibres,
    softens,
    with_bounds,
    with_softening,
)
from structfrag.mechanics.finite_elements.preload import preloaded
from structfrag.mechanics.finite_elements.pushover import Pushed, push, until_failure
from structfrag.mechanics.finite_elements.strain_gauge import strain_gauge
from structfrag.mechanics.finite_elements.stress_bounds import hinges_of
from structfrag.mechanics.meshes import beam as mesh
from structfrag.mechanics.meshes import beam_elements as elements
from structfrag.mechanics.strip.hinges import hinge_length
from structfrag.mechanics.strip.statics import CLAMPS
from structfrag.members.fibre_beam import cautions
from structfrag.members.fibre_beam.beam import Beam
from structfrag.members.fibre_beam.dynamics import MovingBeam, restrained_mass
from structfrag.members.fibre_beam.results import BeamPushover, BeamResponse
from structfrag.members.fibre_beam.state import beam_state
from structfrag.members.greatest_deflection import Shapes
from structfrag.members.meshed import statics
from structfrag.members.meshed.base import MovingMember
from structfrag.members.meshed.cautions import COARSE_MESH, HELD_AT_MECHANISM
from structfrag.members.validity import LARGE, LARGE_SHARE, large_deflection
from structfrag.sections.parts import (
    effective_depth,
    mirrored,
    strain_bounds,
    thickness_of,
)
from structfrag.sections.strengths import brittle_bounds

_FIBRES_PER_CHUNK, _MOST_FIBRES = 2**17, 50_000_000
_TRIALS_AT_ONCE = 8


@component("fibre_beam")
class FibreBeam(MovingMember):
    """A one-way wall in fibre-beam finite elements.

    The wall collapses when a strain, averaged over `averaging_length`, reaches its ultimate value.
    By default that length is the effective depth plus 5 % of the span. With a length of zero,
    strains are checked at each point. A material that stays linear until it breaks is always
    checked at each point.

    Examples
    --------
    >>> section = sf.read_case("examples/wall.toml").member.section
    >>> round(sf.FibreBeam(section=section, length=8).capacity().pressure, -1)
    7640.0
    """

    assumptions: ClassVar[str] = (
        "The wall is modelled with Euler-Bernoulli beam elements, whose fibres keep their loading "
        "history. It fails when the first strain reaches its ultimate value; by default the "
        "strain is averaged over a plastic hinge length. The model leaves out shear deformation, "
        "bond slip, arching action and large deflections."
    )

    figure_files: ClassVar[tuple[str, ...]] = ("beam",)
    is_reference: ClassVar[bool] = True

    elements: int | Any = count(
        default=None,
        at_least=2,
        at_most=2000,
        doc="Number of elements; by default 40, or 100 if averaging_length is given.",
    )
    layers: int = count(
        default=40,
        at_least=2,
        at_most=1000,
        doc="Number of fibres through each layer of the section.",
    )
    averaging_length: Number | None = quantity(
        "m",
        default=None,
        at_least=0.0,
        typical=(0, 5.0),
        doc="Length over which strains are averaged; by default the effective depth plus 5 % of "
        "the span, and 0 checks them at each point.",
    )
    mass: str = choice("consistent", "lumped", default="consistent", doc="Type of mass matrix.")

    def rules(self) -> Iterator[Rule]:
        yield Rule(
            field="elements",
            holds=self.elements * self.layers * len(self.section.parts()) <= _MOST_FIBRES,
            message=f"times layers times the section's parts must be at most {_MOST_FIBRES:,}.",
        )
        if self.averaging_length is not None:
            holds = self.averaging_length <= self.length / 2
            yield Rule(field="averaging_length", holds=holds, message="exceeds half the span.")

    if TYPE_CHECKING:

        def pushover(self, load: Load | None = None) -> BeamPushover: ...
        def response(
            self, load: Load, *, points: int = 2001, until: float | None = None
        ) -> BeamResponse: ...

    def __attrs_post_init__(self) -> None:
        if self.elements is None:
            derive(self, "elements", 40 if self.averaging_length is None else 100)
        super().__attrs_post_init__()

    def walls_per_chunk(self) -> int:
        return max(1, _FIBRES_PER_CHUNK // (2 * int(self.elements) * self.layers))

    def walls_per_capacity(self, load: Load | None) -> int:
        trials = _TRIALS_AT_ONCE if isinstance(load, Pulse) else 1
        return max(1, self.walls_per_chunk() // trials)

    def deflected_shapes(self, distribution: PressureDistribution, *, quick: bool) -> Shapes:
        if quick:
            return super().deflected_shapes(distribution, quick=quick)
        beam = self._meshed(distribution, batch_size(self, distribution))
        pushed = push(beam)
        path = pushed.path()[:, 1:]
        shapes = [
            mesh.along_the_span(pushed.unpacked(s)[1], beam.lengths) for s in path.swapaxes(0, 1)
        ]
        deflection = np.stack([each for _, each in shapes], axis=1)
        return Shapes(position=shapes[0][0], deflection=deflection, shown=pushed.curves(path)[0])

    def dynamics(self, distribution: PressureDistribution, walls: int) -> Dynamics:
        beam = self._meshed(distribution, walls)
        stepper = (
            self.integrator if isinstance(self.integrator, TimeStepper) else GeneralisedAlpha()
        )
        damps = isinstance(stepper, GeneralisedAlpha) and np.equal(stepper.spectral_radius, 0)
        return Dynamics(
            system=self._moving(beam, push(beam, until_yield=True)),
            stepper=stepper,
            probe=beam.probe,
            flags={**self._flags(beam, np.zeros(walls)), cautions.UNCHECKED: np.logical_not(damps)},
            alarms={LARGE: (DISPLACEMENT, per_wall(LARGE_SHARE * self.length, walls))},
        )

    def _meshed(self, distribution: PressureDistribution, walls: int) -> Beam:
        parts, span = self.section.parts(), per_wall(self.length, walls)
        usual, given = per_wall(hinge_length(parts, span), walls), self.averaging_length
        window = usual if given is None else per_wall(given, walls)
        edges = distribution.edges(self.length)
        nodes = mesh.node_positions(self.support, self.elements, window > 0, edges)
        shown_at = np.array([[1.0 if self.support == "cantilever" else 0.5]])
        softening_length = np.where(window > 0, window, usual)
        if self.limit_state.is_pointwise:
            window = np.zeros(walls)
        brittle = brittle_bounds(parts, walls) if window.any() else None
        fibres = with_softening(cut_fibres(parts, walls, self.layers))
        hinges = hinges_of(parts, self.section.axial_load, softens(fibres))
        beam = Beam(
            lengths=np.diff(nodes) * span[:, np.newaxis],
            held=mesh.held_unknowns(self.support, self.elements),
            fibres=with_bounds(fibres, hinges, window > 0),
            load=mesh.load_vector(distribution, nodes, span, per_wall(self.section.width, walls)),
            probe=mesh.spread(nodes, span, shown_at, np.ones((1, 1))),
            ultimate=strain_gauge(strain_bounds(parts, walls, ultimate=True), window),
            first_yield=strain_gauge(strain_bounds(parts, walls, ultimate=False), np.zeros(walls)),
            brittle=strain_gauge(brittle, np.zeros(walls)) if brittle else None,
            displacement_limit=per_wall(self.displacement_limit(), walls),
            hinges=hinges,
            softening_length=softening_length,
            fixed_ends=CLAMPS[self.support],
            shear=self.shear_check(distribution, walls) if self.fails_in_shear() else None,
        )
        if not np.any(self.section.axial_load):
            return beam
        axial_load, force = per_wall(self.section.axial_load, walls), np.zeros(beam.load.shape)
        force[:, elements.AXIAL - elements.PER_NODE] = -axial_load
        return preloaded(beam, force, mesh.geometric_matrix(beam.lengths, axial_load))

    def _with_mass(self, structure: Beam, **fields: Any) -> MovingBeam:
        line_mass = per_wall(self.section.mass_per_length(), len(structure.load))
        lumped = self.mass == "lumped"
        mass = restrained_mass(structure, line_mass, lumped=lumped)
        return MovingBeam(
            structure=structure, mass=mass, mass_per_length=line_mass, lumped=lumped, **fields
        )

    def _pushover(
        self, structure: Beam, pushed: Pushed, distribution: PressureDistribution
    ) -> BeamPushover:
        path, most = (
            pushed.path(),
            statics.collapse_load(self, structure.hinges.moment, distribution),
        )
        excess, is_averaged = path[..., 0].max(axis=1) / most, structure.ultimate.window > 0
        path = pushed.held_below(path, np.where(is_averaged, statics.HELD_AT * most, np.inf))
        path, fields = until_failure(structure, pushed, path)
        state, top = (
            beam_state(structure, *pushed.unpacked(path[np.arange(len(path)), point]))
            for point in (-1, path[..., 0].argmax(axis=1))
        )
        return BeamPushover(
            **fields,
            support_shear=top.reaction_force,
            state=state,
            flags={
                **self._flags(structure, np.abs(state.deflection).max(axis=1)),
                HELD_AT_MECHANISM: is_averaged & (excess > statics.NOTABLY_OVER),
                cautions.BEATS_STATICS: ~is_averaged & (excess > statics.MOST_ALLOWED),
            },
        )

    def _result(
        self, system: MovingBeam, worst: EnergyBalance, flags: dict[str, Mask], **fields: Any
    ) -> BeamResponse:
        beam = system.structure
        inertia = system.inertia_forces(worst.velocity, worst.acceleration, worst.sums)
        state = beam_state(beam, worst.pressure, worst.displacement, worst.sums, inertia)
        own = self._flags(beam, np.abs(state.deflection).max(axis=1))
        return BeamResponse(**fields, state=state, flags=own | flags)

    def _flags(self, beam: Beam, deflection: FloatArray) -> dict[str, Mask]:
        parts, window = self.section.parts(), beam.ultimate.window
        depth = effective_depth(parts)
        if self.support != "simple":
            depth = np.minimum(depth, effective_depth(mirrored(parts)))
        return {
            **large_deflection(self.length, deflection),
            cautions.COARSE_LAYERS: thickness_of(parts) / self.layers > depth / 6,
            COARSE_MESH: (window > 0) & (beam.lengths.max(axis=1) > window),
            cautions.POINTWISE: (window == 0)
            & (self.support != "simple" and not self.limit_state.is_pointwise),
        }
