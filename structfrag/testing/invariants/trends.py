"""The numbers that a decision rests on, and the way in which each input must move them."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from fnmatch import fnmatchcase

from structfrag.members.validity import REDISTRIBUTED

HARMS, HELPS, EITHER = "harms", "helps", "either"
SIGNS = {HARMS: 1, HELPS: -1, EITHER: 0}

# By their path in the JSON output: whether a greater number is worse for the wall.
_DECISIVE = {
    "section.*_moment": HELPS,
    "capacity.pressure": HELPS,
    "pushover.pressure": HELPS,
    "response.peak_displacement": HARMS,
    "fragility.quantiles.*": HELPS,
    "curves.*.quantiles.*": HELPS,
    "limit_states.*.quantiles.*": HELPS,
    "limit_states.*.pressure": HELPS,
    # The pressure of each model, and not that of a numbered hinge.
    "comparison.models.*[!0-9].pressure": HELPS,
    "numerical_error.refined.capacity": HELPS,
    "pressure_impulse.pressure.*": EITHER,
    "loading_rate.pressure.*": EITHER,
    "sensitivity.indices.*.total": EITHER,
    "snowfall.return_levels.*": HARMS,
    "hazard.pressures.*": HARMS,
    "calibration.rate": EITHER,
    "calibration.friction": EITHER,
    "risk.*annual_failure_probability": HARMS,
    "risk.*bounds.*": HARMS,
    "buildings.*annual_*": HARMS,
    "dam.*.risk.*": HARMS,
    "design.checks.*.demand": HARMS,
    "design.checks.*.resistance": HELPS,
    "check.utilisation.*": HARMS,
}
# By their path in the case: what more of an input does. The first pattern that matches counts.
_INPUTS = {
    "random.*": EITHER,
    "member.*.thickness": HELPS,
    "member.*.reinforcement_ratio": HELPS,
    "member.*.loaded_face_ratio": HELPS,
    "member.*diameter": HELPS,
    "member.*.area": HELPS,
    "member.*.strength": HELPS,
    "member.*spacing": HARMS,
    "load.peak": HARMS,
    "load.distribution.flow_depth": HARMS,
    "load.distribution.run_up": HARMS,
    "load.distribution.powder_ratio": HARMS,
    "check.pressure": HARMS,
    "check.return_period": HARMS,
    "check.concrete_factor": HARMS,
    "check.steel_factor": HARMS,
    "check.load_factor": HARMS,
    "check.long_term_factor": HELPS,
    "check.steel_strain_limit": HELPS,
    "check.impact.force": HARMS,
    "hazard.pressures*": HARMS,
    "hazard.return_periods*": HELPS,
    "hazard.first_reached": HELPS,
    "hazard.site_velocity*": HARMS,
    "hazard.rate": HARMS,
    "hazard.drag": HARMS,
    "hazard.density": HARMS,
    "hazard.earth_pressure": HARMS,
    "hazard.depth_ratio": HARMS,
    "hazard.snow_drift": HARMS,
    "hazard.altitude_gradient": HARMS,
    "hazard.station_altitude": HELPS,
    "hazard.friction": HELPS,
    "hazard.turbulence": HARMS,
    "*fragility.median": HELPS,
    "curves.*.median": HELPS,
    "design.working_life": HARMS,
}
# An input, and the numbers that it may move either way, for a physical reason.
_FROM_THE_CAPACITY = "capacity.*", "pushover.*", "*quantiles*", "*.resistance", "risk.*"
_BESIDE_SHEAR = *_FROM_THE_CAPACITY, "check.*.shear"
_EXCEPTIONS = {
    # At the same cover a thicker bar lies further inside, so the effective depth is smaller.
    "member.*diameter": (*_BESIDE_SHEAR, "check.*"),
    # The check takes more area as thicker bars, which move the inner layer further inside.
    "member.*_ratio": ("check.*.shear", "check.*.punching"),
    # The control perimeter of a thicker wall encloses more of the pressure.
    "member.*.thickness": ("check.*.punching",),
    # Bars near the neutral axis take compression from concrete that has a longer lever arm.
    "member.section.*_ratio": ("section.*yield_moment",),
    # The least shear resistance of EN 1992-1-1:2023 is that at the yield of the bars. Stronger
    # bars yield with wider cracks.
    "member.*steel.strength": _BESIDE_SHEAR,
    "check.steel_factor": ("check.*.shear",),
}
# The same, but only if the weaker wall names the mechanism. A check has elastic forces.
_REDISTRIBUTION = {"member.*": (*_FROM_THE_CAPACITY, "comparison.*", "limit_states.*")}
# An input, and the numbers that truly move with it in steps.
_AT_A_PERIOD = "hazard.pressures.*", "design.*.demand"
_STEPS = {
    # A site has the pressure of its cell.
    "hazard.[xy]*": ("*",),
    # An observed runout is beyond the threshold, or it is not.
    "hazard.calibration.runouts*": ("*",),
    "hazard.calibration.threshold": ("*",),
    # The pressure at a return period is that of one event, or is zero before the first grid.
    "hazard.weight*": _AT_A_PERIOD,
    "hazard.rate": _AT_A_PERIOD,
    "hazard.return_periods.0": _AT_A_PERIOD,
}


def decisive_numbers(name: str, summary: object) -> dict[str, float]:
    """From the JSON of one analysis. Of an analysis that is not built in, every number counts."""
    numbers = dict(_numbers(summary, name))
    decisive = {path: value for path, value in numbers.items() if _first(_DECISIVE, path)}
    return decisive or numbers


def expected_sign(path: str, number: str, trends: Mapping[str, str]) -> int:
    """1 if more of the input must not lower the number, -1 if it must not raise it, or else 0.

    `trends` has the caller's own inputs and numbers, and comes before the built-in ones.
    """
    usual = None if _is_listed(_EXCEPTIONS, path, number) else _first(_INPUTS, path)
    of_input = _first(trends, path) or usual or EITHER
    of_number = _first(trends, number) or _first(_DECISIVE, number) or EITHER
    return SIGNS[of_input] * SIGNS[of_number]


def names_a_mechanism(
    path: str, number: str, at_low: Collection[str], at_high: Collection[str]
) -> bool:
    """Whether the weaker of two walls says that its early yielding relieves it in shear.

    The last arguments are the codes of the warnings at a low and at a high value of the input.
    """
    of_the_weaker = at_low if _first(_INPUTS, path) == HELPS else at_high
    return _is_listed(_REDISTRIBUTION, path, number) and REDISTRIBUTED.code in of_the_weaker


def may_jump(path: str, number: str) -> bool:
    """Whether the number has true steps along the input."""
    return _is_listed(_STEPS, path, number)


def _is_listed(pairs: Mapping[str, Sequence[str]], path: str, number: str) -> bool:
    listed = (own for pattern, own in pairs.items() if fnmatchcase(path, pattern))
    return any(fnmatchcase(number, pattern) for own in listed for pattern in own)


def _first(patterns: Mapping[str, str], path: str) -> str | None:
    return next((own for pattern, own in patterns.items() if fnmatchcase(path, pattern)), None)


def _numbers(node: object, path: str) -> Iterator[tuple[str, float]]:
    if isinstance(node, float):
        yield path, node
    elif isinstance(node, Mapping | list):
        for key, item in node.items() if isinstance(node, Mapping) else enumerate(node):
            yield from _numbers(item, f"{path}.{key}")
