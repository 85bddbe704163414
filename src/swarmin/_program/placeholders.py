"""Turns ``{name}`` into a value, and points out what looks like a slip."""

from __future__ import annotations

import difflib
import functools
import itertools
import os
import re
from collections.abc import Collection, Mapping, Sequence
from typing import TypeAlias

from swarmin._checks import warn

Values: TypeAlias = Mapping[str, str]

_BRACED = re.compile(r"\{([^{}\n]{1,100})\}")
_UNNAMED = re.compile(r"x\d+")
_MOST_COMPARED = 1000  # a big template may have any number of braces of its own
_MOST_SHOWN = 5


def as_text(value: object) -> str:
    """A float gets the fewest digits that read back exactly."""
    if isinstance(value, float):
        return repr(float(value))
    return os.fsdecode(value) if isinstance(value, (bytes, os.PathLike)) else str(value)


@functools.lru_cache(maxsize=16)
def _pattern(names: tuple[str, ...]) -> re.Pattern[str]:
    return re.compile(r"\{(" + "|".join(map(re.escape, names)) + r")\}")


def used_in(text: str, names: Collection[str]) -> set[str]:
    return set(_pattern(tuple(names)).findall(text)) if names else set()


def fill(text: str, values: Values) -> str:
    """In one pass, so that braces in a value stay as they are."""
    return _pattern(tuple(values)).sub(lambda found: values[found[1]], text) if values else text


def _meant(braced: str, names: Sequence[str], unused: Sequence[str]) -> str | None:
    """The variable that `braced` differs from by case, spaces, a format or a letter or so."""
    bare = re.sub(r"(![rs])?(:[-+<>^#\d.,]*[a-zA-Z]?)?$", "", braced.strip()).lower()
    by_lower_case = {name.lower(): name for name in names}
    if bare in by_lower_case:
        return by_lower_case[bare]
    if not bare.isidentifier():
        return None
    # Where the variable is used as well, only a very close word is likely to be a slip.
    for candidates, cutoff in (([name.lower() for name in unused], 0.7), (by_lower_case, 0.8)):
        if close := difflib.get_close_matches(bare, candidates, 1, cutoff):
            return by_lower_case[close[0]]
    return None


def _unfilled(names: Sequence[str], binaries: Mapping[str, bytes]) -> list[str]:
    doubts = []
    for name, (place, data) in itertools.product(names, binaries.items()):
        if f"{{{name}}}".encode(errors="replace") in data:
            line = data.partition(b"\0")[0].count(b"\n") + 1
            doubts.append(
                f"{{{name}}} in {place} is left as it is: a zero byte on line {line} makes that a "
                "binary file."
            )
    return doubts


def check_placeholders(
    names: Sequence[str], texts: Mapping[str, str], binaries: Mapping[str, bytes]
) -> None:
    """Only warn: the braces may be the program's own, and a variable may be idle on purpose."""
    used = set().union(*(used_in(text, names) for text in texts.values()))
    unused = [name for name in names if name not in used]
    others = {
        found[1]: place
        for place, text in texts.items()
        for found in _BRACED.finditer(text)
        if found[1] not in used and not text.endswith("$", 0, found.start())  # a shell's variable
    }
    doubts = _unfilled(unused[:_MOST_SHOWN], binaries)
    for braced, place in list(others.items())[:_MOST_COMPARED]:
        if meant := _meant(braced, names, unused):
            doubts.append(f"{{{braced}}} in {place} is left as it is: did you mean {{{meant}}}?")
        elif _UNNAMED.fullmatch(braced):
            doubts.append(f"{{{braced}}} in {place} is left as it is: there is no such variable.")
    doubts = doubts[:_MOST_SHOWN]
    if unused:
        wanted = ", ".join(f"{{{name}}}" for name in unused[:_MOST_SHOWN])
        more = f" or {len(unused) - _MOST_SHOWN} more" if len(unused) > _MOST_SHOWN else ""
        doubts.insert(
            0,
            f"The program does not get every variable: there is no {wanted}{more} in its command "
            f"or templates.",
        )
    if doubts:
        warn(" ".join(doubts))
