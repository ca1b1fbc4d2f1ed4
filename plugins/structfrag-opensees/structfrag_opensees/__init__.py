"""Runs structfrag's walls in OpenSeesPy, as an outside check."""

from structfrag_opensees.member import OpenSeesBeam

__all__ = ["OpenSeesBeam"]
