"""Users' formulas. The text is parsed, and only what a whitelist knows becomes an expression."""

import ast
import math
import operator
from collections.abc import Callable, Iterable, Mapping
from functools import cache, lru_cache
from typing import Any

import numpy as np

from structfrag.core.arrays import FloatArray, Quantity
from structfrag.core.errors import InputError, suggest

MOST_CHARACTERS, MOST_DEPTH, MOST_EXPONENT = 1000, 40, 100

_ARITHMETIC: dict[type, Callable[[Any, Any], Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
}
_SMOOTH = "sin", "cos", "tan", "tanh", "exp", "log", "sqrt"
_ARGUMENTS = {**dict.fromkeys(_SMOOTH, 1), "abs": 1, "min": 2, "max": 2, "where": 3}
_GRAMMAR = (
    "Use numbers, names, + - * / ^, brackets, and the functions " + ", ".join(_ARGUMENTS) + "."
)


class Formula:
    """A checked formula. Calling it with arrays for its `names` gives its values."""

    def __init__(self, text: str, known: tuple[str, ...]) -> None:
        if len(text) > MOST_CHARACTERS:
            raise InputError(f"is longer than the limit of {MOST_CHARACTERS:,} characters.")
        try:
            tree = ast.parse(
                " ".join(text.replace("^", "**").replace("−", "-").split()), mode="eval"
            )
        except (SyntaxError, ValueError, RecursionError, MemoryError):
            raise InputError(f"is not a formula. {_GRAMMAR}") from None
        self._known = known
        self.names = {node.id for node in ast.walk(tree) if isinstance(node, ast.Name)} & set(known)
        self._expression = _sympy().S.One * self._build(tree.body, 0)
        if self._expression.has(_sympy().zoo, _sympy().nan, _sympy().I):
            raise InputError("has no finite value. Look for a division by zero.")
        self._compiled: dict[str | None, Callable[..., Any]] = {}

    def __call__(self, values: Mapping[str, Quantity | None], by: str | None = None) -> FloatArray:
        """The values of the formula, or of its derivative with respect to the name `by`."""
        sympy, names = _sympy(), sorted(self.names)
        if by not in self._compiled:
            expression = self._expression if by is None else self._expression.diff(sympy.Symbol(by))
            modules = [{"IfPositive": lambda test, yes, no: np.where(test > 0, yes, no)}, "numpy"]
            self._compiled[by] = sympy.lambdify(list(map(sympy.Symbol, names)), expression, modules)
        # Both sides of a where() are computed, and the unused one may well be undefined.
        with np.errstate(all="ignore"):
            return np.asarray(
                self._compiled[by](*(np.float64(values[n]) for n in names)), dtype=float
            )

    def _build(self, node: ast.AST, depth: int) -> Any:
        if depth > MOST_DEPTH:
            raise InputError(f"is nested deeper than the limit of {MOST_DEPTH} operations.")
        match node:
            case ast.Constant(value=int() | float() as number) if not isinstance(number, bool):
                return _folded(float, [number])
            case ast.Name(id="pi"):
                return math.pi
            case ast.Name(id=name):
                if name not in self._known:
                    raise InputError(
                        f'uses the unknown name "{name}". {suggest(name, self._known)}'
                    )
                return _sympy().Symbol(name)
            case ast.UnaryOp(op=ast.USub() | ast.UAdd() as sign, operand=operand):
                return self._build(operand, depth + 1) * (
                    -1.0 if isinstance(sign, ast.USub) else 1.0
                )
            case ast.BinOp(left=left, op=sign, right=right) if type(sign) in _ARITHMETIC:
                both = [self._build(side, depth + 1) for side in (left, right)]
                if (
                    isinstance(sign, ast.Pow)
                    and isinstance(both[1], float)
                    and abs(both[1]) > MOST_EXPONENT
                ):
                    raise InputError(f"has a power beyond the limit of {MOST_EXPONENT}.")
                return _folded(_ARITHMETIC[type(sign)], both)
            case ast.Call(func=ast.Name(id=name), args=arguments, keywords=[]) if (
                name in _ARGUMENTS
            ):
                if len(arguments) != _ARGUMENTS[name]:
                    raise InputError(f"must give {name}() {_ARGUMENTS[name]} argument(s).")
                return self._call(name, arguments, depth + 1)
        raise InputError(f"contains something that is not allowed in a formula. {_GRAMMAR}")

    def _call(self, name: str, arguments: list[ast.expr], depth: int) -> Any:
        choose = _if_positive()
        if name == "where":
            test = arguments[0]
            if not (
                isinstance(test, ast.Compare)
                and len(test.ops) == 1
                and isinstance(test.ops[0], ast.Lt | ast.LtE | ast.Gt | ast.GtE)
            ):
                raise InputError("must start where() with one comparison: <, <=, > or >=.")
            left, right, yes, no = (
                self._build(n, depth) for n in (test.left, *test.comparators, *arguments[1:])
            )
            excess = left - right if isinstance(test.ops[0], ast.Gt | ast.LtE) else right - left
            strict = isinstance(test.ops[0], ast.Lt | ast.Gt)
            return choose(excess, yes, no) if strict else choose(excess, no, yes)
        first, *others = (self._build(argument, depth) for argument in arguments)
        if name in _SMOOTH:
            return _folded(getattr(math if isinstance(first, float) else _sympy(), name), [first])
        second = -first if name == "abs" else others[0]
        return choose(second - first if name == "min" else first - second, first, second)


_parsed = lru_cache(maxsize=256)(Formula)


def formula(text: str, known: Iterable[str]) -> Formula:
    """The formula in a component's `expression` field."""
    try:
        return _parsed(text, tuple(known))
    except InputError as error:
        raise InputError(error.problem, field="expression", value=text) from None


def require_given(parsed: Formula, values: Mapping[str, object]) -> None:
    """Refuse a formula that names a field which has no value."""
    for name in sorted(parsed.names & values.keys()):
        if values[name] is None:
            raise InputError("is missing, and the expression uses it.", field=name)


def _folded(function: Callable[..., Any], arguments: list[Any]) -> Any:
    """Constants are worked out as floats, so that no text can start an endless exact sum."""
    try:
        result = function(*arguments)
    except (ArithmeticError, ValueError):
        result = math.nan
    if getattr(result, "is_number", False):
        result = complex(result) if result.is_finite else math.nan
        result = result if result.imag else result.real
    if isinstance(result, complex) or (isinstance(result, float) and not math.isfinite(result)):
        raise InputError("contains a constant with no finite value.")
    return result


@cache
def _sympy() -> Any:
    import sympy  # Slow to import, and needed for formulas only.

    return sympy


@cache
def _if_positive() -> Any:
    """sympy's Piecewise simplifies its conditions, which can take for ever when they nest."""

    def derivative(self: Any, symbol: Any) -> Any:
        test, yes, no = self.args
        return type(self)(test, yes.diff(symbol), no.diff(symbol))

    function = _sympy().Function
    return type(function)("IfPositive", (function,), {"_eval_derivative": derivative})
