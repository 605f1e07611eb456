"""Sheets of an xlsx workbook."""

import datetime as dt
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing
from typing import Any

import openpyxl
from openpyxl.utils.datetime import WINDOWS_EPOCH
from openpyxl.utils.escape import unescape

from yardplan.files.cells import Dialect, Grid, Recognise, Typed, as_cell, folded, is_blank
from yardplan.files.findings import Reading, first_few, quoted
from yardplan.files.size_limits import MAX_BYTES, MAX_CELLS, check_limit, check_rows
from yardplan.model import InputError

_SHEET_ROWS = 1_048_576
_SAMPLE_ROWS = 60
_LAST_EPOCH_YEAR = 1904
_ZERO_PADDED = re.compile(r"0{2,40}")


def read_sheet(
    data: bytes,
    name: str,
    title: str | None,
    topic: str,
    recognise: Recognise,
    reading: Reading,
) -> Grid:
    """Read the sheet called `title`, or else the one that best fits the `topic`."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            # zipfile never yields more of a member than the size declared for it.
            unpacked = sum(member.file_size for member in archive.infolist())
        check_limit(name, unpacked, MAX_BYTES, "bytes when unpacked")
        with warnings.catch_warnings():
            # openpyxl warns of styles and extensions that it drops; only values matter here.
            warnings.filterwarnings("ignore", module="openpyxl")
            book = openpyxl.load_workbook(
                io.BytesIO(data), read_only=True, data_only=True, keep_links=False
            )
            with closing(book):
                if title is None:
                    sheet = _likeliest_sheet(book.worksheets, name, topic, recognise)
                else:
                    sheet = _named_sheet(book.worksheets, name, title)
                several = len(book.worksheets) > 1
                grid = _grid(sheet, f"{name}#{sheet.title}" if several else name, topic)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl passes on whatever a damaged part makes it raise
        raise InputError(
            f"{name}: not a readable xlsx workbook ({quoted(str(error))}); save it again, or as CSV"
        ) from error
    if several and title is None:
        reading.note(f"{name}: the sheet {sheet.title!r} is read. For another, give {name}#SHEET.")
    return grid


def _named_sheet(sheets: list[Any], name: str, title: str) -> Any:
    for sheet in sheets:
        if folded(sheet.title) == folded(title):
            return sheet
    titles = first_few(repr(sheet.title) for sheet in sheets)
    raise InputError(f"{name}: no sheet is called {title!r}; it has {titles}")


def _likeliest_sheet(sheets: list[Any], name: str, topic: str, recognise: Recognise) -> Any:
    """The visible sheet that is called after the topic, or that has the most known headers."""
    visible = [sheet for sheet in sheets if sheet.sheet_state == "visible"] or sheets
    visible = [sheet for sheet in visible if folded(sheet.title) == topic] or visible
    scores = [_score(sheet, name, recognise) for sheet in visible]
    best = [sheet for sheet, score in zip(visible, scores, strict=True) if score == max(scores)]
    if len(best) > 1 and max(scores) >= 0:
        raise InputError(
            f"{name}: the sheets {first_few(repr(sheet.title) for sheet in best)} fit equally "
            f"well; name one, as in '{name}#{best[0].title}'"
        )
    return best[0]


def _score(sheet: Any, name: str, recognise: Recognise) -> int:
    return max((recognise(row) for _, row in _rows(sheet, name, _SAMPLE_ROWS)), default=-1)


def _grid(sheet: Any, name: str, topic: str) -> Grid:
    rows, numbers = [], []
    for number, row in _rows(sheet, name):
        rows.append(row)
        numbers.append(number)
        check_rows(name, len(rows), topic)
    return Grid(name, rows, numbers, Dialect(byte_order_mark=True))


def _rows(sheet: Any, name: str, last: int | None = None) -> Iterator[tuple[int, list[str]]]:
    # Some programs state a sheet's size wrongly, and openpyxl would stop at the stated size.
    sheet.reset_dimensions()
    cells = 0
    for number, stored in enumerate(sheet.iter_rows(max_row=last), 1):
        cells += len(stored)
        check_limit(name, number, _SHEET_ROWS, "rows")
        check_limit(name, cells, MAX_CELLS, "cells")
        row = ["" if cell.value is None else _shown(cell) for cell in stored]
        if not is_blank(row):
            yield number, row


def _shown(cell: Any) -> str:
    """The cell as the user means it, where that differs from what openpyxl returns."""
    value = cell.value
    if isinstance(value, str):
        return unescape(value)
    if type(value) is int and _ZERO_PADDED.fullmatch(cell.number_format or ""):
        return str(value).zfill(len(cell.number_format))
    if isinstance(value, dt.datetime) and value.year <= _LAST_EPOCH_YEAR:
        # A time of 25:10 is stored as 01:10 on the first day of the workbook's calendar.
        # In the calendar of 1900, that day is the second after openpyxl's epoch.
        epoch = cell.parent.parent.epoch
        value -= epoch + dt.timedelta(1 if epoch == WINDOWS_EPOCH else 0)
    shown = as_cell(value)
    if isinstance(shown, Typed):
        shown.number_format = cell.number_format
    return shown
