"""An appointment's window in a single cell, such as "08:00-09:30"."""

import re
from dataclasses import replace

from yardplan.files.cells import plain
from yardplan.files.findings import quoted
from yardplan.files.tables.table import Table
from yardplan.model import InputError
from yardplan.model.faults import option

# A time may not follow a letter. Otherwise 2025-03-14T08:00-05:00 would be read as a window, though
# it ends in an offset from UTC.
_TIME = r"(?<![\w:])(\d\d?:\d\d|\d{4}|\d\d?)\s?([ap](?:\.?m\.?)?|)"
_WINDOW = re.compile(rf"(.{{0,40}}?){_TIME}\s?(?:[-\u2013\u2014]|to )\s?{_TIME}", re.IGNORECASE)
_BARE_WINDOW = re.compile(r"(\d\d?:\d\d) ?- ?(\d\d?:\d\d)")
_HALF_A_DAY = 12 * 60


def split_windows(table: Table) -> Table:
    """Give the start and the end columns of their own, if the start's column holds both."""
    if "start" not in table or "end" in table or "duration" in table:
        return table
    windows = [window_in(text) for text in table.texts("start")]
    if not any(windows):
        return table
    unclear = (row for row, window in enumerate(windows) if not window)
    table.reject(unclear, "start", "is not a window", remedy="write it like 13:00-14:00 or 1-2 PM")
    table.reading.raise_faults()
    header, width = table.header("start"), len(table.headers)
    return replace(
        table,
        headers=[*table.headers, f"{header} (start)", f"{header} (end)"],
        rows=[row + window for row, window in zip(table.rows, windows, strict=True)],
        matches=table.matches | {"start": [width], "end": [width + 1]},
    )


def refuse_windows(moves: Table) -> None:
    """Refuse moves that start at windows, whose second halves would pass for offsets from UTC."""
    texts = moves.texts("start") if "start" in moves and "end" not in moves else []
    if texts and all(_is_bare_window(text) for text in texts):
        raise InputError(
            f"{moves.name}: the column {quoted(moves.header('start'))} holds windows like "
            f"{quoted(texts[0])}, which only appointments have; give "
            f"{option('rows', 'appointments')}, or give the start and the end a column each"
        )


def _is_bare_window(text: str) -> bool:
    found = _BARE_WINDOW.fullmatch(text)
    return found is not None and found[1].zfill(len("08:00")) < found[2].zfill(len("08:00"))


def window_in(text: str) -> list[str]:
    """The start, with any date, and the end; nothing if the text is no window."""
    found = _WINDOW.fullmatch(" ".join(plain(text).split()))
    if found is None:
        return []
    date, start, start_half, end, end_half = found.groups()
    if not start_half and not end_half:
        return [date + start, end] if min(len(start), len(end)) > len("12") else []
    # Of the two readings of "11-1 PM", the shorter window is meant.
    crosses_twelve = _on_dial(start) > _on_dial(end)
    start_half = _half(start, start_half or end_half, crosses_twelve and not start_half)
    end_half = _half(end, end_half or found[3], crosses_twelve and not end_half)
    return [f"{date}{_with_colon(start)}{start_half}", _with_colon(end) + end_half]


def _with_colon(time: str) -> str:
    return time if ":" in time else f"{time[:2]}:{time[2:] or '00'}"


def _on_dial(time: str) -> int:
    """Minutes after the last twelve o'clock."""
    hour, minute = map(int, _with_colon(time).split(":"))
    return (hour * 60 + minute) % _HALF_A_DAY


def _half(time: str, letters: str, is_other_half: bool) -> str:
    """AM or PM, or nothing for an hour like 13 or 0, which needs neither."""
    if not 1 <= int(_with_colon(time).partition(":")[0]) <= 12:
        return ""
    return " PM" if (letters[0] in "pP") != is_other_half else " AM"
