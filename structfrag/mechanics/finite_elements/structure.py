"""A batch of meshed walls, as the solver sees it."""

from abc import ABC, abstractmethod
from typing import ClassVar, Protocol

import attrs
import numpy as np

from structfrag.core import banded
from structfrag.core.arrays import FloatArray, IntArray, Label
from structfrag.materials.base import State
from structfrag.mechanics.finite_elements.fibres import Fibres
from structfrag.mechanics.finite_elements.softening import strength_lost, with_strengths_of
from structfrag.mechanics.finite_elements.stress_bounds import Hinges

CHECK_THE_LAWS = (
    "Check that the law of each material gives a stress without jumps at the strains there, and "
    "its true slope as the tangent. If so, try another number of elements."
)


@attrs.frozen(kw_only=True)
class Precision:
    """How closely a kind of structure is solved."""

    # The energy of the next correction, over the work of the load.
    energy: float
    # The shear left unbalanced, over the load. Short elements hide it from the energy.
    balance: float
    # A step is solved again until no fibre loses more of its strength than this.
    strength: float
    # How closely a peak of the pressure is found, and the limit state.
    peak: float
    landing: float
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
    """The structure at one displacement. `sums` are those over the section at each point."""

    force: FloatArray
    stiffness: FloatArray
    deformation: FloatArray
    sums: FloatArray
    history: list[State]


@attrs.frozen(kw_only=True, eq=False)
class Preload:
    """An axial load. All displacements are measured from `rest`, which it causes alone."""

    force: FloatArray
    geometric: FloatArray | None
    rest: FloatArray


class ShearUsage(Protocol):
    def usage(self, shear: FloatArray, moment: FloatArray) -> FloatArray:
        """The greatest ratio of shear force to resistance among the stations."""


@attrs.frozen(kw_only=True, eq=False)
class Structure(ABC):
    """A batch of meshed walls.

    `load` is for a pressure of one. A history starts with the state of each of `fibres`.
    """

    precision: ClassVar[Precision]
    # How many of the first rows of `sums` are forces. Any others are stiffnesses.
    force_rows: ClassVar[int]
    # Whether many copies of a wall cost little more than one, as with few unknowns.
    is_small: ClassVar[bool] = False

    load: FloatArray
    fibres: list[Fibres]
    hinges: Hinges
    displacement_limit: FloatArray
    shear: ShearUsage | None = None
    preload: Preload | None = None

    @abstractmethod
    def strained_by(self, displacement: FloatArray) -> FloatArray:
        """The deformation that a displacement causes alone."""

    @abstractmethod
    def resist(self, displacement: FloatArray, history: list[State]) -> Trial:
        """The response to a displacement, reached from the given history."""

    @abstractmethod
    def unloaded_history(self) -> list[State]:
        """The history before any load."""

    @abstractmethod
    def uncracked_stiffness(self) -> FloatArray:
        """The tangent with every fibre at its stiffest."""

    @abstractmethod
    def sums_shape(self) -> tuple[int, int]:
        """The rows and the points of one wall's `sums`."""

    @abstractmethod
    def lateral(self) -> IntArray:
        """The unknowns that are deflections, in their order along the wall."""

    @abstractmethod
    def shown(self, displacement: FloatArray) -> FloatArray:
        """The deflection that results report. Each wall may have several rows, side by side."""

    @abstractmethod
    def limit_names(self) -> tuple[str, ...]:
        """The part of the section that each column of `strain_usages` is about."""

    @abstractmethod
    def strain_usages(self, deformation: FloatArray) -> FloatArray:
        """The greatest ratios of strain to ultimate strain."""

    @abstractmethod
    def yield_usages(self, deformation: FloatArray) -> FloatArray:
        """The greatest ratios of strain to yield strain."""

    @abstractmethod
    def trouble_spot(self, unbalance: FloatArray) -> str:
        """A sentence on where one wall is furthest out of balance."""

    def free_load(self) -> FloatArray:
        """The load that the supports do not take directly."""
        return self.load

    def shear_forces(self, sums: FloatArray, pressure: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The shear forces and the moments at the stations of `shear`, if there is one."""
        raise NotImplementedError

    def shear_in_motion(
        self,
        sums: FloatArray,
        pressure: FloatArray,
        work: FloatArray,
        static: tuple[FloatArray, FloatArray],
    ) -> tuple[FloatArray, FloatArray]:
        """The shear forces and moments of a moving wall that `pressure` would hold in place.

        Where the `work` of a unit pressure is negative, they are that work times `static`.
        """
        (shear, moment), work = self.shear_forces(sums, pressure), work[:, np.newaxis]
        return np.where(work > 0, shear, work * static[0]), np.where(
            work > 0, moment, work * static[1]
        )

    def deform(self, displacement: FloatArray) -> FloatArray:
        """The total deformation, including the deformation at rest."""
        return self.strained_by(displacement + self.preload.rest if self.preload else displacement)

    def add_preload(
        self, displacement: FloatArray, force: FloatArray, stiffness: FloatArray
    ) -> None:
        """Take any axial load and its second-order effect off a force and its tangent, in place."""
        if not self.preload:
            return
        if self.preload.geometric is not None:
            force += banded.multiply(self.preload.geometric, displacement + self.preload.rest)
            stiffness += self.preload.geometric
        force -= self.preload.force

    def usages(self, shown: FloatArray, deformation: FloatArray) -> FloatArray:
        """The utilisation of each strain limit and, last, of the displacement limit."""
        moved = (np.abs(shown) / self.displacement_limit)[:, np.newaxis]
        return np.concatenate([self.strain_usages(deformation), moved], axis=1)

    def most_used(self, usages: FloatArray) -> Label:
        """The name of the limit with the greatest of the given utilisations."""
        names = np.array([*self.limit_names(), "displacement"], dtype=object)
        return np.asarray(names[usages.argmax(axis=1)])

    def weakened(self, history: list[State], trial: Trial) -> tuple[list[State], FloatArray]:
        """The history with the strengths left at a trial, and the greatest share that is lost."""
        states, lost = list(history), np.zeros(len(self.load))
        for i, group in enumerate(self.fibres):
            if group.softening:
                lost = np.maximum(lost, strength_lost(history[i], trial.history[i]))
                states[i] = with_strengths_of(history[i], trial.history[i])
        return states, lost
