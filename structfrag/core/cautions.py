"""A warning: a sentence for people, which carries its code, gravity, walls and figures as data."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from string import Formatter
from typing import Any, Literal, NamedTuple

from structfrag.core.arrays import Mask
from structfrag.core.errors import InputError

Gravity = Literal["unsafe", "warning", "remark"]
UNSAFE = "Unsafe: "
REMARK = "Remark: "
# The most serious comes first.
PREFIXES: dict[Gravity, str] = {"unsafe": UNSAFE, "warning": "", "remark": REMARK}
# The code of a warning that came as plain text.
PLAIN = "plain_text"


class Count(NamedTuple):
    """How many of a batch's walls, or of other things, a warning concerns."""

    affected: int
    total: int
    noun: str

    def __str__(self) -> str:
        return f"{self.affected:,} of {self.total:,} {self.noun}"


class Slot(NamedTuple):
    """A figure in a sentence: its name, its value and the text that shows it."""

    name: str
    value: object
    text: str

    def __str__(self) -> str:
        return self.text


class Caution(str):
    """A warning. It is a `str`, and it compares and hashes as its text.

    Parameters
    ----------
    code
        A short name, which stays the same when the wording changes.
    wording
        Whole sentences, with a field such as `{depth:.1f}` for each of the `figures`.

    Attributes
    ----------
    gravity
        "unsafe", "warning" or "remark".
    walls
        What it concerns: a mask over the batch, or the names of sites, variants or types. It is
        None if the warning concerns the whole result, or if only a count is known.
    scope
        The names and counts that stand before the sentence.

    Examples
    --------
    >>> thin = Caution.unsafe("thin_wall", "The wall is only {depth:.2f} m thick.", depth=0.1)
    >>> print(thin)
    Unsafe: The wall is only 0.10 m thick.
    >>> thin.code, thin.gravity, thin.figures
    ('thin_wall', 'unsafe', {'depth': 0.1})
    """

    code: str
    gravity: Gravity
    walls: Mask | tuple[str, ...] | None
    scope: tuple[str | Count, ...]
    _pieces: tuple[str | Slot, ...]

    def __new__(cls, code: str, wording: str, /, **figures: object) -> "Caution":
        if not code.isidentifier():
            raise InputError(f"must be a name such as thin_wall, not {code!r}.", field="code")
        pieces = tuple(_filled(wording, figures))
        return _built(
            {"code": code, "gravity": "warning", "walls": None, "scope": (), "_pieces": pieces}
        )

    @classmethod
    def unsafe(cls, code: str, wording: str, /, **figures: object) -> "Caution":
        """The result may be too favourable, so no verdict that rests on it is a pass."""
        return cls(code, wording, **figures).but(gravity="unsafe")

    @classmethod
    def remark(cls, code: str, wording: str, /, **figures: object) -> "Caution":
        """The result is right, or errs on the safe side."""
        return cls(code, wording, **figures).but(gravity="remark")

    @property
    def figures(self) -> dict[str, Any]:
        """The values in the sentences, by name."""
        return {each.name: each.value for each in self._pieces if isinstance(each, Slot)}

    @property
    def sentences(self) -> str:
        """The text without its gravity and scope."""
        return "".join(map(str, self._pieces))

    def but(self, *, gravity: Gravity | None = None, noun: str | None = None) -> "Caution":
        """The same warning with another gravity, or counting a `noun` such as "pulses"."""
        if gravity is not None and gravity not in PREFIXES:
            problem = f'must be "unsafe", "warning" or "remark", not {gravity!r}.'
            raise InputError(problem, field="gravity")
        scope = tuple(
            each._replace(noun=noun) if noun and isinstance(each, Count) else each
            for each in self.scope
        )
        return changed(self, gravity=gravity or self.gravity, scope=scope)

    def with_figures(self, **figures: object) -> "Caution":
        """Fill in the fields of a warning that was declared without its figures."""
        return changed(self, _pieces=tuple(_filled(self.sentences, figures)))

    def followed_by(self, wording: str, /, **figures: object) -> "Caution":
        """The same warning with further sentences, such as its size or what to do."""
        if not wording:
            return self
        return changed(self, _pieces=(*self._pieces, " ", *_filled(wording, figures)))

    def __reduce__(self) -> tuple[Any, ...]:
        return _built, (vars(self),)

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("A Caution cannot be changed. Derive another with its method but.")


def changed(caution: Caution, **fields: object) -> Caution:
    """A copy with other attributes, and with the text that follows from them."""
    return _built(vars(caution) | fields)


def _built(fields: Mapping[str, Any]) -> Caution:
    scope = (
        f"For {each}: " if isinstance(each, Count) else f"{each}: " for each in fields["scope"]
    )
    text = "".join([PREFIXES[fields["gravity"]], *scope, *map(str, fields["_pieces"])])
    caution = str.__new__(Caution, text)
    vars(caution).update(fields)
    return caution


def _filled(wording: str, figures: Mapping[str, object]) -> Iterator[str | Slot]:
    if not figures:
        yield wording
        return
    for words, name, spec, _ in Formatter().parse(wording):
        yield words
        if name is None:
            continue
        if name not in figures:
            raise InputError(f"is missing. The warning needs it: {wording}", field=name)
        yield Slot(name, figures[name], format(figures[name], spec or ""))


def as_caution(text: str) -> Caution:
    """A Caution as it is, or one with the same text as a plugin's string or a saved warning."""
    if isinstance(text, Caution):
        return text
    prefix = _gravity(text)
    gravity = next(gravity for gravity, each in PREFIXES.items() if each == prefix)
    code = next((code for words, code in _SAVED_CODES.items() if words in text), PLAIN)
    sentences = text.removeprefix(prefix)
    scope = []
    if found := _COUNT.match(sentences):
        affected, _, total, noun = found[1].replace(",", "").split()
        scope.append(Count(int(affected), int(total), noun))
        sentences = sentences[found.end() :]
    caution = changed(Caution(code, sentences), gravity=gravity, scope=tuple(scope))
    return caution


