"""Laws that a user gives as data: a table of points, or a formula."""

import math
from collections.abc import Iterator

import numpy as np

from structfrag.core.arrays import FloatArray, Number, Quantity, Series
from structfrag.core.component import component
from structfrag.core.errors import InputError
from structfrag.core.fields import modulus_quantity, quantity, series, strength_quantity, text
from structfrag.core.formula import Formula, formula, require_given
from structfrag.core.specs import LEAST_STRENGTH, Rule
from structfrag.materials import base
from structfrag.materials.base import StrainLimits
from structfrag.materials.envelope import EnvelopeMaterial


@component()
class _GivenLimits(EnvelopeMaterial):
    yield_tension: Number | None = quantity(
        default=None,
        below=1.0,
        typical=base.TYPICAL_STRAIN,
        doc="Yield strain in tension.",
    )
    yield_compression: Number | None = quantity(
        default=None,
        below=1.0,
        typical=base.TYPICAL_STRAIN,
        doc="Yield strain in compression.",
    )
    ultimate_tension: Number | None = quantity(
        default=None,
        below=1.0,
        typical=base.TYPICAL_STRAIN,
        doc="Ultimate strain in tension.",
    )
    ultimate_compression: Number | None = quantity(
        default=None,
        below=1.0,
        typical=base.TYPICAL_STRAIN,
        doc="Ultimate strain in compression.",
    )

    def limits(self) -> StrainLimits:
        names = "yield_tension", "yield_compression", "ultimate_tension", "ultimate_compression"
        given = {name: getattr(self, name) for name in names}
        return StrainLimits(**{name: math.inf if v is None else v for name, v in given.items()})

    def inherited_rules(self) -> Iterator[Rule]:
        yield Rule(
            field="ultimate_compression",
            holds=self.ultimate_tension is not None or self.ultimate_compression is not None,
            message="is missing. Give it, ultimate_tension or both, as positive magnitudes.",
        )


@component("table")
class TableMaterial(_GivenLimits):
    """A stress-strain law that is interpolated linearly in a table, with tension positive.

    Beyond the ends of the table the stress stays constant. `factor` multiplies every stress, so
    that the law can be made random.
    """

    strains: Series = series(column="strain", doc="Strain at each point; in increasing order.")
    stresses: Series = series(
        "Pa", column="stress", doc="Stress at each point; tension is positive."
    )
    factor: Number = quantity(default=1.0, typical=(0.1, 10.0), doc="Factor on all stresses.")

    def rules(self) -> Iterator[Rule]:
        alike = len(self.strains) == len(self.stresses) > 1
        yield Rule(
            field="stresses",
            holds=alike,
            message="must have as many values as strains, and at least two.",
        )
        rising = np.all(np.diff(self.strains) > 0) and np.abs(self.strains).max() < 1
        yield Rule(field="strains", holds=rising, message="must rise, and lie between -1 and 1.")
        if not (alike and rising):
            return
        largest, at_rest = np.abs(self.stresses).max(), np.interp(0, self.strains, self.stresses)
        yield Rule(
            field="stresses",
            holds=np.all(self.strains * self.stresses >= 0) and abs(at_rest) <= 1e-9 * largest,
            message="must pass through the origin and have the same sign as the strains: tension "
            "is positive.",
        )
        yield Rule(
            field="stresses",
            holds=largest >= LEAST_STRENGTH,
            message="are too small. Give their unit.",
        )

    def envelope(self, strain: FloatArray) -> tuple[FloatArray, FloatArray]:
        slopes = np.pad(np.diff(self.stresses) / np.diff(self.strains), 1)
        stress = np.interp(strain, self.strains, self.stresses)
        return self.factor * stress, self.factor * slopes[np.searchsorted(self.strains, strain)]

    def kinks(self) -> list[Quantity]:
        # A measured curve of many points is as good as smooth.
        return [0.0, *self.strains] if len(self.strains) <= 30 else list(super().kinks())


@component("formula")
class FormulaMaterial(_GivenLimits):
    """A stress-strain law that is given by a formula.

    `expression` gives the stress in Pa from `strain`, `strength`, `modulus`, `a`, `b` and `c`.
    """

    expression: str = text(doc="Formula for the stress in Pa; a function of strain.")
    strength: Number | None = strength_quantity(default=None, doc="Strength used in the formula.")
    modulus: Number | None = modulus_quantity(default=None, doc="Modulus used in the formula.")
    a: Number | None = quantity(default=None, above=None, doc="Parameter a of the formula.")
    b: Number | None = quantity(default=None, above=None, doc="Parameter b of the formula.")
    c: Number | None = quantity(default=None, above=None, doc="Parameter c of the formula.")

    def __attrs_post_init__(self) -> None:
        super().__attrs_post_init__()
        require_given(self._formula(), self._parameters())
        at_rest, pulled, pushed = (self.envelope(np.array(e))[0] for e in (0.0, 1e-4, -1e-4))
        size = np.maximum(pulled, -pushed)
        if not np.all(
            (np.abs(at_rest) <= 1e-6 * size) & (pulled >= 0) & (pushed <= 0) & (size > 100)
        ):
            problem = "must give a stress in Pa, zero at zero strain and with tension positive."
            raise InputError(problem, field="expression", value=self.expression)

    def envelope(self, strain: FloatArray) -> tuple[FloatArray, FloatArray]:
        law, values = self._formula(), {**self._parameters(), "strain": strain}
        return law(values), np.nan_to_num(law(values, by="strain"), posinf=0.0, neginf=0.0)

    def _parameters(self) -> dict[str, Quantity | None]:
        return {name: getattr(self, name) for name in ("strength", "modulus", "a", "b", "c")}

    def _formula(self) -> Formula:
        return formula(self.expression, ["strain", *self._parameters()])
