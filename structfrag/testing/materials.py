"""The checks of a material."""

import attrs
import numpy as np

from structfrag.core.arrays import FloatArray, columns
from structfrag.core.batch import as_column, batch_size
from structfrag.materials import checked
from structfrag.materials.base import Material, State, StrainLimits, kernel_of
from structfrag.testing.checks import Fault, require, require_one, run_checks, untouched
from structfrag.testing.common import Outputs, batching, portability

# Turning points of a cyclic test, as shares of the ultimate strain that way.
_TURNS = np.array([0.0, 0.31, -0.13, 0.71, -0.53, 0.23, -0.93, 0.97, 0.0])
_AMPLITUDES = np.array([1.0, -1.0, 0.37, -0.37, 0.043, -0.043])
_STEPS_PER_LEG = 25
# A section's search for failure goes this far in a direction that has no limit.
_FURTHEST_STRAIN = 10.0


def check_material(material: Material) -> None:
    """Check the signs, limits, tangent, state, batches and pickling of a material.

    The tangent must match finite differences of the stress, and a cycle must create no energy.
    """
    require_one(material, Material)
    law = _Law(material)
    run_checks(
        material,
        {"limits": law.has_limits},
        {"response": law.responds},
        {"state": law.leaves_its_arguments},
        {
            "signs": law.has_the_signs_of_its_strain,
            "limits": law.yields_where_it_says,
            "tangent": law.has_its_derivative_as_tangent,
            "state": law.remembers_consistently,
            "step size": law.needs_no_small_steps,
            "energy": law.creates_no_energy,
            "failure": law.holds_past_failure,
            "fibres": law.keeps_fibres_apart,
            "kernel": law.has_the_same_law_as_kernel,
            "batch": lambda: batching(material, law.observe),
            **portability(material, law.observe),
        },
    )


