"""Warnings, which carry their meaning as data, and how similar ones are merged into one line."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import accumulate, chain
from typing import Any, Literal

import attrs

from structfrag.core.arrays import Mask
from structfrag.core.errors import InputError
from structfrag.core.views import words
from structfrag.core.wording import (
    Count,
    Slot,
    Wording,
    count_in,
    filled,
    is_number,
    sentences_in,
    spanned,
    subject_of,
)

Gravity = Literal["unsafe", "warning", "remark"]
# The most serious comes first.
_PREFIXES: dict[Gravity, str] = {"unsafe": "Unsafe: ", "warning": "", "remark": "Remark: "}
# The code of a warning that came as plain text.
PLAIN = "plain_text"
# Saved curves hold only text, and these warnings decide their verdicts. Each released wording
# stands here.
_SAVED_CODES = {
    "Shear at a support may cause failure before bending": "shear_under_a_pulse",
    "Shear at a support may come before bending": "shear_under_a_pulse",
    "Shear at a support causes failure before bending": "shear_first",
    "Shear at a support comes before bending": "shear_first",
    "Shear at a support exceeds the": "shear_first",
}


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
    sentences
        The text without its gravity, and without the names and counts that stand before it.

    Examples
    --------
    >>> thin = Caution.unsafe("thin_wall", "The wall is only {depth:.2f} m thick.", depth=0.1)
    >>> print(thin)
    Unsafe: The wall is only 0.10 m thick.
    >>> thin.code, thin.gravity, thin.figures
    ('thin_wall', 'unsafe', {'depth': 0.1})
    """

    code: str
    gravity: Gravity = "warning"
    walls: Mask | tuple[str, ...] | None = None
    sentences: str
    # The names and counts that stand before the sentences.
    _scope: Wording = ()
    # What was declared, and then each addition.
    _parts: tuple[Wording, ...]

    def __new__(cls, code: str, wording: str, /, **figures: object) -> "Caution":
        if not (isinstance(code, str) and code.isidentifier()):
            raise InputError("must be a name such as thin_wall.", field="code", value=code)
        return _built({"code": code, "_parts": (tuple(filled(wording, figures)),)})

    @classmethod
    def unsafe(cls, code: str, wording: str, /, **figures: object) -> "Caution":
        """The result may be too favourable, so no verdict that rests on it is a pass."""
        return changed(cls(code, wording, **figures), gravity="unsafe")

    @classmethod
    def remark(cls, code: str, wording: str, /, **figures: object) -> "Caution":
        """The result is right, or errs on the safe side."""
        return changed(cls(code, wording, **figures), gravity="remark")

    @property
    def figures(self) -> dict[str, Any]:
        """The values in the sentences, by name. A range is the pair of its two ends."""
        slots = (each for each in chain(*self._parts) if isinstance(each, Slot))
        return {each.name: each.value for each in slots if each.name}

    def but(self, *, gravity: Gravity | None = None, noun: str | None = None) -> "Caution":
        """The same warning with another gravity, or counting a `noun` such as "pulses"."""
        if gravity is not None and gravity not in _PREFIXES:
            problem = 'must be "unsafe", "warning" or "remark".'
            raise InputError(problem, field="gravity", value=gravity)
        scope = tuple(
            attrs.evolve(each, noun=noun) if noun and isinstance(each, Count) else each
            for each in self._scope
        )
        return changed(self, gravity=gravity or self.gravity, _scope=scope)

    def with_figures(self, **figures: object) -> "Caution":
        """Fill in the fields of a warning that was declared without its figures."""
        parts = (
            part if len(part) > 1 else tuple(filled(str(part[0]), figures)) for part in self._parts
        )
        return changed(self, _parts=tuple(parts))

    def followed_by(self, wording: str, /, **figures: object) -> "Caution":
        """The same warning with further sentences, such as its size or what to do."""
        if isinstance(wording, Caution):
            return changed(self, _parts=(*self._parts, *wording._parts))
        if not wording:
            return self
        return changed(self, _parts=(*self._parts, tuple(filled(wording, figures))))

    def __reduce__(self) -> tuple[Any, ...]:
        return _built, (vars(self),)

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("A Caution cannot be changed. Derive another with its method but.")


