"""Tables as the sheets of an xlsx workbook, in which text stays text."""

import datetime as dt
import io
import os
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, TypeAlias

from yardplan.files.cells import Typed
from yardplan.files.findings import first_few
from yardplan.model import InputError

Rows: TypeAlias = Iterable[Sequence[str | float | None]]
TableData: TypeAlias = tuple[Sequence[str], Rows]

FIRST_SHEET = "Sheet"
"""Programs that read a plan of format version 1 may ask for its sheet by this title."""

_MOST_COLUMNS = 16_384
_MOST_ROWS = 1_048_576
_LONGEST_TEXT = 32_767
_EXACT_NUMBERS = 10**15
_WIDEST_COLUMN = 40
# An underscore is escaped wherever it could begin an escape, even one that the next escape ends.
_NOT_IN_XML = re.compile("[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})")


def workbook_file(
    sheets: Mapping[str, TableData],
    path: str | os.PathLike[str],
    on_note: Callable[[str], object] | None = None,
) -> bytes:
    """The workbook with a sheet for each table. `on_note` is told of any text that was cut."""
    from openpyxl import Workbook

    book: Any = Workbook()
    book.remove(book.active)
    cut = []
    for title, (headers, rows) in sheets.items():
        lines = [headers, *rows]
        _check_size(path, len(headers), _MOST_COLUMNS, "columns")
        _check_size(path, len(lines), _MOST_ROWS, "rows")
        cut += [f"{title}!{cell}" for cell in _fill(book.create_sheet(title), lines)]
    if cut and on_note is not None:
        on_note(
            f"{os.fspath(path)}: the text in {first_few(cut)} is cut, as a cell holds at most "
            f"{_LONGEST_TEXT:,} characters. CSV and JSON keep it whole."
        )
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def _check_size(path: str | os.PathLike[str], size: int, most: int, noun: str) -> None:
    if size > most:
        raise InputError(
            f"{os.fspath(path)}: would have {size:,} {noun}, and a workbook holds {most:,}; "
            "write CSV or JSON"
        )


def _fill(sheet: Any, lines: list[Sequence[str | float | None]]) -> list[str]:
    """Store the header and the rows, and return the addresses of the cells that were cut."""
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    widths, cut = [0] * len(lines[0]), []
    for number, row in enumerate(lines, 1):
        for column, value in enumerate(row):
            if value is not None and value != "":
                cell = sheet.cell(number, column + 1)
                if not _store(cell, value):
                    cut.append(cell.coordinate)
                widths[column] = max(widths[column], len(str(value)))
    for column, width in enumerate(widths, 1):
        sheet.cell(1, column).font = Font(bold=True)
        sheet.column_dimensions[get_column_letter(column)].width = min(width, _WIDEST_COLUMN) + 2
    sheet.freeze_panes, sheet.print_title_rows = "A2", "1:1"
    return cut


def _store(cell: Any, value: object) -> bool:
    """Returns whether the value fits whole."""
    stored = value.value if isinstance(value, Typed) else value
    if _fits_sheet(stored):
        cell.value = stored
        if isinstance(value, Typed) and value.number_format:
            cell.number_format = value.number_format
    elif stored == stored:  # NaN is an empty cell
        text = _NOT_IN_XML.sub(lambda found: f"_x{ord(found[0]):04X}_", str(value))
        units = text.encode("utf-16-le", "replace")  # Excel counts an emoji as two characters
        cell.value = units[: 2 * _LONGEST_TEXT].decode("utf-16-le", "ignore")
        cell.data_type = "s"  # openpyxl would make a formula of "=...", and an error of "#N/A"
        return len(units) <= 2 * _LONGEST_TEXT
    return True


def _fits_sheet(value: object) -> bool:
    if isinstance(value, int | float):
        return abs(value) < _EXACT_NUMBERS
    if isinstance(value, dt.datetime | dt.time):
        return value.tzinfo is None  # a workbook has no time zones
    return isinstance(value, dt.date | dt.timedelta)
