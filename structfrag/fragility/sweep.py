"""Fragility curves over a grid of changes to a problem or its method."""

import itertools
import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import attrs
import numpy as np

from structfrag.core import paths
from structfrag.core.cautions import Caution, merged
from structfrag.core.component import Component, name_of
from structfrag.core.described import Columns, Described, columns_of
from structfrag.core.errors import AnalysisError, InputError, show
from structfrag.core.fields import input_fields
from structfrag.core.views import Figure
from structfrag.fragility.base import FragilityMethod
from structfrag.fragility.curve import QUANTILES, FragilityCurve
from structfrag.fragility.description import overlay
from structfrag.uncertainty.problem import Problem
from structfrag.uncertainty.runner import Remembered, Runner

MOST_VARIANTS = 1000

_METHOD = "fragility"
_OVERRIDDEN = Caution(
    "sweep_overridden",
    "Sweeping {path} changes no curve, since its random input has a mean or bounds of its own. "
    "Give that input by its coefficient of variation (cov) alone.",
)


@attrs.frozen(kw_only=True)
class SweepRow:
    """The curve for one value of each swept path."""

    values: Mapping[str, Any]
    curve: FragilityCurve
    cautions: tuple[str, ...] = attrs.field(default=(), repr=False)


@attrs.frozen(kw_only=True)
class Sweep(Described):
    """The curves of a sweep, one in each row. The last path changes fastest."""

    rows: tuple[SweepRow, ...] = attrs.field(repr=lambda rows: f"<{len(rows)}>")

    @property
    def curves(self) -> dict[str, FragilityCurve]:
        """The curves, by a short label."""
        return {label_of(row.values): row.curve for row in self.rows}

    @property
    def warnings(self) -> tuple[Caution, ...]:
        """The warnings of all curves. One that several variants share appears once."""
        of_curves = {name: curve.warnings for name, curve in self.curves.items()}
        return merged((text for row in self.rows for text in row.cautions), variants=of_curves)

    def figures(self) -> Sequence[Figure]:
        return [overlay(self.curves)]

    def table_columns(self) -> Columns:
        rows = (
            {k: v if isinstance(v, int | float) else value_label(v) for k, v in row.values.items()}
            | {name: value.number for name, value in row.curve.sweep_row().items()}
            for row in self.rows
        )
        return columns_of(rows, {f"quantile {level:g}": "Pa" for level in QUANTILES})


def sweep(
    problem: Problem,
    method: FragilityMethod,
    values: Mapping[str, Iterable[Any]],
    runner: Runner | None = None,
) -> Sweep:
    """A fragility curve for every combination of values, all from the same random numbers.

    Each key of `values` is a dotted path into the problem, or into the method if it starts with
    "fragility".
    """
    variants = []
    for changes in grid(values):
        own = {path: value for path, value in changes.items() if path.split(".")[0] == _METHOD}
        rest = {path: value for path, value in changes.items() if path not in own}
        changed = paths.replace(_MethodRoot(fragility=method), own).fragility
        variants.append((changes, paths.replace(problem, rest), changed))
    return run_variants(variants, runner)


def grid(values: Mapping[str, Iterable[Any]]) -> list[dict[str, Any]]:
    """Every combination, checked against the limit before any is made."""
    lists = {}
    for path, given in values.items():
        listed = isinstance(given, Iterable) and not isinstance(given, str | Mapping)
        lists[path] = list(itertools.islice(given, MOST_VARIANTS + 1)) if listed else []
        if not lists[path]:
            raise InputError("must be a list of values.", field=f'sweep."{path}"', value=given)
        if len(set(map(value_label, lists[path]))) < len(lists[path]):
            raise InputError("has the same value twice. Remove one.", field=f'sweep."{path}"')
    if not lists or math.prod(map(len, lists.values())) > MOST_VARIANTS:
        raise InputError(f"must make from 1 to {MOST_VARIANTS:,} combinations.", field="sweep")
    return [dict(zip(lists, each, strict=True)) for each in itertools.product(*lists.values())]


def run_variants(
    variants: Sequence[tuple[Mapping[str, Any], Problem, FragilityMethod]], runner: Runner | None
) -> Sweep:
    """Solve the variants. Neighbours that differ only in their method share their walls."""
    runner = runner or Runner()
    walls = None
    rows = []
    for values, problem, method in variants:
        if (own := attrs.evolve(problem, mode=None)) != walls:
            walls = own
            memory = Remembered(runner.checkpoints, most_walls=math.inf)
        try:
            curve = method.curve(problem, attrs.evolve(runner, checkpoints=memory))
        except AnalysisError as error:
            raise AnalysisError(f"with {label_of(values)}: {error}") from error
        overridden = (path for path in values if is_overridden(problem, path))
        cautions = tuple(_OVERRIDDEN.with_figures(path=path) for path in overridden)
        rows.append(SweepRow(values=values, curve=curve, cautions=cautions))
    return Sweep(rows=tuple(rows))


def is_overridden(problem: Problem, path: str) -> bool:
    """Whether the path's random input takes no notice of the value in the model."""
    if path not in problem.random or not (nominal := problem.model().nominal(path)):
        return False
    median, moved = (
        problem.random[path].transform(np.zeros(1), nominal * k) for k in (1, 1 + 1e-9)
    )
    return bool(median == moved)


def label_of(values: Mapping[str, Any]) -> str:
    """A label such as "length = 4 m". Each path is shortened as far as it stays distinct."""
    ends = [path.rpartition(".")[2] for path in values]
    return ", ".join(
        value_label(value)
        if path == _METHOD
        else f"{end if ends.count(end) == 1 else path} = {value_label(value)}"
        for (path, value), end in zip(values.items(), ends, strict=True)
    )


def value_label(value: Any) -> str:
    """One swept value in a few words."""
    if isinstance(value, Component):
        fields = input_fields(type(value)).values()
        own = {f.name: v for f in fields if (v := getattr(value, f.name)) is not f.default}
        own = {
            f.name: own[f.name]
            for f in fields
            if f.name in own and value_label(own[f.name]) != value_label(f.default)
        }
        value = {"type": name_of(value), **own}
    if isinstance(value, Mapping):
        details = ", ".join(
            f"{key} {value_label(item)}" for key, item in value.items() if key != "type"
        )
        return f"{value.get('type', '')} ({details})".removesuffix(" ()").strip() or "none"
    return value if isinstance(value, str) else show(value)


@attrs.frozen(kw_only=True)
class _MethodRoot:
    fragility: FragilityMethod
