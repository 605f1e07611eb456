"""Times that are written as numbers: seconds, Unix times, spreadsheet serials, or 0830."""

import math
import re
from collections.abc import Sequence

import numpy as np

from yardplan.files.cells import CellError
from yardplan.files.findings import quoted
from yardplan.files.tables.numbers import Floats
from yardplan.files.tables.table import Table
from yardplan.files.times.dates import SERIAL_DAYS
from yardplan.files.times.stamps import Stamp, make_stamp, not_a_time
from yardplan.files.units import DAY, HOUR, SECONDS_IN
from yardplan.model import InputError
from yardplan.model.faults import option

UNIX_SECONDS = (1e9, 5e9)
"""Numbers in this range, the years 2001 to 2128, are taken as Unix times."""

_HOUR_AND_MINUTE = re.compile(r"(\d{1,2}?)[.,]?([0-5]\d)|(\d\d?)(?:[.,]([0-5]))?", re.ASCII)
_FOUR_DIGITS = re.compile(r"([01]\d|2[0-4])[0-5]\d", re.ASCII)
_SIX_DIGITS = re.compile(r"([01]?\d|2[0-4])([0-5]\d)([0-5]\d)", re.ASCII)
_MONTH_AND_DAY = r"(?:0[1-9]|1[0-2])[0-3]\d"
_WITH_DATE = re.compile(rf"(20\d\d{_MONTH_AND_DAY})([0-2]\d)([0-5]\d)([0-5]\d)?", re.ASCII)
_WITH_SHORT_DATE = re.compile(rf"[2-4]\d{_MONTH_AND_DAY}[0-2]\d[0-5]\d", re.ASCII)
_DOTTED = re.compile(r"([01]?\d|2[0-4])[.,][0-5]\d", re.ASCII)
_SHORT_DAY = 2400
_UNIX_2040 = 2.2e9
# This many different last two digits, all below 60, suggest clock times. Counts of seconds look so
# in fewer than one file in a hundred.
_TELLING_ENDINGS = 10


def numeric_unit(table: Table, meaning: str, texts: Sequence[str], values: Floats) -> str:
    """The unit of a table's times: a key of SECONDS_IN, or "clock". `meaning` is their column."""
    if stated := table.reading.options.time_unit or _header_unit(table, meaning, texts):
        return stated
    values = values[~np.isnan(values)]
    if not len(values):
        return "seconds"
    if values.min() >= UNIX_SECONDS[0] * 1000 and values.max() < UNIX_SECONDS[1] * 1000:
        return "milliseconds"
    if parts := _clock_parts(texts):
        table.note(f"times like {min(texts)} are read as {parts}.")
        return "clock"
    if _may_be_clock(table, texts, values):
        raise _doubt(table, texts[0], "a time of day", "clock")
    if values.min() > _UNIX_2040 and all(map(_WITH_SHORT_DATE.fullmatch, texts)):
        raise InputError(
            f"{table.name}: the time {quoted(texts[0])} may be a Unix time or begin with a date; "
            f"give {option('time_unit', 'seconds')} or {option('time_format', '%y%m%d%H%M')}"
        )
    if _are_days(table, texts, values):
        table.note(f"times like {texts[0]} are read as a spreadsheet's fractions of a day.")
        return "days"
    if values.max() <= _SHORT_DAY:
        table.note(
            "times are plain numbers, read as seconds. "
            f"If they are not, give {option('time_unit')}."
        )
    return "seconds"


def _clock_parts(texts: Sequence[str]) -> str | None:
    """What the digits are, if they cannot be counts: those have no leading zero, and no date."""
    if all(map(_WITH_DATE.fullmatch, texts)):
        return "a date and a time of day"
    if not any(text[0] == "0" for text in texts):
        return None
    if all(map(_FOUR_DIGITS.fullmatch, texts)):
        return "hours and minutes"
    has_seconds = all(len(text) == len("HHMMSS") and _SIX_DIGITS.fullmatch(text) for text in texts)
    return "hours, minutes and seconds" if has_seconds else None


def _may_be_clock(table: Table, texts: Sequence[str], values: Floats) -> bool:
    """Whether numbers like 8.30, 830 or 83000 are more likely times of day than seconds."""
    if all(map(_DOTTED.fullmatch, texts)):
        return bool(values.max() >= 5)
    if table.is_plan or (values % 1).any() or values.min() < 0 or (values % 100 >= 60).any():
        return False
    has_dates = table.has_values("date")
    if values.max() > _SHORT_DAY:
        return values.max() > DAY and has_dates and all(map(_SIX_DIGITS.fullmatch, texts))
    endings = set((values % 100).tolist())
    is_telling = len(endings) >= _TELLING_ENDINGS or endings == {0, 15, 30, 45}
    return bool(values.max() >= 500) and (has_dates or is_telling)


def _header_unit(table: Table, meaning: str, texts: Sequence[str]) -> str | None:
    if re.search("hhmmss", table.header(meaning), re.IGNORECASE):
        return "clock"
    if re.search("hh:?mm", table.header(meaning), re.IGNORECASE):
        return "clock" if all(map(_HOUR_AND_MINUTE.fullmatch, texts)) else "days"
    return unit if (unit := table.unit(meaning)) in SECONDS_IN else None


def _are_days(table: Table, texts: Sequence[str], values: Floats) -> bool:
    """Whether the numbers are a spreadsheet's days. As seconds, all jobs would fit in a minute."""
    low, high = values.min(), values.max()
    serials = SERIAL_DAYS.start <= low and high < SERIAL_DAYS.stop and high - low < 60
    if not (serials or 0 <= low <= high < 2) or not (values % 1).any():
        return False
    finer_than_millis = np.abs(values * 1000 - np.round(values * 1000)).max() > 1e-4
    if serials and not finer_than_millis:
        raise _doubt(table, texts[0], "a spreadsheet's serial date", "days")
    return bool(finer_than_millis)


def _doubt(table: Table, text: str, other: str, unit: str) -> InputError:
    return InputError(
        f"{table.name}: the time {quoted(text)} may be seconds or {other}; "
        f"say which with {option('time_unit', 'seconds')} or {option('time_unit', unit)}"
    )


def serial_stamp(days: float) -> Stamp:
    """A spreadsheet's serial, to the second: its digits are too few to tell more."""
    if not (0 <= days < 7 or SERIAL_DAYS.start <= days < SERIAL_DAYS.stop):
        raise CellError(
            "is not a spreadsheet's date or time of day", f"check {option('time_unit')}"
        )
    date = math.floor(days) if days >= 7 else 0
    return Stamp(str(date or ""), float(round((days - date) * DAY)))


def clock_stamp(text: str) -> Stamp:
    """Read 830, 0830, 8.30 or 083000 as 08:30, also after a date like 20250314.

    A spreadsheet shortens 8.30 to 8.3, and 8.00 to 8.
    """
    if dated := _WITH_DATE.fullmatch(text):
        return make_stamp(dated[1], (*dated.groups()[1:], None, None))
    if with_seconds := _SIX_DIGITS.fullmatch(text):
        return make_stamp("", (*with_seconds.groups(), None, None))
    found = _HOUR_AND_MINUTE.fullmatch(text)
    if found is None:
        raise not_a_time()
    if found[3] is not None and found[4] is None:
        raise CellError(
            "may be an hour or a minute",
            f"write it like 0800 or 8.00, or give {option('time_format', '%H%M')}",
        )
    hour, minute = (found[1], found[2]) if found[1] else (found[3], found[4] + "0")
    return Stamp("", int(hour) * HOUR + int(minute) * 60)
