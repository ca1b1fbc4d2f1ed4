"""What the checks of all modes start from: the wall, its design strengths and its actions."""

from functools import cached_property

import attrs
import numpy as np

from structfrag.checks.layering import section_of
from structfrag.core.arrays import FloatArray, single
from structfrag.core.batch import unchecked_copy
from structfrag.core.calculation import Calculation
from structfrag.mechanics.elastic.forces import EDGE_OF, Actions, ElasticForces
from structfrag.members.base import Member
from structfrag.members.geometry import Geometry
from structfrag.members.limit_states import DesignResistance
from structfrag.members.model import geometry_of
from structfrag.sections.base import Section
from structfrag.sections.parts import Bars, thickness_of
from structfrag.sections.shear.web import Web, is_reinforced


@attrs.frozen(kw_only=True, eq=False)
class Basis:
    """The `member` has its own materials, and names its shear model. `given` holds the lines on
    the actions, which every calculation may use."""

    member: Member
    state: DesignResistance
    actions: Actions
    forces: ElasticForces
    given: Calculation

    @property
    def is_reinforced(self) -> bool:
        return is_reinforced(self.member.section.parts())

    @cached_property
    def geometry(self) -> Geometry:
        return geometry_of(self.member)

    @cached_property
    def _sections(self) -> dict[str, Section]:
        return {way: section_of(self.member, way).under(self.state) for way in EDGE_OF}

    def section(self, direction: str, axial: FloatArray | float = 0.0) -> Section:
        """The section of one direction with its design strengths, under `axial` for each metre."""
        section = self._sections[direction]
        return unchecked_copy(section, {"axial_load": axial * section.width})

    def web(self, direction: str, face: str) -> Web:
        """The depth, the bars and the strengths, with that face in tension."""
        return self.section(direction).web(self.state.concrete_factor, 1, hogging=face == "loaded")

    def impact_at(self, position: int) -> tuple[float, float] | None:
        x, y = self.forces.places.centres[position].tolist()
        return (x, y) if self.actions.force else None

    def start(self, title: str, direction: str, face: str) -> Calculation:
        """A calculation that opens with the sizes and strengths that differ from those `given`."""
        lines = Calculation(title, self.given)
        self.explain_materials(lines, direction, face)
        return lines

    def explain_materials(self, lines: Calculation, direction: str, face: str) -> None:
        section = self.section(direction)
        lines.add("Thickness", "h", thickness_of(section.parts()), "mm")
        if self.is_reinforced:
            web = self.web(direction, face)
            steel = single(web.steel_strength)
            lines.add("Width", "b", web.width / section.width, "mm", "for one metre of wall")
            lines.add("Characteristic concrete strength", "fck", web.strength, "MPa")
            long_term = self.state.long_term_factor
            lines.add("Coefficient for long-term effects", "αcc", long_term, "", "given", "3.1.6")
            concrete, formula = web.design_strength, "{αcc} × {fck} / {γc}"
            lines.add("Design concrete strength", "fcd", concrete, "MPa", formula, "3.1.6")
            lines.add(
                "Characteristic yield strength", "fyk", steel * self.state.steel_factor, "MPa"
            )
            lines.add("Design yield strength", "fyd", steel, "MPa", "{fyk} / {γs}", "3.2.7")
            rows = [each for each in section.parts() if isinstance(each, Bars)]
            strain = min(single(row.material.limits().ultimate_tension) for row in rows)
            if np.isfinite(strain):
                lines.add("Design strain limit of the bars", "εud", strain, "‰", "", "3.2.7")


def exceeds(utilisation: float) -> bool:
    """Whether a check is not satisfied. A value that is no number never satisfies it."""
    return not np.less_equal(utilisation, 1.0)
