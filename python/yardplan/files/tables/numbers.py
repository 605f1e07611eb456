"""Numbers as each locale writes them."""

import math
import re
from collections.abc import Callable, Iterable

import numpy as np
from numpy.typing import NDArray

from yardplan.files.cells import CellError, Typed, clean_all, plain
from yardplan.files.findings import quoted
from yardplan.files.tables.table import Table
from yardplan.model import InputError
from yardplan.model.faults import option

Floats = NDArray[np.float64]

NUMBER = r"[+-]?(?:\d[\d.,' ]{0,40}|[.,]\d{1,40})(?:[eE][+-]?\d{1,3})?"
_ANY_NUMBER = re.compile(NUMBER, re.ASCII)
_SIMPLE_CHARACTERS = re.compile(r"[0-9.eE+-]*")
_SPELLINGS = {
    mark: re.compile(
        rf"[+-]?(?:(?:\d+|[1-9]\d{{0,2}}([{other}' ])\d{{3}}(?:\1\d{{3}})*)(?:[{mark}]\d*)?"
        rf"|[{mark}]\d+)(?:[eE][+-]?\d{{1,3}})?",
        re.ASCII,
    )
    for mark, other in (".,", ",.")
}
_DIGITS_WITH_MARKS = re.compile(r"\d[\d' ]{0,20}[.,][\d.,]{0,30}(?<=\d)", re.ASCII)


def looks_like_number(text: str) -> bool:
    """Whether some locale would take the text for a number."""
    text = plain(text)
    return any(spelling.fullmatch(text) for spelling in _SPELLINGS.values())


def parse_number(text: str, mark: str) -> float:
    """Read a number whose decimal mark is `mark`, with or without thousands separators."""
    text = plain(text).strip()
    if not _SPELLINGS[mark].fullmatch(text):
        if _ANY_NUMBER.fullmatch(text):
            raise CellError(
                f"is not a number with {mark!r} as its decimal mark",
                f"write all numbers alike, or give {option('decimal')}",
            )
        raise CellError("is not a number", "write it in digits")
    digits = re.sub("[.' ]" if mark == "," else "[,' ]", "", text)
    number = float(digits.replace(",", "."))
    if math.isinf(number):
        raise CellError("is too large a number", "mend the cell")
    return number


def format_number(number: float, mark: str = ".") -> str:
    """Write the shortest text that reads back as the same number."""
    return repr(float(number) + 0.0).removesuffix(".0").replace(".", mark)


def read_numbers(
    table: Table,
    cells: list[str],
    reject: Callable[[int, str], None],
    parse: Callable[[str, str], float] = parse_number,
    unit: float | None = 1.0,
) -> Floats:
    """Read cells of `table` under one decimal mark. A faulty cell is rejected and gives NaN.

    `parse(text, mark)` gives a cell's value, or raises ValueError with the reason. For a bare
    number it must give `unit` times that number, as a column of those is read without it.
    """
    texts = clean_all(cells)
    if table.reading.options.decimal:
        _record_marks(table, (cell for cell in cells if type(cell) is not Typed))
    if unit is not None and (simple := _simple_numbers(table, texts)) is not None:
        return scaled(simple, unit)
    written = {text for text, cell in zip(texts, cells, strict=True) if type(cell) is not Typed}
    mark = decimal_mark(table, written)
    known: dict[tuple[str, str], float] = {}
    values = np.full(len(cells), np.nan)
    for index, (text, cell) in enumerate(zip(texts, cells, strict=True)):
        key = (text, "." if type(cell) is Typed else mark)
        try:
            if key not in known:
                known[key] = parse(*key)
            values[index] = known[key]
        except InputError:
            raise
        except ValueError as error:
            reject(index, str(error))
    return values


def column_numbers(
    table: Table,
    meaning: str,
    parse: Callable[[str, str], float] = parse_number,
    unit: float | None = 1.0,
) -> Floats:
    """`read_numbers` for a column."""
    column = table.position(meaning)

    def reject(row: int, reason: str) -> None:
        table.reject_cell(row, column, reason)

    return read_numbers(table, table.cells(meaning), reject, parse, unit)


def within(table: Table, meaning: str, values: Floats, largest: float, unit: str = " s") -> Floats:
    """Reject the cells whose values are further than `largest` from zero; they become NaN."""
    beyond = np.abs(values) > largest
    reason = f"is out of range, which ends at {largest:,.0f}{unit}"
    table.reject(np.flatnonzero(beyond).tolist(), meaning, reason, remedy="check its unit")
    return np.where(beyond, np.nan, values)


def scaled(values: Floats, unit: float) -> Floats:
    """Convert, and drop the noise of it: 0.1 minutes are 6 seconds, not a hair more."""
    with np.errstate(over="ignore"):
        return values if unit == 1 else np.round(values * unit, 6)


def _simple_numbers(table: Table, texts: list[str]) -> Floats | None:
    """The quick way for a column that a program wrote, or None."""
    joined = "".join(texts)
    if not _SIMPLE_CHARACTERS.fullmatch(joined) or ("." in joined and _may_use_commas(table)):
        return None
    try:
        values = np.fromiter(map(float, texts), np.float64, len(texts))
    except ValueError:
        return None
    return values if np.isfinite(values).all() else None


def _may_use_commas(table: Table) -> bool:
    stated = table.reading.options.decimal
    return stated == "," or (stated is None and table.dialect.separator == ";")


def decimal_mark(table: Table, texts: Iterable[str]) -> str:
    """The mark that the user stated, or that these cells or the table's others show."""
    if stated := table.reading.options.decimal:
        _record_marks(table, texts)
        return stated
    shown, doubtful = _marks_shown(texts)
    if shown or doubtful is None:
        return shown or "."
    if "." in doubtful and not _may_use_commas(table):
        return "."
    if elsewhere := written_mark(table):
        return elsewhere
    raise InputError(
        f"{table.name}: the mark in {quoted(doubtful)} may be a decimal mark or part thousands; "
        f"say which is the decimal mark with {option('decimal', '.')} or {option('decimal', ',')}"
    )


def _record_marks(table: Table, texts: Iterable[str]) -> None:
    if any("." in text or "," in text for text in texts):
        table.reading.obeyed.add("decimal")


def written_mark(table: Table) -> str | None:
    """The decimal mark that the first rows of a table show, if they show one."""
    cells = [cell for row in table.rows[:100] for cell in row[:100] if type(cell) is not Typed]
    return _marks_shown(text for text in clean_all(cells) if _ANY_NUMBER.fullmatch(text))[0]


def _marks_shown(texts: Iterable[str]) -> tuple[str | None, str | None]:
    """The decimal mark that most cells prove, and a number that could be read either way."""
    votes, doubtful = {".": 0, ",": 0}, []
    for text in texts:
        if ("." in text or "," in text) and (digits := _DIGITS_WITH_MARKS.search(plain(text))):
            marks = [mark for mark, spelling in _SPELLINGS.items() if spelling.fullmatch(digits[0])]
            if len(marks) == 1:
                votes[marks[0]] += 1
            elif marks:
                doubtful.append(digits[0])
    proven = max(votes, key=votes.__getitem__) if any(votes.values()) else None
    return proven, min(doubtful, key=lambda text: ("." in text, text), default=None)
