"""Lets results show and save themselves without their layer knowing about figures or files.

The report and io layers register the implementations when the package is imported.
"""

from functools import singledispatch
from os import PathLike
from typing import Any

from numpy.typing import NDArray


@singledispatch
def draw(subject: object, axes: Any) -> Any:
    raise TypeError(f"no figure is defined for {type(subject).__name__}")


@singledispatch
def store(subject: object, path: str | PathLike[str]) -> None:
    raise TypeError(f"no file format is defined for {type(subject).__name__}")


@singledispatch
def tabulate(subject: object) -> dict[str, NDArray[Any]]:
    raise TypeError(f"no table is defined for {type(subject).__name__}")


@singledispatch
def as_html(subject: object) -> str:
    raise TypeError(f"no view is defined for {type(subject).__name__}")


class Tabular:
    """A result that makes a table."""

    __slots__ = ()

    def to_table(self) -> dict[str, NDArray[Any]]:
        """Columns of equal length, in SI, as `pandas.DataFrame` takes them."""
        return tabulate(self)

    def _repr_html_(self) -> str:
        return as_html(self)


class Plottable(Tabular):
    """A result that also has a figure."""

    __slots__ = ()

    def plot(self, axes: Any = None) -> Any:
        """Draw on the given matplotlib axes, or on a new pyplot figure. Returns the axes."""
        return draw(self, axes)
