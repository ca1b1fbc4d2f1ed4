"""Adapters that let another solver (the host) use a material, a section or a wall."""

from structfrag.embedding.material import MaterialAdapter, MaterialTrial
from structfrag.embedding.section import SectionAdapter, SectionTrial
from structfrag.embedding.spring import SpringAdapter, SpringTrial
from structfrag.embedding.stepper import WallState, WallStepper

__all__ = [
    "MaterialAdapter",
    "MaterialTrial",
    "SectionAdapter",
    "SectionTrial",
    "SpringAdapter",
    "SpringTrial",
    "WallState",
    "WallStepper",
]
