"""The fibre beam for the compiled time loop. It needs a scalar kernel for every material."""

import functools
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from structfrag.core import banded
from structfrag.core.arrays import BoolArray, FloatArray, IntArray
from structfrag.core.compiled import call_at, compilable, is_ready
from structfrag.integrators.stretch import CompiledSystem, compiled_steps
from structfrag.integrators.system import Resistance
from structfrag.materials.base import kernel_of
from structfrag.materials.kernels import loop_address
from structfrag.mechanics.finite_elements.beams import MOMENT, add_fibres, fibre_strains
from structfrag.mechanics.finite_elements.dynamics import MovingStructure
from structfrag.mechanics.finite_elements.stress_bounds import bounded, ways_of
from structfrag.mechanics.finite_elements.structure import Trial
from structfrag.mechanics.finite_elements.supported import restrained
from structfrag.mechanics.meshes.beam_elements import assemble, deform

# So many steps take about as long in Python as the loop takes to compile.
_STEPS_THAT_REPAY = 100_000
_steps_asked = [0.0]
# Columns of a group of fibres. The first two are where it starts among the fibres, and in the
# responses, which hold the stresses, the tangents and the states of each group in turn.
_FIBRE, _RESPONSE, _ADDRESS, _IS_BOUNDED = range(4)


class _Arrays(NamedTuple):
    load: FloatArray
    held: BoolArray
    lengths: FloatArray
    groups: IntArray
    parameters: FloatArray
    scale: FloatArray
    offset: FloatArray
    area: FloatArray
    least: FloatArray
    greatest: FloatArray
    ultimate_moment: FloatArray
    is_pressed: bool
    rest: FloatArray
    axial_forces: FloatArray
    geometric: FloatArray
    mass_damping: FloatArray
    per_stiffness: FloatArray


class _Resistance(NamedTuple):
    force: FloatArray
    stiffness: FloatArray
    shown: tuple[FloatArray, FloatArray]
    responses: FloatArray
    ways: FloatArray


def repays_compiling(beam: Any, steps: float) -> bool:
    """Whether the beam can be compiled, and either is already or has been asked for enough steps.

    Both loops give the same numbers, so this decides only how long they take.
    """
    if any(group.softening or not kernel_of(group.material) for group in beam.sections.fibres):
        return False
    _steps_asked[0] += steps
    return _steps_asked[0] >= _STEPS_THAT_REPAY or is_ready(_loop())


class CompiledBeam(CompiledSystem):
    def __init__(self, system: MovingStructure) -> None:
        self._system = system
        self.take_steps = _loop()
        beam: Any = system.supported.structure
        fibres, points = beam.sections.fibres, beam.sections.weights.shape[1]
        kernels: list[Any] = [kernel_of(group.material) for group in fibres]
        self._histories = [len(group.initial_state(1)) for group in fibres]
        groups = np.zeros((len(fibres) + 1, 4), dtype=np.int64)
        parameters = np.zeros((len(fibres), max(len(each.parameters) for each in kernels)))
        bounds = []
        for i, (group, kernel) in enumerate(zip(fibres, kernels, strict=True)):
            size, histories = group.area.shape[1], max(self._histories[i], 1)
            groups[i + 1, :2] = groups[i, :2] + (size, (2 + histories) * size * points)
            groups[i, _ADDRESS] = loop_address(kernel.law, histories, len(kernel.parameters))
            parameters[i, : len(kernel.parameters)] = _numbers(kernel.parameters)
            groups[i, _IS_BOUNDED] = (own := group.bounds) is not None
            bounds.append([own.least[0], own.greatest[0]] if own else np.zeros((2, size, 3)))
        least, greatest = np.concatenate(bounds, axis=1)
        per_mass, per_stiffness = system.rayleigh_factors()
        is_pressed = system.supported.rest is not None
        self.arrays = _Arrays(
            load=np.array(system.load),
            held=np.array(beam.held),
            lengths=np.array(beam.lengths),
            groups=groups,
            parameters=parameters,
            scale=_numbers([1.0 if each.scale is None else each.scale for each in kernels]),
            offset=np.concatenate([group.offset[0] for group in fibres]),
            area=np.concatenate([group.area[0] for group in fibres]),
            least=least,
            greatest=greatest,
            ultimate_moment=np.array(beam.sections.ultimate_states.moment),
            is_pressed=is_pressed,
            rest=np.array(system.supported.rest if is_pressed else system.load),
            axial_forces=np.array(beam.axial_forces if is_pressed else system.load),
            geometric=np.array(beam.geometric_stiffness if is_pressed else system.mass),
            mass_damping=per_mass * system.mass,
            per_stiffness=per_stiffness,
        )

    def repeated(self, times: int) -> MovingStructure:
        return self._system.repeated(np.zeros(times, dtype=np.int64))

    def packed(self, resistance: Resistance) -> _Resistance:
        trial = resistance.state
        *states, (ways,) = trial.history
        responses = np.zeros(self.arrays.groups[-1, _RESPONSE])
        for room, state in zip(self._states_in(responses), states, strict=True):
            for target, array in zip(room, state, strict=True):
                target[:] = array
        shown = np.array(trial.deformation), np.array(trial.sums)
        force, stiffness = np.array(trial.force), np.array(trial.stiffness)
        return _Resistance(force, stiffness, shown, responses, np.array(ways))

    def unpacked(self, packed: _Resistance) -> Resistance:
        history = [*self._states_in(packed.responses), (packed.ways,)]
        return _resistance(packed.force, packed.stiffness, packed.shown, history)

    def recorded(self, force: FloatArray, shown: tuple[FloatArray, ...]) -> Resistance:
        return _resistance(force, np.empty((len(force), 0, 0)), shown, [])

    def _states_in(self, responses: FloatArray) -> list[tuple[FloatArray, ...]]:
        each = np.split(responses, self.arrays.groups[1:-1, _RESPONSE])
        pairs = zip(each, self._histories, strict=True)
        return [tuple(own.reshape(2 + max(n, 1), 1, -1)[2 : 2 + n]) for own, n in pairs]


