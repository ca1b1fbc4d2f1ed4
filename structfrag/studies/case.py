"""A case: everything that one run is about."""

from collections.abc import Iterable, Mapping, Set
from typing import Any

import attrs

from structfrag.core.analysis import Analysis, analyses_with_tables, registered_analyses
from structfrag.core.batch import batch_shape
from structfrag.core.component import components_of
from structfrag.core.errors import InputError
from structfrag.core.fields import (
    documented,
    input_fields,
    internal,
    lines,
    named_parts,
    part,
    spec_of,
)
from structfrag.core.help import with_parameters
from structfrag.core.hints import FromAnything
from structfrag.core.registry import BUILT_IN
from structfrag.core.specs import FilesSpec
from structfrag.fragility.base import FragilityMethod
from structfrag.fragility.curve import FragilityCurve
from structfrag.fragility.kernel import Kernel
from structfrag.hazards.base import Hazard
from structfrag.hazards.buildings import Buildings
from structfrag.hazards.snowfall import Snowfall
from structfrag.loads.base import Load
from structfrag.loads.static import Static
from structfrag.members.base import Member
from structfrag.members.diagrams import LoadingRate, PressureImpulse
from structfrag.members.limit_states import LimitState
from structfrag.risk.annual import Risk
from structfrag.risk.dam import Dam
from structfrag.risk.design import Design
from structfrag.studies.aliases import ALIASES
from structfrag.studies.building_type import BuildingTraits, lost_change
from structfrag.uncertainty.base import RandomInput
from structfrag.uncertainty.comparison import ModelComparison
from structfrag.uncertainty.copula import Correlation, by_pair
from structfrag.uncertainty.models import Wall
from structfrag.uncertainty.problem import Problem, by_path
from structfrag.uncertainty.sensitivity import SobolIndices

WALL_TABLES = "member", "load", "random", "correlation", "fragility"
# What a sweep may change, beside the tables of the analyses that it repeats.
_SWEPT = *WALL_TABLES, "hazard", "building_types"
# The texts at the head of a report, beside its title.
HEADINGS = "project", "author", "checker", "date"
# The keys of results.json that belong to no analysis. A key that is added here, or as a field of
# Case, would break a plugin with that name.
_RESERVED = {"format", "version", "seed", "verdict", "reason", "warnings", "inputs", "files"}
_RESERVED |= {"checksums", "label", "values", "curve", "analyses"}

_NO_BUILDINGS = 'needs a hazard with buildings. Use the type "rasters", with a table of them.'
_NO_TYPES = (
    'is not used, because no building has a type. Give that column the heading "type", or name it '
    'beside the file, as in columns = { type = "its heading" }.'
)
_ONE_WALL = "is about one wall, so it cannot go with building_types. Use a case of its own."
_NO_EFFECT = (
    "would have no effect, because its random input has a mean or bounds of its own. Give that "
    "input by its cov alone, or change it for this type too."
)


@attrs.frozen(kw_only=True)
class Variant:
    """The case that one combination of swept values gives."""

    values: Mapping[str, Any]
    case: "Case"


@attrs.frozen(kw_only=True)
class BuildingType:
    """A given curve among the `traits`, or the `case` of the wall that the `changes` give."""

    traits: BuildingTraits
    changes: Mapping[str, Any]
    case: "Case | None"


def _alias(name: str) -> Any:
    return part(ALIASES[name].cls, default=None, doc=f'Alias of analyses["{name}"].')


