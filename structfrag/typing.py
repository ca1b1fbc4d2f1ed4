"""Names for the annotations of your own components."""

from structfrag.core.arrays import FloatArray, Quantity
from structfrag.materials.base import State

__all__ = ["FloatArray", "Quantity", "State"]
