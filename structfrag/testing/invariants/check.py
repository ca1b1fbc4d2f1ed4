"""The check of the invariants of a case."""

import math
import zlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from fnmatch import fnmatchcase
from functools import partial

import attrs
import numpy as np

from structfrag.core.cautions import as_caution
from structfrag.core.described import plain_data
from structfrag.core.errors import AnalysisError, InputError, suggest
from structfrag.core.fields import whole_number
from structfrag.studies.case import Case
from structfrag.studies.study import Study
from structfrag.testing.checks import ConformanceError
from structfrag.testing.invariants.inputs import Input, numeric_inputs
from structfrag.testing.invariants.scan import Numbers, scan
from structfrag.testing.invariants.trends import (
    SIGNS,
    decisive_numbers,
    expected_sign,
    may_jump,
    names_a_mechanism,
)

_ALIKE, _MOST_SITES_ALONE = 2e-3, 10


def check_invariants(
    case: Case,
    *,
    analyses: Sequence[str] | None = None,
    inputs: Sequence[str] = ("*",),
    ranges: Mapping[str, tuple[float, float]] | None = None,
    trends: Mapping[str, str] | None = None,
    alike: Mapping[str, Case] | None = None,
    steps: int = 4,
    seed: int = 0,
) -> None:
    """Check that the results of a case are continuous, monotone and their own.

    Each numeric input is varied alone: from two thirds to 1.5 times its value, and down to zero
    if it may be zero. No result may jump. More load must not help, and more steel or thickness must
    not harm, unless a warning names the mechanism. Each site of a hazard must have the same risk
    as it has alone.

    Parameters
    ----------
    case
        A case that uses your component.
    analyses
        The names of the analyses to follow. By default they are all that the case asks for.
    inputs
        The dotted paths of the inputs to vary, in which * stands for any text.
    ranges
        The lowest and the highest value of an input, by its path. An input that is zero in the
        case is varied only if it has a range.
    trends
        "harms", "helps" or "either", for more of an input or of a number in the JSON output, by its
        path. Your own inputs and numbers have no trend unless you give it.
    alike
        Other ways to describe the same case, by any name. They must give the same results.
    steps
        The number of random values in each range. More are added where a result may jump.
    seed
        The seed of those values.
    """
    if not isinstance(case, Case):
        raise InputError("must be a Case, such as read_case() returns.", field="case", value=case)
    steps = whole_number("steps", steps, at_least=1, at_most=10_000)
    ranges = ranges or {}
    trends = trends or {}
    measure = partial(_decisive_numbers, names=_followed(case, analyses))
    varied = _chosen(case, inputs, ranges)
    as_given = measure(case)
    _require_known(trends, [*as_given, *(each.name for each in numeric_inputs(case))])
    faults = list(_sites_that_differ_alone(case, analyses))
    for name, other in (alike or {}).items():
        faults += (f"{name}: {text}" for text in _differences(measure(other), as_given))
    for each in varied:
        # An input keeps its random values whichever others are scanned with it.
        generator = np.random.default_rng([seed, zlib.crc32(each.name.encode())])
        if ends := ranges.get(each.name):
            values = each.values_in_range(case, ends, steps, generator)
        else:
            values = each.usual_values(case, steps, generator)

        def evaluate(value: float, each: Input = each) -> _Measured:
            return as_given if value == each.value else measure(each.set_in(case, value))

        found = _faults_along(each, values, evaluate, trends)
        faults += (f"{each.name}: {text}" for text in found)
    if faults:
        raise ConformanceError("\n- ".join(["The case breaks the invariants:", *faults]))


def _require_known(trends: Mapping[str, str], names: Sequence[str]) -> None:
    for pattern, trend in trends.items():
        if trend not in SIGNS:
            raise InputError(suggest(trend, SIGNS), field=f"trends.{pattern}", value=trend)
        if not any(fnmatchcase(name, pattern) for name in names):
            problem = f"names no input and no result of this case. {suggest(pattern, names)}"
            raise InputError(problem, field="trends", value=pattern)


def _followed(case: Case, analyses: Sequence[str] | None) -> Sequence[str]:
    asked = Study(case, None).analyses
    for name in set(analyses or ()) - asked.keys():
        problem = f"is not an analysis of this case. {suggest(name, asked)}"
        raise InputError(problem, field="analyses", value=name)
    return analyses or list(asked)


class _Measured(dict[str, float]):
    """The decisive numbers of a case, with the codes of its warnings."""

    codes: frozenset[str] = frozenset()


def _decisive_numbers(case: Case, names: Sequence[str]) -> _Measured:
    study = Study(case, None)
    numbers = _Measured()
    for name in names:
        if (result := study.result(name)) is None:
            continue
        numbers |= decisive_numbers(name, plain_data(result))
        numbers.codes |= {as_caution(each).code for each in result.cautions()}
    return numbers


def _chosen(
    case: Case, patterns: Sequence[str], ranges: Mapping[str, tuple[float, float]]
) -> list[Input]:
    given = {each.name: each for each in numeric_inputs(case)}
    can_vary = [name for name, each in given.items() if each.value or name in ranges]
    for pattern in (*patterns, *ranges):
        if not any(fnmatchcase(name, pattern) for name in can_vary):
            problem = "names no number of this case, or one that is zero and has no range."
            raise InputError(f"{problem} {suggest(pattern, given)}", field="inputs", value=pattern)
    return [given[name] for name in can_vary if any(fnmatchcase(name, own) for own in patterns)]


def _faults_along(
    varied: Input,
    values: Sequence[float],
    evaluate: Callable[[float], _Measured],
    trends: Mapping[str, str],
) -> Iterator[str]:
    failures: list[str] = []
    codes: dict[float, frozenset[str]] = {}

    def where_possible(value: float) -> Numbers | None:
        try:
            measured = evaluate(value)
        except InputError:
            return None
        except AnalysisError as error:
            failures.append(f"at {value:.6g} the analysis fails: {error}")
            return None
        codes[value] = measured.codes
        return measured

    found = scan(where_possible, values, size=abs(varied.value) or max(map(abs, values)))
    # Rules may leave an input one value only, as between two equal pressures of a curve.
    if sum(map(bool, found.results.values())) < min(len(values), 2):
        yield "no other value of this input gives a number to follow."
    yield from failures[:1]
    yield from found.jumps(lambda number: may_jump(varied.name, number))
    yield from found.wrong_trends(
        lambda number: expected_sign(varied.name, number, trends),
        lambda number, low, high: names_a_mechanism(varied.name, number, codes[low], codes[high]),
    )


def _sites_that_differ_alone(case: Case, analyses: Sequence[str] | None) -> Iterator[str]:
    if not (case.risk and "risk" in (analyses or ["risk"])) or case.building_types:
        return
    if not (sites := case.hazard.sites()):
        return
    together = Study(case, None).result("risk").value.sites
    for name in list(sites)[:_MOST_SITES_ALONE]:
        alone = _decisive_numbers(attrs.evolve(case, hazard=sites[name]), ["risk"])
        listed = decisive_numbers("risk", plain_data(together[name]))
        yield from (f"the site ({name}) alone: {text}" for text in _differences(alone, listed))


def _differences(found: Numbers, expected: Numbers) -> Iterator[str]:
    for name, value in expected.items():
        if not math.isclose(own := found.get(name, math.nan), value, rel_tol=_ALIKE):
            yield f"{name} is {own:.5g}, and not {value:.5g}."
