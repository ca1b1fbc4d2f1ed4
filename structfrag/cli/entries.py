"""One component's fields, as `structfrag list NAME` shows them."""

from collections.abc import Mapping
from typing import Any

from structfrag.cli.console import console
from structfrag.cli.printing import print_table


def print_entry(entry: Mapping[str, Any]) -> None:
    """Its package, its own description, and a row for each field."""
    console().print("{kind}.{name}, the class {class} of {package}".format(**entry), end="\n\n")
    for paragraph in filter(None, entry["description"].split("\n\n")):
        console().print(" ".join(paragraph.split()), end="\n\n")
    rows = [
        [name, field["unit"], _default(field), field["takes"]]
        for name, field in entry["fields"].items()
    ]
    print_table(["Field", "Unit", "Default", "Takes"], rows)


def _default(field: Mapping[str, Any]) -> str:
    if field["required"]:
        return "required"
    default = field["default"]
    return "-" if default is None else f"{default:g}" if type(default) is float else str(default)