@with_parameters
@attrs.frozen(kw_only=True)
class Case:
    """The contents of a case file.

    A table that the case lacks is None. Random inputs without a fragility method get a kernel
    curve. A wall with a hazard gets a risk assessment, unless the wall represents the dam.
    `analyses` holds, by name, the analyses that have their own table, whether built in or from a
    plugin. Fields such as `risk` and `dam` are aliases of its entries. `notes` are repeated among
    the warnings. `sources` names the files that were read, and `source_paths` gives their paths.

    Examples
    --------
    >>> wall = sf.read_case("examples/wall.toml").member
    >>> round(sf.run(sf.Case(member=wall)).capacity.pressure)
    7636
    """

    title: str = attrs.field(default="", metadata=documented("Title of the case; free text."))
    project: str = attrs.field(default="", metadata=documented("Project; shown in the report."))
    author: str = attrs.field(default="", metadata=documented("Author; shown in the report."))
    checker: str = attrs.field(default="", metadata=documented("Checker; shown in the report."))
    date: str = attrs.field(default="", metadata=documented("Date; shown in the report."))
    member: FromAnything[Member] = part(
        Member, default=None, doc="Wall; its type names the mechanical model."
    )
    load: Load = part(
        Load, default=Static(), doc="Load on the wall; by default quasi-static and uniform."
    )
    random: Mapping[str, RandomInput] = attrs.field(
        factory=dict,
        converter=by_path,
        metadata=documented("Random inputs; the distribution of each one, by dotted path."),
    )
    correlation: Correlation = attrs.field(
        factory=dict,
        converter=by_pair,
        metadata=documented("Correlations between pairs of random inputs."),
    )
    fragility: FromAnything[FragilityMethod] = part(
        FragilityMethod, default=None, doc="Method that computes the fragility curve."
    )
    curves: Mapping[str, FragilityCurve] = attrs.field(
        factory=dict, metadata=documented("Further fragility curves to show; by name.")
    )
    limit_states: Mapping[str, LimitState] = attrs.field(
        factory=dict, metadata=documented("Further limit states; by name.")
    )
    snowfall: FromAnything[Snowfall] = part(
        Snowfall, default=None, doc="Snow record; an extreme-value distribution is fitted to it."
    )
    hazard: FromAnything[Hazard] = part(
        Hazard, default=None, doc="Hazard; how often each pressure reaches the site."
    )
    building_types: Mapping[str, BuildingType] = attrs.field(
        factory=dict, metadata=documented("Building types at the sites of the hazard; by name.")
    )
    analyses: Mapping[str, Analysis] = named_parts(
        Analysis, default=attrs.Factory(dict), doc="Analyses that have their own table; by name."
    )
    sensitivity: FromAnything[SobolIndices] = _alias("sensitivity")
    pressure_impulse: FromAnything[PressureImpulse] = _alias("pressure_impulse")
    loading_rate: FromAnything[LoadingRate] = _alias("loading_rate")
    risk: FromAnything[Risk] = _alias("risk")
    dam: FromAnything[Dam] = _alias("dam")
    design: FromAnything[Design] = _alias("design")
    comparison: FromAnything[ModelComparison] = _alias("comparison")
    # A copy gets the aliases as they were, and so can tell which of them its maker has changed.
    aliases_before: Mapping[str, Analysis | None] | None = internal()
    sweep: tuple[Variant, ...] = attrs.field(
        default=(),
        repr=lambda each: f"<{len(each)}>",
        metadata=documented("Parametric study; the variants of the case."),
    )
    notes: tuple[str, ...] = lines(doc="Notes; they are repeated among the warnings.")
    sources: tuple[str, ...] = attrs.field(
        default=(), eq=False, metadata=documented("Names of the files that were read.")
    )
    source_paths: tuple[str, ...] = attrs.field(
        default=(), eq=False, repr=False, metadata=documented("Paths of the files that were read.")
    )

    def __attrs_post_init__(self) -> None:
        refuse_reserved_names(self.analyses)
        if self.member and self.problem().random and self.fragility is None:
            object.__setattr__(self, "fragility", Kernel())
        self._join_aliases()
        if self._implies_a_risk():
            object.__setattr__(self, "risk", Risk())
            self._join_aliases()
        if batch_shape(self.hazard, self.risk, self.dam, self.design):
            raise InputError("a case is about one site, so no field may be an array.")
        self._refuse_unused_buildings()
        for error in missing_tables(self.tables().keys(), self.analyses):
            raise error

    def _join_aliases(self) -> None:
        """Make `analyses` and its aliases agree. An alias wins if it was given or changed."""
        before = self.aliases_before or {}
        others = dict(self.analyses)
        aliased = {}
        for name, alias in ALIASES.items():
            qualified = f"{BUILT_IN}.{name}"
            key = qualified if qualified in others else name
            entry = others.pop(key) if isinstance(others.get(key), alias.cls) else None
            if entry and getattr(self, name) is before.get(name):
                object.__setattr__(self, name, entry)
            if analysis := getattr(self, name):
                # A plugin's analysis keeps the plain name.
                aliased[qualified if name in others else name] = analysis
        object.__setattr__(self, "aliases_before", {name: getattr(self, name) for name in ALIASES})
        object.__setattr__(self, "analyses", aliased | others)

    def _implies_a_risk(self) -> bool:
        if self.risk or not self.hazard:
            return False
        is_dam = self.dam and self.dam.dam_fragility is None
        is_replaced = any("risk" in each.stands_for for each in self.analyses.values())
        is_of_the_wall = self.member and not is_dam and (self.buildings() or not is_replaced)
        return bool(is_of_the_wall or self.building_types)

    def _refuse_unused_buildings(self) -> None:
        """Refuse what is said of the buildings, if the results would silently ignore it."""
        buildings = self.buildings()
        for key in ("presence", "death"):
            if not buildings and getattr(self.risk, key, None) is not None:
                raise InputError(_NO_BUILDINGS, field=f"risk.{key}")
        if not self.building_types:
            return
        if not (buildings and any(buildings.types)):
            raise InputError(_NO_TYPES if buildings else _NO_BUILDINGS, field="building_types")
        if self.risk.solve_for:
            raise InputError(_ONE_WALL, field="risk.solve_for")
        if self.design and self.member:
            raise InputError(_ONE_WALL, field="design")
        for name, analysis in self.analyses.items():
            if analysis.stands_for and "hazard" in analysis.required_tables():
                raise InputError(_ONE_WALL, field=name)
        for name, building in self.building_types.items() if self.member else ():
            if building.case and (path := lost_change(self.problem(), building.case.problem())):
                raise InputError(_NO_EFFECT, field=f"building_types.{name}.{path}")

    def tables(self) -> dict[str, Any]:
        """The parts of the case, by the name of their table."""
        given = {name: each for name in OWN_KEYS if (each := getattr(self, name))}
        return given | dict(self.analyses)

    def buildings(self) -> Buildings | None:
        """The hazard's buildings, if the case gives more than their positions."""
        found: Buildings | None = self.hazard.buildings() if self.hazard else None
        has_lives = self.risk and (self.risk.presence, self.risk.death) != (None, None)
        return found if found and (found.is_described or self.building_types or has_lives) else None

    def method(self) -> FragilityMethod:
        """The fragility method of the case, or the default method."""
        return self.fragility or Kernel()

    def input_paths(self) -> set[str]:
        """Every file that the case was read from, or that a run of it reads."""
        named = (
            path
            for each in components_of(self)
            for field in attrs.fields(type(each))
            if isinstance(spec_of(field), FilesSpec)
            for path in getattr(each, field.name) or ()
        )
        cases = [each.case for each in self.building_types.values()] + [v.case for v in self.sweep]
        of_variants = (path for case in cases if case for path in case.input_paths())
        return {*self.source_paths, *named, *of_variants}

    def unit_at(self, path: str | None) -> str:
        """The SI unit of a field of the wall or its load."""
        if not (path and self.member):
            return ""
        return Wall(member=self.member, load=self.load).numeric_field(path).unit

    def problem(self) -> Problem:
        """The wall, its load and its random inputs."""
        if not self.member:
            raise InputError("is missing, so the case has no wall.", field="member")
        return Problem(
            member=self.member, load=self.load, random=self.random, correlation=self.correlation
        )


