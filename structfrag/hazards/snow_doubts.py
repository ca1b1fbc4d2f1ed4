"""What is doubtful in a snow record. The thresholds are structfrag's own."""

from collections.abc import Iterator, Sequence

import numpy as np

from structfrag.core.arrays import FloatArray
from structfrag.core.cautions import Caution

# A winter is suspect under this share of the median, or over this multiple of the next greatest.
_TOO_LITTLE = 0.2
_TOO_MUCH = 2.5
_SUSPECT = (
    "A winter is suspect: {{winters}}, against a median of {{median:.2f}} m. {}. Check that "
    "winter, and correct it or {{remove}}."
)
_LITTLE = "So little snow may be a gap that was logged as zeros, and can lower the rare snowfalls"
_MUCH = "So much snow may be a wrong unit, or a code for a missing value"


def record_doubts(
    maxima: FloatArray, winters: Sequence[int], dropped: Sequence[int]
) -> Iterator[Caution]:
    """A winter is given by its first year. `winters` is empty if the years are not known."""
    if dropped:
        yield Caution.remark(
            "winters_dropped",
            "Winters too incomplete to use are dropped: {winters}.",
            winters=", ".join(map(_winter, dropped)),
        )
    if len(maxima) < 30:
        wording = "The fit rests on only {winters} winters. Use a record of 30 or more."
        yield Caution("few_winters", wording, winters=len(maxima))
    median = np.median(maxima)
    second = np.sort(maxima)[-2]
    names = [*map(_winter, winters)] or [f"entry {i + 1}" for i in range(len(maxima))]
    remove = "list its first year under leave_out" if winters else "remove it"
    for caution, odd in (
        (Caution.unsafe("dry_winter", _SUSPECT.format(_LITTLE)), maxima < _TOO_LITTLE * median),
        (Caution("extreme_winter", _SUSPECT.format(_MUCH)), maxima > _TOO_MUCH * second),
    ):
        if len(found := np.flatnonzero(odd)):
            listed = ", ".join(f"{names[i]} with {maxima[i]:.2f} m" for i in found[:5])
            more = f" and {len(found) - 5} more" if len(found) > 5 else ""
            yield caution.with_figures(winters=listed + more, median=median, remove=remove)


def _winter(first_year: int) -> str:
    return f"{first_year}/{first_year + 1}"
