"""The abstract analysis, and the study that runs each when it is first needed."""

from abc import abstractmethod
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, ClassVar, Self, TypeVar, TypeVarTuple

import attrs

from structfrag.core.component import Component, component
from structfrag.core.described import Described
from structfrag.core.errors import InputError
from structfrag.core.registry import BUILT_IN, REGISTRY, is_built_in
from structfrag.core.views import Figure, Table, joined_table, words
from structfrag.uncertainty.runner import Runner

if TYPE_CHECKING:
    from structfrag.studies.case import Case

T = TypeVar("T")
Arguments = TypeVarTuple("Arguments")


@component()
class Analysis(Component):
    """Something that a case can ask for. Its name is that of its case table and of its JSON key."""

    kind: ClassVar[str] = "analysis"
    # The tables that the case must have as well.
    needs: ClassVar[tuple[str, ...]] = ()
    # For an analysis with no table of its own: the tables, any of which asks for it.
    asked_by: ClassVar[tuple[str, ...]] = ()
    # The analyses that a case with this one gets only if it has their table.
    stands_for: ClassVar[tuple[str, ...]] = ()
    # Its heading in the report, by default its name, and its place among the others. One with a
    # negative place is the main answer: it comes first in the report, and last in the terminal.
    title: ClassVar[str] = ""
    place: ClassVar[int] = 1000
    # Whether a sweep repeats it for each variant.
    in_sweep: ClassVar[bool] = False

    @abstractmethod
    def run(self, study: "Study") -> Described | None:
        """The result for `study.case`, or None if there is nothing to say about this case."""

    def required_tables(self) -> Sequence[str]:
        """The tables that this analysis needs with its present fields; by default `needs`."""
        return self.needs

    def file_names(self, name: str, case: "Case") -> Sequence[str]:
        """The files that its result may write, so that a clash is found before the run."""
        return [f"{name}.png"]

    def sweep_table(self, name: str, results: Mapping[str, Any]) -> Table:
        """A table of this analysis for the variants of a sweep. `results` holds them by label."""
        rows = [([label], result.sweep_row()) for label, result in results.items()]
        return joined_table([title_of(name, self)], rows)

    def sweep_figures(self, results: Mapping[str, Any]) -> Sequence[Figure]:
        """Figures that compare the results of the variants of a sweep."""
        return []


class Study:
    """One run of a `case`, on a `runner`. `known` holds results that are computed already."""

    def __init__(self, case: "Case", runner: Runner | None, **known: Described | None) -> None:
        self.case, self.runner, self.analyses = case, runner, analyses_of(case)
        self._results = {self._key(name, BUILT_IN): each for name, each in known.items()}
        self._running: list[str] = []
        self._shared: dict[Hashable, tuple[object, Any]] = {}

    def shared(self, function: Callable[[*Arguments], T], *arguments: *Arguments) -> T:
        """The value of `function(*arguments)`, computed once in a run for equal arguments."""
        key = _as_key((function, *arguments))
        if key not in self._shared:
            # The arguments are kept, so that no other object can take the id of one.
            self._shared[key] = arguments, function(*arguments)
        value: T = self._shared[key][1]
        return value

    def for_case(self, case: "Case", **known: Described | None) -> Self:
        """The study of another case, such as a variant, with this runner and the shared values."""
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


def registered_analyses() -> dict[str, type[Analysis]]:
    """Every analysis class, by the name that finds it."""
    classes = (cls for rivals in REGISTRY.of_kind(Analysis.kind).values() for cls in rivals)
    return {str(REGISTRY.name_of(cls)): cls for cls in classes if issubclass(cls, Analysis)}


def analyses_with_tables() -> dict[str, type[Analysis]]:
    """The analyses that a case asks for by their own table."""
    return {name: cls for name, cls in registered_analyses().items() if not cls.asked_by}


def analyses_of(case: "Case") -> dict[str, Analysis]:
    """The analyses that a case asks for, in the order of the report.

    A built-in one gives up its plain name only in a case that has another analysis of that name.
    """
    tables, found = case.tables(), dict(case.analyses)
    for name, cls in sorted(registered_analyses().items(), key=lambda item: is_built_in(item[1])):
        if tables.keys() & set(cls.asked_by):
            wanted = str(REGISTRY.plain_name(cls)) if is_built_in(cls) else name
            found[REGISTRY.qualified_name(cls) if wanted in found else wanted] = cls()
    return dict(sorted(found.items(), key=lambda item: (item[1].place, item[0])))


def key_of(name: str, analyses: Mapping[str, Analysis]) -> str | None:
    """The key among a case's `analyses` that a plain or a qualified name stands for."""
    if name in analyses:
        return name
    classes = ((key, type(each)) for key, each in analyses.items())
    named = ((key, cls) for key, cls in classes if REGISTRY.plain_name(cls))
    return next((key for key, cls in named if REGISTRY.qualified_name(cls) == name), None)


def title_of(name: str, analysis: Analysis) -> str:
    """The heading of an analysis in the report."""
    return analysis.title or words(name).capitalize()
