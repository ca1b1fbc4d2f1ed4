"""The risk of each building at the sites of a hazard."""

import math
from collections.abc import Iterator, Sequence
from typing import ClassVar

import numpy as np

from structfrag.core import hooks
from structfrag.core.analysis import Analysis
from structfrag.core.cautions import Caution, merged, unsafe_among
from structfrag.core.component import component
from structfrag.core.errors import AnalysisError, InputError, show, suggest
from structfrag.fragility.curve import FragilityCurve
from structfrag.hazards.buildings import Buildings
from structfrag.risk.annual import criterion_of
from structfrag.risk.assessment import WORST, SiteRisks
from structfrag.risk.from_study import curves_for_risk, prepared_hazard
from structfrag.risk.ranking import CSV, GEOJSON, Ranking
from structfrag.risk.village import TypeRisks, Village
from structfrag.studies.case import Case
from structfrag.studies.study import Study

_TYPES_IGNORED = Caution.unsafe(
    "types_ignored",
    "The table gives the buildings a type, but the case has no [building_types], so all "
    "are taken as strong as the case's wall. Describe each type under [building_types.NAME].",
)
_NO_CRS = Caution.remark(
    "no_coordinate_system",
    f"No {GEOJSON} is written, because the grids do not give their coordinate system. "
    'Add it to the hazard, as in crs = "EPSG:2056".',
)


@component("buildings")
class BuildingsAnalysis(Analysis):
    """The risk, the verdict and the losses of each building. Each type is solved once."""

    asked_by: ClassVar[tuple[str, ...]] = ("hazard",)
    place: ClassVar[int] = -10

    def run(self, study: Study) -> Ranking | None:
        case = study.case
        if not (case.risk and (buildings := case.buildings())):
            return None
        hazard = prepared_hazard(study)
        sites = hazard.sites() or {buildings.names[0]: hazard}
        hazards = list(sites.values())
        types = []
        shared = [*hazard.cautions()]
        shared += [_TYPES_IGNORED] if any(buildings.types) and not case.building_types else []
        for name, members in _by_type(buildings, case).items():
            curve, with_shear = _curves(study, name, buildings.names[members[0]])
            own = [hazards[i] for i in members]
            risks = SiteRisks(own, curve, with_shear, criterion_of(case.risk), shared)
            lethality = _lethality(case, name)
            types.append(
                TypeRisks(name=name, members=np.array(members), risks=risks, lethality=lethality)
            )
        village = Village(buildings, list(sites), types)
        surroundings = hazard.surroundings()
        warnings = [*shared, *_incomplete(village)]
        degrees = None
        try:
            if surroundings.crs:
                degrees = hooks.to_degrees(surroundings.crs, buildings.x, buildings.y)
            else:
                warnings.append(_NO_CRS)
        except AnalysisError as error:
            warnings.append(Caution("no_geojson", f"No {GEOJSON} is written: {error}"))
        worst = {f"({buildings.names[i]})": village.at(i).warnings for i in village.ranked[:WORST]}
        return Ranking(
            village=village,
            criterion=criterion_of(case.risk),
            surroundings=surroundings,
            degrees=degrees,
            warnings=merged(
                [*warnings, *(text for own in types for text in unsafe_among(own.risks.standing))],
                worst_buildings=worst,
                building_types={
                    f"Type {own.name}": own.risks.curve_warnings for own in types if own.name
                },
            ),
        )

    def file_names(self, name: str, case: Case) -> Sequence[str]:
        return [CSV, GEOJSON, f"{name}.png"] if case.risk and case.buildings() else []


def _by_type(buildings: Buildings, case: Case) -> dict[str, list[int]]:
    """The buildings of each type. Case and outer spaces in the table do not matter."""
    known = {name.strip().casefold(): name for name in case.building_types} | {"": ""}
    members: dict[str, list[int]] = {}
    for index, written in enumerate(
        buildings.types if case.building_types else [""] * len(buildings.x)
    ):
        name = written if written in case.building_types else known.get(written.strip().casefold())
        if name is None:
            raise InputError(
                f"is not under [building_types]. {suggest(written, case.building_types)}",
                field=f"building {show(buildings.names[index])}, type",
                value=written,
            )
        members.setdefault(name, []).append(index)
    if "" in members and not (case.member or case.risk.fragility):
        problem = "is empty, and the case has no wall of its own. Give the building a type."
        raise InputError(problem, field=f"building {show(buildings.names[members[''][0]])}, type")
    return members


def _curves(study: Study, name: str, example: str) -> tuple[FragilityCurve, FragilityCurve | None]:
    """The curve of one type, and its curve in bending or shear if that can differ."""
    own = study.case.building_types.get(name)
    if own and own.traits.fragility:
        return own.traits.fragility, None
    if not (own and own.case):
        return curves_for_risk(study, study.case.risk.fragility)
    try:
        # The curve alone is needed, without those of the single modes that a report shows.
        return curves_for_risk(study.for_case(own.case, fragility=None), None)
    except InputError as error:
        raise error.within(f"building_types.{name}") from None
    except AnalysisError as error:
        raise AnalysisError(
            f"for the type {show(name)}, of building {show(example)}: {error}"
        ) from None


def _lethality(case: Case, name: str) -> float:
    sources = [case.building_types[name].traits, case.risk] if name else [case.risk]
    factors = (
        next((p for each in sources if (p := getattr(each, key)) is not None), math.nan)
        for key in ("presence", "death")
    )
    return float(math.prod(factors))


def _incomplete(village: Village) -> Iterator[str]:
    for values, subject, needs in (
        (village.loss, "loss", "a value"),
        (village.deaths, "number of deaths", "occupants, presence or death"),
    ):
        if 0 < len(unknown := np.flatnonzero(np.isnan(values))) < len(values):
            yield Caution(
                "incomplete_total",
                f"The total {subject} leaves out {len(unknown):,} of {len(values):,} buildings "
                f"that lack {needs}, such as {show(village.buildings.names[unknown[0]])}.",
            )
    if np.isnan(village.risk_to_life).all() and not np.isnan(village.buildings.occupants).all():
        yield Caution.remark(
            "no_risk_to_life",
            "The risk to life is not computed. Give your own probabilities of presence "
            "and death under [risk].",
        )
