"""The steps of a comparison. A model that fails in one of them loses only its own part of it."""

import time
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from concurrent.futures import BrokenExecutor
from contextlib import contextmanager, suppress
from functools import reduce
from typing import Any

import attrs
import numpy as np

from structfrag.core.arrays import FloatArray
from structfrag.core.cautions import Caution, as_caution, merged
from structfrag.core.errors import AnalysisError, InputError, StructfragError, UnsupportedError
from structfrag.loads.base import Load, Pulse
from structfrag.loads.static import Static
from structfrag.loads.triangular import Triangular
from structfrag.members.base import Member
from structfrag.members.other_models import other_geometry
from structfrag.members.results import Capacity, Response
from structfrag.uncertainty.base import RandomInput
from structfrag.uncertainty.behaviour import behaviour_of
from structfrag.uncertainty.bias import bias_of, on_same_draws
from structfrag.uncertainty.comparison_result import Comparison, ModelResult
from structfrag.uncertainty.copula import Correlation
from structfrag.uncertainty.differences import beside, size_of_error, trust_in
from structfrag.uncertainty.evaluator import Evaluator
from structfrag.uncertainty.mesh_error import ErrorEstimate, error_of, finer, has_a_mesh
from structfrag.uncertainty.problem import Problem
from structfrag.uncertainty.runner import Runner

# The paper's rise times, for its wall with a period of about half a second.
_RISE_TIMES = np.array([0.1, 0.2, 0.3, 0.5, 1.0, 2.0, 5.0])
_THEIR_PERIOD = 0.5
_SHARE_OF_CAPACITY = 2 / 3
# A search under a longer load takes minutes in a model that follows one wall at a time.
_MOST_PERIODS_UNASKED = 10
_NEGLIGIBLE_INERTIA = 0.02
_PULSES = "the seven pulses"
_LOWER = "Take the lower of the two capacities."
_OTHER_WALL = Caution.unsafe(
    "other_wall", "This model does not describe the same wall as {reference}: {difference}."
)
_BIASED = Caution.unsafe(
    "biased_model",
    f"On average this model's capacity is {{percent:.1f}} % above that of {{reference}}. {_LOWER}",
)
_SURVIVES = Caution.unsafe(
    "survives_more_pulses",
    "In this model the wall survives {missed} of the pulses under which it fails in the reference "
    f"model. {_LOWER}",
)
_FAILED = Caution("model_failed", "This model gave no result for {part}: {reason}")
_NO_REFERENCE = Caution("no_reference", "The comparison has no reference for {part}.")
_NOT_ASKED = Caution.remark(
    "model_not_asked", "This model may be slow, so it solves {part} only if --models names it."
)


def reason_of(error: Exception) -> str:
    """Why a model gave no result. An error that is not one of ours is named by its class."""
    return str(error) if isinstance(error, StructfragError) else f"{error!r}."


