"""A structure on its supports and under its axial load, which is what the solver moves."""

import attrs
import numpy as np

from structfrag.core import banded
from structfrag.core.arrays import BoolArray, FloatArray, Label
from structfrag.core.compiled import compiled
from structfrag.core.errors import AnalysisError, InputError
from structfrag.integrators.system import DEFLECTION
from structfrag.materials.base import State
from structfrag.mechanics.finite_elements.fibres import softens
from structfrag.mechanics.finite_elements.newton import CONVERGED, GOING, start_newton
from structfrag.mechanics.finite_elements.structure import Structure, Trial

# The first step of a pushover is tiny, so the state at rest must be closer than any later one.
_CLOSER = 1e-3
TOO_HEAVY = "Reduce the axial load, or make the wall thicker."
_CHECK_THE_LAWS = (
    "Check that the law of each material gives a stress without jumps at the strains there, and "
    "its true slope as the tangent. If so, try another number of elements."
)


@attrs.frozen(kw_only=True, eq=False)
class MeshState:
    """A structure at one instant. `displacement` leaves out that of the axial load alone.

    `reactions` are the forces on the held unknowns, and are positive against the load. They are
    None for a structure without `held` or `assemble`.
    """

    pressure: FloatArray
    displacement: FloatArray
    deformation: FloatArray
    sums: FloatArray
    reactions: FloatArray | None


@attrs.frozen(kw_only=True, eq=False)
class Supported:
    """All displacements are measured from `rest`, which the axial load causes alone."""

    structure: Structure
    displacement_limit: FloatArray
    rest: FloatArray | None = None

    def resist(self, displacement: FloatArray, history: list[State]) -> Trial:
        total = self._total(displacement)
        trial = self.structure.resist(total, history)
        self._require_shapes("resist", trial.force, trial.stiffness)
        force, stiffness = self._with_axial_load(total, trial.force, trial.stiffness)
        if self.structure.held is not None:
            force, stiffness = restrained(force, stiffness, self.structure.held)
        return Trial(
            force=force,
            stiffness=stiffness,
            deformation=trial.deformation,
            sums=trial.sums,
            history=trial.history,
            tangents=trial.tangents,
        )

    def free(self, forces: FloatArray) -> FloatArray:
        """The nodal forces that the supports do not take directly."""
        return forces if self.structure.held is None else np.where(self.structure.held, 0.0, forces)

    def uncracked_stiffness(self) -> FloatArray:
        return self._restrain("uncracked_stiffness", self.structure.uncracked_stiffness())

    def mass_matrix(self) -> FloatArray:
        return self._restrain("mass_matrix", self.structure.mass_matrix())

    def deformation(self, displacement: FloatArray) -> FloatArray:
        """The total deformation, including that at rest."""
        return self.structure.strained_by(self._total(displacement))

    def usages(self, shown: FloatArray, deformation: FloatArray) -> FloatArray:
        """The utilisation of each strain limit and, last, of the displacement limit."""
        moved = (np.abs(shown) / self.displacement_limit)[:, np.newaxis]
        return np.concatenate([self.structure.strain_usages(deformation), moved], axis=1)

    def most_used(self, usages: FloatArray) -> Label:
        """The name of the limit with the greatest of the given utilisations."""
        names = np.array([*self.structure.limit_names(), DEFLECTION], dtype=object)
        return np.asarray(names[usages.argmax(axis=1)])

    def softens(self) -> BoolArray:
        """Which walls have a law that softens."""
        sections = self.structure.sections
        return softens(sections.fibres) if sections else np.zeros(len(self.structure.load), bool)

    def weaker_over_stronger(self) -> FloatArray:
        """The smaller ultimate moment divided by the larger, or zero if one is unknown."""
        if not self.structure.sections:
            return np.zeros(len(self.structure.load))
        known = np.nan_to_num(self.structure.sections.ultimate_states.moment, posinf=0.0)
        return np.asarray(known.min(axis=1) / known.max(axis=1).clip(1e-300))

    def state(self, pressure: FloatArray, displacement: FloatArray, sums: FloatArray) -> MeshState:
        structure, total = self.structure, self._total(displacement)
        reactions = None
        if structure.held is not None and (assembled := structure.assemble(total, sums)):
            resisted, _ = self._with_axial_load(total, *assembled)
            unbalanced = pressure[:, np.newaxis] * structure.load - resisted
            reactions = np.where(structure.held, unbalanced, 0.0)
        return MeshState(
            pressure=pressure,
            displacement=displacement,
            deformation=structure.strained_by(total),
            sums=sums,
            reactions=reactions,
        )

    def trouble_spot(self, unbalance: FloatArray) -> str:
        """Sentences on where one wall is furthest out of balance, and on what to do."""
        where = self.structure.place_of(int(np.nan_to_num(np.abs(unbalance), nan=np.inf).argmax()))
        return f"The forces are furthest out of balance {where}. {_CHECK_THE_LAWS}"

    def _total(self, displacement: FloatArray) -> FloatArray:
        return displacement if self.rest is None else displacement + self.rest

    def _with_axial_load(
        self, total: FloatArray, force: FloatArray, stiffness: FloatArray
    ) -> tuple[FloatArray, FloatArray]:
        if (geometric := self.structure.geometric_stiffness) is not None:
            force = force + banded.multiply(geometric, total)
            stiffness = stiffness + geometric
        if self.rest is not None and self.structure.axial_forces is not None:
            force = force - self.structure.axial_forces
        return force, stiffness

    def _restrain(self, method: str, matrix: FloatArray) -> FloatArray:
        load, held = self.structure.load, self.structure.held
        self._require_shapes(method, load, matrix)
        return matrix if held is None else restrained(load, matrix, held)[1]

    def _require_shapes(self, method: str, force: FloatArray, matrix: FloatArray) -> None:
        """The compiled loops do not check their indices."""
        shape = self.structure.load.shape
        if not force.shape == matrix.shape[:-1] == shape:
            raise InputError(
                f"{type(self.structure).__name__}.{method} gives the shapes {force.shape} and "
                f"{matrix.shape}. A vector must have the shape {shape} of the load, and a matrix "
                "must have one more axis for its band."
            )
        geometric = self.structure.geometric_stiffness
        if geometric is not None and geometric.shape != matrix.shape:
            raise InputError(
                f"has the shape {geometric.shape}, but {method} gives a matrix of {matrix.shape}. "
                "All matrices must have the same band.",
                field="geometric_stiffness",
            )


