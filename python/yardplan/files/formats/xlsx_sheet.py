"""One sheet of a workbook, from its stored cells to rows of text."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from operator import itemgetter

from openpyxl.utils.cell import column_index_from_string
from openpyxl.utils.datetime import from_ISO8601

from yardplan.files.cells import Unreadable, as_cell, is_blank
from yardplan.files.formats.xlsx_archive import unescaped
from yardplan.files.formats.xlsx_markup import stored_rows
from yardplan.files.formats.xlsx_numbers import ReadNumber, number_reader, unreadable
from yardplan.files.size_limits import MAX_CELLS, check_limit, check_rows

_SHEET_ROWS = 1_048_576
_CELLS_REMEMBERED = 1 << 14
_RANGE = re.compile(r"([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})")
_ERROR = "is an error value; mend the cell or its formula"
_NOT_CALCULATED = "is a formula without a saved value; open the file in a spreadsheet, and save it"
_GENERAL = number_reader()


@dataclass
class Sheet:
    """A sheet of the workbook `name`, with the strings and styles that all its sheets share."""

    name: str
    xml: bytes
    strings: Sequence[str]
    styles: Mapping[str, ReadNumber]
    trusts_formulas: bool = True
    has_unreadable: bool = field(default=False, init=False)
    formula_values: set[str] = field(default_factory=set, init=False)
    _merged: list[str] = field(default_factory=list, init=False)

    def read(self, name: str, topic: str) -> tuple[list[list[str]], list[int]]:
        """All rows that show anything, and their numbers. `name` is the sheet's in messages."""
        rows, numbers = [], []
        for number, row in self.rows():
            rows.append(row)
            numbers.append(number)
            check_rows(name, len(rows), topic)
        self._fill_merged(rows, numbers)
        return rows, numbers

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        """Each row that shows anything, with its number. The sheet's stated size is not trusted."""
        convert, locate = lru_cache(_CELLS_REMEMBERED)(self._cell), lru_cache(256)(_columns)
        number = cells = 0
        for stated, stored in stored_rows(self.xml, self.name, self._merged):
            number = int(float(stated or number + 1))
            # Most cells are plain text, for which a call would cost more than the work.
            row = [
                value
                if kind == "inlineStr" and not formula and "_x" not in value
                else convert(style, kind, formula, value)
                for _, style, kind, formula, value in stored
            ]
            if columns := locate(tuple(map(itemgetter(0), stored))):
                texts, row = row, [""] * (max(columns) + 1)
                for column, text in zip(columns, texts, strict=True):
                    row[column] = text
            cells += len(row)
            check_limit(self.name, number, _SHEET_ROWS, "rows")
            check_limit(self.name, cells, MAX_CELLS, "cells")
            if not is_blank(row):
                yield number, row

    def _cell(self, style: str, kind: str, formula: str, stored: str) -> str:
        if formula and not self._is_calculated(kind, stored):
            cell: str = unreadable("=" + formula[1:], _NOT_CALCULATED)
        elif not stored:
            return ""
        elif kind in ("", "n"):
            cell = self.styles.get(style or "0", _GENERAL)(stored.strip())
        elif kind == "s":
            return self.strings[int(stored)]
        elif kind == "e":
            cell = unreadable(stored, _ERROR)
        elif kind == "b":
            return as_cell(stored.lower() in ("1", "true"))
        else:
            return as_cell(from_ISO8601(stored)) if kind == "d" else unescaped(stored)
        if type(cell) is Unreadable:
            self.has_unreadable = True
        return cell

    def _is_calculated(self, kind: str, stored: str) -> bool:
        """Whether a formula has a saved value. One of the type "str" may be empty text."""
        self.formula_values.add(stored)
        return self.trusts_formulas and (stored != "" or kind == "str")

    def _fill_merged(self, rows: list[list[str]], numbers: list[int]) -> None:
        """Repeat a cell in each row over which it is merged, as it speaks for all of them."""
        filled = 0
        for found in filter(None, map(_RANGE.fullmatch, self._merged)):
            column, top = column_index_from_string(found[1]) - 1, int(found[2])
            first, end = bisect_left(numbers, top), bisect_right(numbers, int(found[3]))
            if first >= end or numbers[first] != top or column >= len(rows[first]):
                continue
            for row in rows[first + 1 : end]:
                padding = [""] * (column + 1 - len(row))
                row.extend(padding)
                row[column] = row[column] or rows[first][column]
                filled += 1 + len(padding)
                check_limit(self.name, filled, MAX_CELLS, "cells")


def _columns(letters: tuple[str, ...]) -> list[int] | None:
    """The column of each cell of a row, or None if they follow each other from the first."""
    columns, column = [], -1
    for name in letters:
        column = column_index_from_string(name) - 1 if name else column + 1
        columns.append(column)
    return None if columns == list(range(len(columns))) else columns
