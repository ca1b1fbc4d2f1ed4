"""A batch of meshed walls, as a model describes it to the solver."""

from abc import ABC, abstractmethod
from typing import ClassVar

import attrs
import numpy as np

from structfrag.core import banded
from structfrag.core.arrays import BoolArray, FloatArray, IntArray
from structfrag.core.errors import UnsupportedError
from structfrag.core.fields import internal
from structfrag.integrators.system import ForceTolerances
from structfrag.materials.base import State
from structfrag.mechanics.finite_elements.fibres import FibreSections
from structfrag.mechanics.finite_elements.softening import strength_lost, with_strengths_of


@attrs.frozen(kw_only=True)
class Precision:
    """How closely a kind of structure is solved. The defaults are those of the fibre beam."""

    # The energy of the next correction, over the work of the load.
    energy: float = 1e-11
    # The shear left unbalanced, over the load. Short elements hide it from the energy.
    balance: float = 1e-4
    # A step is solved again until no fibre loses more of its strength than this.
    strength: float = 5e-3
    # How closely a peak of the pressure is found, and the limit state.
    peak: float = 1e-3
    landing: float = 1e-5
    # The share of the uncracked stiffness that a search first adds to the tangent, and the greatest
    # with which it trusts that it has converged.
    stiffening: tuple[float, float] = 1e-9, 1e-6
    # The shortest step, over the way already gone. A jump inside it is taken as it comes.
    shortest: float = 1e-9
    # The longest move of a search, over the displacement.
    reach: float = np.inf
    # The most evaluations before a step is tried again, shorter.
    evaluations: int = 60
    # By default: the error of a time step, and the longest step over the natural period.
    step: float = 1e-3
    longest_step: float = 0.01
    # The error of the capacity under a pulse.
    search: float = 1e-3
    # A pushover ends once the pressure has fallen to this share of its peak.
    exhausted: float = 0.0


@attrs.frozen(kw_only=True, eq=False)
class Trial:
    """The nodal `force` and the banded tangent `stiffness` at one displacement.

    `deformation` is what `strained_by` gives there. `sums` are any values at the integration
    points that the results need, with the axes wall, quantity and point.
    """

    force: FloatArray
    stiffness: FloatArray
    deformation: FloatArray
    sums: FloatArray = attrs.Factory(lambda self: np.zeros((len(self.force), 0, 0)), True)
    history: list[State] = attrs.Factory(list)
    # The stiffness at the points, for a shear gauge that does not find it in `sums`.
    tangents: FloatArray | None = internal()


class ShearGauge(ABC):
    """Finds the shear forces of a structure at the stations that are checked."""

    @abstractmethod
    def forces(self, sums: FloatArray, pressure: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The shear forces and the moments."""

    @abstractmethod
    def usage(self, shear: FloatArray, moment: FloatArray) -> FloatArray:
        """The greatest ratio of shear force to resistance."""

    @abstractmethod
    def added_by(self, strains: FloatArray, trial: Trial) -> FloatArray:
        """What a small deformation adds to the `sums` of a trial, along its tangent."""

    def forces_in_motion(
        self, sums: FloatArray, pressure: FloatArray, static: FloatArray
    ) -> tuple[FloatArray, FloatArray]:
        """The `forces` of a moving wall. `static` are the shear forces of a slow unit pressure."""
        return self.forces(sums, pressure)


@attrs.frozen(kw_only=True, eq=False)
class Structure(ABC):
    """A meshed wall for the nonlinear solver. The first axis of each array is the wall.

    Attributes
    ----------
    load
        The nodal forces of a pressure of one.
    held
        Which unknowns the supports hold at zero. A single row serves all walls.
    probe
        The weights that turn the unknowns into the deflection that results report.
    axial_forces, geometric_stiffness
        The nodal forces of the axial load, and the banded matrix of its second-order effect.
    """

    precision: ClassVar[Precision] = Precision()
    # What the time steps must also meet where shear is checked.
    _in_shear: ClassVar = ForceTolerances(change=0.07, least_pace=0.1, equilibrium=1e-7)
    # A pushover keeps only so many rows of `sums`, since the others are stiffnesses.
    _force_rows: ClassVar[int | None] = None

    load: FloatArray
    held: BoolArray | None = None
    probe: FloatArray | None = None
    axial_forces: FloatArray | None = None
    geometric_stiffness: FloatArray | None = None
    # With these, a history starts with the state of each group of fibres.
    sections: FibreSections | None = internal()
    shear: ShearGauge | None = internal()

    @abstractmethod
    def resist(self, displacement: FloatArray, history: list[State]) -> Trial:
        """The response to a displacement that is reached from `history`, with no supports."""

    @abstractmethod
    def limit_names(self) -> tuple[str, ...]:
        """The name of each column of `strain_usages`. One of them becomes `governed_by`."""

    @abstractmethod
    def strain_usages(self, deformation: FloatArray) -> FloatArray:
        """The greatest ratios of strain to ultimate strain."""

    @abstractmethod
    def yield_usages(self, deformation: FloatArray) -> FloatArray:
        """The greatest ratios of strain to yield strain."""

    def strained_by(self, displacement: FloatArray) -> FloatArray:
        """The deformation from which the strains follow; by default the displacement itself."""
        return displacement

    def unloaded_history(self) -> list[State]:
        """The history before any load."""
        return []

    def uncracked_stiffness(self) -> FloatArray:
        """The tangent at its stiffest; by default that of the unloaded wall."""
        return self.resist(np.zeros(self.load.shape), self.unloaded_history()).stiffness

    def mass_matrix(self) -> FloatArray:
        """The banded mass matrix. Every unknown must have some mass."""
        raise UnsupportedError(f"{type(self).__name__} has no mass_matrix, so it cannot move.")

    def assemble(
        self, displacement: FloatArray, sums: FloatArray
    ) -> tuple[FloatArray, FloatArray] | None:
        """The nodal forces and the tangent from a trial's `sums`. They give the reactions."""
        return None

    def lateral(self) -> IntArray:
        """The unknowns that are deflections, in their order along the wall."""
        return np.arange(self.load.shape[1])

    def shown(self, displacement: FloatArray) -> FloatArray:
        """The deflection that results report; by default that of `probe`."""
        if self.probe is None:
            raise UnsupportedError(f"{type(self).__name__} needs a probe or its own shown method.")
        return banded.dot(self.probe, displacement)

    def place_of(self, unknown: int) -> str:
        """Where an unknown acts, in words for an error message."""
        return f"at unknown {unknown}"

    def weakened(self, history: list[State], trial: Trial) -> tuple[list[State], FloatArray]:
        """The history with the strengths that softening fibres have left at a trial, and the
        greatest share of strength that is lost."""
        states = list(history)
        lost = np.zeros(len(self.load))
        for i, group in enumerate(self.sections.fibres if self.sections else ()):
            if group.softening:
                lost = np.maximum(lost, strength_lost(history[i], trial.history[i]))
                states[i] = with_strengths_of(history[i], trial.history[i])
        return states, lost
