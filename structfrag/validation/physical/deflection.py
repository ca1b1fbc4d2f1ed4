"""Deflections at yield, at collapse and under a blast."""

from collections.abc import Iterator
from pathlib import Path

import attrs
import numpy as np

from structfrag.core.arrays import FloatArray
from structfrag.core.batch import take
from structfrag.integrators.system import Recording
from structfrag.loads.base import stated_history
from structfrag.loads.record import Record
from structfrag.loads.static import Static
from structfrag.mechanics.strip.hinges import hinge_length
from structfrag.members.base import Member
from structfrag.members.fibre_beam.model import FibreBeam
from structfrag.members.limit_states import FirstYield
from structfrag.members.sdof.model import Sdof
from structfrag.validation.physical.agreement import Agreement, Rows
from structfrag.validation.physical.specimens import TwoLoads, concrete, rectangle, steel
from structfrag.validation.physical.strength import beam_section

TRACES = "blast_slabs_pressure_reynolds2015.csv"
# The first swing is over by then. The motion is followed past the limits of the materials.
_FIRST_SWING = Recording(points=2, until=0.06, stop_usage=np.inf)


def at_yield(path: Path) -> Iterator[Agreement]:
    """Deflections at first yield, with the materials of Favier et al. (2018)."""
    rows = Rows(path)
    section = beam_section(rows, (concrete(rows["fc_Pa"]), steel(rows["fy_Pa"])))
    for name, model in (("sdof", Sdof), ("fibre_beam", FibreBeam)):
        member = model(section=section, length=rows["span_estimate_m"], limit_state=FirstYield())
        yield _agreement(name, member, rows, "yield_deflection_m")


def at_collapse(path: Path) -> Iterator[Agreement]:
    """Deflections at collapse. The variants show how much of the error each assumption causes."""
    rows = Rows(path)
    span, strength = rows["span_estimate_m"], rows["fc_Pa"]
    hardening = steel(rows["fy_Pa"], rows["fu_Pa"], 0.05)
    paper, ductile, confined, weak_steel = (
        Sdof(section=beam_section(rows, materials), length=span)
        for materials in (
            (concrete(strength), steel(rows["fy_Pa"])),
            (concrete(strength), hardening),
            (concrete(strength, 0.007), hardening),
            (concrete(strength, 0.007), steel(rows["fy_Pa"])),
        )
    )
    limits = ductile.section.limits()
    per_rotation = 2 / (limits.ultimate_curvature - limits.yield_curvature).clip(1e-9)
    members = {
        "sdof, paper's materials": paper,
        "fibre_beam, paper's materials": FibreBeam(section=paper.section, length=span),
        "sdof, steel limit 5 %": ductile,
        "fibre_beam, steel limit 5 %": FibreBeam(section=ductile.section, length=span),
        "sdof, concrete limit 7 ‰": weak_steel,
        "sdof, steel limit 5 %, concrete limit 7 ‰": confined,
        "sdof, steel limit 5 %, hinge twice as long": attrs.evolve(
            ductile, hinge_length=2 * hinge_length(ductile.section.parts(), span)
        ),
        "sdof, steel limit 5 %, Haselton's rotation": attrs.evolve(
            ductile, hinge_length=per_rotation * _haselton_rotation(rows)
        ),
    }
    for name, member in members.items():
        yield _agreement(name, member, rows, "ultimate_deflection_m")


def under_a_blast(path: Path) -> Iterator[Agreement]:
    """Peak deflections of the clear span. The steel hardens if its tensile strength is known."""
    rows, traces = Rows(path), Rows(path.with_name(TRACES))
    bars = {"steel": (rows["steel_area_m2"], rows["effective_depth_m"])}
    plain, hardening = (
        rectangle(rows["width_m"], rows["thickness_m"], (concrete(rows["fc_Pa"]), law), bars)
        for law in (steel(rows["fy_Pa"]), steel(rows["fy_Pa"], rows["fu_Pa"], 0.05))
    )
    span = rows["span_clear_m"]
    # This long hinge spreads the hardening from yield to the ultimate moment over the whole motion.
    spring = Sdof(section=plain, length=span, hinge_length=2 * span)
    members = {
        "sdof, paper's materials": spring,
        "sdof, with strain rate": attrs.evolve(spring, strain_rate="structfrag.ceb"),
        "fibre_beam, with strain rate and hardening": FibreBeam(
            section=hardening, length=span, strain_rate="structfrag.ceb"
        ),
    }
    for name, member in members.items():
        peaks = np.empty(len(span))
        for trace in np.unique(rows.text("trace")):
            some, own = np.flatnonzero(rows.text("trace") == trace), traces.text("trace") == trace
            pressures = traces["pressure_Pa"][own]
            peak = rows["trace_scale"][some] * pressures.max()
            load = Record(times=traces["time_s"][own], pressures=pressures, peak=peak)
            history = stated_history(load, len(some))
            slabs = take(member, some).under_a_pulse(load.distribution, history)
            response = slabs.solve_response(load.distribution, history, _FIRST_SWING)
            peaks[some] = response.peak_displacement
        against = {"impulse in kPa s": rows["impulse_Pa_s"] / 1e3}
        yield Agreement(name, rows["peak_deflection_m"] / peaks, against)


def _agreement(name: str, member: Member, rows: Rows, column: str) -> Agreement:
    load = Static(distribution=TwoLoads(shear_span=rows["shear_span_m"]))
    against = {
        "stirrups in %": 100 * rows["stirrup_ratio"],
        "steel in %": 100 * rows["tension_ratio"],
    }
    return Agreement(name, rows[column] / member.capacity(load).displacement, against)


def _haselton_rotation(rows: Rows) -> FloatArray:
    """The plastic rotation on each side of a hinge, by the simple form of Haselton et al. (2008)
    with its factor for unequal faces. There is no axial load, and no bar slips at midspan."""
    per_ratio = rows["thickness_m"] / (rows["thickness_m"] - rows["axis_distance_m"])
    top, bottom = (
        np.maximum(rows[ratio] * per_ratio * rows["fy_Pa"] / rows["fc_Pa"], 0.01)
        for ratio in ("compression_ratio", "tension_ratio")
    )
    confinement = (0.02 + 40 * rows["stirrup_ratio"]) ** 0.43
    return np.asarray(0.1 * confinement * 0.54 ** (rows["fc_Pa"] / 1e8) * (top / bottom) ** 0.225)