class Comparing:
    """One comparison of `members`. The `unasked` ones are spared the work that can take long."""

    def __init__(
        self,
        members: Mapping[str, Member],
        load: Load,
        runner: Runner | None,
        unasked: Collection[str] = (),
    ) -> None:
        self.members = members
        self.load = load
        self.runner = runner or Runner()
        self.unasked = unasked
        self.models: dict[str, ModelResult] = {}
        self.reference = ""
        self.pulses: Triangular | None = None
        self.error: ErrorEstimate | None = None
        self.lost: dict[str, Exception] = {}
        self.notes: dict[str, list[str]] = defaultdict(list)
        # The seven pulses are not the load of the case, so their warnings do not decide the advice.
        self.on_pulses: dict[str, list[str]] = defaultdict(list)
        self._preferred: str | None = None
        self._has_chosen_pulses = False

    @property
    def has_failures(self) -> bool:
        """Whether a model has failed on a wall that it accepts."""
        return any(not isinstance(error, UnsupportedError) for error in self.lost.values())

    def solve(self, preferred: str | None) -> None:
        """Solve the wall in each model. The first in rank that succeeds is the reference."""
        self._preferred = preferred
        expects_a_mesh = any(member.is_reference for member in self.members.values())

        def rank(name: str) -> tuple[bool, ...]:
            member = self.members[name]
            stands_in = expects_a_mesh and has_a_mesh(member)
            return name != preferred, not member.is_reference, name in self.unasked, not stands_in

        for name in sorted(self.members, key=rank):
            with self._guarded(name, "this wall", is_vital=True):
                self.models[name] = self._solved(name)
                self.reference = self.reference or name
        if not self.models:
            raise next(iter(self.lost.values()))
        self.models = {name: self.models[name] for name in self.members if name in self.models}

    def finish(
        self, random: Mapping[str, RandomInput], correlation: Correlation, samples: int, seed: int
    ) -> Comparison:
        """Measure the solved models against the reference, on this wall and on random ones."""
        base = self.models[self.reference]
        if has_a_mesh(member := self.members[self.reference]):
            with self._guarded(self.reference, "its numerical error"):
                self.error = error_of(finer(member), self.load, base.static, base.capacity)
                self.notes[self.reference] += self.error.warnings
        for name in self.models:
            with self._guarded(name, "the figures of its behaviour"):
                self._explain(name)
        for name in self.models:
            self._measure(name)
        if not base.responses and any(model.responses for model in self.models.values()):
            self.notes[self.reference].append(_NO_REFERENCE.with_figures(part=_PULSES))
        if random:
            self._sample(random, correlation, samples, seed)
        names = [name for name in self.members if name in self.models or self.notes[name]]
        comparison = Comparison(
            reference=self.reference,
            load=self.load,
            models=self.models,
            skipped={name: reason_of(error) for name, error in self.lost.items()},
            pulses=self.pulses,
            warnings_by_model={
                name: merged(self.notes[name] + self.on_pulses[name]) for name in names
            },
            numerical_error=self.error,
        )
        return attrs.evolve(comparison, trust=trust_in(comparison, self.members, self.notes))

    @contextmanager
    def _guarded(self, name: str, part: str, *, is_vital: bool = False) -> Iterator[None]:
        """Turn a model's failure into a warning. A `vital` part costs the model its column."""
        try:
            yield
        except Exception as error:
            is_refused = isinstance(error, UnsupportedError)
            # Bad input of the first model is the user's to correct, and a lost worker stops all.
            is_bad_input = isinstance(error, InputError) and not is_refused
            is_own = name == next(iter(self.members)) and name not in self.unasked
            if (is_bad_input and is_own) or isinstance(error.__cause__, BrokenExecutor):
                raise
            if is_vital:
                self.lost[name] = error
            if not (is_vital and is_refused) or name == self._preferred:
                self.notes[name].append(_FAILED.with_figures(part=part, reason=reason_of(error)))

    def _update(self, name: str, **changes: Any) -> None:
        self.models[name] = attrs.evolve(self.models[name], **changes)

    def _solved(self, name: str) -> ModelResult:
        member = self.members[name]
        slowly = Static(distribution=self.load.distribution)
        # Either call compiles the model, which must not count in its time.
        try:
            pushover = member.pushover(slowly)
        except UnsupportedError:
            pushover = None
            member.capacity(slowly)
        began = time.perf_counter()
        static = _checked(member.capacity(slowly))
        seconds = time.perf_counter() - began
        capacity = responses = None
        if self._is_spared(name):
            self.notes[name].append(_NOT_ASKED.with_figures(part="a pulse or a random wall"))
        else:
            capacity = static if self.load == slowly else _checked(member.capacity(self.load))
            responses = self._responses(name, static)
        self.notes[name] += [*static.warnings, *(capacity.warnings if capacity else ())]
        if responses:
            self.on_pulses[name] = [as_caution(w).but(noun="pulses") for w in responses.warnings]
        return ModelResult(
            static=static,
            seconds=seconds,
            capacity=capacity,
            pushover=pushover,
            responses=responses,
        )

    def _responses(self, name: str, static: Capacity) -> Response | None:
        """The motion under the pulses, which the first model that does not fail on it chooses."""
        member = self.members[name]
        with self._guarded(name, _PULSES):
            with suppress(UnsupportedError):
                if not self._has_chosen_pulses:
                    self.pulses = _pulses(member, self.load, static)
            # If the reference has no time response, there are no pulses.
            self._has_chosen_pulses |= bool(self.pulses) or not self.reference
            with suppress(UnsupportedError):
                return member.response(self.pulses) if self.pulses else None
        return None

    def _is_spared(self, name: str) -> bool:
        """Whether an unasked model would have to follow many long motions, one at a time."""
        member = self.members[name]
        signal = self.load.signal()
        if not (signal and self.reference and name in self.unasked and _moves_one_by_one(member)):
            return False
        base = self.models[self.reference]
        period = _period_of(base.responses) or np.inf
        history = signal.history(np.array([base.static.pressure]))
        is_long = history.duration[0] > _MOST_PERIODS_UNASKED * period
        return bool(is_long and history.dynamic_share(np.array([period]))[0] > _NEGLIGIBLE_INERTIA)

    def _explain(self, name: str) -> None:
        model = self.models[name]
        base = self.models[self.reference]
        behaviour = behaviour_of(
            self.members[name],
            self.load,
            model.pushover,
            period=_period_of(model.responses),
            peak=base.capacity.pressure,
            half_capacity=base.static.pressure / 2,
        )
        self._update(name, behaviour=behaviour)

    def _measure(self, name: str) -> None:
        member = self.members[self.reference]
        base = self.models[self.reference]
        self.models[name] = beside(self.models[name], base, self.error, float(member.length))
        if missed := self._survived(name):
            self._update(name, survived=missed)
            self.notes[name].insert(0, _SURVIVES.with_figures(missed=missed))
        if other := other_geometry(self.members[name], member):
            caution = _OTHER_WALL.with_figures(reference=self.reference, difference=other)
            self.notes[name].insert(0, caution)

    def _survived(self, name: str) -> int:
        """The pulses that the wall survives in a model, but not in the reference on either mesh."""
        own, theirs = (self.models[each].responses for each in (name, self.reference))
        if not (own and theirs and self.pulses):
            return 0
        disputed = np.asarray(self.pulses.duration)[theirs.collapsed & ~own.collapsed]
        if len(disputed) and self.error:
            with self._guarded(self.reference, "the numerical error of the pulses"):
                pulses = attrs.evolve(self.pulses, duration=disputed)
                fine = finer(self.members[self.reference]).response(pulses, points=2)
                disputed = disputed[fine.collapsed]
        return len(disputed)

    def _sample(
        self, random: Mapping[str, RandomInput], correlation: Correlation, samples: int, seed: int
    ) -> None:
        part = "the random walls"
        for name, model in self.models.items():
            if name in self.unasked and model.capacity:
                self.notes[name].append(_NOT_ASKED.with_figures(part=part))
        # The first model is among them even if it has failed, as some inputs may be only its own.
        names = list(dict.fromkeys([next(iter(self.members)), *self.models]))
        names = [name for name in names if name not in self.unasked]
        walls = [self.members[name] for name in names]
        problems = dict(
            zip(names, on_same_draws(walls, self.load, random, correlation), strict=True)
        )
        draws = {}
        for name in filter(self.models.__contains__, names):
            with self._guarded(name, part):
                draws[name], warnings = _sampled(problems[name], samples, seed, self.runner)
                self.notes[name] += warnings
        if not (theirs := draws.pop(self.reference, None)):
            self.notes[self.reference].append(_NO_REFERENCE.with_figures(part=part))
            return
        for name, own in draws.items():
            biases = {
                mode: bias_of(own[mode], theirs[mode], size_of_error(self.error, "capacity", mode))
                for mode in own
                if mode in theirs
            }
            bias = biases.pop("")
            self._update(name, bias=bias, mode_biases=biases)
            if bias.unsafe:
                caution = _BIASED.with_figures(
                    percent=100 * (bias.mean - 1), reference=self.reference
                )
                self.notes[name].insert(0, caution)


