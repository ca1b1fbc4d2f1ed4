"""The abstract analysis. It is in this layer so that each layer can hold its own analyses."""

from abc import abstractmethod
from collections.abc import Callable, Mapping, Sequence
from typing import Any, ClassVar, Protocol, TypeVar, TypeVarTuple

from structfrag.core.component import Component, component
from structfrag.core.described import Described
from structfrag.core.registry import REGISTRY
from structfrag.core.views import Figure, Table, joined_table, words

T = TypeVar("T")
Arguments = TypeVarTuple("Arguments")


class StudyView(Protocol):
    """A `Study`, as the layers see it that cannot import one."""

    case: Any
    runner: Any

    def result(self, name: str) -> Any: ...

    def shared(self, function: Callable[[*Arguments], T], *arguments: *Arguments) -> T: ...


@component()
class Analysis(Component):
    """Something that a case can ask for. Its name is that of its case table and of its JSON key.

    Its methods get a `structfrag.typing.Study` as `study`, and a `Case` as `case`.
    """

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
    def run(self, study: Any) -> Described | None:
        """The result for `study.case`, or None if there is nothing to say about this case."""

    def required_tables(self) -> Sequence[str]:
        """The tables that this analysis needs with its present fields; by default `needs`."""
        return self.needs

    def file_names(self, name: str, case: Any) -> Sequence[str]:
        """The files that its result may write, so that a clash is found before the run."""
        return [f"{name}.png"]

    def shear_rules(self, name: str, case: Any, result: Any) -> Mapping[str, object]:
        """The rule behind what its `result` says about shear, as in `{name: case.member.shear}`.

        A rule is a shear model, None for the rule of a wall that names no model, or a few words.
        """
        return {}

    def sweep_table(self, name: str, results: Mapping[str, Any]) -> Table:
        """A table of this analysis for the variants of a sweep. `results` holds them by label."""
        rows = [([label], result.sweep_row()) for label, result in results.items()]
        return joined_table([title_of(name, self)], rows)

    def sweep_figures(self, results: Mapping[str, Any]) -> Sequence[Figure]:
        """Figures that compare the results of the variants of a sweep."""
        return []


def registered_analyses() -> dict[str, type[Analysis]]:
    """Every analysis class, by the name that finds it."""
    classes = (cls for rivals in REGISTRY.of_kind(Analysis.kind).values() for cls in rivals)
    return {str(REGISTRY.name_of(cls)): cls for cls in classes if issubclass(cls, Analysis)}


def analyses_with_tables() -> dict[str, type[Analysis]]:
    """The analyses that a case asks for by their own table, by the name of that table."""
    found: dict[str, type[Analysis]] = {}
    for name, rivals in REGISTRY.of_kind(Analysis.kind).items():
        own = [cls for cls in rivals if issubclass(cls, Analysis) and not cls.asked_by]
        found |= {name if len(own) == 1 else str(REGISTRY.name_of(cls)): cls for cls in own}
    return found


def title_of(name: str, analysis: Analysis) -> str:
    """The heading of an analysis in the report."""
    return analysis.title or words(name).capitalize()
