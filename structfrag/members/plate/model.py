"""The layered finite-element plate, for a wall that spans both ways and has openings."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any, ClassVar

import attrs
import numpy as np

from structfrag.core.arrays import Mask, single
from structfrag.core.batch import unchecked_copy
from structfrag.core.cautions import Caution
from structfrag.core.component import component, derive
from structfrag.core.fields import count, named_parts
from structfrag.core.hints import FromCollection
from structfrag.core.specs import Rule
from structfrag.integrators.system import SHEAR, Recording
from structfrag.loads.base import Load
from structfrag.loads.distribution import PressureDistribution
from structfrag.loads.signal import History
from structfrag.mechanics.finite_elements.dynamics import MovingStructure
from structfrag.mechanics.finite_elements.structure import Structure
from structfrag.mechanics.finite_elements.supported import TOO_HEAVY, MeshState, at_rest
from structfrag.mechanics.meshes.layout import ACROSS, UP
from structfrag.mechanics.meshes.openings import Opening, opening_rules
from structfrag.mechanics.meshes.plate import Mesh
from structfrag.mechanics.meshes.plate_loads import axial_forces, face_forces
from structfrag.mechanics.meshes.splines import splines_along
from structfrag.mechanics.strip.hinges import hinge_length
from structfrag.members.geometry import Geometry
from structfrag.members.meshed.cautions import COARSE_MESH
from structfrag.members.meshed.moving import MovingMember
from structfrag.members.meshed.results import MeshedPushover, MeshedResponse
from structfrag.members.model import geometry_of
from structfrag.members.panel import Panel, panel_layout
from structfrag.members.plate import results, shear
from structfrag.members.plate.layers import Crossing, judged_parts, plate_sections
from structfrag.members.plate.moving import MovingSheet
from structfrag.members.plate.results import PlateState
from structfrag.members.plate.sheet import Sheet
from structfrag.members.plate.state import plate_state
from structfrag.members.plate.usage import PlateGauge
from structfrag.members.rules import has_own_shear_rule
from structfrag.sections.parts import Bars, strain_bounds, thickness_of
from structfrag.sections.shear.base import SectionShear
from structfrag.sections.shear.ec2_2023 import ShearEc2023
from structfrag.sections.shear.web import is_reinforced
from structfrag.sections.strengths import brittle_bounds

_PUNCHING = Caution.unsafe(
    "punching_not_checked",
    "The pressure acts on only a part of the breadth, and punching around the loaded area "
    "is not checked. Check punching according to your design code.",
)
_SHEAR_IN_VIBRATION = Caution.unsafe(
    "plate_shear_in_vibration",
    "The pulse leaves the wall vibrating strongly, and the shear force exceeds half the "
    "shear resistance. The shear force during this vibration depends on how the wall is "
    "restrained in its plane. At a fixed foot it can be twice the force in the plate model, whose "
    "edges are free to slide. Also check a strip of the wall with the fibre_beam model.",
)
# The share of its peak that a pulse must be able to leave as vibration.
_ABRUPT = 0.6
_WEAK_LINTEL = (
    "The lintel over an opening may be too weak for the axial load. Give a cross_section with "
    "more reinforcement, a narrower opening, or a lower axial load."
)
_FEWEST_CELLS = 100
_TOO_FEW_CELLS = Caution.unsafe(
    "few_plate_elements",
    f"A plate with fewer than {_FEWEST_CELLS} elements can overestimate the capacity by 10 "
    "%. Use the default number of elements, or more.",
)
_OWN_THICKNESS = Caution.remark(
    "cross_section_thickness",
    "The thickness of cross_section differs from that of section. The plate model uses "
    "only the reinforcement of cross_section, at the same distance from the nearer face.",
)


@component("plate")
class Plate(Panel, MovingMember):
    """A two-way wall in layered finite elements, which may have `openings`.

    The wall can also fail in shear, unless `shear` is "none". Its displacement is the greatest
    anywhere on the face. The concrete layers come from `section`. Only the reinforcement of a
    `cross_section` is used.

    Examples
    --------
    >>> section = sf.read_case("examples/house_wall.toml").member.section
    >>> window = sf.members.Opening(left=1.9, bottom=0.9, width=1.2, height=1.2)
    >>> wall = sf.members.Plate(section=section, length=3, breadth=5, openings=[window])
    >>> wall.capacity().governed_by
    'concrete'
    """

    assumptions: ClassVar[str] = (
        "The wall is modelled as a thin plate of concrete layers and reinforcement, whose cracks "
        "follow the principal strains. It fails when the first strain, averaged over a square of "
        "one plastic hinge length, reaches its ultimate value, or in shear beside a support or an "
        "opening. Its edges are free to slide in their plane. The model leaves out arching "
        "action, punching, shear deformation, bond slip, the additional reinforcement around "
        "openings, and large deflections."
    )
    figure_files: ClassVar[tuple[str, ...]] = results.FILES
    is_reference: ClassVar[bool] = True
    shows_greatest_deflection: ClassVar[bool] = True
    mesh_dimensions: ClassVar[int] = 2
    _system: ClassVar[type[MovingStructure]] = MovingSheet

    openings: FromCollection[Mapping[str, Opening]] = named_parts(
        Opening,
        default={},
        doc="Window or door; give a list of openings, or a table of them by name.",
    )
    elements: int = count(
        default=200,
        at_least=4,
        at_most=10_000,
        doc="Number of elements; those of a uniform mesh, which is then refined where plastic "
        "hinges form.",
    )
    layers: int = count(
        default=12, at_least=2, at_most=100, doc="Number of integration points through each layer."
    )

    if TYPE_CHECKING:

        def pushover(self, load: Load | None = None) -> MeshedPushover[PlateState]: ...
        def response(
            self, load: Load, *, points: int = 2001, until: float | None = None
        ) -> MeshedResponse[PlateState]: ...

    def __attrs_post_init__(self) -> None:
        if self.shear is None and is_reinforced(self.section.parts()):
            derive(self, "shear", ShearEc2023())
        elif self.shear is None and has_own_shear_rule(self.section):
            derive(self, "shear", SectionShear())
        super().__attrs_post_init__()

    def rules(self) -> Iterator[Rule]:
        yield from opening_rules(self.openings, self.length, self.breadth)
        if self.cross_section:
            yield Rule(
                field="cross_section",
                holds=any(isinstance(each, Bars) for each in self.cross_section.parts()),
                message="has no reinforcement, and the plate model uses nothing else from it. "
                "Leave it out.",
            )

    def describe_geometry(self) -> Geometry:
        panel = super().describe_geometry()
        across = unchecked_copy(self.section, {"axial_load": 0.0})
        if self.cross_section:
            across = Crossing(
                width=self.section.width,
                section=self.section.as_given(),
                bars=self.cross_section.as_given(),
                analysed_under=self.section.analysed_under or self.cross_section.analysed_under,
            )
        sections = {**panel.sections, "left": across, "right": across}
        return attrs.evolve(panel, sections=sections, openings=list(self.openings.values()))

    def mesh(self, distribution: PressureDistribution, walls: int) -> Structure:
        geometry = geometry_of(self)
        sections = [geometry.sections["left"], self.section]
        span = single(self.governing_span()[0])
        layout = panel_layout(geometry, distribution)
        across, up = (splines_along(layout, w, span, self.elements**0.5) for w in (ACROSS, UP))
        mesh = Mesh(layout, (across, up))
        rule = self.shear if self.fails_in_shear() else None
        lines = [
            shear.lines_across(layout, way, rule, own) if rule else []
            for way, own in enumerate(sections)
        ]
        cuts = [[*shear.load_cuts(lines[way]), *mesh.splines[way].cuts] for way in (ACROSS, UP)]
        load = face_forces(layout, cuts)
        parts, ways = judged_parts(sections)
        in_a_hinge = not self.limit_state.is_pointwise
        window = single(hinge_length(parts, span))
        first_yield = PlateGauge(
            bounds=strain_bounds(parts, 1, ultimate=False),
            ways=ways,
            window=single(thickness_of(parts)),
            in_a_hinge=False,
        )
        ultimate = attrs.evolve(first_yield, bounds=strain_bounds(parts, 1, ultimate=True))
        if in_a_hinge:
            ultimate = attrs.evolve(ultimate, window=window, in_a_hinge=True)
        brittle = brittle_bounds(parts, 1) if in_a_hinge else None
        factor = single(self.limit_state.shear_factor())
        sheet = Sheet(
            mesh=mesh,
            load=mesh.lateral_load(load.x, load.y, load.forces)[np.newaxis],
            sections=plate_sections(sections, self.layers, forms_hinges=in_a_hinge),
            mass_per_area=single(self.section.mass_per_length() / self.section.width),
            window=window,
            ultimate=ultimate,
            first_yield=first_yield,
            brittle=attrs.evolve(first_yield, bounds=brittle) if brittle else None,
            shear=shear.plate_shear(mesh, lines, load, sections, rule, factor) if rule else None,
        )
        return self._with_its_axial_load(sheet.tethered())

    def describe_state(self, structure: Any, state: MeshState) -> PlateState:
        return plate_state(structure, state)

    def state_flags(self, structure: Any, state: MeshState) -> dict[str, Mask]:
        mesh = structure.mesh
        longest = max(np.diff(each.cuts).max() for each in mesh.splines)
        own, across = (self.section, self.cross_section or self.section)
        return {
            **super().state_flags(structure, state),
            COARSE_MESH: longest > 3 * structure.window,
            _PUNCHING: bool(structure.shear and mesh.layout.sides[ACROSS].load_edges),
            _TOO_FEW_CELLS: self.elements < _FEWEST_CELLS,
            _OWN_THICKNESS: ~np.isclose(thickness_of(own.parts()), thickness_of(across.parts())),
        }

    def _with_its_axial_load(self, sheet: Sheet) -> Sheet:
        """The second-order effect is that of the forces at rest, which flow around the openings."""
        if not self.section.axial_load:
            return sheet
        per_length = single(self.section.axial_load / self.section.width)
        sheet = attrs.evolve(sheet, axial_forces=axial_forces(sheet.mesh, per_length)[np.newaxis])
        advice = _WEAK_LINTEL if self.openings else TOO_HEAVY
        first_order = at_rest(sheet, np.full(1, np.inf), advice=advice)
        sums = first_order.resist(np.zeros(sheet.load.shape), sheet.unloaded_history()).sums
        return attrs.evolve(sheet, geometric_stiffness=sheet.mesh.geometric_matrix(sums[:, :3]))

    def _response(
        self, system: MovingStructure, history: History, recording: Recording
    ) -> MeshedResponse[Any]:
        found = super()._response(system, history, recording)
        # A response that ends in collapse has not shown its rebound.
        vibrates = np.where(
            found.collapsed,
            history.dynamic_share(system.period) > _ABRUPT,
            found.rebound_displacement > found.peak_displacement / 2,
        )
        in_doubt = vibrates & np.greater(found.usages.get(SHEAR, 0.0), 0.5)
        return attrs.evolve(found, flags={**found.flags, _SHEAR_IN_VIBRATION: in_doubt})
