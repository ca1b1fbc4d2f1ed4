"""The wall as a member whose mechanics are solved by OpenSees."""

import json
from collections.abc import Iterator
from functools import lru_cache
from typing import Any, Self

import attrs
import numpy as np

import structfrag as sf
from structfrag.typing import FloatArray, Quantity
from structfrag_opensees import jobs, materials, process

_NEGLIGIBLE_INERTIA, _MOST_PERIODS = 0.02, 5000
# Multiples of the plastic collapse load, as in the fibre beam: where a pushover is held, the most
# that a result may be, and the excess from which the user is told.
_HELD_AT, _MOST_ALLOWED, _NOTABLY_OVER = 1.015, 1.02, 1.07
_SLOW = (
    "The pulse is so slow that inertia changes the load by less than 2 %, so OpenSees gives the "
    "quasi-static capacity."
)
_RETRACES = (
    "OpenSees has no equivalent of one of the materials. It follows that material's first-loading "
    "curve in both loading and unloading, so the motion after the first peak has no hysteresis."
)
_MESH = (
    "Strains are averaged over less than one element, so collapse depends on the mesh. Use more "
    "elements and, if the wall has a fixed end, leave out averaging_length."
)
_HELD = (
    "OpenSees would carry over 7 % more than the plastic collapse load that the section's greatest "
    "moments allow, so the pushover is limited to 1.5 % above that load. Use more elements."
)
_BEATS_STATICS = (
    "Unsafe: On this mesh the wall carries over 2 % more than the plastic collapse load that its "
    "ultimate moments allow. Leave out averaging_length, or use more elements."
)
_FREE_IN_MOTION = (
    "Unsafe: In a time response OpenSees cannot limit the plastic hinges as it does in a pushover, "
    "which makes this wall over 2 % too strong. Solve it with the fibre_beam model too, and take "
    "the lower capacity."
)