def _numbers(values: Any) -> FloatArray:
    return np.array([np.ravel(value)[0] for value in values], dtype=float)


def _resistance(
    force: FloatArray, stiffness: FloatArray, shown: tuple[FloatArray, ...], history: list[Any]
) -> Resistance:
    trial = Trial(
        force=force, stiffness=stiffness, deformation=shown[0], sums=shown[1], history=history
    )
    return Resistance(force=force, stiffness=stiffness, state=trial)


@functools.cache
def _loop() -> Callable[..., Any]:
    sources = sorted(Path(__file__).parents[2].rglob("*.py"))
    with_loops = [file for file in sources if b"core.compiled import" in file.read_bytes()]
    return compiled_steps(_resist, _damping_at, with_loops)


@compilable
def _damping_at(beam: _Arrays, resistance: _Resistance) -> FloatArray:
    return banded.add(beam.mass_damping, beam.per_stiffness, resistance.stiffness)


@compilable
def _resist(beam: _Arrays, displacement: FloatArray, committed: _Resistance) -> _Resistance:
    """`Supported.resist` of a `Beam`, from the same pieces."""
    total = displacement + beam.rest if beam.is_pressed else displacement
    deformation = deform(total, beam.lengths)
    points = deformation.shape[2]
    sums, responses = np.zeros((1, 5, points)), np.empty(len(committed.responses))
    for i in range(len(beam.groups) - 1):
        own = slice(beam.groups[i, _FIBRE], beam.groups[i + 1, _FIBRE])
        offset, area = beam.offset[own].reshape(1, -1), beam.area[own].reshape(1, -1)
        strain = fibre_strains(deformation, offset)
        start, size, scale = beam.groups[i, _RESPONSE], strain.size, beam.scale[i]
        if scale != 1:
            for j in range(size):
                strain[0, j] /= scale
        found, state = responses[start:], committed.responses[start + 2 * size :]
        call_at(beam.groups[i, _ADDRESS], strain, state, beam.parameters[i], found, size)
        if scale != 1:
            for j in range(size):
                found[j] *= scale
        stress: FloatArray = found[:size].reshape(1, -1)
        tangent: FloatArray = found[size : 2 * size].reshape(1, -1)
        if beam.groups[i, _IS_BOUNDED]:
            least = beam.least[own].reshape(1, -1, 3)
            greatest = beam.greatest[own].reshape(1, -1, 3)
            stress, tangent = bounded(stress, tangent, least, greatest, committed.ways)
        add_fibres(stress, tangent, area, offset, sums)
    force, stiffness = assemble(sums, beam.lengths)
    if beam.is_pressed:
        force = force + banded.multiply(beam.geometric, total) - beam.axial_forces
        stiffness = banded.add(stiffness, np.ones(1), beam.geometric)
    force, stiffness = restrained(force, stiffness, beam.held)
    ways = ways_of(sums[0, MOMENT].reshape(1, -1), beam.ultimate_moment)
    return _Resistance(force, stiffness, (deformation, sums), responses, ways)
