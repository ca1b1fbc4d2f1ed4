"""The static shape, stiffness and load-mass factors, as an engineer would look them up.

Where the distribution is made of polynomials, sympy derives them in closed form. Solvers use the
quadrature of `span.py` alone, since each wall of a batch may have its own shape.
"""

from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from typing import Any

import attrs
import numpy as np

from structfrag.core.arrays import Quantity
from structfrag.core.batch import batch_shape
from structfrag.core.errors import InputError
from structfrag.loads.distribution import PressureDistribution
from structfrag.mechanics.strip.statics import CLAMPS, span_of

_HIGHEST_DEGREE, _MOST_PIECES = 4, 8

_Pieces = tuple[tuple[Fraction, Fraction, tuple[Fraction, ...]], ...]


@attrs.frozen(kw_only=True)
class ShapeFactors:
    """The stiffness and load-mass factors of a span that is equally stiff and strong both ways.

    The mass factors refer to the greatest deflection. `stiffness` is the total force divided by the
    greatest deflection, in units of EI / L³. `hinge_position` is a fraction of the span. `shape` is
    the deflection in units of p b L⁴ / EI, as a sympy expression in the relative position x, or
    None if there is no closed form.
    """

    stiffness: float
    elastic_mass_factor: float
    elasto_plastic_mass_factor: float | None
    plastic_mass_factor: float
    hinge_position: float
    shape: Any = None


def shape_factors(
    support: str, distribution: PressureDistribution, length: Quantity
) -> ShapeFactors:
    """The factors of one wall."""
    if batch_shape(distribution, np.asarray(length)):
        raise InputError("shape factors are for one span and distribution, not for a batch.")
    span, clamps = span_of(distribution, length), CLAMPS[support]
    total, between = float(span.total[0]), None
    if support == "cantilever":
        elastic, at, plastic = span.cantilever_shape(), 0.0, total / (3 * span.reactions[0, 1])
    else:
        elastic = span.elastic_shape(clamps)
        (at,), (moment,) = span.mechanism(1.0, *map(float, clamps))
        plastic = total * at * (1 - at) / (3 * moment)
        if any(clamps):
            between = float(span.elastic_shape((False, False)).mass_factor[0])
    factors = ShapeFactors(
        stiffness=total / float(elastic.greatest[0]),
        elastic_mass_factor=float(elastic.mass_factor[0]),
        elasto_plastic_mass_factor=between,
        plastic_mass_factor=float(plastic),
        hinge_position=float(at),
    )
    pieces = _polynomial_pieces(distribution, float(length))
    return attrs.evolve(factors, **_closed_form(support, pieces)) if pieces else factors


def _polynomial_pieces(distribution: PressureDistribution, length: float) -> _Pieces | None:
    """Each piece's ends and coefficients. They are fitted, so any distribution may have them."""
    edges = sorted({0.0, 1.0, *(float(np.clip(edge, 0, 1)) for edge in distribution.edges(length))})
    if len(edges) > _MOST_PIECES + 1:
        return None
    pieces = []
    for start, end in pairwise(edges):
        x = np.linspace(start, end, 43)[1:-1]
        values = distribution.intensity(x, length) * np.ones_like(x)
        fits = (
            np.polynomial.Polynomial.fit(x, values, degree) for degree in range(_HIGHEST_DEGREE + 1)
        )
        exact = next(
            (f for f in fits if np.abs(f(x) - values).max() <= 1e-12 * np.abs(values).max()), None
        )
        if exact is None:
            return None
        first, last, *terms = (
            Fraction(v).limit_denominator(10**9) for v in (start, end, *exact.convert().coef)
        )
        pieces.append((first, last, tuple(terms)))
    return tuple(pieces)


@lru_cache(maxsize=128)
def _closed_form(support: str, pieces: _Pieces) -> dict[str, Any]:
    import sympy  # Slow to import.

    x, constants = sympy.Symbol("x"), sympy.symbols("c:4")
    loads = [
        sum(sympy.Rational(term) * x**i for i, term in enumerate(terms)) for _, _, terms in pieces
    ]
    spans = [(sympy.Rational(start), sympy.Rational(end)) for start, end, _ in pieces]
    shapes, before = [], sympy.S.Zero
    shape = sum(constant * x**i for i, constant in enumerate(constants))
    for (start, _), load in zip(spans, loads, strict=True):
        # A change of load adds a deflection that starts flat, so shear and all above it carry on.
        added = load - before
        for _ in range(4):
            added = sympy.integrate(added, x)
            added -= added.subs(x, start)
        shape, before = shape + added, load
        shapes.append(shape)
    first, far = ((0, 1 if clamped else 2) for clamped in CLAMPS[support])
    conditions = [shapes[0].diff(x, n).subs(x, 0) for n in first]
    conditions += [
        shapes[-1].diff(x, n).subs(x, 1) for n in ((2, 3) if support == "cantilever" else far)
    ]
    solved = sympy.solve(conditions, constants)
    shapes = [sympy.expand(each.subs(solved)) for each in shapes]

    def integral(integrands: list[Any]) -> Any:
        return sum(
            sympy.integrate(sympy.expand(f), (x, *ends))
            for f, ends in zip(integrands, spans, strict=True)
        )

    greatest = max(
        float(shape.subs(x, at))
        for shape, (start, end) in zip(shapes, spans, strict=True)
        for at in (start, end, *sympy.Poly(shape.diff(x), x).real_roots())
        if start <= at <= end
    )
    total, work = integral(loads), integral([q * w for q, w in zip(loads, shapes, strict=True)])
    return {
        "stiffness": float(total) / greatest,
        "elastic_mass_factor": float(total * integral([w**2 for w in shapes]) / work) / greatest,
        "shape": sympy.Piecewise(
            *((w, x <= end) for w, (_, end) in zip(shapes[:-1], spans, strict=False)),
            (shapes[-1], True),
        ),
    }
