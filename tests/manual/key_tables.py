"""Writes docs/keys.md from the declarations of the fields, when run as a module."""

import re
from collections import defaultdict

import structfrag as sf
from structfrag.core.fields import input_fields, spec_of
from structfrag.core.help import description_of, field_entry
from structfrag.core.registry import REGISTRY
from structfrag.core.specs import NamedPartsSpec, PartSpec
from structfrag.core.version import FORMAT
from structfrag.studies.aliases import ALIASES
from structfrag.studies.case import OWN_KEYS
from tests.walls import ROOT

PAGE = ROOT / "docs" / "keys.md"
COMMAND = "python -m tests.manual.key_tables"

# In the order of the page: the heading of each kind, and the page that explains it.
KINDS = {
    "member": ("Members", "walls.md#members"),
    "opening": ("Openings", "plates.md#openings"),
    "section": ("Sections", "walls.md#sections"),
    "section_part": ("Parts of a layered section", "walls.md#sections"),
    "material": ("Materials", "walls.md#materials"),
    "strain_rate": ("Strain-rate models", "walls.md#strain-rate"),
    "shear_model": ("Shear models", "shear.md"),
    "limit_state": ("Limit states", "walls.md#limit-states"),
    "integrator": ("Integrators", "walls.md#integrators"),
    "load": ("Loads", "loads.md#signals"),
    "distribution": ("Pressure distributions", "loads.md#distributions"),
    "random_input": ("Random inputs", "fragility.md#random-inputs"),
    "fragility_method": ("Fragility methods", "fragility.md#methods"),
    "curve": ("Fragility curves", "fragility.md#curves"),
    "band": ("Confidence bands", "fragility.md#curves"),
    "snowfall": ("Snowfall", "risk.md#snowfall"),
    "hazard": ("Hazards", "risk.md#hazards"),
    "calibration": ("Calibration", "flows.md#calibration"),
    "design_friction": ("Friction by return period", "flows.md#friction-by-return-period"),
    "building_type": ("Building types", "buildings.md"),
    "effective_height": ("Effective height of a failed dam", "dam.md#a-dam-that-fails"),
    "analysis": ("Analyses", "analyses.md"),
    "impact": ("Impacts", "check.md"),
}
# The page that explains each analysis with a table, unless the page has its name.
ANALYSES = {
    "comparison": "cross-validating.md",
    "design": "risk.md#design",
    "loading_rate": "loads.md#diagrams",
    "numerical_error": "cross-validating.md#the-numerical-error",
    "pressure_impulse": "loads.md#diagrams",
    "sensitivity": "fragility.md#sensitivity",
}
# The top-level keys that the reader of case files treats by rules of its own.
TAKES = {
    "random": "[random inputs](#random-inputs) by path, and [`set`](fragility.md#named-sets)",
    "correlation": "[`between` and `coefficient`](fragility.md#correlation), for each pair",
    "curves": "[fragility curves](#fragility-curves), by name",
    "limit_states": "[limit states](#limit-states), by name",
    "building_types": "[types of buildings](buildings.md#types-of-buildings), by name",
    "sweep": "[lists of values](fragility.md#sweeps), by dotted path",
}
ONLY_IN_PYTHON = "sources", "source_paths"

INTRODUCTION = f"""<!-- Generated from the source. Do not edit. To rewrite it: {COMMAND} -->

# Keys of a case file

Use this page to look up the unit, the default and the meaning of any key of a
[case file](case-files.md). The keys of a table are also the keyword arguments of its Python class.
`structfrag list NAME` prints the same facts for one type, and also knows the types of plugins.

- **Type.** The key `type` of a table chooses what the table describes, as in `type = "sdof"`.
  Where only one type is possible, you can leave `type` out.
- **Unit.** A bare number is read in this unit of the International System (SI). A case file may
  give another unit in quotes, such as `"20 cm"`.
- **Default.** A *required* key must be given. An *optional* key may be left out, and its
  description says what then happens.
- **A column of a file.** In place of such a list, give the key `file` with the path of a
  [data file](tables.md) that has this column.

The [glossary](glossary.md) explains the terms, the abbreviations and the symbols.
"""


def built_in():
    """The classes of structfrag itself, by kind and name."""
    found = defaultdict(dict)
    for kind in REGISTRY.listing():
        for name, claims in REGISTRY.of_kind(kind).items():
            for cls in claims:
                if cls.__module__.startswith("structfrag."):
                    found[kind][name] = cls
    return {kind: found[kind] for kind in dict.fromkeys([*KINDS, *found]) if kind in found}


def _anchor(heading):
    return "#" + re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")


def _words(kind):
    return kind.replace("_", " ")


def _heading(kind):
    return KINDS[kind][0] if kind in KINDS else _words(kind).capitalize()


def _type_heading(kind, name):
    return f"{_words(kind).capitalize()} `{name}`"


