"""Lengths of time, read and written."""

import math
import re
from collections.abc import Callable
from functools import partial

from yardplan.files.cells import CellError, plain
from yardplan.files.findings import quoted
from yardplan.files.tables.numbers import looks_like_number, parse_number
from yardplan.files.units import DAY, HOUR, LONGEST_TIME, SECONDS_IN
from yardplan.model import InputError

_LONGEST_TEXT = 80
_PART = re.compile(r"(\d[\d.,]*|[.,]\d+) *([a-z]+)\.?[ ,]*", re.ASCII)
_COLONS = re.compile(r"(?:(\d+) days?,? )?(\d+):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?", re.ASCII)
_COLONS_AND_UNIT = re.compile(r"(\d+:[\d:.,]+) ?([a-z]+)\.?", re.ASCII)
_ISO = re.compile(r"p(\d+d)?(?:t(.+))?", re.ASCII)
_NOT_A_DURATION = ("is not a length of time", "write it like 90, 5 min or 0:05:00")


class UnitUnknownError(Exception):
    """A bare number, or a length like 1:30, was met and no unit is stated."""


def duration_seconds(text: str, mark: str, unit: float | None) -> float:
    """Read "90", "1.5 min", "1h30m", "0:05:00", "4:30 min" or "PT5M".

    `unit` is that of a bare number.
    """
    text = plain(text).casefold()
    if looks_like_number(text):
        number = parse_number(text, mark)
        if unit is None and number:
            raise UnitUnknownError(text)
        return number if unit is None or unit == 1 else round(number * unit, 6)
    if not text or len(text) > _LONGEST_TEXT:
        raise CellError(*_NOT_A_DURATION)
    sign = -1 if text[0] == "-" else 1
    text = text.removeprefix("-")
    if (named := _COLONS_AND_UNIT.fullmatch(text)) and SECONDS_IN.get(named[2]) in (60, HOUR):
        text, unit = named[1], SECONDS_IN[named[2]]
    if colons := _COLONS.fullmatch(text):
        return sign * _from_colons(colons, unit)
    if iso := _ISO.fullmatch(text):
        text = (iso[1] or "") + (iso[2] or "")
    parts = _PART.findall(text)
    if not parts or _PART.sub("", text) or any(name not in SECONDS_IN for _, name in parts):
        raise CellError(*_NOT_A_DURATION)
    return sign * round(sum(parse_number(n, mark) * SECONDS_IN[name] for n, name in parts), 6)


def _from_colons(found: re.Match[str], unit: float | None) -> float:
    days, first, second, third = found.groups()
    if third is not None or days is not None:
        seconds = float((third or "0").replace(",", "."))
        return int(days or 0) * DAY + int(first) * HOUR + int(second) * 60 + seconds
    if unit is None or unit not in (60, HOUR):
        raise UnitUnknownError(found[0])
    return int(first) * unit + int(second) * unit / 60


def duration_parser(unit: float | None, column: str, flag: str) -> Callable[[str, str], float]:
    """A cell parser for `read_numbers`, which asks for `flag` if it needs a unit and has none."""
    return partial(_parse_cell, unit=unit, column=column, flag=flag)


def _parse_cell(text: str, mark: str, unit: float | None, column: str, flag: str) -> float:
    try:
        return duration_seconds(text, mark, unit)
    except UnitUnknownError:
        units = "hours (for h:mm) or minutes (for m:ss)" if ":" in text else "seconds or minutes"
        raise InputError(
            f"{column}: {quoted(text)} has no unit; give {flag} {units}, "
            "or put the unit in the header"
        ) from None


def parse_duration(value: str | float, name: str, unit: float = 1.0) -> float:
    """Read a length of time that the user gave as the argument or flag `name`, in seconds."""
    try:
        return typed_duration(value, unit)
    except ValueError as error:
        raise InputError(f"{name}: {error}") from None


def typed_duration(value: str | float, unit: float = 1.0) -> float:
    """The seconds of a length of time that the user typed. A ValueError says what is wrong."""
    text = str(value).strip()
    try:
        seconds = duration_seconds(text, "." if "." in text else _mark_of(text), unit)
    except UnitUnknownError:
        raise ValueError(
            f"{quoted(text)} may be h:mm or m:ss; write it like 5min or 0:05:00"
        ) from None
    except ValueError as error:
        raise ValueError(f"{quoted(text)} {error}") from None
    if seconds < 0:
        raise ValueError(f"{quoted(text)} is negative")
    if seconds > LONGEST_TIME:
        raise ValueError(f"{quoted(text)} is out of range")
    return seconds


def _mark_of(text: str) -> str:
    """A comma in a typed value is a decimal mark, unless three digits follow it."""
    return "." if re.search(r",\d{3}(?!\d)", text) else ","


def exact_duration(seconds: float) -> str:
    """Write a duration in one unit, so that it reads back to the millisecond."""
    if seconds % 60 == 0:
        return f"{seconds / 60:g} min"
    return f"{seconds:.3f}".rstrip("0").rstrip(".") + " s"


def format_duration(seconds: float) -> str:
    """Write a length of time for a person, never longer than it is.

    >>> [format_duration(s) for s in (0.5, 250, 3900, -30)]
    ['0.5 s', '4 min 10 s', '1 h 05 min', '-30 s']
    """
    if not math.isfinite(seconds):
        return "no route" if seconds < 0 else "unlimited" if seconds > 0 else ""
    sign, size = "-" if seconds < 0 else "", round(abs(seconds), 3)
    if size < 60:
        return f"{sign}{size:g} s"
    # A shortfall rounds up, and time to spare rounds down.
    whole = math.ceil if seconds < 0 else math.floor
    if whole(size) < HOUR:
        minutes, rest = divmod(whole(size), 60)
        return f"{sign}{minutes} min" + (f" {rest:02} s" if rest else "")
    hours, rest = divmod(whole(size / 60), 60)
    return f"{sign}{hours} h" + (f" {rest:02} min" if rest else "")
