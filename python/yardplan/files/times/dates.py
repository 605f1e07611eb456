"""Dates in the usual spellings, and the order of their day and month."""

import datetime as dt
import re
from collections.abc import Collection
from contextlib import suppress
from functools import lru_cache
from itertools import pairwise

from yardplan.files.cells import CellError
from yardplan.files.findings import quoted
from yardplan.model import InputError
from yardplan.model.faults import option

SERIAL_DAYS = range(20_000, 80_000)
"""The spreadsheet serials of 1954 to 2119."""
ISO_DATE = "{y}-{m:02}-{d:02}"
NAMED_DATE = "{d} {month_name:.3} {y}"

_MONTHS = "January February March April May June July August September October November December"
MONTHS = _MONTHS.split()

_SERIAL_ZERO = dt.date(1899, 12, 30)
_YEARS = range(1950, 2200)
_NUMERIC = re.compile(
    r"(?:[A-Za-z]{2,9}\.?,? )?(\d{1,4})([-/.]) ?(\d\d?)(?:\2 ?(\d{1,4}))?\.?", re.ASCII
)
_YEARLESS = re.compile(r"--(\d\d)-(\d\d)", re.ASCII)
_ORDINAL = re.compile(r"(\d{4})-(\d{3})", re.ASCII)
_UNIX_DIGITS = {10: 86_400, 13: 86_400_000}
_EITHER_ORDER = f"{option('date_order', 'dmy')} or {option('date_order', 'mdy')}"
_LEAP_YEAR = 2000
# Dates without a year that leave a longer gap than this lie on both sides of New Year.
_LONGEST_GAP = dt.timedelta(270)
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
            f"write all dates alike, or give {_EITHER_ORDER} to list the odd ones"
        )
    if not doubtful or all("." in text for text in doubtful):
        return "dmy" if doubtful else None  # dates with dots have the day first everywhere
    if not readable["dmy"]:
        return "dmy"  # none is a date either way, which each cell will report
    raise InputError(
        f"{name}: {quoted(min(readable['dmy']))} may have the day or the month first; "
        f"say which with {_EITHER_ORDER}"
    )


def _order_matters(text: str) -> bool:
    found = _NUMERIC.fullmatch(text)
    return found is not None and len(found[1]) <= 2 and int(found[1]) != int(found[3])


def _is_date(text: str, order: str) -> bool:
    found = _NUMERIC.fullmatch(text)
    assert found is not None
    with suppress(ValueError):
        return bool(_from_numbers(found[1], found[3], found[4] or str(_LEAP_YEAR), order))
    return False


def yearless(month: int, day: int) -> str:
    """Write a date without a year so that `parse_date` reads it under any order."""
    return f"--{month:02}-{day:02}"


def middle_date(texts: Collection[str], order: str | None, year: int) -> dt.date:
    """The date amid those that have no year, if the earliest of them is in `year`."""
    dates = []
    for text in texts:
        with suppress(ValueError):
            written, month, day = _fields(text, order)
            if written is None:
                dates.append(dt.date(year, month, 1) + dt.timedelta(day - 1))
    dates = sorted(dates) or [dt.date(year, 7, 1)]
    first, last = dates[0], dates[-1]
    for earlier, later in pairwise(dates):
        if later - earlier > _LONGEST_GAP:
            first, last = later, earlier + dt.timedelta(365)
    return first + (last - first) / 2


def is_date(text: str) -> bool:
    """Whether the text is a date under some order of day and month, and in some year."""
    for order in ("dmy", "mdy", "ymd"):
        with suppress(ValueError):
            return bool(parse_date(text, order, dt.date(_LEAP_YEAR, 7, 1)))
    return False


def lacks_year(text: str, order: str | None) -> bool:
    """Whether the text is a date without a year."""
    with suppress(ValueError):
        return _fields(text, order)[0] is None
    return False


def year_may_lead(text: str, order: str | None) -> bool:
    """Whether a date like 26-Oct-30 would be another with its year first. With dots it never is."""
    with suppress(ValueError):
        fields = _fields(text, order)
        return "." not in text and fields[0] is not None and _fields(text, "ymd") != fields
    return False


@lru_cache(maxsize=4096)
def parse_date(text: str, order: str | None, near: dt.date | None = None) -> dt.date:
    """Read a date, or raise ValueError with the reason. One without a year lies nearest `near`."""
    year, month, day = _fields(text, order)
    if year is None:
        if near is None:
            raise CellError("has a date without a year", f"give it, like {option('year', 2025)}")
        months_ahead = month - near.month + (day - near.day) / 31
        year = near.year - round(months_ahead / 12)
    return _checked(year, month, day)


