"""The materials and shapes that the check has rules for: a solid wall of reinforced concrete.

A part is judged by its law and its place, so that a user's own material needs no declaration.
"""

from collections.abc import Iterator, Sequence

import attrs
import numpy as np

from structfrag.checks.basis import Basis, exceeds
from structfrag.checks.bending import bending_checks
from structfrag.core.arrays import FloatArray, single
from structfrag.core.cautions import Caution
from structfrag.core.component import component
from structfrag.core.views import Value
from structfrag.materials.base import Material
from structfrag.materials.grades import STEEL_MODULUS, concrete_law
from structfrag.mechanics.elastic.forces import EDGE_OF
from structfrag.members.limit_states import DesignResistance
from structfrag.sections.parts import Bars, Layer, Part, embedded_share, thickness_of
from structfrag.sections.strengths import initial_modulus, least_strength, stress_at, yield_point

# The ranges of EN 1992-1-1:2004: Table 3.1, 3.2.2, section 11, and class C of Table C.1.
_CONCRETE, _STEEL = (12e6, 90e6), (400e6, 600e6)
_LIGHTWEIGHT = 2200.0
_MOST_HARDENING, _AT_THE_STRAIN = 0.35, 0.075
# Our own bounds on what behaves as concrete or as steel.
_MOST_TENSION, _LEAST_DUCTILITY, _MODULUS_TOLERANCE = 0.2, 0.01, 0.06
# A wall is at least this many thicknesses broad (9.6.1).
_BREADTH_OF_A_WALL = 4
_STRAINS = np.geomspace(1e-5, 0.2, 100)
_ROUNDING = 1e-6


def outside_the_rules(basis: Basis) -> list[Caution]:
    """A warning for each thing that the check has no rule for."""
    if not basis.is_reinforced:
        punching = " The impact is not checked in punching." if basis.actions.force else ""
        lack = (
            "The wall has no reinforcement, and the check has rules for reinforced concrete only."
        )
        return [_no_rule(lack + punching)]
    parts = basis.member.section.parts()
    layers = [each for each in parts if isinstance(each, Layer) and each.area > 0]
    found = [*_odd_shape(basis, layers), *(text for each in layers for text in _odd_layer(each))]
    for direction in basis.forces.moments:
        own = basis.geometry.sections[EDGE_OF[direction]].parts()
        for row in (each for each in own if isinstance(each, Bars) and each.area > 0):
            found += _odd_bars(row, single(thickness_of(own)))
    return list(dict.fromkeys(found))


def doubts_about_the_law(basis: Basis) -> Iterator[str]:
    """A concrete's own law may not be what satisfies the check, where the code's does not."""
    state = _CodeConcrete(**attrs.asdict(basis.state, recurse=False))
    layers = [each for each in basis.member.section.parts() if isinstance(each, Layer)]
    if all(_is_same_law(state.material(each), basis.state.material(each)) for each in layers):
        return
    checks = bending_checks(attrs.evolve(basis, state=state))
    if exceeds(used := max((each.utilisation for each in checks), default=0.0)):
        yield Caution.unsafe(
            "favourable_concrete_law",
            "The concrete's law is more favourable than that of EN 1992-1-1, 3.1.7, which gives a "
            "utilisation of {utilisation:.2f} in bending. Give the concrete by its strength class.",
            utilisation=used,
        )


@component()
class _CodeConcrete(DesignResistance):
    def material(self, part: Part) -> Material:
        if not isinstance(part, Layer):
            return super().material(part)
        strength = _strength(part)
        design = strength * self.long_term_factor / self.concrete_factor
        return concrete_law(strength, design, part.material.density)


def _no_rule(wording: str, **figures: object) -> Caution:
    advice = "Verify the wall by a code that covers it."
    return Caution.unsafe("outside_the_rules", wording, **figures).followed_by(advice)


