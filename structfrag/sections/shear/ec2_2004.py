"""EN 1992-1-1:2004, 6.2.2, with its recommended values."""

from typing import ClassVar

from structfrag.core.arrays import FloatArray, single
from structfrag.core.calculation import Calculation
from structfrag.core.component import component
from structfrag.sections.shear import ec2_2004_terms as terms
from structfrag.sections.shear.base import ShearModel
from structfrag.sections.shear.web import Web


@component("ec2_2004")
class ShearEc2004(ShearModel):
    """Shear resistance by EN 1992-1-1:2004, 6.2.2, for members without shear reinforcement."""

    assumptions: ClassVar[str] = (
        "The shear resistance follows EN 1992-1-1:2004, 6.2.2, with its recommended values and "
        "without shear reinforcement. Every section at least one effective depth from the "
        "supports is checked, with the reinforcement that is in tension there. Compared with "
        "tests, the resistance is 15 % too high at effective depths over 60 cm."
    )
    test_ratio: ClassVar[tuple[float, float]] = 1.07, 0.17

    def resistance(self, web: Web, shear_span: FloatArray) -> FloatArray:
        return terms.resistance_of(web)

    def explain(
        self, lines: Calculation, web: Web, shear_span: float, resistance: float
    ) -> tuple[str, str]:
        depth = single(web.depth)
        strength = single(web.strength)
        formula = "min({Asl} / ({b} × {d}), 0.02)"
        lines.add("Reinforcement ratio", "ρl", terms.steel_ratio(web), "", formula, "6.2.2 (1)")
        stress = terms.shear_stress(depth, terms.steel_ratio(web), strength, web.factor)
        formula = terms.explain_stress(lines, depth, strength)
        lines.add("Resistance without axial load", "vRd,c", stress, "MPa", formula, "(6.2)")
        mean = web.axial_load / web.area
        lines.add("Mean axial stress", "σ", mean, "MPa", "N over the area of the concrete")
        formula = "min({σ}, 0.2 × {fcd})"
        lines.add("Axial stress taken into account", "σcp", terms.prestress(web), "MPa", formula)
        formula = "({vRd,c} + 0.15 × {σcp})" if resistance else "max({vRd,c} + 0.15 × {σcp}, 0)"
        return f"{formula} × {{b}} × {{d}} / 1000", "(6.2)"
