"""Checks one wall at one pressure, in every mode."""

from collections.abc import Sequence
from itertools import groupby

import attrs
import numpy as np

from structfrag.checks.basis import Basis
from structfrag.checks.bending import bending_checks
from structfrag.checks.impact import TrunkImpact
from structfrag.checks.layering import section_of
from structfrag.checks.mode import ModeCheck
from structfrag.checks.punching import PUNCHING, punching_checks
from structfrag.checks.shear import shear_checks
from structfrag.checks.spread import usual_spread, with_the_worse
from structfrag.checks.whole_wall import ModelCapacity, duration_of, model_capacity, with_the_peak
from structfrag.core.arrays import single
from structfrag.core.calculation import Calculation
from structfrag.core.component import name_of
from structfrag.core.errors import InputError
from structfrag.loads.base import Load
from structfrag.loads.static import Static
from structfrag.mechanics.elastic.forces import FACES, HORIZONTAL, VERTICAL, Actions, ElasticForces
from structfrag.mechanics.shear.stations import control_distance
from structfrag.members.base import Member
from structfrag.members.limit_states import DesignResistance
from structfrag.members.model import geometry_of
from structfrag.sections.parts import effective_depth, thickness_of


@attrs.frozen(kw_only=True, eq=False)
class Verification:
    """The `checks` of all sections, and the capacity of the wall in its own `model`."""

    basis: Basis
    checks: Sequence[ModeCheck]
    model: ModelCapacity

    @property
    def utilisation(self) -> float:
        return float(np.max([each.utilisation for each in self.checks], initial=0.0))

    @property
    def model_utilisation(self) -> float:
        """The demand over the capacity in the wall's own model, which does not have the impact.

        Where the model is weaker than the sections, the same shortfall is assumed with the impact.
        """
        of_sections = [each.utilisation for each in self.checks if each.mode != PUNCHING]
        with_impact = max(of_sections, default=0.0) / self.model.share * (self.model.share < 1)
        return float(np.maximum(self.basis.actions.pressure / self.model.static, with_impact))

    def governing(self) -> dict[str, ModeCheck]:
        """The most utilised check of each mode."""
        by_mode = groupby(self.checks, key=lambda each: each.mode)
        return {mode: max(own, key=lambda each: each.utilisation) for mode, own in by_mode}