# Saved curves hold only text, and these warnings decide their verdicts.
_SAVED_CODES = {
    "Shear at a support may": "shear_under_a_pulse",
    "Shear at a support": "shear_first",
}
_COUNT = re.compile(r"For ([\d,]+ of [\d,]+ \w+): ")
_NUMBER = re.compile(r"\d[\d.,]*(?:e[-+]\d+)?%?(?: to \d[\d.,]*(?:e[-+]\d+)?%?)?")
_SIZE = r"-?\d+(?:,\d{3})*(?:\.\d+)?(?:e[-+]\d+)?%?"
# A number or a range. One within a name, such as C30/37 or a site in brackets, is no figure.
_FIGURE = re.compile(rf"(?<![\w./,-])({_SIZE}(?: to {_SIZE})?)(?![\w%]|\.\d|[^()]*\))")


def qualified(warning: str, scope: str | Count) -> Caution:
    """The warning with its scope, such as the name of a site, after "Unsafe: " or "Remark: "."""
    caution = as_caution(warning)
    return changed(caution, scope=(scope, *caution.scope))


def counted(warning: str, affected: int, walls: int, noun: str = "walls") -> Caution:
    """The warning with the number of walls that it concerns, unless that is all of them."""
    if affected == walls:
        return as_caution(warning)
    return qualified(warning, Count(affected, walls, noun))


def unsafe_among(warnings: Iterable[str]) -> list[Caution]:
    """The warnings that prevent a pass."""
    return [each for each in map(as_caution, warnings) if each.gravity == "unsafe"]


def merged(own: Iterable[str], **groups: Mapping[str, Iterable[str]]) -> tuple[Caution, ...]:
    """Each warning once, with the most serious first.

    A group, such as `sites`, holds the warnings of each of its members by name. Warnings whose
    first sentences differ only in their numbers become one line, which counts the members and
    gives the range of each number.
    """
    lines: dict[str, str] = {}
    also: dict[str, list[str]] = {}
    for warning in own:
        # One that has further sentences, such as its size, stands for the same without them.
        bare = _COUNT.sub("", warning)
        key = next(
            (key for key in lines if f"{key} ".startswith(f"{bare} ") and bare[-1:] == "."), bare
        )
        if lines.setdefault(key, warning) != warning:
            also.setdefault(key, []).extend(_COUNT.findall(warning))
    by_kind = {_kind(warning): key for key, warning in reversed(lines.items())}
    for noun, members in groups.items():
        found: dict[str, dict[str, str]] = {}
        for name, warnings in members.items():
            for warning in warnings:
                found.setdefault(_kind(warning), {}).setdefault(name, warning)
        for kind, named in found.items():
            name = next(iter(named))
            count = f"{len(named):,} of {len(members):,} {noun.replace('_', ' ')}"
            share = name if len(named) == 1 else count
            alike = list(named.values())
            if kind not in by_kind:
                by_kind[kind], lines[kind] = kind, _for_all(alike, name, count)
                continue
            line = lines[by_kind[kind]]
            if len(named) < len(members) or not all(map(line.startswith, alike)):
                also.setdefault(by_kind[kind], []).append(share + _unlike(line, alike))
    texts = (
        as_caution(text).followed_by(f"This also holds for {' and '.join(dict.fromkeys(more))}.")
        if (more := also.get(key))
        else as_caution(text)
        for key, text in lines.items()
    )
    return tuple(sorted(texts, key=lambda text: (UNSAFE, "", REMARK).index(_gravity(text))))


def _for_all(warnings: Sequence[str], first: str, count: str) -> str:
    """One line for the warnings of several members, of which the `first` is named."""
    if len(warnings) == 1:
        return qualified(warnings[0], first)
    if pieces := _ranges(warnings):
        return qualified("".join(pieces), f"For {count}, such as {first}")
    return qualified(warnings[0], f"For {count}, with the figures of {first} alone")


def _unlike(line: str, warnings: Sequence[str]) -> str:
    """The numbers in which the members' warnings differ from a line that is already listed."""
    line = _COUNT.sub("", line)
    warnings = [_COUNT.sub("", warning) for warning in warnings]
    if all(map(line.startswith, warnings)):
        return ""
    if not _ranges([line, *warnings]):
        return ", with other figures"
    pairs = zip(_ranges(warnings), _FIGURE.split(line), strict=True)
    return ", with " + " and ".join(f"{new} in place of {old}" for new, old in pairs if new != old)


def _ranges(warnings: Sequence[str]) -> list[str]:
    """The words and numbers of the warnings in turn, with a range where the numbers differ.

    It is empty if their words differ too, as when one has kPa and another MPa.
    """
    split = [_FIGURE.split(warning) for warning in warnings]
    pieces = split[0].copy()
    if any(each[::2] != pieces[::2] for each in split):
        return []
    for index in range(1, len(pieces), 2):
        if len(figures := {each[index] for each in split}) > 1:
            ends = sorted({end for each in figures for end in each.split(" to ")}, key=_size)
            pieces[index] = f"{ends[0]} to {ends[-1]}"
    return pieces


def _size(figure: str) -> float:
    return float(figure.replace(",", "").removesuffix("%"))


def _gravity(warning: str) -> str:
    return next((prefix for prefix in (UNSAFE, REMARK) if warning.startswith(prefix)), "")


def _kind(warning: str) -> str:
    """The first sentence, without its scope and its numbers."""
    return _NUMBER.sub("#", _COUNT.sub("", warning).partition(". ")[0])
