"""One run of a case. It runs each analysis when that is first needed, and keeps what they share."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from types import MethodType
from typing import Any, Self

import attrs

from structfrag.core.analysis import Analysis, Arguments, T, registered_analyses
from structfrag.core.batch import unchecked_copy
from structfrag.core.described import Described
from structfrag.core.errors import InputError
from structfrag.core.registry import BUILT_IN, REGISTRY, is_built_in
from structfrag.studies.case import Case
from structfrag.uncertainty.runner import Runner


class Study:
    """One run of a `case`, on a `runner`. `known` holds results that are computed already."""

    def __init__(self, case: Case, runner: Runner | None, **known: Described | None) -> None:
        self.case = case
        self.runner = runner
        self.analyses = analyses_of(case)
        self._results = {self._key(name, BUILT_IN): each for name, each in known.items()}
        self._running: list[str] = []
        self._shared: dict[Hashable, tuple[object, Any]] = {}

    def shared(self, function: Callable[[*Arguments], T], *arguments: *Arguments) -> T:
        """The value of `function(*arguments)`, computed once in a run for equal arguments.

        The same method of two equal objects, such as `wall.capacity`, counts as one function.
        """
        called = (
            (function.__func__, function.__self__) if isinstance(function, MethodType) else function
        )
        key = _as_key((called, *arguments))
        if key not in self._shared:
            # The objects are kept, so that no other can take the id of one.
            self._shared[key] = (function, arguments), function(*arguments)
        value: T = self._shared[key][1]
        return value

    def for_case(self, case: Case, **known: Described | None) -> Self:
        """The study of another case, such as a variant, with this runner and the shared values."""
        # A hazard keeps its avalanches, so every analysis must get the first of the equal ones.
        self.shared(itself, self.case.hazard)
        case = unchecked_copy(case, {"hazard": self.shared(itself, case.hazard)})
        other = type(self)(case, self.runner, **known)
        other._shared = self._shared
        return other

    def _key(self, name: str, package: str) -> str:
        """A `package` that asks for one of its own names means its own class, whoever won it."""
        if REGISTRY.claimants(Analysis.kind, f"{package}.{name}"):
            name = f"{package}.{name}"
        # A built-in result may be known although the case does not ask for it.
        return key_of(name, self.analyses) or f"{BUILT_IN}.{name.removeprefix(f'{BUILT_IN}.')}"

    def result(self, name: str) -> Any:
        """The result of an analysis, which runs only once. None if the case does not ask for it."""
        asking = type(self.analyses[self._running[-1]]) if self._running else None
        name = self._key(name, REGISTRY.package_of(asking) if asking else "")
        if name in self._running:
            circle = " needs ".join([*self._running[self._running.index(name) :], name])
            raise InputError(f"the analyses need each other: {circle}.")
        if name not in self._results and name in self.analyses:
            self._running.append(name)
            try:
                self._results[name] = self.analyses[name].run(self)
            finally:
                self._running.pop()
        return self._results.get(name)

    def results(self, names: Iterable[str]) -> dict[str, Described]:
        """The results of the named analyses and of all they need, in the order of the report."""
        for name in names:
            self.result(name)
        # A result may refer to this study, and must not keep the shared values alive.
        self._shared = {}
        return {name: found for name in self.analyses if (found := self._results.get(name))}


def _as_key(value: object) -> Hashable:
    """Equal values give equal keys. One that cannot be compared, as an array, is its own key."""
    try:
        hash(value)
    except TypeError:
        if attrs.has(cls := type(value)):
            return cls, _as_key([getattr(value, field.name) for field in attrs.fields(cls)])
        if isinstance(value, Mapping):
            return _as_key(list(value.items()))
        return tuple(map(_as_key, value)) if isinstance(value, list | tuple) else (id, id(value))
    return value


def itself(value: T) -> T:
    """With `Study.shared`, it gives the first of the equal objects of a run."""
    return value


def analyses_of(case: Case) -> dict[str, Analysis]:
    """The analyses that a case asks for, in the order of the report.

    A built-in one gives up its plain name only in a case that has another analysis of that name.
    """
    tables = case.tables().keys()
    wanted = list(case.analyses.items())
    for name, cls in registered_analyses().items():
        if tables & set(cls.asked_by):
            wanted.append((name.removeprefix(f"{BUILT_IN}."), cls()))
    found: dict[str, Analysis] = {}
    for name, analysis in sorted(wanted, key=lambda item: is_built_in(type(item[1]))):
        found[REGISTRY.qualified_name(type(analysis)) if name in found else name] = analysis
    return dict(sorted(found.items(), key=lambda item: (item[1].place, item[0])))


def key_of(name: str, analyses: Mapping[str, Analysis]) -> str | None:
    """The key among a case's `analyses` that a plain or a qualified name stands for."""
    if name in analyses:
        return name
    package, _, plain = name.rpartition(".")
    classes = tuple(REGISTRY.claimants(Analysis.kind, name)) if package else ()
    if isinstance(analyses.get(plain), classes):
        return plain
    return next((key for key, each in analyses.items() if type(each) in classes), None)
