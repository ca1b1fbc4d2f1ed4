"""Changes to a case's tables by dotted path, made before anything is built from them."""

import re
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from structfrag.core.errors import InputError
from structfrag.core.specs import numbered
from structfrag.io.documents import MOST_NESTING, parse_toml


def parse_assignment(assignment: str) -> tuple[str, object]:
    """Parse PATH=VALUE, where the value is TOML or else plain text. No value means removal."""
    path, equals, text = (part.strip() for part in assignment.partition("="))
    if not equals or not path:
        problem = 'must be PATH=VALUE, such as "member.length=6 m".'
        raise InputError(problem, field="--set", value=assignment)
    if not text:
        return path, None
    try:
        (value,) = parse_toml(f"value = {text}").values()
    except (InputError, ValueError):
        return path, text
    return path, value


def by_path(table: dict[str, Any], is_group: Callable[[Any], bool]) -> Iterator[tuple[str, Any]]:
    """A dotted key without quotes arrives as nested tables. `is_group` tells them from values."""
    for key, entry in table.items():
        if isinstance(entry, dict) and is_group(entry):
            yield from ((f"{key}.{path}", value) for path, value in by_path(entry, is_group))
        else:
            yield key, entry


def apply_changes(document: dict[str, Any], changes: Mapping[str, object]) -> None:
    """Set each path in turn. None removes it."""
    for path, value in changes.items():
        steps = [quoted or bare for quoted, bare in re.findall(r'"([^"]*)"|([^."]+)', path)]
        if not 0 < len(steps) <= MOST_NESTING:
            raise InputError(f"must be a path of 1 to {MOST_NESTING} names.", value=path)
        _apply(document, steps, value, path)


def _apply(table: dict[str, Any], steps: list[str], value: object, path: str) -> None:
    # The keys of [random] are dotted paths themselves, so the longest existing key wins.
    taken = next((n for n in range(len(steps), 1, -1) if ".".join(steps[:n]) in table), 1)
    key, rest = ".".join(steps[:taken]), steps[taken:]
    if value is None and key not in table:
        raise InputError("cannot be removed, as the case does not set it.", field=path)
    if not rest:
        if value is None:
            del table[key]
        else:
            table[key] = value
        return
    inner = table.setdefault(key, {})
    if isinstance(inner, str) and re.fullmatch(r"[^\W\d][\w/]*", inner):
        inner = table[key] = {"type": inner}
    if isinstance(inner, list) and all(isinstance(item, dict) for item in inner):
        inner = table[key] = numbered(inner)
    if not isinstance(inner, dict):
        raise InputError(
            f"is not a valid path, because {key} is a value and not a table.", field=path
        )
    _apply(inner, rest, value, path)