@sf.component("opensees")
class OpenSeesBeam(sf.Member):
    """A one-way wall in fibre-beam elements, solved by OpenSees as an independent check."""

    elements: int = sf.count(
        default=100, at_least=2, at_most=2000, doc="Number of elements; an even number."
    )
    layers: int = sf.count(
        default=40,
        at_least=2,
        at_most=1000,
        doc="Number of fibres through each layer of the section.",
    )
    averaging_length: Quantity | None = sf.quantity(
        "m",
        default=None,
        at_least=0.0,
        typical=(0.0, 5.0),
        doc="Length over which strains are averaged; by default as in the fibre beam.",
    )
    damping_ratio: Quantity = sf.quantity(
        default=0.0,
        at_least=0.0,
        below=1.0,
        typical=(0.0, 0.3),
        doc="Rayleigh damping ratio; a fraction of critical damping.",
    )
    step_refinement: float = sf.quantity(
        default=1.0, at_least=1.0, doc="Factor by which every time step is made shorter."
    )

    def rules(self) -> Iterator[sf.Rule]:
        even = self.elements % 2 == 0
        yield sf.Rule(field="elements", holds=even, message="must be even, for a node at midspan.")
        if self.averaging_length is not None:
            holds = self.averaging_length <= self.length / 2
            yield sf.Rule(field="averaging_length", holds=holds, message="exceeds half the span.")

    def refined(self) -> Self:
        return attrs.evolve(self, elements=2 * self.elements, layers=2 * self.layers)

    def walls_per_chunk(self) -> int:
        return 1

    def solve_pushover(self, distribution: sf.PressureDistribution) -> sf.Pushover:
        job, names = self._job(distribution)
        answer = _pushed(job)
        governing, excess = answer["governing"], max(answer["pressure"]) / job["collapse_load"]
        return sf.Pushover(
            displacement=np.array([answer["displacement"]]),
            pressure=np.minimum([answer["pressure"]], _ceiling(job)),
            governed_by="instability" if governing is None else names[governing],
            flags={
                **self._flags(job),
                _HELD: job["is_averaged"] and excess > _NOTABLY_OVER,
                _BEATS_STATICS: not job["is_averaged"] and excess > _MOST_ALLOWED,
            },
        )

    def solve_response(
        self, distribution: sf.PressureDistribution, history: sf.History, recording: sf.Recording
    ) -> sf.Response:
        job, _ = self._job(distribution)
        period = process.solve({**job, "analysis": "period"})["period"]
        if (recording.until or history.duration[0]) > _MOST_PERIODS * period:
            raise sf.UnsupportedError(
                f"OpenSees is not run for over {_MOST_PERIODS:,} natural periods."
            )
        phases, first = np.unique(history.phases[0], return_index=True)
        motion = {
            "analysis": "response",
            "times": (phases * history.duration[0]).tolist(),
            "pressures": (history.values[0, first] * history.peak[0]).tolist(),
            "period": period,
            "damping_ratio": float(np.ravel(self.damping_ratio)[0]),
            "step_refinement": float(np.ravel(self.step_refinement)[0]),
            "until": recording.until,
            "stop_usage": recording.stop_usage,
        }
        answer = process.solve({**job, **motion})
        time = np.linspace(0, answer["time"][-1], recording.points)[np.newaxis]
        retraces = not all(materials.keeps_its_history(p.material) for p in self.section.parts())
        return sf.Response(
            time=time,
            pressure=history.pressure_at(time),
            displacement=np.interp(time, answer["time"], answer["displacement"]),
            peak_displacement=max(answer["displacement"]),
            rebound_displacement=abs(min(answer["displacement"])),
            usage=answer["usage"],
            period=period,
            steps=len(answer["time"]) - 1,
            flags={
                **self._flags(job),
                _RETRACES: retraces,
                _FREE_IN_MOTION: _too_strong_in_motion(json.dumps(job)),
            },
        )

    def solve_capacity(
        self, distribution: sf.PressureDistribution, signal: sf.Signal | None
    ) -> sf.Capacity:
        static = super().solve_capacity(distribution, None)
        if signal is None:
            return static
        history = signal.history(np.asarray(static.pressure))
        if history.dynamic_share(self._longest_period(static, distribution)) < _NEGLIGIBLE_INERTIA:
            return attrs.evolve(static, flags={**static.flags, _SLOW: True})
        found, (job, _) = super().solve_capacity(distribution, signal), self._job(distribution)
        return attrs.evolve(
            found, flags={**found.flags, _FREE_IN_MOTION: _too_strong_in_motion(json.dumps(job))}
        )

    def _longest_period(
        self, static: sf.Capacity, distribution: sf.PressureDistribution
    ) -> FloatArray:
        """The period of the whole mass on the secant stiffness to collapse."""
        job, _ = self._job(distribution)
        force = static.pressure * sum(force for force, _ in job["nodal_loads"])
        return np.asarray(
            2 * np.pi * np.sqrt(job["mass"] * self.length * static.displacement / force)
        )

    def _job(self, distribution: sf.PressureDistribution) -> tuple[dict[str, Any], list[str]]:
        wall, spread = sf.one_wall((self, distribution), 0)
        return jobs.describe(
            wall,
            spread,
            elements=wall.elements,
            layers=wall.layers,
            averaging_length=wall.averaging_length,
        )

    def _flags(self, job: dict[str, Any]) -> dict[str, bool]:
        window = max(window for *_, window in job["limits"])
        pointwise = self.support != "simple" and np.any(self.averaging_length == 0)
        coarse = 0 < window < np.diff(job["nodes"]).max()
        return {_MESH: bool(coarse or pointwise)}


def _pushed(job: dict[str, Any]) -> dict[str, Any]:
    return process.solve({**job, "analysis": "pushover"})


def _ceiling(job: dict[str, Any]) -> float:
    """The pressure at which a pushover is held."""
    return float(_HELD_AT * job["collapse_load"] if job["is_averaged"] else np.inf)


# A search for the capacity asks this of the same wall for each trial.
@lru_cache(maxsize=16)
def _too_strong_in_motion(job_as_json: str) -> bool:
    """Whether the sections of a time response, which may bend either way, beat the pushover."""
    answer = _pushed(job := json.loads(job_as_json))
    allowed = min(max(answer["pressure"]), job["collapse_load"])
    return bool(answer["either_way"] > _MOST_ALLOWED * allowed)
