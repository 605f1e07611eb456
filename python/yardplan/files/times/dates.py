"""Dates in the usual spellings, and the order of their day and month."""

import datetime as dt
import re
from collections.abc import Collection
from contextlib import suppress
from functools import lru_cache

from yardplan.files.findings import quoted
from yardplan.model import InputError

SERIAL_DAYS = range(20_000, 80_000)
"""The spreadsheet serials of 1954 to 2119."""
ISO_DATE = "{y}-{m:02}-{d:02}"

_SERIAL_ZERO = dt.date(1899, 12, 30)
_YEARS = range(1950, 2200)
_NUMERIC = re.compile(
    r"(?:[A-Za-z]{2,9}\.?,? )?(\d{1,4})([-/.]) ?(\d\d?)(?:\2 ?(\d{1,4}))?\.?", re.ASCII
)
_NOT_A_DATE = "has no valid date, such as 2025-03-14"
_NO_YEAR = "has a date without a year; write it like 2025-03-14"
_MONTHS = "January February March April May June July August September October November December"
_WEEKDAYS = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday"
_FIELD_OF_WORD = {
    word[:length].lower(): f"{{{field}{'' if length is None else ':.3'}}}"
    for field, words in (("month_name", _MONTHS), ("weekday", _WEEKDAYS))
    for length in (None, 3)
    for word in words.split()
}


def date_order(texts: Collection[str], name: str) -> str | None:
    """The order of day and month that these dates prove; None if it makes no difference."""
    doubtful = [text for text in sorted(texts) if _order_matters(text)]
    readable = {
        order: {text for text in doubtful if _is_date(text, order)} for order in ("dmy", "mdy")
    }
    proven = {
        order
        for order, other in (("dmy", "mdy"), ("mdy", "dmy"))
        if readable[order] - readable[other]
    }
    if len(proven) == 1:
        return proven.pop()
    if proven:
        one, other = (min(readable[a] - readable[b]) for a, b in (("dmy", "mdy"), ("mdy", "dmy")))
        raise InputError(
            f"{name}: {quoted(one)} has the day first and {quoted(other)} the month; "
            "write all dates alike, or give --date-order dmy or mdy to list the odd ones"
        )
    if not doubtful or all("." in text for text in doubtful):
        return "dmy" if doubtful else None  # dates with dots have the day first everywhere
    if not readable["dmy"]:
        return "dmy"  # none is a date either way, which each cell will report
    raise InputError(
        f"{name}: {quoted(min(readable['dmy']))} may have the day or the month first; "
        "say which with --date-order dmy or --date-order mdy"
    )


def _order_matters(text: str) -> bool:
    found = _NUMERIC.fullmatch(text)
    return found is not None and len(found[1]) <= 2 and int(found[1]) != int(found[3])


def _is_date(text: str, order: str) -> bool:
    found = _NUMERIC.fullmatch(text)
    assert found is not None
    with suppress(ValueError):
        return bool(_from_numbers(found[1], found[3], found[4] or "2000", order))
    return False


@lru_cache(maxsize=4096)
def parse_date(text: str, order: str | None) -> dt.date:
    """Read a date, or raise ValueError with the reason."""
    if text.isascii() and text.isdigit():
        if int(text) in SERIAL_DAYS:
            return _SERIAL_ZERO + dt.timedelta(int(text))
        if len(text) != len("YYYYMMDD"):
            raise ValueError(_NOT_A_DATE)
        return _from_numbers(text[:4], text[4:6], text[6:], "ymd")
    if found := _NUMERIC.fullmatch(text):
        if found[4] is None:
            raise ValueError(_NO_YEAR)
        if order is None and _order_matters(text) and found[2] != ".":
            raise ValueError("may have the day or the month first; write it like 2025-03-14")
        return _from_numbers(found[1], found[3], found[4], order or "dmy")
    return _from_words(text)


def _from_numbers(first: str, second: str, third: str, order: str) -> dt.date:
    fields = dict(zip("ymd" if len(first) > 2 else order, (first, second, third), strict=True))
    year = int(fields["y"]) + (2000 if len(fields["y"]) == 2 else 0)
    with suppress(ValueError):
        if year in _YEARS:
            return dt.date(year, int(fields["m"]), int(fields["d"]))
    raise ValueError(_NOT_A_DATE)


def _from_words(text: str) -> dt.date:
    words = [word.lower() for word in re.findall(r"[^\W\d]+", text)]
    if not any(word[:3] in _FIELD_OF_WORD for word in words):
        raise ValueError(_NOT_A_DATE)
    from dateutil.parser import parse

    # dateutil fills what is missing from a default; under two defaults, that shows.
    try:
        one, other = (
            parse(text, default=default, ignoretz=True)
            for default in (dt.datetime(2000, 1, 1), dt.datetime(2004, 3, 2))
        )
    except (ValueError, ArithmeticError):
        raise ValueError(_NOT_A_DATE) from None
    if one != other or one.year not in _YEARS or one.time() != dt.time():
        raise ValueError(_NO_YEAR if one.year != other.year else _NOT_A_DATE)
    return one.date()


def date_pattern(text: str, order: str | None) -> str:
    """A template for `format_date` that spells dates as `text` does, or else as ISO 8601."""
    tokens = re.findall(r"\d+|[A-Za-z]+|[^\dA-Za-z{}]+", text)
    numbers = [token for token in tokens if token.isdigit()]
    fields = "ymd" if len(numbers[0]) > 2 else order or "dmy"
    if len(numbers) == 2:
        fields = "yd" if fields == "ymd" else "dy"
    words = [token.lower() for token in tokens if token.isalpha()]
    if len(numbers) != len(fields) or any(word not in _FIELD_OF_WORD for word in words):
        return ISO_DATE
    padding = ":02" if all(len(number) > 1 for number in numbers) else ""
    pending = [
        "{yy:02}" if field == "y" and len(number) == 2 else f"{{{field}{padding}}}"
        for field, number in zip(fields, numbers, strict=True)
    ]
    return "".join(
        pending.pop(0) if token.isdigit() else _FIELD_OF_WORD.get(token.lower(), token)
        for token in tokens
    )


def format_date(date: dt.date, pattern: str) -> str:
    """Write a date, with English names whatever the locale, so that it reads back."""
    return pattern.format(
        y=date.year,
        yy=date.year % 100,
        m=date.month,
        d=date.day,
        month_name=_MONTHS.split()[date.month - 1],
        weekday=_WEEKDAYS.split()[date.weekday()],
    )