def _link(base):
    if name := REGISTRY.name_of(base):
        return f"[`{name}`]({_anchor(_type_heading(base.kind, name))})"
    return f"[{_words(base.kind)}]({_anchor(_heading(base.kind))})"


def _code(names):
    return ", ".join(f"`{name}`" for name in names)


def _table(heads, rows):
    lines = [heads, ["---"] * len(heads), *rows]
    return "\n".join(f"| {' | '.join(c.replace('|', '&#124;') for c in row)} |" for row in lines)


def _default(entry):
    if entry["required"] or entry["default"] in (None, ""):
        return "required" if entry["required"] else "optional"
    default = entry["default"]
    if isinstance(default, str):
        return f"`{default}`"
    return f"{int(default):,}" if default == int(default) else f"{default:g}"


def _cells(field):
    entry = field_entry(field)
    match spec_of(field):
        case PartSpec(base=base):
            takes = f"a table: {_link(base)}"
        case NamedPartsSpec(base=base):
            takes = f"tables, in a list or by name: {_link(base)}"
        case _:
            takes = entry["takes"].replace(">=", "≥")
    unit = entry["unit"].replace("^2", "²").replace("^3", "³")
    return unit, _default(entry), takes, entry["description"]


def _top_level(analyses):
    rows = [["`format`", str(FORMAT), "a whole number", "The version of the file format."]]
    for key, field in input_fields(sf.Case).items():
        if key in OWN_KEYS and key not in ONLY_IN_PYTHON:
            _, default, takes, description = _cells(field)
            rows.append([f"`{key}`", default, TAKES.get(key, takes), description])
    for key, cls in analyses.items():
        if not cls.asked_by:
            rows.append([f"`{key}`", "optional", f"a table: {_link(cls)}", _summary(cls)])
    return ["## Top-level keys", _table(["Key", "Default", "Takes", "Description"], rows)]


def _summary(cls):
    return " ".join(description_of(cls).split("\n\n")[0].split())


def _explained_in(link):
    text = (PAGE.parent / link.partition("#")[0]).read_text(encoding="utf-8")
    title = text.partition("\n")[0].removeprefix("# ")
    return f"The page [{title}]({link}) explains this topic."


def _owners(owners, names):
    others = [name for name in names if name not in owners]
    if not others:
        return "all"
    return f"all except {_code(others)}" if len(others) < len(owners) / 2 else _code(owners)


def _types(kind, classes):
    """A key that means the same in several types stands once, in a table above them."""
    heads, owners = ["Unit", "Default", "Takes", "Description"], defaultdict(list)
    for name, cls in classes.items():
        for key, field in input_fields(cls).items():
            owners[key, _cells(field)].append(name)
    shared = {row: names for row, names in owners.items() if len(names) > 1}
    if shared:
        rows = [[f"`{key}`", _owners(own, classes), *cells] for (key, cells), own in shared.items()]
        yield "Several types share the keys in this table."
        yield _table(["Key", "Types", *heads], rows)
    for name, cls in classes.items():
        rows = [(key, _cells(field)) for key, field in input_fields(cls).items()]
        facts = [] if rows else ["This type has no keys."]
        if common := [key for key, cells in rows if (key, cells) in shared]:
            facts.append(f"[Shared keys]({_anchor(_heading(kind))}): {_code(common)}.")
        if cls.__name__ in sf.__all__:
            facts.append(f"Python class: `{cls.__name__}`.")
        if kind == "analysis" and name in ALIASES and ALIASES[name].type != name:
            facts.append(f"Its `type` may also be written `{ALIASES[name].type}`.")
        if kind == "analysis":
            facts.append(_explained_in(ANALYSES.get(name, f"{name}.md")))
        yield from (f"### {_type_heading(kind, name)}", description_of(cls), " ".join(facts))
        if own := [[f"`{key}`", *cells] for key, cells in rows if (key, cells) not in shared]:
            yield _table(["Key", *heads], own)


def _kind(kind, classes):
    yield f"## {_heading(kind)}"
    if kind in KINDS:
        yield _explained_in(KINDS[kind][1])
    if implied := {name: cls for name, cls in classes.items() if getattr(cls, "asked_by", ())}:
        yield "These analyses have no keys. Each runs if the case has a table named in its row."
        rows = [[f"`{n}`", _code(cls.asked_by), _summary(cls)] for n, cls in implied.items()]
        yield _table(["Analysis", "Runs with", "Description"], rows)
    yield from _types(kind, {name: cls for name, cls in classes.items() if name not in implied})


def markdown():
    kinds = built_in()
    headings = ["Top-level keys", *map(_heading, kinds)]
    contents = "**Contents:** " + " · ".join(f"[{each}]({_anchor(each)})" for each in headings)
    parts = [INTRODUCTION.strip(), contents, *_top_level(kinds["analysis"])]
    parts += [part for kind, classes in kinds.items() for part in _kind(kind, classes)]
    return "\n\n".join(filter(None, parts)) + "\n"


if __name__ == "__main__":
    PAGE.write_text(markdown(), encoding="utf-8")
