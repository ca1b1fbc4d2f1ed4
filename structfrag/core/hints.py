"""What a type checker is told about values that are given in one form and read in another.

A result holds a number for one wall and an array for a batch. A checker cannot know which, and for
a union it would refuse both `round(p)` and `p[0]`. So `Floats`, `Bools` and `Texts` inherit from
both. At run time they are ordinary unions.

The classes named `From...` annotate fields. Each is a protocol, which says what the constructor
takes, and a descriptor, which says that the field is read as a `T`. One class must be both, since
mypy gives an argument of an attrs constructor the annotation of its field.
"""

# mypy: disable-error-code="misc, override"

from typing import TYPE_CHECKING, Generic, Protocol, TypeAlias, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

T = TypeVar("T", covariant=True)

if TYPE_CHECKING:

    class Bools(NDArray[np.bool_], bool):
        """True or False for one wall, and an array of them for a batch."""

    class Texts(NDArray[np.object_], str):
        """A text for one wall, and an array of texts for a batch."""

    class Floats(NDArray[np.float64], float):
        """A number for one wall, and an array of numbers for a batch."""

        def __neg__(self) -> "Floats": ...
        def __abs__(self) -> "Floats": ...
        def __add__(self, other: ArrayLike) -> "Floats": ...
        def __sub__(self, other: ArrayLike) -> "Floats": ...
        def __mul__(self, other: ArrayLike) -> "Floats": ...
        def __truediv__(self, other: ArrayLike) -> "Floats": ...
        def __pow__(self, other: ArrayLike) -> "Floats": ...
        def __radd__(self, other: ArrayLike) -> "Floats": ...
        def __rsub__(self, other: ArrayLike) -> "Floats": ...
        def __rmul__(self, other: ArrayLike) -> "Floats": ...
        def __rtruediv__(self, other: ArrayLike) -> "Floats": ...
        def __lt__(self, other: ArrayLike) -> Bools: ...
        def __le__(self, other: ArrayLike) -> Bools: ...
        def __gt__(self, other: ArrayLike) -> Bools: ...
        def __ge__(self, other: ArrayLike) -> Bools: ...

    class _ReadAs(Generic[T]):
        def __get__(self, instance: object, owner: type) -> T: ...

    class FromAnything(_ReadAs[T], Protocol[T]):
        """Takes any value, including None."""

    class FromNumber(_ReadAs[T], Protocol[T]):
        """Takes a number or an array. Texts and lists lack this method."""

        def __bool__(self) -> bool: ...

    class FromCollection(_ReadAs[T], Protocol[T]):
        """Takes a list, a mapping or an array. It refuses a text, which can contain only texts."""

        def __contains__(self, item: object, /) -> bool: ...

    class FromText(_ReadAs[T], Protocol[T]):
        """Takes a text."""

        def casefold(self) -> str: ...

else:
    Bools = bool | NDArray[np.bool_]
    Texts = str | NDArray[np.object_]
    Floats = float | NDArray[np.float64]
    FromAnything = T | None
    FromNumber = T | float
    FromCollection = T | list
    FromText = T | str

# A field that holds a component, and also takes its short name, such as "C30/37".
Named: TypeAlias = T | FromText[T]