class _Law:
    def __init__(self, material: Material) -> None:
        self._material = material

    def has_limits(self) -> None:
        limits = self._material.limits()
        require(isinstance(limits, StrainLimits), "limits() must return a StrainLimits.")
        require(
            np.array(attrs.astuple(limits), dtype=float) > 0,
            "limit strains must be positive magnitudes, in compression too. Leave out one that "
            "does not apply.",
        )
        require(
            [not 1 <= strain < np.inf for strain in attrs.astuple(limits)],
            "a limit is 1 or more. Give strains, not stresses or percentages: 0.01 for 1 %.",
        )
        self._ultimate = np.array([limits.ultimate_tension, limits.ultimate_compression])
        self._yield = np.array([limits.yield_tension, limits.yield_compression])
        finite = np.isfinite(self._ultimate)
        self._reach = np.where(
            finite, self._ultimate, self._ultimate[finite].max(initial=0) or 0.01
        )
        # Strains of both signs, from next to nothing up to failure, in one row.
        shares = np.geomspace(1.03e-4, 0.997, 83)
        self._probes = self._strains(np.concatenate([-shares[::-1], shares]))[np.newaxis]

    def responds(self) -> None:
        far = np.where(np.isinf(self._ultimate), _FURTHEST_STRAIN, 2 * self._ultimate) * [1, -1]
        strain = np.tile(np.hstack([self._probes, [[0.0, *far]]]), (2, 1))
        start = self._material.initial_state(strain.copy())
        require(_is_state(start, strain), f"initial_state() {_STATE}")
        given = self._material.respond(strain.copy(), tuple(map(np.array, start)))
        require(
            isinstance(given, tuple) and len(given) == 3,
            "respond() must return the stress, the tangent and the state.",
        )
        require(
            _is_state(given[2], strain) and len(given[2]) == len(start),
            f"respond() {_STATE} The tuple must be as long as the one that initial_state() gives.",
        )
        for name, values in zip(("stress", "tangent"), given[:2], strict=True):
            bad = ~np.isfinite(np.broadcast_to(values, strain.shape))
            require(
                ~bad, f"the {name} is not finite at the strain {strain.flat[bad.argmax()]:.4g}."
            )

    def leaves_its_arguments(self) -> None:
        message = "respond() changes its {} in place. Return new arrays: p = p + x, not p += x."
        state = self._material.initial_state(np.zeros((1, len(_AMPLITUDES))))
        for strain in self._cycle():
            state = tuple(map(np.array, state))
            with (
                untouched([strain], message.format("strain")),
                untouched(state, message.format("state")),
            ):
                _, _, reached = self._material.respond(strain, state)
            state = reached

    def has_the_signs_of_its_strain(self) -> None:
        stress, at_rest = self._first(self._probes), self._first(np.zeros((1, 1)))
        largest = np.abs(stress).max()
        require(np.abs(at_rest) <= 1e-9 * largest, "the stress at zero strain must be zero.")
        wrong = stress * np.sign(self._probes) < -1e-9 * largest
        require(
            ~wrong,
            f"the strain {self._probes.flat[wrong.argmax()]:.4g} gives the stress "
            f"{stress.flat[wrong.argmax()]:.4g} Pa. Tension must be positive in both.",
        )
        checked.limits(self._material)

    def yields_where_it_says(self) -> None:
        for sign, way, yields, fails in zip(
            (1, -1), ("tension", "compression"), self._yield, self._ultimate, strict=True
        ):
            if yields < fails / 2:
                strains = sign * yields * np.array([[0.01, 1.0, 2.0]])
                early, there, beyond = (self._first(strains) / strains)[0]
                problem = f"yield_{way} is {yields:.4g}, but the curve"
                require(beyond < 0.99 * early, f"{problem} is still straight at twice that strain.")
                require(there > 0.2 * early, f"{problem} becomes flat long before that strain.")
        if np.isinf([self._yield[0], self._ultimate[0]]).all():
            require(
                self._first(np.array([[0.05]])) <= np.abs(self._first(self._probes)).max() / 2,
                "the material carries tension at any strain, but neither yields nor fails in "
                "tension. Give it a yield_tension or an ultimate_tension, or make its stress "
                "zero in tension.",
            )

    def has_its_derivative_as_tangent(self) -> None:
        _, states = self._follow(self._material)
        for state in states[::_STEPS_PER_LEG]:
            rows = tuple(np.repeat(array.T, self._probes.size, axis=1) for array in state)
            strain = np.repeat(self._probes, len(_AMPLITUDES), axis=0)
            stress, tangent, _ = checked.respond(self._material, strain, rows)
            step = 1e-6 * np.abs(strain) + 1e-9 * self._reach.min()
            # At a kink the slope on either side will do.
            slopes = np.array(
                [
                    (checked.respond(self._material, strain + h, rows)[0] - stress) / h
                    for h in (step, -step)
                ]
            )
            error = np.abs(slopes - tangent).min(axis=0)
            excess = error - 1e-3 * np.abs(slopes).min(axis=0) - 1e-5 * np.abs(slopes).min(0).max()
            if excess.max() > 0:
                at = np.unravel_index(excess.argmax(), excess.shape)
                when = "on first loading" if state is states[0] else "after earlier loading"
                raise Fault(
                    f"at the strain {strain[at]:.4g}, {when}, the tangent is {tangent[at]:.5g} "
                    f"Pa, but the slope of the stress is {slopes[0][at]:.5g} Pa."
                )

    def remembers_consistently(self) -> None:
        stresses, states = self._follow(self._material)
        require(
            not states[0]
            or np.all(self._yield >= self._ultimate / 2)
            or not np.array_equal(states[0], states[-1]),
            "the state is the same after yielding as before. Return the new state, not the given "
            "one.",
        )
        for strain, stress, state in zip(self._cycle(), stresses, states[1:], strict=True):
            again, _, _ = checked.respond(self._material, strain, state)
            require(
                np.abs(again - stress) <= 1e-6 * np.abs(stresses).max(),
                "the stress changes when the same strain is given again with the new state. The "
                "argument is the total strain, not an increment, and the returned state must be "
                "the state at that strain.",
            )

    def needs_no_small_steps(self) -> None:
        state = self._material.initial_state(self._probes)
        for share in np.linspace(0, 1, _STEPS_PER_LEG + 1)[1:]:
            stepped, _, state = checked.respond(self._material, share * self._probes, state)
        direct = self._first(self._probes)
        at = np.abs(stepped - direct).argmax()
        require(
            abs(stepped.flat[at] - direct.flat[at]) <= 0.01 * np.abs(direct).max(),
            f"the strain {self._probes.flat[at]:.4g} gives {direct.flat[at]:.5g} Pa in one step, "
            f"but {stepped.flat[at]:.5g} Pa in many steps. The two must agree, because a section "
            "applies its strain in one step.",
        )

    def creates_no_energy(self) -> None:
        stresses, strains = self._follow(self._material)[0], self._cycle()
        moves = np.diff(strains, axis=0)
        # Each step is credited with the most work that it could have taken.
        most = np.maximum(stresses[1:] * moves, stresses[:-1] * moves).cumsum(axis=0)
        require(
            most >= -1e-9 * most.max(axis=0),
            "a cycle of strain gives back more work than was put in. Check the unloading.",
        )

    def holds_past_failure(self) -> None:
        limits = (self._ultimate * [1, -1])[np.isfinite(self._ultimate)][np.newaxis]
        if limits.size:
            require(
                np.abs(self._first(1.001 * limits)) >= np.abs(self._first(0.999 * limits)) / 2,
                "the stress drops at the ultimate strain. Continue the curve beyond that strain: "
                "limits() ends the analysis, and the solvers step past the limit in order to "
                "locate it.",
            )

    def keeps_fibres_apart(self) -> None:
        together = self._first(self._probes)[0]
        alone = [self._first(strain.reshape(1, 1)).item() for strain in self._probes[0]]
        require(
            np.abs(together - alone) <= 1e-9 * np.abs(together).max(),
            "the stress at one strain depends on the others in the array. Work element by element.",
        )

    def has_the_same_law_as_kernel(self) -> None:
        if (kernel := kernel_of(self._material)) is None:
            return
        for strain, state in zip(self._cycle(), self._follow(self._material)[1], strict=False):
            stress, tangent, reached = checked.respond(self._material, strain, state)
            found = kernel.respond(strain, state)
            names = ["stress", "tangent", *["state"] * len(reached)]
            pairs = zip((stress, tangent, *reached), (*found[:2], *found[2]), strict=True)
            for name, (own, other) in zip(names, pairs, strict=True):
                alike = np.abs(other - own) <= 1e-9 * np.abs(own).max() + 1e-15
                at = alike.argmin()
                require(
                    alike,
                    f"at the strain {strain.flat[at]:.4g} the {name} is {own.flat[at]:.6g} from "
                    f"respond(), but {other.flat[at]:.6g} from scalar_kernel(). They must agree.",
                )

    def observe(self, material: Material) -> Outputs:
        walls, limits = batch_size(material), material.limits()
        strain = np.repeat(self._probes, walls, axis=0)
        _, tangent, _ = checked.respond(as_column(material), strain, material.initial_state(strain))
        return {
            "stress": self._follow(material)[0].swapaxes(0, 1),
            "tangent": tangent,
            "limit strain": columns(attrs.astuple(limits), walls),
            "kinks()": columns(material.kinks(), walls),
        }

    def _strains(self, shares: FloatArray) -> FloatArray:
        return shares * np.where(shares > 0, *self._reach)

    def _cycle(self) -> FloatArray:
        """The axes are step, wall and fibre. Each fibre has its own amplitude."""
        legs = np.linspace(0, len(_TURNS) - 1, _STEPS_PER_LEG * (len(_TURNS) - 1) + 1)
        shares = np.interp(legs, np.arange(len(_TURNS)), _TURNS)
        return self._strains(np.outer(shares, _AMPLITUDES))[:, np.newaxis]

    def _first(self, strain: FloatArray) -> FloatArray:
        return checked.respond(self._material, strain, self._material.initial_state(strain))[0]

    def _follow(self, material: Material) -> tuple[FloatArray, list[State]]:
        """The stress at each step of the cycle, and the states before and after each."""
        strains, law = np.repeat(self._cycle(), batch_size(material), axis=1), as_column(material)
        stresses, states = [], [law.initial_state(strains[0])]
        for strain in strains:
            stress, _, state = checked.respond(law, strain, states[-1])
            stresses.append(stress)
            states.append(state)
        return np.array(stresses), states


_STATE = "must give the state as a tuple of arrays shaped like the strain, such as (plastic,)."


def _is_state(state: object, strain: FloatArray) -> bool:
    return isinstance(state, tuple) and all(
        isinstance(array, np.ndarray) and array.shape == strain.shape for array in state
    )
