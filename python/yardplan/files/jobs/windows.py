"""An appointment's window in a single cell, such as "08:00-09:30"."""

import re
from dataclasses import replace

from yardplan.files.cells import plain
from yardplan.files.tables.table import Table

# In 2025-03-14T08:00-05:00 the second part is an offset from UTC, so no letter may lead the first.
_TIME = r"(?<![\w:])(?:\d\d?:\d\d|\d{4}|\d\d?(?=\s?[ap]))\s?(?:[ap]\.?m\.?)?"
_WINDOW = re.compile(rf"(.{{0,40}}?{_TIME})\s?(?:[-\u2013\u2014]|to )\s?({_TIME})", re.IGNORECASE)
_HALF_OF_DAY = re.compile(r"m\.?\s?\Z", re.IGNORECASE)


def split_windows(table: Table) -> Table:
    """Give the start and the end columns of their own, if the start's column holds both."""
    if "start" not in table or "end" in table or "duration" in table:
        return table
    found = [_WINDOW.fullmatch(" ".join(plain(text).split())) for text in table.texts("start")]
    if not any(found):
        return table
    unclear = (row for row, window in enumerate(found) if not window or _is_half_marked(window))
    table.reject(unclear, "start", "is not a window like 13:00-14:00 or 1 PM - 2 PM")
    table.reading.raise_faults()
    header, width = table.header("start"), len(table.headers)
    windows = [[time.strip() for time in window.groups()] for window in filter(None, found)]
    return replace(
        table,
        headers=[*table.headers, f"{header} (start)", f"{header} (end)"],
        rows=[row + window for row, window in zip(table.rows, windows, strict=True)],
        matches=table.matches | {"start": [width], "end": [width + 1]},
    )


def _is_half_marked(window: re.Match[str]) -> bool:
    """The start of "1:00-2:00 PM" would be read as at night."""
    return bool(_HALF_OF_DAY.search(window[1])) != bool(_HALF_OF_DAY.search(window[2]))
