"""Timber panels and unreinforced masonry walls for structfrag."""

from structfrag_materials.masonry import Masonry, MasonryWall
from structfrag_materials.timber import Timber, TimberPanel

__all__ = ["Masonry", "MasonryWall", "Timber", "TimberPanel"]
