"""Tables as the bytes of CSV, TSV, xlsx or JSON files. No text in them can run as a formula."""

import csv
import io
import json
import math
import os
import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from yardplan.files.cells import FORMULA_STARTS, Dialect, Typed
from yardplan.files.formats.records import FORMAT_VERSION
from yardplan.files.output.workbook_writer import FIRST_SHEET, Rows, workbook_file
from yardplan.files.tables.numbers import format_number
from yardplan.model import InputError

TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".json")


_SIGNED_NUMBER = re.compile(r"[+-]\d+([.,]\d+)?([eE][+-]?\d+)?", re.ASCII)


def table_file(
    headers: Sequence[str],
    rows: Rows,
    path: str | os.PathLike[str],
    dialect: Dialect | None = None,
    on_note: Callable[[str], object] | None = None,
) -> bytes:
    """The file for a table, in the format that the suffix of `path` names."""
    suffix = Path(path).suffix.lower()
    if suffix not in TABLE_SUFFIXES:
        raise InputError(f"{path}: the name must end in {' or '.join(TABLE_SUFFIXES)}")
    if suffix == ".xlsx":
        return workbook_file({FIRST_SHEET: (headers, rows)}, path, on_note)
    if suffix == ".json":
        return json_file({"format_version": FORMAT_VERSION, "rows": records(headers, rows)})
    dialect = dialect or Dialect()
    if suffix == ".tsv" or dialect.separator == "\t":
        dialect = replace(dialect, separator="\t" if suffix == ".tsv" else ",")
    return _delimited(headers, rows, dialect)


def json_file(document: object) -> bytes:
    """Strict JSON, indented."""
    text = json.dumps(document, indent=1, ensure_ascii=False, allow_nan=False)
    return text.encode(errors="replace") + b"\n"


def records(headers: Sequence[str], rows: Rows) -> list[dict[str, object]]:
    """Rows as JSON objects. The headers must be distinct."""
    return [dict(zip(headers, map(json_value, row), strict=True)) for row in rows]


def json_value(cell: object) -> object:
    """A cell as JSON holds it, which has no infinity and no NaN."""
    if isinstance(cell, Typed) and isinstance(cell.value, int | float):
        cell = cell.value
    return None if isinstance(cell, float) and not math.isfinite(cell) else cell


def _delimited(headers: Sequence[str], rows: Rows, dialect: Dialect) -> bytes:
    stream = io.StringIO()
    # With "\n" alone as the line end, a carriage return in a cell would not be quoted.
    writer = csv.writer(stream, delimiter=dialect.separator, lineterminator="\r\n")
    writer.writerow(map(_inert, headers))
    writer.writerows([_csv_cell(cell, dialect.decimal) for cell in row] for row in rows)
    text = stream.getvalue()
    marked = dialect.byte_order_mark and not text.isascii()
    return text.encode("utf-8-sig" if marked else "utf-8", errors="replace")


def _csv_cell(cell: str | float | None, mark: str) -> str:
    if isinstance(cell, Typed) and isinstance(cell.value, float):
        cell = cell.value
    if isinstance(cell, str):
        return _inert(cell)
    if isinstance(cell, float):
        return "" if math.isnan(cell) else format_number(cell, mark)
    return "" if cell is None else str(cell)


def _inert(text: str) -> str:
    """An apostrophe makes a spreadsheet take the rest as text; `cells.clean` removes it again."""
    first = text.lstrip()[:1]
    if first and first in FORMULA_STARTS and not _SIGNED_NUMBER.fullmatch(text):
        return "'" + text
    return text
