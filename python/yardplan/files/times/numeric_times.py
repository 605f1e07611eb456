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
from yardplan.files.times.stamps import Stamp, not_a_time
from yardplan.files.units import DAY, HOUR, SECONDS_IN
from yardplan.model import InputError
from yardplan.model.faults import option

UNIX_SECONDS = (1e9, 5e9)
"""Numbers in this range, the years 2001 to 2128, are taken as Unix times."""

_HOUR_AND_MINUTE = re.compile(r"(\d{1,2}?)[.,]?([0-5]\d)|(\d\d?)(?:[.,]([0-5]))?", re.ASCII)
_FOUR_DIGITS = re.compile(r"([01]\d|2[0-4])[0-5]\d", re.ASCII)
_DOTTED = re.compile(r"([01]?\d|2[0-4])[.,][0-5]\d", re.ASCII)
_SHORT_DAY = 2400


def numeric_unit(table: Table, meaning: str, texts: Sequence[str], values: Floats) -> str:
    """The unit of a table's times: a key of SECONDS_IN, or "clock". `meaning` is their column."""
    if stated := table.reading.options.time_unit or _header_unit(table, meaning, texts):
        return stated
    values = values[~np.isnan(values)]
    if not len(values):
        return "seconds"
    if values.min() >= UNIX_SECONDS[0] * 1000 and values.max() < UNIX_SECONDS[1] * 1000:
        return "milliseconds"
    if all(map(_FOUR_DIGITS.fullmatch, texts)) and any(text[0] == "0" for text in texts):
        table.note(f"times like {min(texts)} are read as hours and minutes.")
        return "clock"
    if all(map(_DOTTED.fullmatch, texts)) and values.max() >= 5:
        raise _doubt(table, texts[0], "a time of day", "clock")
    if _are_days(table, texts, values):
        table.note(f"times like {texts[0]} are read as a spreadsheet's fractions of a day.")
        return "days"
    if values.max() <= _SHORT_DAY:
        table.note(
            "times are plain numbers, read as seconds. "
            f"If they are not, give {option('time_unit')}."
        )
    return "seconds"


def _header_unit(table: Table, meaning: str, texts: Sequence[str]) -> str | None:
    if re.search("hh:?mm", table.header(meaning), re.IGNORECASE):
        return "clock" if all(map(_HOUR_AND_MINUTE.fullmatch, texts)) else "days"
    return unit if (unit := table.unit(meaning)) in SECONDS_IN else None


def _are_days(table: Table, texts: Sequence[str], values: Floats) -> bool:
    """As seconds, serials would put every job within a few instants and name microseconds."""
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
    """830, 0830 and 8.30 are 08:30; a spreadsheet shortens 8.30 to 8.3, and 8.00 to 8."""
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
