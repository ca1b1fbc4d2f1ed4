"""Keeps the names in a saved file on the classes that they stood for when it was written."""

from typing import Any

from structfrag.core.errors import InputError
from structfrag.core.registry import BUILT_IN, REGISTRY, is_built_in
from structfrag.core.version import PROVIDED_BY


class SavedNames:
    """The names of a saved curve or of saved results, with the package of each that was not built
    in. If the `document` does not give those packages, its names have their present meaning.
    """

    def __init__(self, document: dict[str, Any]) -> None:
        given = document.get(PROVIDED_BY)
        is_whole = isinstance(given, dict) and all(isinstance(v, dict) for v in given.values())
        self._packages = given if is_whole else None

    def today(self, kind: str, name: str) -> str:
        """The name that finds the same class among those that are installed here."""
        if self._packages is None:
            return name
        package = self._packages.get(kind, {}).get(name, BUILT_IN)
        if same := REGISTRY.claimants(kind, f"{package}.{name}"):
            return str(REGISTRY.name_of(same[0]))
        # A class may move from a script to a package, but a built-in must not take its place.
        if package != BUILT_IN and all(map(is_built_in, REGISTRY.claimants(kind, name))):
            raise InputError(
                f"came from {package} when this file was saved. Install that plugin, or define "
                "its class, before you open the file."
            )
        return name
