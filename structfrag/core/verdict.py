"""Pass, fail or undecided. Every check reaches its verdict through `judge`."""

from collections.abc import Iterable, Mapping

import attrs

from structfrag.core.cautions import unsafe_among
from structfrag.core.views import words

PASS, FAIL, UNDECIDED = "pass", "fail", "undecided"
GRAVITY = {PASS: 0, UNDECIDED: 1, FAIL: 2}


@attrs.frozen(kw_only=True)
class Judgement:
    """A `verdict`, which is "pass", "fail" or "undecided", and the `reason` for it."""

    verdict: str
    reason: str


def judge(
    demand: tuple[float, float],
    limit: float,
    *,
    facts: str,
    to_settle: str = "",
    warnings: Iterable[str] = (),
) -> Judgement:
    """Compare the lowest and the highest possible demand with a limit.

    `facts` states the numbers, and `to_settle` says what would decide the verdict. An unsafe
    warning among the `warnings` turns a pass into undecided.
    """
    least, greatest = demand
    if least > limit:
        return Judgement(verdict=FAIL, reason=facts)
    if not greatest <= limit:
        return Judgement(verdict=UNDECIDED, reason=f"{facts} {to_settle}".rstrip())
    if doubts := unsafe_among(warnings):
        doubt = doubts[0].but(gravity="warning")
        return Judgement(
            verdict=UNDECIDED, reason=f"{facts} This result may be too favourable. {doubt}"
        )
    return Judgement(verdict=PASS, reason=facts)


def gravest(judgements: Mapping[str, Judgement]) -> Judgement:
    """The verdict of several checks together, with a reason that says how each came out."""
    verdict = max((each.verdict for each in judgements.values()), key=GRAVITY.__getitem__)
    sentences = [
        f"The wall {verb} on: {', '.join(names)}."
        for outcome, verb in ((FAIL, "fails"), (UNDECIDED, "is undecided"), (PASS, "passes"))
        if (names := [name for name, each in judgements.items() if each.verdict == outcome])
    ]
    return Judgement(verdict=verdict, reason=" ".join(sentences))


def gravest_of(results: Mapping[str, object]) -> Judgement | None:
    """The combined verdict of the results that have a `verdict`, or None if none has one."""
    found = {
        _label(name, result): Judgement(verdict=verdict, reason="")
        for name, result in results.items()
        if (verdict := getattr(result, "verdict", None))
    }
    return gravest(found) if found else None


def _label(name: str, result: object) -> str:
    """The name of a check, with the `verdict_scope` of its result if it has one."""
    scope = getattr(result, "verdict_scope", "")
    return f"{words(name)} ({scope})" if scope else words(name)
