"""What the two models of a surface have in common: the plate and the plane-stress wall."""

from collections.abc import Callable
from typing import Self

from structfrag.core.blas_threads import one_blas_thread
from structfrag.core.component import component
from structfrag.loads.base import Load
from structfrag.members.base import R
from structfrag.members.meshed.base import MeshedMember


@component()
class SurfaceMember(MeshedMember):
    """A model in which each wall of a batch has its own mesh, and a large matrix."""

    def walls_per_chunk(self) -> int:
        return 1

    def _solve(
        self, solve: Callable[[Self, Load], tuple[Self, R]], load: Load | None, most_walls: int
    ) -> R:
        with one_blas_thread():
            return super()._solve(solve, load, most_walls)