def at_rest(
    structure: Structure, displacement_limit: FloatArray, *, advice: str = TOO_HEAVY
) -> Supported:
    """The structure under its axial load alone, or an error with `advice`."""
    _require_rows(structure, len(displacement_limit))
    bare = Supported(structure=structure, displacement_limit=displacement_limit)
    if structure.axial_forces is None:
        return bare
    force, uncracked = bare.free(structure.axial_forces), bare.uncracked_stiffness()
    precision = attrs.evolve(structure.precision, energy=_CLOSER * structure.precision.energy)
    start = banded.solve(uncracked, force)
    newton = start_newton(structure, force, uncracked, start, precision, holds_pressure=True)
    history = structure.unloaded_history()
    status = np.full(len(force), GOING)
    while (going := status == GOING).any():
        trial = bare.resist(newton.displacement, history)
        status[going] = newton.iterate(trial)[going]
    stands = (status == CONVERGED) & (structure.yield_usages(trial.deformation).max(axis=1) < 1)
    if not stands.all():
        raise AnalysisError(
            f"the axial load alone makes the wall yield or buckle. {advice}",
            wall=int(np.argmin(stands)),
        )
    return attrs.evolve(bare, rest=newton.displacement)


def _require_rows(structure: Structure, walls: int) -> None:
    size = structure.load.shape[-1]
    for name in ("load", "held", "probe", "axial_forces", "geometric_stiffness"):
        wanted = (1 if name == "held" else walls, size)
        if (array := getattr(structure, name)) is not None and np.shape(array)[:2] != wanted:
            raise InputError(
                f"of {type(structure).__name__} has the shape {np.shape(array)}, but its first "
                f"two axes must be {wanted}: the walls and the unknowns.",
                field=name,
            )


@compiled
def restrained(
    force: FloatArray, matrix: FloatArray, held: BoolArray
) -> tuple[FloatArray, FloatArray]:
    """Copies in which the held unknowns are cut off from the others, with a diagonal of one."""
    force, matrix = force.copy(), matrix.copy()
    for j in np.flatnonzero(held[0]):
        for wall in range(len(force)):
            force[wall, j] = 0.0
            for i in range(1, matrix.shape[2]):
                matrix[wall, j, i] = 0.0
                if j >= i:
                    matrix[wall, j - i, i] = 0.0
            matrix[wall, j, 0] = 1.0
    return force, matrix
