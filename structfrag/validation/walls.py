"""The wall of Favier et al. (2018), and the tables of Unified Facilities Criteria 3-340-02."""

import math
from collections.abc import Iterator

import numpy as np

from structfrag.core.paths import replace
from structfrag.loads.triangular import Triangular
from structfrag.materials.bilinear_concrete import BilinearConcrete
from structfrag.materials.elastic_plastic import ElasticPlastic
from structfrag.members.fibre_beam.model import FibreBeam
from structfrag.members.sdof.model import Sdof
from structfrag.members.yield_line.one_way import YieldLine
from structfrag.sections.reinforced_rectangle import ReinforcedRectangle
from structfrag.validation.claims import Claim, claims_for

_UNEXPLAINED = "The cause is not known."
_UNCRACKED = "The printed period is that of the uncracked section, 0.205 s."
_SEVEN_LAYERS = "The paper's model has only 7 layers, but that is not proven to be the cause."
_AT_MIDSPAN = (
    "The printed table puts the hinge at midspan. The position with the lowest collapse load "
    "gives 6 + 4√2."
)
_RISE_TIMES = np.array([0.1, 0.2, 0.3, 0.5, 1, 2, 5])
_RISES = [f"Peak deflection, rise {time:g} s" for time in _RISE_TIMES]


def paper_wall() -> Sdof:
    """The wall in Table 1 of Favier et al. (2018)."""
    section = ReinforcedRectangle(
        width=1.0,
        thickness=0.2,
        axis_distance=0.04,
        reinforcement_ratio=0.004,
        concrete=BilinearConcrete(
            strength=30e6, modulus=30e9, ultimate_strain=0.0035, density=2500
        ),
        steel=ElasticPlastic(strength=500e6, modulus=200e9, ultimate_strain=0.01, density=7500),
    )
    return Sdof(section=section, length=8.0)


def section_and_statics() -> Iterator[Claim]:
    wall = paper_wall()
    limits, heavy = (
        replace(wall.section, {"reinforcement_ratio": ratio}).limits() for ratio in (0.004, 0.018)
    )
    yield Claim("Yield moment", limits.yield_moment, 59.157, "kN m")
    yield Claim("Yield curvature", limits.yield_curvature, 0.02021, "1/m")
    yield Claim("Ultimate moment", limits.ultimate_moment, 61.089, "kN m")
    yield Claim("Ultimate curvature", limits.ultimate_curvature, 0.07159, "1/m")
    yield Claim("Ultimate moment, ρ = 1.8 %", heavy.ultimate_moment, 233.5, "kN m")
    yield Claim("Ultimate curvature, ρ = 1.8 %", heavy.ultimate_curvature, 0.05, "1/m")
    curve = wall.pushover()
    (_, first, last), top = curve.displacement, curve.pressure[-1]
    yield Claim("Capacity", top, 7.636, "kPa", printed=7.57, reason=_UNEXPLAINED)
    yield Claim("Deflection at yield", first, 13.48, "cm")
    yield Claim("Deflection at collapse", last, 19.23, "cm", printed=20.15, reason=_UNEXPLAINED)
    limit = YieldLine(section=wall.section, length=wall.length).capacity()
    yield Claim("Yield-line capacity", limit.pressure, 7.2, "kPa", printed=7.2)


def dynamics() -> Iterator[Claim]:
    wall, rates = paper_wall(), np.array([0.1, 3, 6, 9, 20, 100, 400])
    response = wall.response(Triangular(peak=5e3, duration=2 * _RISE_TIMES))
    period = np.asarray(response.period)[0]
    yield Claim("Natural period", period, 0.532, "s", printed=0.2, reason=_UNCRACKED)
    yield from claims_for(
        (f"Capacity, {rate:g} kPa/s" for rate in rates),
        wall.capacity(Triangular(rate=1e3 * rates)).pressure,
        [7.620, 7.781, 7.897, 7.705, 6.922, 9.974, 19.13],
        "kPa",
    )
    peaks = [9.57, 13.56, 13.43, 9.69, 9.67, 9.62, 9.31]
    yield from claims_for(_RISES, response.peak_displacement, peaks, "cm")


def fibre_beam() -> Iterator[Claim]:
    beam = FibreBeam(section=paper_wall().section, length=8.0, averaging_length=0.0)
    curve = beam.pushover()
    top, last = curve.pressure[-1], curve.displacement[-1]
    yield Claim("Capacity", top, 7.631, "kPa", printed=7.56, reason=_SEVEN_LAYERS)
    yield Claim(
        "Deflection at collapse", last, 20.15, "cm", 0.02, printed=21.32, reason=_SEVEN_LAYERS
    )
    moved = beam.response(Triangular(peak=5e3, duration=2 * _RISE_TIMES)).peak_displacement
    peaks = [9.55, 13.66, 13.52, 9.76, 9.74, 9.67, 9.27]
    yield from claims_for(_RISES, moved, peaks, "cm", tolerance=0.02)
    meshes = (20, 17.3), (50, 14.2), (100, 13.3), (200, 12.9), (400, 12.7)
    others: list[tuple[str, dict[str, object], float]] = [
        *((f"Fixed, {n} elements", {"support": "fixed", "elements": n}, p) for n, p in meshes),
        ("Propped", {"support": "propped"}, 9.077),
        ("Cantilever of 3 m", {"support": "cantilever", "length": 3.0}, 14.63),
    ]
    for label, changes, pressure in others:
        fixed = replace(beam, {**changes, "section.loaded_face_ratio": 0.004})
        yield Claim(label, fixed.capacity().pressure, pressure, "kPa")


def supports() -> Iterator[Claim]:
    wall = replace(paper_wall(), {"section.loaded_face_ratio": 0.004})
    plastic_moment = 0.9 * 0.16 * 8e-4 * 500e6
    for support, masses, stiffness, mechanism in [
        ("simple", (0.78, None, 0.66), 384 / 5, 8.0),
        ("propped", (0.78, 0.78, 0.66), 185.0, round(6 + 4 * math.sqrt(2), 3)),
        ("fixed", (0.77, 0.78, 0.66), 384.0, 16.0),
        ("cantilever", (0.65, None, 0.66), 8.0, 2.0),
    ]:
        held = replace(wall, {"support": support})
        factors = held.shape_factors()
        name = support.capitalize()
        for stage, mass in zip(("elastic", "elasto_plastic", "plastic"), masses, strict=True):
            if mass:
                ours, label = getattr(factors, f"{stage}_mass_factor"), stage.replace("_", "-")
                yield Claim(f"{name}: {label} K_LM", ours, mass, tolerance=0.015, absolute=True)
        yield Claim(f"{name}: stiffness", factors.stiffness, stiffness, "EI/L⁴", 0.0025)
        limit = YieldLine(section=wall.section, length=8.0, support=held.support).capacity()
        yield Claim(
            f"{name}: collapse load",
            limit.pressure * 8**2 / plastic_moment,
            mechanism,
            "Mp/L²",
            printed=12.0 if support == "propped" else None,
            reason=_AT_MIDSPAN if support == "propped" else "",
        )
