"""A calculation that a checker can follow by hand: formula, numbers, result and clause."""

import re
from collections.abc import Iterable

import attrs

from structfrag.core.arrays import Quantity, single
from structfrag.core.views import Table, unambiguous

# The size in SI of each unit that is used in a hand calculation.
_SIZES = {
    **dict.fromkeys(["", "m", "m²", "1/m"], 1.0),
    **dict.fromkeys(["kN", "kN/m", "kN m/m", "kPa"], 1e3),
    **{"mm": 1e-3, "‰": 1e-3, "mm²/m": 1e-6, "MPa": 1e6},
}
_SYMBOL = re.compile(r"\{([^{}]+)\}")


@attrs.frozen(kw_only=True)
class Step:
    """One line. `numbers` is the formula with its values, and `result` is in the given `unit`."""

    name: str
    symbol: str
    formula: str
    numbers: str
    result: float
    unit: str
    clause: str


class Calculation:
    """The lines under one `title`. Their formulas may use the symbols of `earlier` calculations."""

    def __init__(self, title: str, *earlier: "Calculation") -> None:
        self.title = title
        self.steps: list[Step] = []
        self._known: dict[str, Step] = {k: v for each in earlier for k, v in each._known.items()}

    def add(
        self,
        name: str,
        symbol: str,
        value: Quantity,
        unit: str = "",
        formula: str = "",
        clause: str = "",
    ) -> None:
        """Add a line that shows `value`, which is in SI, in the given `unit`.

        The `formula` names earlier lines as {symbol}, and takes each in the unit of its own line.
        A line that stands in an earlier calculation is not repeated.
        A formula without such symbols says in words where the value comes from.
        """

        def number(found: re.Match[str]) -> str:
            known = self._known[found[1]].result
            return f"({_written(known)})" if known < 0 else _written(known)

        numbers = _SYMBOL.sub(number, formula) if _SYMBOL.search(formula) else ""
        step = Step(
            name=name,
            symbol=symbol,
            formula=_SYMBOL.sub(r"\1", formula),
            numbers=numbers,
            result=single(value) / _SIZES[unit],
            unit=unit,
            clause=clause,
        )
        if self._known.get(symbol) != step:
            self.steps.append(step)
        self._known[symbol] = step

    def value(self, symbol: str) -> float:
        """The result of an earlier line, in SI."""
        return self._known[symbol].result * _SIZES[self._known[symbol].unit]

    def table(self) -> Table:
        """The calculation as a table of the report."""
        rows = [
            [
                step.name,
                f"{step.symbol} = {step.formula}"
                if step.numbers
                else ": ".join(filter(None, [step.symbol, step.formula])),
                step.numbers,
                f"{_written(step.result)}\xa0{step.unit}".strip().replace(" ", "\xa0"),
                step.clause,
            ]
            for step in self.steps
        ]
        return Table([self.title, "Formula", "Numbers", "Result", "Clause"], rows, report_only=True)


def steps_by_title(calculations: Iterable[Calculation]) -> dict[str, list[Step]]:
    """The lines of several calculations, for the JSON."""
    return {each.title: each.steps for each in calculations}


def _written(number: float) -> str:
    """Four significant digits, or five where four would look like a number of thousands."""
    if abs(number) >= 1000:
        return f"{number:.0f}"
    return unambiguous(f"{round(number, 9) + 0.0:.{5 if 1 <= abs(number) < 10 else 4}g}")