@attrs.frozen(kw_only=True)
class Situation:
    """The design situation. `source` says in words where the `pressure` comes from."""

    load: Load
    pressure: float
    source: str
    impact: TrunkImpact | None
    load_factor: float
    state: DesignResistance

    def verify(self, member: Member, model: ModelCapacity | None = None) -> Verification:
        """The `member` must name its shear model. `model` is its capacity, if that is known.

        It is found again if it was that of a pulse with another duration.
        """
        load = with_the_peak(self.load, self.load_factor * self.pressure)
        if not (model and model.duration == duration_of(load)):
            model = self._model(member, load)
        actions, lines = self._actions(member, model)
        forces = _elastic_forces(member, actions)
        source = "greatest value of the distribution; for an avalanche, sin² of its angle"
        lines.add("Share of the pressure on the wall", "kq", forces.greatest_intensity, "", source)
        local = actions.pressure * forces.greatest_intensity
        lines.add("Greatest local pressure", "q", local, "kPa", "{kq} × {pEd}")
        if self.impact and np.isinf(forces.breadth):
            formula = "given" if self.impact.width else "({c} + 4 × {dF}) / 1000"
            if not self.impact.width:
                lines.add("Effective depth", "dF", effective_depth(member.section.parts()), "mm")
            lines.add(
                "Width over which the strip spreads the impact", "bF", actions.width, "m", formula
            )
        elif self.impact and self.impact.width:
            problem = "is for a strip. A wall with four edges spreads the force itself. Remove it."
            raise InputError(problem, field="check.impact.width", value=self.impact.width)
        basis = Basis(member=member, state=self.state, actions=actions, forces=forces, given=lines)
        basis.explain_materials(lines, VERTICAL, FACES[0])
        return Verification(basis=basis, checks=section_checks(basis), model=model)

    def _model(self, member: Member, load: Load) -> ModelCapacity:
        model = model_capacity(member, load, self.state)
        if not (self.impact and model.static > 0):
            return model
        slow = Static(distribution=load.distribution)
        alone = attrs.evolve(self, load=slow, impact=None, load_factor=1.0, pressure=model.static)
        at_capacity = alone.verify(member, attrs.evolve(model, dynamic_factor=1.0, duration=None))
        return attrs.evolve(model, share=min(at_capacity.utilisation, 1.0))

    def _actions(self, member: Member, model: ModelCapacity) -> tuple[Actions, Calculation]:
        lines, formula = Calculation("Actions and materials"), "{γF} × {p}"
        lines.add("Partial factor on the concrete", "γc", self.state.concrete_factor, "", "given")
        lines.add("Partial factor on the steel", "γs", self.state.steel_factor, "", "given")
        lines.add("Partial factor on the avalanche", "γF", self.load_factor, "", "given")
        lines.add("Pressure", "p", self.pressure, "kPa", self.source)
        if model.duration is not None:
            source = "of the design pulse, whose peak is γF × p"
            lines.add("Duration in seconds", "t", model.duration, "", source)
            source = "static capacity over that under the pulse, at first yield or at failure"
            lines.add("Dynamic factor", "φ", model.dynamic_factor, "", source)
            formula += " × {φ}"
        assert member.shear
        geometry = geometry_of(member)
        control = {
            edge: single(control_distance(member.shear, geometry.sections[edge], held))
            for edge, held in geometry.edges.items()
            if held != "free"
        }
        pressure = self.load_factor * self.pressure * model.dynamic_factor
        lines.add("Design pressure", "pEd", pressure, "kPa", formula)
        actions = Actions(
            distribution=self.load.distribution,
            pressure=pressure,
            control=control,
            thickness=single(thickness_of(member.section.parts())),
            depths={
                direction: single(effective_depth(section_of(member, direction).parts()))
                for direction in (VERTICAL, HORIZONTAL)
            },
        )
        if not (impact := self.impact):
            return actions, lines
        if impact.size > min(single(geometry.length), single(geometry.breadth)) / 2:
            problem = "is more than half a side of the wall. Give so large a load as a pressure."
            raise InputError(problem, field="check.impact.size", value=impact.size)
        spread = usual_spread(member, impact.size)
        force, width = self.load_factor * impact.force, impact.width or spread
        lines.add("Force of the impact", "F", impact.force, "kN", "given")
        lines.add("Design force of the impact", "FEd", force, "kN", "{γF} × {F}")
        lines.add("Side of the loaded square", "c", impact.size, "mm", "given")
        return attrs.evolve(actions, force=force, size=impact.size, width=width), lines


def section_checks(basis: Basis) -> list[ModeCheck]:
    """Bending, shear and punching, under the forces that the `basis` holds."""
    checks = [*bending_checks(basis), *shear_checks(basis)]
    if endless := basis.forces.endless_wall:
        as_a_plate = attrs.evolve(basis, forces=endless)
        checks = with_the_worse(checks, [*bending_checks(as_a_plate), *shear_checks(as_a_plate)])
    return [*checks, *punching_checks(basis)]


def _elastic_forces(member: Member, actions: Actions) -> ElasticForces:
    """A direction that a model left out would pass without a check."""
    forces = member.elastic_forces(actions)
    needed = {VERTICAL, HORIZONTAL} if geometry_of(member).is_panel else {VERTICAL}
    if not forces.moments.keys() == forces.shears.keys() == needed:
        directions = " and ".join(sorted(needed))
        problem = f"must give elastic moments and shear forces for the {directions} bars."
        raise InputError(problem, field="member.type", value=name_of(member))
    return forces
