"""The layered finite-element plate, for a wall that spans both ways and has openings."""

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, ClassVar

import attrs
import numpy as np

from structfrag.core.arrays import Mask, Quantity, per_wall, single
from structfrag.core.batch import one_wall, unchecked_copy
from structfrag.core.cautions import REMARK, UNSAFE
from structfrag.core.component import component, derive
from structfrag.core.fields import count, named_parts
from structfrag.core.specs import Rule
from structfrag.integrators.system import SHEAR, Recording
from structfrag.loads.base import Load
from structfrag.loads.distribution import PressureDistribution
from structfrag.loads.signal import History
from structfrag.mechanics.finite_elements.dynamics import MovingStructure
from structfrag.mechanics.finite_elements.energy_balance import EnergyBalance
from structfrag.mechanics.finite_elements.preload import TOO_HEAVY, preloaded
from structfrag.mechanics.finite_elements.pushover import Pushed, until_failure
from structfrag.mechanics.meshes.layout import ACROSS, UP, Layout, layout_of
from structfrag.mechanics.meshes.openings import Opening, opening_rules
from structfrag.mechanics.meshes.plate import Mesh
from structfrag.mechanics.meshes.plate_loads import axial_forces, face_forces
from structfrag.mechanics.meshes.splines import splines_along
from structfrag.mechanics.shear.stations import control_distance
from structfrag.mechanics.strip.hinges import hinge_length
from structfrag.members.meshed.base import MovingMember
from structfrag.members.meshed.cautions import COARSE_MESH
from structfrag.members.meshed.surface import SurfaceMember
from structfrag.members.panel import Panel
from structfrag.members.plate import results, shear
from structfrag.members.plate.dynamics import MovingPlate
from structfrag.members.plate.layers import Crossing, judged_parts, plate_fibres
from structfrag.members.plate.results import PlatePushover, PlateResponse, PlateState
from structfrag.members.plate.sheet import Sheet
from structfrag.members.plate.state import plate_state
from structfrag.members.plate.usage import PlateGauge
from structfrag.members.results import Response
from structfrag.members.validity import large_deflection
from structfrag.sections.base import Section
from structfrag.sections.parts import Bars, effective_depth, strain_bounds, thickness_of
from structfrag.sections.shear.base import SectionShear
from structfrag.sections.shear.ec2_2023 import ShearEc2023
from structfrag.sections.shear.web import is_reinforced
from structfrag.sections.strengths import brittle_bounds

_PUNCHING = (
    f"{UNSAFE}The pressure acts on only a part of the breadth, and punching around the loaded area "
    "is not checked. Check punching according to your design code."
)
_SHEAR_IN_VIBRATION = (
    f"{UNSAFE}The pulse leaves the wall vibrating strongly, and the shear force exceeds half the "
    "shear resistance. The shear force during this vibration depends on how the wall is "
    "restrained in its plane. At a fixed foot it can be twice the force in the plate model, whose "
    "edges are free to slide. Also check a strip of the wall with the fibre_beam model."
)
# The share of its peak that a pulse must be able to leave as vibration.
_ABRUPT = 0.6
_WEAK_LINTEL = (
    "The lintel over an opening may be too weak for the axial load. Give a cross_section with "
    "more reinforcement, a narrower opening, or a lower axial load."
)
_FEWEST_CELLS = 100
_TOO_FEW_CELLS = (
    f"{UNSAFE}A plate with fewer than {_FEWEST_CELLS} elements can overestimate the capacity by 10 "
    "%. Use the default number of elements, or more."
)
_OWN_THICKNESS = (
    f"{REMARK}The thickness of cross_section differs from that of section. The plate model uses "
    "only the reinforcement of cross_section, at the same distance from the nearer face."
)