# The keys of a case that hold no analysis.
OWN_KEYS = [name for name in input_fields(Case) if name not in (*ALIASES, "analyses")]


def refuse_reserved_names(analyses: Iterable[str]) -> None:
    """Refuse an analysis whose table has a name that the file formats themselves use."""
    for name in _RESERVED.union(OWN_KEYS).intersection(analyses):
        raise InputError("is a name that structfrag uses. Rename the analysis.", field=name)


def swept_tables(own: Mapping[str, Analysis | type[Analysis]]) -> list[str]:
    """The tables that a sweep may change. `own` has the analyses of the case's own tables."""
    tables = [name for name, each in {**analyses_with_tables(), **own}.items() if each.in_sweep]
    return list(dict.fromkeys([*_SWEPT, *sorted(tables)]))


def missing_tables(
    given: Set[str], own: Mapping[str, Analysis | type[Analysis]]
) -> list[InputError]:
    """An error for each table that a case lacks, from its `given` tables and its `own` analyses."""
    needs: dict[str, tuple[str, ...]] = dict.fromkeys(["random", "correlation"], ("member",))
    for name, analysis in {**registered_analyses(), **own}.items():
        required = analysis.required_tables() if isinstance(analysis, Analysis) else analysis.needs
        for table in analysis.asked_by or [name]:
            needs[table] = (*needs.get(table, ()), *required)
    users = {needed: name for name in reversed(needs) if name in given for needed in needs[name]}
    faults = [
        InputError(f"is missing, and {name} needs it.", field=needed)
        for needed, name in users.items()
        if needed not in given
    ]
    alone = {"member", "hazard", "snowfall", *analyses_with_tables()}
    if not (faults or own or given & alone):
        problem = (
            "is missing. A case needs at least one of the tables member, hazard, snowfall and "
            "design."
        )
        faults.append(InputError(problem, field="member"))
    return faults