def _fields(text: str, order: str | None) -> tuple[int | None, int, int]:
    """The year, if it is written, the month and the day."""
    if found := _YEARLESS.fullmatch(text):
        return None, int(found[1]), int(found[2])
    if text.isascii() and text.isdigit():
        date = _from_digits(text, order)
    elif found := _ORDINAL.fullmatch(text):
        date = _checked(int(found[1]), 1, 1) + dt.timedelta(int(found[2]) - 1)
        if date.year != int(found[1]):
            raise _not_a_date()
    elif found := _NUMERIC.fullmatch(text):
        if order is None and _order_matters(text) and found[2] != ".":
            raise CellError("may have the day or the month first", f"give {_EITHER_ORDER}")
        if found[4] is None:
            order = "mdy" if order == "ymd" else order
        date = _from_numbers(found[1], found[3], found[4] or str(_LEAP_YEAR), order or "dmy")
        return date.year if found[4] else None, date.month, date.day
    else:
        return _from_words(text, order)
    return date.year, date.month, date.day


def _from_digits(text: str, order: str | None) -> dt.date:
    """A spreadsheet's serial, 20250314, or the Unix time of a midnight, as pandas writes a date."""
    if len(text) in _UNIX_DIGITS and not int(text) % _UNIX_DIGITS[len(text)]:
        date = dt.date(1970, 1, 1) + dt.timedelta(int(text) // _UNIX_DIGITS[len(text)])
        return _checked(date.year, date.month, date.day)
    if len(text) == len("45730") and int(text) in SERIAL_DAYS:
        return _SERIAL_ZERO + dt.timedelta(int(text))
    if order and len(text) in (len("DDMMYY"), len("DDMMYYYY")):
        with suppress(ValueError):
            return _from_numbers(text[:2], text[2:4], text[4:], order)
    if len(text) != len("YYYYMMDD"):
        raise _not_a_date()
    return _from_numbers(text[:4], text[4:6], text[6:], "ymd")


def _from_numbers(first: str, second: str, third: str, order: str) -> dt.date:
    fields = dict(zip("ymd" if len(first) > 2 else order, (first, second, third), strict=True))
    year = int(fields["y"]) + (2000 if len(fields["y"]) == 2 else 0)
    if len(fields["d"]) > 2:
        raise _not_a_date()
    return _checked(year, int(fields["m"]), int(fields["d"]))


def _from_words(text: str, order: str | None) -> tuple[int | None, int, int]:
    words = [word.lower() for word in re.findall(r"[^\W\d]+", text)]
    if not any(word[:3] in _FIELD_OF_WORD for word in words):
        raise _not_a_date()
    from dateutil.parser import parse

    # Parse under two different defaults. dateutil fills in what the text lacks, so the results
    # differ if the date is incomplete.
    try:
        one, other = (
            parse(text, default=default, ignoretz=True, yearfirst=order == "ymd")
            for default in (dt.datetime(2000, 1, 1), dt.datetime(2004, 3, 2))
        )
    except (ValueError, ArithmeticError):
        raise _not_a_date() from None
    if (one.month, one.day) != (other.month, other.day) or one.time() != dt.time():
        raise _not_a_date()
    return one.year if one.year == other.year else None, one.month, one.day


def _checked(year: int, month: int, day: int) -> dt.date:
    with suppress(ValueError):
        if year in _YEARS:
            return dt.date(year, month, day)
    raise _not_a_date()


def _not_a_date() -> CellError:
    return CellError(
        "has no valid date, such as 2025-03-14",
        f"mend it, or see {option('date_order')} and {option('time_format')}",
    )


def date_pattern(text: str, order: str | None) -> str:
    """A template for `format_date` that spells dates as `text` does, or else as ISO 8601."""
    tokens = re.findall(r"\d+|[A-Za-z]+|[^\dA-Za-z{}]+", text)
    numbers = [token for token in tokens if token.isdigit()]
    fields = "ymd" if len(numbers[0]) > 2 else order or "dmy"
    if len(numbers) == 2:
        year_leads = len(numbers[0]) > 2 or (order == "ymd" and text[0].isdigit())
        fields = "yd" if year_leads and len(numbers[1]) <= 2 else "dy"
    words = [token.lower() for token in tokens if token.isalpha()]
    has_month_name = any("month" in _FIELD_OF_WORD.get(word, "") for word in words)
    if len(numbers) + has_month_name != len("ymd") or not _FIELD_OF_WORD.keys() >= set(words):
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
        month_name=MONTHS[date.month - 1],
        weekday=_WEEKDAYS.split()[date.weekday()],
    )
