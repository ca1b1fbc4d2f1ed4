"""Lists the components, and describes the keys that a case file may give to one."""

from typing import Any

from structfrag.core.analysis import registered_analyses
from structfrag.core.errors import InputError, suggest
from structfrag.core.fields import input_fields
from structfrag.core.help import description_of, field_entry
from structfrag.core.registry import REGISTRY
from structfrag.studies.aliases import ALIASES


def catalogue() -> dict[str, dict[str, str]]:
    """The providing package of every name, by kind."""
    listing = REGISTRY.listing()
    for (kind, name), cls in _second_names().items():
        listing.setdefault(kind, {})[name] = REGISTRY.package_of(cls)
    return {kind: dict(sorted(names.items())) for kind, names in sorted(listing.items())}


def _second_names() -> dict[tuple[str, str], type]:
    """Some analyses, and their subclasses, are also listed under a kind of their own."""
    found: dict[tuple[str, str], type] = {}
    for alias in ALIASES.values():
        for name, cls in registered_analyses().items():
            if issubclass(cls, alias.cls):
                found[alias.kind, alias.type if cls is alias.cls else name] = cls
    return found


def catalogue_entry(given: str) -> dict[str, Any]:
    """Describe the named component. If several kinds share a name, write it like "kind.name"."""
    listing = catalogue()
    second_names = _second_names()
    known = {f"{kind}.{name}": (kind, name) for kind, names in listing.items() for name in names}
    meanings = {(kind, given.removeprefix(f"{kind}.")) for kind in listing}
    found = sorted(meaning for meaning in meanings if REGISTRY.claimants(*meaning))
    found = found or sorted(meanings & second_names.keys())
    if not found:
        options = known if "." in given else {*listing, *(name for _, name in known.values())}
        problem = f"No kind or component has this name. {suggest(given, options)}"
        raise InputError(problem, value=given)
    if len(found) > 1:
        problem = f"Several components have this name. Write {' or '.join(map('.'.join, found))}."
        raise InputError(problem, value=given)
    kind, name = found[0]
    cls = second_names.get((kind, name)) or REGISTRY.find(kind, name)
    return {
        "kind": kind,
        "name": name,
        "package": REGISTRY.package_of(cls),
        "class": cls.__name__,
        "description": description_of(cls),
        "fields": {name: field_entry(field) for name, field in input_fields(cls).items()},
    }