class _Bracketed(str):
    name: str


def bracketed(name: str) -> str:
    """A site's name as sentences show it. `merged` still gives the bare name in `walls`."""
    shown = _Bracketed(f"({name})")
    shown.name = name
    return shown


def changed(caution: Caution, **fields: object) -> Caution:
    """A copy with other attributes, and with the text that follows from them."""
    return _built(vars(caution) | fields)


def _built(fields: Mapping[str, Any]) -> Caution:
    prefix = _PREFIXES[fields.get("gravity", "warning")]
    scope = "".join(
        f"For {each}: " if isinstance(each, Count) else f"{each}: "
        for each in fields.get("_scope", ())
    )
    sentences = " ".join(map(_text, fields["_parts"]))
    caution = str.__new__(Caution, prefix + scope + sentences)
    vars(caution).update(fields, sentences=sentences)
    return caution


def _text(wording: Wording) -> str:
    return "".join(map(str, wording))


def as_caution(text: str, code: str = PLAIN) -> Caution:
    """A Caution as it is, or one with the same text as a plugin's string or a saved warning.

    This is the only way from text to data. Give the `code` if it was saved beside the text.
    """
    if isinstance(text, Caution):
        return text
    marked = (gravity for gravity, start in _PREFIXES.items() if start and text.startswith(start))
    gravity: Gravity = next(marked, "warning")
    scope, rest = count_in(text.removeprefix(_PREFIXES[gravity]))
    parts = tuple(sentences_in(rest)) if code == PLAIN else ((rest,),)
    if code == PLAIN:
        code = next((saved for start, saved in _SAVED_CODES.items() if start in text), PLAIN)
    return _built({"code": code, "gravity": gravity, "_scope": scope, "_parts": parts})


def as_cautions(warnings: Iterable[str]) -> tuple[Caution, ...]:
    """The converter of a result's field `warnings`."""
    return tuple(map(as_caution, warnings))