@component("plate")
class Plate(Panel, SurfaceMember, MovingMember):
    """A two-way wall in layered finite elements, which may have `openings`.

    The wall can also fail in shear, unless `shear` is "none". Its displacement is the greatest
    anywhere on the face. The concrete layers come from `section`. Only the reinforcement of a
    `cross_section` is used.

    Examples
    --------
    >>> section = sf.read_case("examples/house_wall.toml").member.section
    >>> window = sf.Opening(left=1.9, bottom=0.9, width=1.2, height=1.2)
    >>> wall = sf.Plate(section=section, length=3, breadth=5, openings=[window])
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

    openings: Mapping[str, Opening] | Any = named_parts(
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

        def pushover(self, load: Load | None = None) -> PlatePushover: ...
        def response(
            self, load: Load, *, points: int = 2001, until: float | None = None
        ) -> PlateResponse: ...

    def __attrs_post_init__(self) -> None:
        if self.shear is None and is_reinforced(self.section.parts()):
            derive(self, "shear", ShearEc2023())
        elif self.shear is None and type(self.section).resist_shear is not Section.resist_shear:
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

    def cut_outs(self) -> Sequence[Opening]:
        return list(self.openings.values())

    def section_at(self, edge: str) -> Section:
        if edge in ("bottom", "top"):
            return self.section
        if not self.cross_section:
            return unchecked_copy(self.section, {"axial_load": 0.0})
        return Crossing(
            width=self.section.width,
            section=self.section.as_given(),
            bars=self.cross_section.as_given(),
            analysed_under=self.section.analysed_under or self.cross_section.analysed_under,
        )

    def displacement_limit(self) -> Quantity:
        return self.limit_state.displacement(*self.governing_span())

    def _meshed(self, distribution: PressureDistribution, walls: int) -> Sheet:
        sections, span = [self.section_at("left"), self.section], single(self.governing_span()[0])
        layout = self._layout(distribution)
        across, up = (splines_along(layout, w, span, self.elements**0.5) for w in (ACROSS, UP))
        mesh, checks_shear = Mesh(layout, (across, up)), self.fails_in_shear()
        lines = [
            shear.lines_across(
                layout,
                way,
                [single(control_distance(self.shear, own, end)) for end in layout.sides[way].ends],
                single(effective_depth(own.parts())),
            )
            if checks_shear
            else []
            for way, own in enumerate(sections)
        ]
        load = face_forces(
            layout,
            [[*shear.load_cuts(lines[way]), *mesh.splines[way].cuts] for way in (ACROSS, UP)],
        )
        (parts, ways), in_a_hinge = judged_parts(sections), not self.limit_state.is_pointwise
        window = single(hinge_length(parts, span))
        fibres = plate_fibres(sections, self.layers, forms_hinges=in_a_hinge)
        first_yield = PlateGauge(
            bounds=strain_bounds(parts, 1, ultimate=False),
            ways=ways,
            window=single(thickness_of(parts)),
            in_a_hinge=False,
        )
        ultimate = attrs.evolve(first_yield, bounds=strain_bounds(parts, 1, ultimate=True))
        brittle = brittle_bounds(parts, 1) if in_a_hinge else None
        factor = single(self.limit_state.shear_factor())
        sheet = Sheet(
            mesh=mesh,
            load=mesh.lateral_load(load.x, load.y, load.forces)[np.newaxis],
            fibres=fibres.groups,
            ways=fibres.ways,
            hinges=fibres.hinges[UP],
            hinges_across=fibres.hinges[ACROSS],
            window=window,
            ultimate=attrs.evolve(ultimate, window=window, in_a_hinge=True)
            if in_a_hinge
            else ultimate,
            first_yield=first_yield,
            brittle=attrs.evolve(first_yield, bounds=brittle) if brittle else None,
            displacement_limit=per_wall(self.displacement_limit(), 1),
            shear=shear.plate_shear(mesh, lines, load, sections, self.shear, factor)
            if checks_shear
            else None,
        )
        return self._under_its_axial_load(sheet.tethered())

    def _layout(self, distribution: PressureDistribution) -> Layout:
        sizes = single(self.breadth), single(self.length)
        return layout_of(sizes, self.edge_supports(), self.cut_outs(), one_wall(distribution, 0))

    def _under_its_axial_load(self, sheet: Sheet) -> Sheet:
        """The second-order effect is that of the forces at rest, which flow around the openings."""
        if not np.any(self.section.axial_load):
            return sheet
        mesh, per_length = sheet.mesh, single(self.section.axial_load / self.section.width)
        force = axial_forces(mesh, per_length)[np.newaxis]
        advice = _WEAK_LINTEL if self.openings else TOO_HEAVY
        first_order = preloaded(sheet, force, advice=advice)
        at_rest = first_order.resist(np.zeros(force.shape), sheet.unloaded_history())
        return preloaded(sheet, force, mesh.geometric_matrix(at_rest.sums[:, :3]), advice=advice)

    def _pushover(
        self, structure: Sheet, pushed: Pushed, distribution: PressureDistribution
    ) -> PlatePushover:
        path, fields = until_failure(structure, pushed, pushed.path())
        state = plate_state(structure, *pushed.unpacked(path[:, -1]))
        return PlatePushover(**fields, state=state, flags=self._flags(structure, state))

    def _with_mass(self, structure: Sheet, **fields: Any) -> MovingPlate:
        per_area = single(self.section.mass_per_length() / self.section.width)
        return MovingPlate(structure=structure, mass=structure.mesh.mass_matrix(per_area), **fields)

    def _result(
        self, system: Any, worst: EnergyBalance, flags: dict[str, Mask], **fields: Any
    ) -> PlateResponse:
        state = plate_state(system.structure, worst.pressure, worst.displacement, worst.sums)
        own = self._flags(system.structure, state)
        return PlateResponse(**fields, state=state, flags=own | flags)

    def _response(
        self, system: MovingStructure, history: History, recording: Recording
    ) -> Response:
        found = super()._response(system, history, recording)
        # A response that ends in collapse has not shown its rebound.
        vibrates = np.where(
            found.collapsed,
            history.dynamic_share(system.period) > _ABRUPT,
            found.rebound_displacement > found.peak_displacement / 2,
        )
        in_doubt = vibrates & np.greater(found.usages.get(SHEAR, 0.0), 0.5)
        return attrs.evolve(found, flags={**found.flags, _SHEAR_IN_VIBRATION: in_doubt})

    def _flags(self, sheet: Sheet, state: PlateState) -> dict[str, Mask]:
        longest = max(np.diff(each.cuts).max() for each in sheet.mesh.splines)
        thickness = thickness_of(self.section.parts())
        return {
            **large_deflection(self.governing_span()[0], np.abs(state.deflection).max()),
            COARSE_MESH: longest > 3 * sheet.window,
            _PUNCHING: bool(sheet.shear and sheet.mesh.layout.sides[ACROSS].load_edges),
            _TOO_FEW_CELLS: self.elements < _FEWEST_CELLS,
            _OWN_THICKNESS: ~np.isclose(
                thickness, thickness_of((self.cross_section or self.section).parts())
            ),
        }
