"""The fibre-beam finite-element model (Favier et al. 2018, section 3.3.1)."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, ClassVar, Literal

import numpy as np

from structfrag.core.arrays import per_wall
from structfrag.core.batch import batch_size
from structfrag.core.component import component, derive
from structfrag.core.fields import choice, count
from structfrag.core.hints import FromAnything
from structfrag.core.specs import Rule
from structfrag.loads.base import Load, Pulse
from structfrag.loads.distribution import PressureDistribution
from structfrag.mechanics.finite_elements.beams import BeamStructure
from structfrag.mechanics.finite_elements.dynamics import MovingStructure
from structfrag.mechanics.finite_elements.pushover import push
from structfrag.mechanics.finite_elements.supported import MeshState
from structfrag.mechanics.meshes import beam
from structfrag.mechanics.meshes.beam_elements import AXIAL, PER_NODE
from structfrag.mechanics.strip.shapes import Shapes
from structfrag.mechanics.strip.statics import CLAMPS
from structfrag.members.fibre_beam.beam import Beam, MovingBeam
from structfrag.members.fibre_beam.results import BeamState, beam_state
from structfrag.members.fibre_beam.shear import BeamShear
from structfrag.members.meshed.beam import BeamMember
from structfrag.members.meshed.results import CappedCapacity, CappedPushover, MeshedResponse

_FIBRES_PER_CHUNK = 2**17
_MOST_FIBRES = 50_000_000
_TRIALS_AT_ONCE = 8


@component("fibre_beam")
class FibreBeam(BeamMember):
    """A one-way wall in fibre-beam finite elements.

    The wall collapses when a strain, averaged over `averaging_length`, reaches its ultimate value.
    By default that length is the effective depth plus 5 % of the span. With a length of zero,
    strains are checked at each point. A material that stays linear until it breaks is always
    checked at each point.

    Examples
    --------
    >>> section = sf.read_case("examples/wall.toml").member.section
    >>> round(sf.members.FibreBeam(section=section, length=8).capacity().pressure, -1)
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
    takes_batches: ClassVar[bool] = True
    _system: ClassVar[type[MovingStructure]] = MovingBeam

    elements: FromAnything[int] = count(
        default=None,
        at_least=2,
        at_most=2000,
        doc="Number of elements; by default 40, or 100 if averaging_length is given.",
    )
    mass: Literal["consistent", "lumped"] = choice(default="consistent", doc="Type of mass matrix.")

    def rules(self) -> Iterator[Rule]:
        yield Rule(
            field="elements",
            holds=self.elements * self.layers * len(self.section.parts()) <= _MOST_FIBRES,
            message=f"times layers times the section's parts must be at most {_MOST_FIBRES:,}.",
        )

    if TYPE_CHECKING:

        def pushover(self, load: Load | None = None) -> CappedPushover[BeamState]: ...
        def capacity(self, load: Load | None = None) -> CappedCapacity: ...
        def response(
            self, load: Load, *, points: int = 2001, until: float | None = None
        ) -> MeshedResponse[BeamState]: ...

    def __attrs_post_init__(self) -> None:
        if self.elements is None:
            derive(self, "elements", 40 if self.averaging_length is None else 100)
        super().__attrs_post_init__()

    def walls_per_chunk(self) -> int:
        return max(1, _FIBRES_PER_CHUNK // (2 * int(self.elements) * self.layers))

    def walls_per_capacity(self, load: Load | None) -> int:
        trials = _TRIALS_AT_ONCE if isinstance(load, Pulse) else 1
        return max(1, self.walls_per_chunk() // trials)

    def mesh(self, distribution: PressureDistribution, walls: int) -> BeamStructure:
        span = per_wall(self.length, walls)
        given = self.averaging_length
        is_graded = per_wall(np.inf if given is None else given, walls) > 0
        edges = distribution.edges(self.length)
        nodes = beam.node_positions(self.support, self.elements, is_graded, edges)
        lengths = np.diff(nodes) * span[:, np.newaxis]
        shown_at = np.array([[1.0 if self.support == "cantilever" else 0.5]])
        load = beam.load_vector(distribution, nodes, span, per_wall(self.section.width, walls))
        axial_forces = geometric = shear = None
        if np.any(axial_load := per_wall(self.section.axial_load, walls)):
            axial_forces = np.zeros(load.shape)
            axial_forces[:, AXIAL - PER_NODE] = -axial_load
            geometric = beam.geometric_matrix(lengths, axial_load)
        if self.fails_in_shear():
            check = self.shear_check(distribution, walls)
            shear = BeamShear(check=check, lengths=lengths, fixed_ends=CLAMPS[self.support])
        return Beam(
            lengths=lengths,
            sections=self.sections_along(np.repeat(lengths / 2, 2, axis=1)),
            load=load,
            held=beam.held_unknowns(self.support, self.elements),
            probe=beam.spread(nodes, span, shown_at, np.ones((1, 1))),
            axial_forces=axial_forces,
            geometric_stiffness=geometric,
            mass_per_length=per_wall(self.section.mass_per_length(), walls),
            is_lumped=self.mass == "lumped",
            shear=shear,
        )

    def describe_state(self, structure: Any, state: MeshState) -> BeamState:
        return beam_state(structure, state)

    def deflected_shapes(self, distribution: PressureDistribution, *, quick: bool) -> Shapes:
        if quick:
            return super().deflected_shapes(distribution, quick=quick)
        path = push(self._supported(distribution, batch_size(self, distribution)))
        structure: Any = path.supported.structure
        points = range(1, path.pressure.shape[1])
        shapes = [beam.along_the_span(path.at(each)[1], structure.lengths) for each in points]
        deflection = np.stack([each for _, each in shapes], axis=1)
        return Shapes(position=shapes[0][0], deflection=deflection, shown=path.shown()[:, 1:])
