"""Cells. Every format is read as text, so that one parser serves them all."""

import datetime as dt
import math
import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

# The characters that start a formula. Spreadsheets in some locales take the full-width forms too.
FORMULA_STARTS = "=+-@\uff1d\uff0b\uff0d\uff20"

_ASCII_PADDING = " \t\r\n\v\f\0\x1a"
_PADDING = _ASCII_PADDING + "\u00a0\u2007\u2009\u200b\u200e\u200f\u202f\u3000\ufeff"
# The apostrophe with which a written file keeps text from running as a formula.
_FORMULA_GUARD = re.compile(rf"\A['\s]+(?=[{re.escape(FORMULA_STARTS)}])")
# Exports write ="007" so that a spreadsheet keeps the zeros.
_QUOTED_FORMULA = re.compile(r'="([\w :./-]+)"')
_NEEDLESS_POINT = re.compile(r"(?<=\d)\.0+\Z|(?<=\w)\.\Z")

Recognise: TypeAlias = Callable[[list[str]], int]
"""Counts the known headers in a row."""


class Typed(str):
    """The text of a cell that was stored as a number or a time, together with that value."""

    __slots__ = ("number_format", "value")

    value: object
    number_format: str | None
    """How a workbook showed it."""


class Unreadable(str):
    """A workbook's cell that has no value: an error like #N/A, or a formula never calculated.

    It is a fault only in a column that is used.
    """

    reason: str
    """Continues a sentence that begins with the cell's text."""


class CellError(ValueError):
    """Why a value cannot be read, and what to do. `reason` continues the value in a sentence."""

    def __init__(self, reason: str, remedy: str = "") -> None:
        super().__init__(reason, remedy)
        self.reason, self.remedy = reason, remedy

    def __str__(self) -> str:
        return f"{self.reason}; {self.remedy}" if self.remedy else self.reason


def explained(error: ValueError) -> tuple[str, str]:
    """The reason and the remedy of a parser's error."""
    return (error.reason, error.remedy) if isinstance(error, CellError) else (str(error), "")


@dataclass(frozen=True)
class Dialect:
    """How the user's text file was saved; a plan is saved the same way."""

    separator: str = ","
    byte_order_mark: bool = False
    decimal: str = "."
    counts_from_1904: bool = False
    """Whether a date that is a plain number counts its days from 1904, as in old Mac workbooks."""
    date_order: str | None = None
    """The order of day and month in the whole file. The chosen rows may be too few to show it."""


@dataclass(frozen=True)
class Grid:
    """The rows of a file that are not empty, each with its row number."""

    name: str
    rows: list[list[str]]
    numbers: list[int]
    dialect: Dialect = Dialect()
    has_unreadable: bool = False


def as_cell(value: object) -> str:
    """Turn a value of a workbook, a JSON file or a data frame into a cell."""
    if isinstance(value, str):
        return str(value)
    if isinstance(value, np.datetime64 | np.timedelta64):
        value = value.astype(f"{value.dtype.kind}8[us]").item()
    elif isinstance(value, np.floating):
        value = float(str(value))  # a float32 0.1 means 0.1, not 0.10000000149
    elif isinstance(value, np.generic):
        value = value.item()
    return "" if _is_missing(value) else typed(text_of(value), value)


def typed(text: str, value: object, number_format: str | None = None) -> Typed:
    """Make a cell that remembers the value behind its text."""
    cell = Typed(text)
    cell.value, cell.number_format = value, number_format
    return cell


def is_stored_time(cell: str) -> bool:
    """Whether a cell was stored as a date or a time, so that its text is in ISO 8601."""
    return isinstance(cell, Typed) and isinstance(cell.value, dt.date | dt.time | dt.timedelta)


def _is_missing(value: object) -> bool:
    if isinstance(value, float):
        return math.isnan(value)
    return value is None or type(value).__name__ in ("NAType", "NaTType")  # pandas' own


def text_of(value: object) -> str:
    """Write a number, a moment or a length of time so that the parsers of text read it back."""
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    if isinstance(value, dt.datetime):
        return value.isoformat(sep=" ")
    if isinstance(value, dt.timedelta):
        minutes, seconds = divmod(abs(value).total_seconds(), 60)
        text = f"{minutes // 60:02.0f}:{minutes % 60:02.0f}:{seconds:06.3f}".removesuffix(".000")
        return "-" + text if value < dt.timedelta() else text
    return str(value)


def clean(cell: str) -> str:
    """Drop what a person does not see: padding, a formula's guard, the way accents are stored."""
    text = cell.strip(_PADDING)
    if text[:1] in "'=":
        text = _FORMULA_GUARD.sub("", text)
        text = quoted[1].strip() if (quoted := _QUOTED_FORMULA.fullmatch(text)) else text
    return unicodedata.normalize("NFC", text)


def clean_all(cells: list[str]) -> list[str]:
    """Clean a column; quickly where it is plain ASCII."""
    joined = "".join(cells)
    if not joined.isascii() or "'" in joined or '="' in joined:
        return [clean(cell) for cell in cells]
    if any(space in joined for space in _ASCII_PADDING):
        return [cell.strip(_ASCII_PADDING) for cell in cells]
    return list(cells)


def is_blank(row: list[str]) -> bool:
    """Whether a row shows nothing."""
    return not row or (not row[0][:1].isalnum() and not "".join(row).strip(_PADDING))


def plain(text: str) -> str:
    """Spell full-width characters, odd spaces and the typographic minus in ASCII."""
    if text.isascii():
        return text
    return unicodedata.normalize("NFKC", text).replace("\u2212", "-")


def folded(name: str) -> str:
    """The key under which names match whatever their letter case and spacing; 7.0 matches 7."""
    return _NEEDLESS_POINT.sub("", " ".join(plain(name).casefold().split()))


def keyword(text: str) -> str:
    """Only the letters and digits of a word, so that "No-Show." is "noshow"."""
    return "".join(filter(str.isalnum, plain(text).casefold()))
