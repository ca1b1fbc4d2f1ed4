"""The base of the finite-element models."""

from abc import abstractmethod
from collections.abc import Sequence
from contextlib import AbstractContextManager, nullcontext
from typing import Any, ClassVar, Self

import attrs
import numpy as np

from structfrag.core.arrays import FloatArray, Mask, per_wall
from structfrag.core.batch import batch_size, one_wall
from structfrag.core.blas_threads import one_blas_thread
from structfrag.core.component import component, name_of
from structfrag.core.errors import UnsupportedError
from structfrag.core.results import Result
from structfrag.integrators.system import BENDING, SHEAR
from structfrag.loads.distribution import PressureDistribution
from structfrag.mechanics.finite_elements.beams import BeamSections
from structfrag.mechanics.finite_elements.path import Path
from structfrag.mechanics.finite_elements.pushover import push
from structfrag.mechanics.finite_elements.structure import Structure
from structfrag.mechanics.finite_elements.supported import MeshState, Supported, at_rest
from structfrag.members.base import Member
from structfrag.members.geometry import Hinge
from structfrag.members.meshed.hinges import hinges_along
from structfrag.members.meshed.results import CappedPushover, MeshedPushover
from structfrag.members.model import geometry_of
from structfrag.members.results import Pushover
from structfrag.members.shear_failure import ShearFailure
from structfrag.members.validity import large_deflection


@component()
class MeshedMember(Member):
    """A model that is cut into finite elements. It writes `mesh`, and gets its pushover."""

    # Whether `mesh` takes a flat batch. Otherwise it gets one wall with plain numbers.
    takes_batches: ClassVar[bool] = False
    # A comparison copies the number of elements only between meshes with the same dimensions.
    mesh_dimensions: ClassVar[int] = 1

    @abstractmethod
    def mesh(self, distribution: PressureDistribution, walls: int) -> Structure:
        """The unloaded structure of so many walls."""

    def describe_state(self, structure: Any, state: MeshState) -> Result | None:
        """What a result holds as its `state`, with any figures of it."""
        return None

    def state_flags(self, structure: Any, state: MeshState) -> dict[str, Mask]:
        """The warnings about the mesh, and about its state at failure."""
        span, _ = geometry_of(self).governing_span()
        return large_deflection(span, np.abs(structure.shown(state.displacement)))

    def refined(self) -> Self:
        """The same wall with twice as many `elements`, and twice as many `layers` if it has any."""
        if not getattr(self, "elements", None):
            raise UnsupportedError(
                f"the {name_of(self)} model has no field elements, so it needs its own method "
                "refined to give its numerical error."
            )
        counts = {name: getattr(self, name, None) for name in ("elements", "layers")}
        return attrs.evolve(self, **{name: 2 * count for name, count in counts.items() if count})

    def plastic_hinges(self, distribution: PressureDistribution) -> Sequence[Hinge] | None:
        if self.mesh_dimensions > 1:
            return None
        supported = self._supported(distribution, 1)
        sections = supported.structure.sections
        return (
            hinges_along(push(supported), sections) if isinstance(sections, BeamSections) else None
        )

    def walls_per_chunk(self) -> int:
        return 64 if self.takes_batches else 1

    def solve_pushover(self, distribution: PressureDistribution) -> Pushover:
        with self._threads():
            path = push(self._supported(distribution, batch_size(self, distribution)))
            return self._pushover(path, distribution)

    def _threads(self) -> AbstractContextManager[None]:
        return one_blas_thread() if self.mesh_dimensions > 1 else nullcontext()

    def _supported(self, distribution: PressureDistribution, walls: int) -> Supported:
        member = self
        if not self.takes_batches:
            if walls > 1:
                raise UnsupportedError(f"the {name_of(self)} model takes one wall at a time.")
            member, distribution = one_wall((self, distribution), 0)
        structure = member.mesh(distribution, walls)
        if structure.axial_forces is None and np.any(self.section.axial_load):
            problem = (
                f"is not supported by the {name_of(self)} model: its mesh has no axial_forces."
            )
            raise UnsupportedError(problem, field="member.section.axial_load")
        return at_rest(structure, per_wall(self.displacement_limit(), walls))

    def _pushover(self, path: Path, distribution: PressureDistribution) -> MeshedPushover[Any]:
        path = path.until_failure()
        structure, state = path.supported.structure, path.state_at(-1)
        found = MeshedPushover(
            displacement=path.shown(),
            pressure=path.pressure,
            governed_by=path.governed_by,
            modes=path.modes,
            support_shear=self._support_shear(path),
            state=self.describe_state(structure, state),
            flags=self.state_flags(structure, state),
        )
        if SHEAR not in path.modes:
            return found
        failure = ShearFailure(pressure=path.modes[SHEAR], before_yield=path.before_yield)
        return failure.noted_in(found, path.modes[BENDING])

    def _capped_pushover(
        self, path: Path, distribution: PressureDistribution, cap: FloatArray
    ) -> CappedPushover[Any]:
        found = MeshedMember._pushover(self, path.held_below(cap), distribution)
        free = path.until_its_limit().pressure.max(axis=1)
        return CappedPushover(**attrs.asdict(found, recurse=False), uncapped_pressure=free)

    def _support_shear(self, path: Path) -> FloatArray | None:
        return None
