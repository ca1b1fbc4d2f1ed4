"""A case, and one analysis for each thing that it can ask for."""

from structfrag.studies.building_type import BuildingTraits
from structfrag.studies.case import BuildingType, Variant
from structfrag.studies.limit_states import LimitResult

__all__ = ["BuildingTraits", "BuildingType", "LimitResult", "Variant"]