def qualified(warning: str, scope: str | Count) -> Caution:
    """The warning with its scope, such as the name of a site, after "Unsafe: " or "Remark: "."""
    caution = as_caution(warning)
    return changed(caution, _scope=(scope, *caution._scope))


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

    A group, such as `sites`, holds the warnings of each of its members by name. Those with one
    code become one line, which counts the members and gives the range of each figure.
    """
    listed = as_cautions(own)
    members = {noun: {n: as_cautions(w) for n, w in each.items()} for noun, each in groups.items()}
    everything = chain(listed, *(chain(*each.values()) for each in members.values()))
    coded = {each.sentences: each for each in everything if each.code != PLAIN}

    def known(each: Caution) -> Caution:
        """A saved warning takes the code of the same warning of this run."""
        twin = coded.get(each.sentences, each)
        if each.code in (PLAIN, *_SAVED_CODES.values()):
            return changed(each, code=twin.code, _parts=twin._parts)
        return each

    lines = _Lines()
    for each in listed:
        lines.add(known(each))
    for noun, group in members.items():
        lines.add_group(words(noun), {name: list(map(known, w)) for name, w in group.items()})
    return tuple(sorted(lines.finished(), key=lambda line: list(_PREFIXES).index(line.gravity)))


class _Lines:
    """Different warnings, each with the further walls for which it `also` holds."""

    def __init__(self) -> None:
        self._lines: list[Caution] = []
        self._also: dict[int, list[str]] = defaultdict(list)
        self._by_text: dict[Hashable, int] = {}
        self._by_kind: dict[Hashable, int] = {}

    def add(self, warning: Caution) -> None:
        index = self._by_text.get((_setting(warning), warning.sentences))
        if index is None:
            self._append(warning, _kind(warning))
        elif self._lines[index] != warning:
            self._also[index] += [str(each) for each in warning._scope if _is_share(each)]

    def add_group(self, noun: str, members: Mapping[str, Sequence[Caution]]) -> None:
        found: dict[Hashable, dict[str, Caution]] = defaultdict(dict)
        for name, warnings in members.items():
            for kind, warning in _by_kind(warnings).items():
                found[kind][name] = warning
        for kind, named in found.items():
            first, alike = next(iter(named)), list(named.values())
            count = Count(len(named), len(members), noun)
            names = tuple(getattr(name, "name", name) for name in named)
            text = _setting(alike[0]), alike[0].sentences
            if (index := self._by_text.get(text, self._by_kind.get(kind))) is None:
                self._append(changed(_for_all(alike, str(first), count), walls=names), kind)
                continue
            line = self._lines[index]
            same = all(each._scope == line._scope and _covers(line, each) for each in alike)
            if len(named) < len(members) or not same:
                share = first if len(named) == 1 else count
                self._also[index].append(f"{share}{_unlike(line, alike)}")
            if line.walls is None:
                self._lines[index] = changed(line, walls=names)

    def finished(self) -> Iterable[Caution]:
        for index, line in enumerate(self._lines):
            more = " and ".join(dict.fromkeys(self._also[index]))
            yield line.followed_by(f"This also holds for {more}.") if more else line

    def _append(self, line: Caution, kind: Hashable) -> None:
        self._by_kind.setdefault(kind, len(self._lines))
        for sentences in _beginnings(line):
            self._by_text.setdefault((_setting(line), sentences), len(self._lines))
        self._lines.append(line)


def _is_share(scope: object) -> bool:
    return isinstance(scope, Count) and not scope.example


def _setting(warning: Caution) -> Hashable:
    """The gravity and the scope, without the number of walls."""
    return warning.gravity, *(str(each) for each in warning._scope if not _is_share(each))


def _kind(warning: Caution) -> Hashable:
    """What the warnings that can share a line have in common."""
    names = (getattr(each, "example", each) for each in warning._scope if not _is_share(each))
    subject = subject_of(warning.sentences) if warning.code == PLAIN else warning.code
    # One code with other words, as for another face, is another kind.
    wording = "" if warning.code == PLAIN else _without_numbers(warning)
    return subject, wording, warning.gravity, *names


def _without_numbers(warning: Caution) -> str:
    return _text(tuple(each for each in warning._parts[0] if not is_number(each)))


def _by_kind(warnings: Iterable[Caution]) -> dict[Hashable, Caution]:
    """The first of each kind."""
    found: dict[Hashable, Caution] = {}
    for warning in warnings:
        found.setdefault(_kind(warning), warning)
    return found


def _beginnings(line: Caution) -> Iterable[str]:
    """A warning with further sentences, such as its size, stands for the same without them."""
    return accumulate(map(_text, line._parts), "{} {}".format)


def _covers(line: Caution, warning: Caution) -> bool:
    return warning.sentences in _beginnings(line)


def _parts_of_all(warnings: Sequence[Caution]) -> tuple[Wording, ...] | None:
    if len({len(each._parts) for each in warnings}) > 1:
        return None
    parts = [spanned(part) for part in zip(*(each._parts for each in warnings), strict=True)]
    return None if None in parts else tuple(filter(None, parts))


def _for_all(warnings: Sequence[Caution], first: str, count: Count) -> Caution:
    """One line for the warnings of several members, of which the `first` is named."""
    if len(warnings) == 1:
        return qualified(warnings[0], first)
    scope, parts = spanned([each._scope for each in warnings]), _parts_of_all(warnings)
    if scope is None or parts is None:
        example = f", with the figures of {first} alone"
        return qualified(warnings[0], attrs.evolve(count, example=example))
    line = changed(warnings[0], _scope=scope, _parts=parts)
    return qualified(line, attrs.evolve(count, example=f", such as {first}"))


def _unlike(line: Caution, warnings: Sequence[Caution]) -> str:
    """The figures in which the members' warnings differ from a line that is already listed."""
    if all(_covers(line, each) for each in warnings):
        return ""
    if not _parts_of_all([line, *warnings]):
        return ", with other figures"
    pairs = zip(chain(*_parts_of_all(warnings) or ()), chain(*line._parts), strict=True)
    changes = (f"{new} in place of {old}" for new, old in pairs if str(new) != str(old))
    return f", with {' and '.join(changes)}"
