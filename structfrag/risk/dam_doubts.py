"""What is doubtful in the optimum of a dam. The thresholds are structfrag's own."""

from collections.abc import Iterator

from structfrag.core.cautions import Caution
from structfrag.core.views import Value, money
from structfrag.risk.dam_risk import DamRisk, overrated

_WIDEST_INTERVAL = 0.5
_NOTABLE_SLOW_SHARE = 0.1


class _Cost(float):
    """A figure that reads as money. As a number, it can have a range over the variants."""

    def __format__(self, spec: str) -> str:
        return money(float(self))


def doubts(result: DamRisk, slow_share: float) -> Iterator[str]:
    """`slow_share` is the share of the damage with no dam that comes from subcritical flows."""
    yield from _too_fast(result)
    yield from _not_worth_building(result)
    yield from _at_an_end(result)
    yield from _too_few_events(result)
    if slow_share > _NOTABLE_SLOW_SHARE:
        yield Caution(
            "slow_flows_at_the_dam",
            "The equation of the dam is meant for fast flows, but flows with a Froude number under "
            "1 at the dam do {share:.0%} of the damage. Their effect depends on the volume of snow "
            "that the dam can store, which is not modelled. Check that volume.",
            share=slow_share,
        )


def _too_fast(result: DamRisk) -> Iterator[str]:
    if not (names := overrated(result)):
        return
    name = "intermediate" if "intermediate" in names else names[0]
    curve = result.curves()[name]
    instead = "the optimum is {optimum:g} m"
    if curve.energy_limited_height == 0:
        instead = "none of these heights is worth its cost"
    yield Caution.unsafe(
        "too_fast_for_the_dam",
        "The flow is too fast for the equation of the dam, which takes more energy from it than "
        "the climb over the dam does. The energy height is {energy_height}. If a dam takes no more "
        "than its own height from it, the {bound} risk at {height:g} m is {limited} in place of "
        f"{{least}}, and {instead}. Check the flow depth and the dissipation, and size the dam by "
        "the run-up rules of your guideline.",
        energy_height=Value(result.energy_height, "m", ".1f"),
        bound=name,
        height=curve.optimal_height,
        limited=_Cost(curve.energy_limited_risk),
        least=_Cost(curve.risk.min()),
        optimum=curve.energy_limited_height,
    )


def _not_worth_building(result: DamRisk) -> Iterator[str]:
    names = [
        name
        for name, curve in result.curves().items()
        if curve.optimal_height > 0 and result.no_dam_risk < curve.risk.min()
    ]
    if names:
        yield Caution(
            "no_dam_costs_less",
            "For the {bounds} risk, every height that was tried costs more than no dam, which "
            "costs {cost}. Start the heights at 0.",
            bounds=" and ".join(names),
            cost=_Cost(result.no_dam_risk),
        )


def _at_an_end(result: DamRisk) -> Iterator[str]:
    curves = result.curves()
    for end in dict.fromkeys(result.heights[[0, -1]]):
        if names := " and ".join(n for n, c in curves.items() if c.optimal_height == end):
            no_dam = end == 0 and len(result.heights) > 1
            advice = "No dam is worth its cost." if no_dam else "Widen the range of heights."
            wording = "For the {bounds} risk the optimum is at the end of the range."
            yield Caution("dam_optimum_at_an_end", wording, bounds=names).followed_by(advice)


def _too_few_events(result: DamRisk) -> Iterator[str]:
    widest = max((c.half_width / c.risk.clip(1e-300)).max() for c in result.curves().values())
    if widest > _WIDEST_INTERVAL:
        yield Caution(
            "few_events_at_the_dam",
            "The dam's risk rests on so few events that it is uncertain by up to {error:.0%}, and "
            "so is the optimum. Use more events, by raising the hazard's samples.",
            error=widest,
        )
