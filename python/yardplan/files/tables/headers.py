"""Which column means what."""

import re
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from yardplan.files.cells import keyword, plain
from yardplan.files.findings import first_few, quoted
from yardplan.files.units import MASSES, METRES_IN, SECONDS_IN
from yardplan.files.vocabulary import OWN_HEADERS, PLAN_MARK, Vocabulary

_LONGEST_HEADER = 80
_WIDEST_HEADER_ROW = 500
_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|[^\W_]")
_REMARK = re.compile(r"[(\[]([^)\]]*)[)\]]")
_NUMBERED = re.compile(r"(.+)#([1-9][0-9]{0,4})")
_REMARK_WORDS = frozenset({"utc", "local"})
_UNITS = (SECONDS_IN.keys() | METRES_IN.keys() | MASSES) - {"day", "second"}
_CLOCK_UNITS = {"hhmm": "hours", "hmm": "hours", "mmss": "minutes", "mss": "minutes"}


class Header(NamedTuple):
    """A header reduced to its lower-case letters and digits, less the unit that it states."""

    key: str
    unit: str | None


@lru_cache(maxsize=4096)
def parse_header(text: str) -> Header:
    """Reduce "Travel Time (min)" and "travelTimeMin" alike to ("traveltime", "min")."""
    text = plain(text[:_LONGEST_HEADER]).replace("#", " number ")
    words = _words(_REMARK.sub(" ", text))
    unit = None
    for remark in _REMARK.findall(text):
        stated = [word for word in _words(remark) if word in _UNITS and word not in "dhm"]
        whole = keyword(remark)
        unit = _CLOCK_UNITS.get(whole) or (whole if whole in _UNITS else next(iter(stated), unit))
    if words and words[-1] in _UNITS:
        unit = words.pop()
        if words[-1:] == ["in"]:
            words.pop()
    if unit and not words:
        return Header("distance" if unit in METRES_IN else "duration", unit)
    return Header("".join(words), unit)


def says_utc(header: str) -> bool:
    """Whether a header like "start_utc" or "Start (GMT)" says that its times are in UTC."""
    words = {word.casefold() for word in _WORD.findall(header)}
    return bool(words & {"utc", "gmt"}) and not re.search(r"(?i:utc|gmt) ?[+-] ?\d", header)


def _words(text: str) -> list[str]:
    words = (word.casefold() for word in _WORD.findall(text))
    return [word for word in words if word not in _REMARK_WORDS]


@lru_cache(maxsize=4096)
def _keys(text: str) -> tuple[str, str]:
    """A header's key, and its bare letters. Those still match where "sTATUs" splits wrongly."""
    return parse_header(text).key, keyword(text[:_LONGEST_HEADER])


def stated_for(topic: str, columns: Mapping[str, str]) -> dict[str, str]:
    """The headers that the user named for one file: as "travel.from", or as "from" for any."""
    for_any = {key: header for key, header in columns.items() if "." not in key}
    own = {key: header for key, header in columns.items() if key.startswith(f"{topic}.")}
    return for_any | {key.partition(".")[2]: header for key, header in own.items()}


def count_known(row: Sequence[str], vocabulary: Vocabulary, stated: Mapping[str, str]) -> int:
    """How many meanings the cells of a row would give if it were the header."""
    cells = row[:_WIDEST_HEADER_ROW]
    words = [cell for cell in cells if not cell[:1].isdigit()]
    keys = {key for cell in words for key in _keys(cell[:_LONGEST_HEADER])} - {""}
    known = sum(
        not keys.isdisjoint(headers) or (meaning in stated and keyword(stated[meaning]) in keys)
        for meaning, headers in vocabulary.items()
    )
    # Two known words among two or more numbers count as one. Such a row is likely data, with cells
    # like "Dock" and "cancelled".
    return min(known, 1) if known == 2 <= len(cells) - len(words) else known


def match_columns(
    headers: Sequence[str],
    vocabulary: Vocabulary,
    stated: Mapping[str, str],
    fits: Callable[[str, int, int], bool] | None = None,
) -> dict[str, list[int]]:
    """The best columns for each meaning that has any. More than one is an ambiguity.

    `fits(meaning, column, tier)` can rule out a column that was not stated.
    """
    named = {meaning: stated_columns(headers, stated.get(meaning, "")) for meaning in vocabulary}
    taken = {column for columns in named.values() for column in columns}
    # In a plan, yardplan's own columns outrank those that were named for the file it came from.
    own = {m for m, header in OWN_HEADERS.items() if header in headers and PLAN_MARK in headers}
    matches = {m: columns for m, columns in named.items() if columns and m not in own}
    taken -= {headers.index(OWN_HEADERS[meaning]) for meaning in own}
    keys = [_keys(header) for header in headers]
    for meaning, known in vocabulary.items():
        if meaning in matches or (stated.get(meaning) == "" and meaning not in own):
            continue
        tiers = {
            column: known[key]
            for column, pair in enumerate(keys)
            for key in pair
            if key in known
            and column not in taken
            and (not fits or fits(meaning, column, known[key]))
        }
        if tiers:
            best = min(tiers.values())
            matches[meaning] = [column for column, tier in tiers.items() if tier == best]
            taken.update(matches[meaning])
    return matches


def stated_columns(headers: Sequence[str], wanted: str) -> list[int]:
    """The columns that the user names: exactly, or else loosely. "End#2" is the second "End"."""
    if not wanted:
        return []
    exact = [column for column, header in enumerate(headers) if header == wanted]
    numbered = _NUMBERED.fullmatch(wanted)
    if not exact and numbered:
        # A plan tells such columns apart by a suffix, as in "End_5".
        same = re.compile(rf"{re.escape(numbered[1])}(_\d+)?")
        namesakes = [column for column, header in enumerate(headers) if same.fullmatch(header)]
        if len(namesakes) > 1:
            return namesakes[int(numbered[2]) - 1 :][:1]
    loose = keyword(wanted)
    return exact or [column for column, text in enumerate(headers) if keyword(text) == loose != ""]


def shown_headers(headers: Sequence[str]) -> str:
    """List a table's headers in a message."""
    return first_few((quoted(header) for header in headers if header), most=20)
