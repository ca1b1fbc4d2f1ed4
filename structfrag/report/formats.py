"""Numbers as people read them, in kPa and cm."""

# For each SI unit, the customary ones with their size, and the least value that each is used for.
_CUSTOMARY = {
    "Pa": [("GPa", 1e9, 1e9), ("MPa", 1e6, 1e6), ("kPa", 1e3, 0.0)],
    "Pa/s": [("kPa/s", 1e3, 0.0)],
    "Pa s": [("kPa s", 1e3, 0.0)],
    "m": [("m", 1.0, 1.0), ("cm", 1e-2, 0.02), ("mm", 1e-3, 1e-9), ("m", 1.0, 0.0)],
    "m^2": [("cm²", 1e-4, 0.0)],
    "N": [("kN", 1e3, 0.0)],
    "N m": [("kN m", 1e3, 0.0)],
    "year": [("years", 1.0, 0.0)],
    "1/year": [("a year", 1.0, 0.0)],
}
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def rounded(value: float | None, unit: str, size: float = 1.0) -> str:
    """Four significant digits, without an exponent at ordinary sizes."""
    if value is None:
        return "-"
    scaled = value / size
    digits = f"{scaled:,.0f}" if 999.95 <= abs(scaled) < 1e9 else f"{scaled:#.4g}"
    return f"{digits} {unit}".rstrip()


def kpa(pressure: float | None) -> str:
    return rounded(pressure, "kPa", 1e3)


def cm(length: float | None) -> str:
    return rounded(length, "cm", 1e-2)


def percent(share: float | None) -> str:
    return "-" if share is None else f"{100 * share:+.2f} %"


def chance(probability: float) -> str:
    """Two significant digits, such as 0.15 or 3.1 × 10⁻⁵."""
    if probability >= 0.01 or probability == 0:
        return f"{probability:.2g}"
    digits, power = f"{probability:.1e}".split("e-")
    return f"{digits} × 10⁻{str(int(power)).translate(_RAISED)}"


def customary(size: float, unit: str) -> tuple[str, float]:
    """The unit in which people give a value of this size, and how many of the SI `unit` make it."""
    written = unit.replace("^2", "²").replace("^3", "³")
    options = _CUSTOMARY.get(unit, [])
    return next(((name, s) for name, s, least in options if abs(size) >= least), (written, 1.0))


def as_given(value: float, unit: str) -> str:
    """An input, with all the digits that somebody would have typed."""
    name, size = customary(value, unit)
    return f"{value / size:.10g} {name}".rstrip()


def words(name: str) -> str:
    """A registered name as running text."""
    return name.replace("_", " ")


def printable(text: str) -> str:
    """Users' text without control codes, which a terminal would obey and SVG forbids."""
    return "".join(each if each.isprintable() else " " for each in text)
