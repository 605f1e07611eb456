"""What a workbook's number means. Only its format tells a date or a padded id from a quantity."""

import datetime as dt
import re
from collections.abc import Callable
from functools import partial
from typing import TypeAlias

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format, is_timedelta_format

from yardplan.files.cells import Unreadable, text_of, typed
from yardplan.files.formats.xlsx_archive import Archive

ReadNumber: TypeAlias = Callable[[str], str]
"""Turns a number, as a sheet stores it, into a cell."""

EPOCH_1900 = dt.datetime(1899, 12, 30)
EPOCH_1904 = dt.datetime(1904, 1, 1)

_GENERAL = "General"
# East Asian and Thai dates and times. Their spelling varies with the language (ECMA-376, 18.8.30).
_BUILT_IN = {
    **dict.fromkeys([*range(27, 37), *range(50, 59), *range(71, 82)], "yyyy-mm-dd"),
    **dict.fromkeys([32, 34, 55, 75], "h:mm"),
    **dict.fromkeys([33, 35, 56, 76], "h:mm:ss"),
    77: "yyyy-mm-dd h:mm",
    79: "[h]:mm:ss",
    **BUILTIN_FORMATS,
}
_DECORATION = re.compile(r';.*|\[[^\]]*\]|[_*].|["\\]')
_PADDED = re.compile(r"0[0:-]{0,38}0")
# A smaller serial is no date, but a time like 25:10.
_FIRST_DATE = 366
_MILLIS_A_DAY = 86_400_000


def number_formats(archive: Archive, path: str) -> list[str]:
    """The number format of each cell style. Fonts, fills and borders are never looked at."""
    codes, used = dict(_BUILT_IN), []
    for parent, element in archive.elements(path, depth=2):
        if parent == "numFmts":
            codes[int(element.get("numFmtId", -1))] = element.get("formatCode", _GENERAL)
        elif parent == "cellXfs":
            used.append(int(element.get("numFmtId") or 0))
    return [codes.get(number, _GENERAL) for number in used]


def number_reader(code: str = _GENERAL, epoch: dt.datetime = EPOCH_1900) -> ReadNumber:
    """How to read the numbers that are shown in the format `code`."""
    if is_date_format(code):
        return partial(_moment, code, None if is_timedelta_format(code) else epoch)
    if _PADDED.fullmatch(mask := _DECORATION.sub("", code).strip()):
        return partial(_padded, code, mask)
    return partial(_quantity, code)


def unreadable(text: str, reason: str) -> Unreadable:
    """Make a cell that has no value."""
    cell = Unreadable(text)
    cell.reason = reason
    return cell


def _quantity(code: str, stored: str) -> str:
    if stored.lstrip("-").isdigit():
        return typed(stored, int(stored), code)
    value = float(stored)
    return typed(text_of(value), value, code) if value == value else ""


def _padded(code: str, mask: str, stored: str) -> str:
    """7 under "000" is 007, and 855 under "00:00" is 08:55."""
    text = _quantity(code, stored)
    if not text.isdigit():
        return text
    width = mask.count("0")
    digits = text.zfill(width)
    return digits[:-width] + mask.replace("0", "{}").format(*digits[-width:])


def _moment(code: str, epoch: dt.datetime | None, stored: str) -> str:
    """A date or a time, to the millisecond. Without an `epoch` it is a length of time."""
    days = float(stored)
    try:
        length = dt.timedelta(0, 0, 0, round(days * _MILLIS_A_DAY))
        if epoch is not None and days >= _FIRST_DATE:
            moment = epoch + length
            return typed(moment.isoformat(" "), moment, code)
    except (OverflowError, ValueError):
        return unreadable(stored, "is formatted as a date, but is none; format it as a number")
    value = (epoch + length).time() if epoch is not None and length.days == 0 else length
    return typed(text_of(value), value, code)