def _moves_one_by_one(member: Member) -> bool:
    hooks = "solve_response", "dynamics"
    moves = any(getattr(type(member), hook) is not getattr(Member, hook) for hook in hooks)
    return moves and member.walls_per_chunk() == 1


def _period_of(responses: Response | None) -> float | None:
    period = responses.period if responses else None
    return None if period is None else float(np.ravel(period)[0])


def _checked(capacity: Capacity) -> Capacity:
    if not 0 < capacity.pressure < np.inf:
        raise AnalysisError(f"its capacity is {capacity.pressure}, and not a positive pressure.")
    return capacity


def _sampled(
    problem: Problem, samples: int, seed: int, runner: Runner
) -> tuple[dict[str, FloatArray], tuple[str, ...]]:
    """The capacities in any mode, under the empty key, and in each alone; and their warnings."""
    if runner.progress:
        runner.progress(0, samples)
    evaluator = Evaluator(problem, runner)
    modes = evaluator.by_mode(evaluator.design(samples, seed).draw(samples))
    evaluator.require_possible()
    return modes | {"": reduce(np.minimum, modes.values())}, evaluator.warnings()


def _pulses(member: Member, load: Load, static: Capacity) -> Triangular:
    """The paper's seven pulses, scaled by round factors to this wall's strength and period."""
    peak = load.stated_peak() if isinstance(load, Pulse) else None
    peak = peak or float(f"{_SHARE_OF_CAPACITY * static.pressure:.1g}")
    pulses = Triangular(distribution=load.distribution, peak=peak, duration=1.0)
    period = member.response(pulses, points=2, until=1e-6).period
    scale = float(f"{(period or _THEIR_PERIOD) / _THEIR_PERIOD:.1g}")
    return attrs.evolve(pulses, duration=2 * scale * _RISE_TIMES)
