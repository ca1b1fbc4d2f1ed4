"""Names for the annotations of your own components."""

from structfrag.core.arrays import FloatArray, Number, Quantity, Series
from structfrag.core.hints import Bools, Floats, Named, Texts
from structfrag.materials.base import State
from structfrag.mechanics.strip.statics import Support
from structfrag.sections.base import MaterialRule
from structfrag.sections.shear.web import Web
from structfrag.studies.study import Study

__all__ = [
    "Bools",
    "FloatArray",
    "Floats",
    "MaterialRule",
    "Named",
    "Number",
    "Quantity",
    "Series",
    "State",
    "Study",
    "Support",
    "Texts",
    "Web",
]