def _odd_shape(basis: Basis, layers: Sequence[Layer]) -> Iterator[Caution]:
    section = basis.member.section
    thickness = single(thickness_of(section.parts()))
    is_solid = all(np.isclose(each.width, section.width) for each in layers)
    if not (is_solid and np.isclose(sum(each.bottom - each.top for each in layers), thickness)):
        yield _no_rule(
            "The section is not a solid rectangle, and the check has no rules for ribs or voids."
        )
    if not all(_is_same_law(*map(_characteristic, (layers[0], each))) for each in layers[1:]):
        yield _no_rule("The layers are of different materials, and their joint is not checked.")
    if single(basis.geometry.breadth) < _BREADTH_OF_A_WALL * thickness:
        yield _no_rule(
            "The wall is less than four thicknesses broad, so the rules for columns apply."
        )


def _odd_layer(layer: Layer) -> Iterator[Caution]:
    strength = _strength(layer)
    if _stresses(_characteristic(layer), _STRAINS).max() > _MOST_TENSION * strength:
        fault = "carries more tension than concrete does."
    elif not _is_within(strength, _CONCRETE):
        fault = (
            "has a characteristic strength of {strength}, and EN 1992-1-1 covers concrete from 12 "
            "to 90 MPa."
        )
    elif layer.material.density <= _LIGHTWEIGHT:
        fault = "is lighter than ordinary concrete, and resists less shear."
    else:
        return
    yield _no_rule('The layer "{name}" ' + fault, name=layer.name, strength=_mpa(strength))


def _odd_bars(row: Bars, thickness: float) -> Iterator[Caution]:
    law = _characteristic(row)
    limits = law.limits()
    strain, strength = map(single, yield_point(law, 1))
    modulus = single(initial_modulus(law, 1))
    if embedded_share(row, thickness) < 1:
        fault = "lies at the face of the wall, and its debonding is not checked."
    elif np.isinf(limits.yield_tension) or limits.ultimate_tension < _LEAST_DUCTILITY:
        fault = "is brittle, and neither its bond nor its debonding is checked."
    elif not _is_within(strength, _STEEL):
        fault = (
            "has a characteristic yield strength of {strength}, and EN 1992-1-1 covers 400 to 600 "
            "MPa."
        )
    elif abs(modulus / STEEL_MODULUS - 1) > _MODULUS_TOLERANCE:
        fault = "has a modulus of {modulus:.0f} GPa, and steel has 200 GPa."
    else:
        plastic = _STRAINS.clip(strain, limits.ultimate_tension)
        gain = _stresses(law, plastic) / strength - 1
        most = _MOST_HARDENING * np.minimum(plastic / _AT_THE_STRAIN, 1)
        if not np.any((gain < -_ROUNDING) | (gain > most)):
            return
        fault = "softens after yield, or hardens more than reinforcing steel does."
    figures = {"name": row.name, "strength": _mpa(strength), "modulus": modulus / 1e9}
    yield _no_rule('The reinforcement "{name}" ' + fault, **figures)


def _characteristic(part: Part) -> Material:
    return part.material.characteristic(1.0) or part.material


def _strength(layer: Layer) -> float:
    return single(least_strength([attrs.evolve(layer, material=_characteristic(layer))], 1))


def _stresses(law: Material, strains: FloatArray) -> FloatArray:
    return stress_at(law, strains, len(strains))


def _is_same_law(first: Material, second: Material) -> bool:
    strains = np.append(-_STRAINS, _STRAINS)
    crushing = np.isclose(first.limits().ultimate_compression, second.limits().ultimate_compression)
    return bool(crushing) and np.allclose(_stresses(first, strains), _stresses(second, strains))


def _is_within(strength: float, limits: tuple[float, float]) -> bool:
    return limits[0] * (1 - _ROUNDING) <= strength <= limits[1] * (1 + _ROUNDING)


def _mpa(strength: float) -> Value:
    return Value(strength / 1e6, "MPa", ".3g")
