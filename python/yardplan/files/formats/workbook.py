"""An xlsx workbook: which sheets it has, and which of them is wanted.

The XML is read here, since the libraries fail on one side or the other. openpyxl is several times
slower and gives up on styles that Excel accepts; calamine drops number formats and error values.
"""

import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import takewhile
from typing import NamedTuple

from yardplan.files.cells import Dialect, Grid, Recognise, folded
from yardplan.files.findings import Reading, first_few, quoted
from yardplan.files.formats.xlsx_archive import Archive, local_name, rich_text, unescaped
from yardplan.files.formats.xlsx_numbers import (
    EPOCH_1900,
    EPOCH_1904,
    ReadNumber,
    number_formats,
    number_reader,
)
from yardplan.files.formats.xlsx_sheet import Sheet
from yardplan.files.options import ReadOptions
from yardplan.files.vocabulary import PLAN_MARK
from yardplan.files.vocabulary.plans import MEMORY_SHEETS
from yardplan.model import InputError

_SAMPLE_ROWS = 60
_TRUE = ("1", "true")
# What zipfile, the XML parser and the conversion of a cell raise for a damaged file.
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError),
    *(SyntaxError, ValueError, LookupError, ArithmeticError),
)


class _Tab(NamedTuple):
    title: str
    path: str
    visible: bool


class _Workbook:
    """The sheets of a workbook, and the strings and styles that they share."""

    def __init__(self, archive: Archive, reading: Reading) -> None:
        self.archive = archive
        main = dict(archive.relations("").values()).get("officeDocument", "xl/workbook.xml")
        self._relations = archive.relations(main)
        self.tabs = list(self._tabs(main))
        if not self.tabs:
            raise ValueError("it has no sheet")
        settings = {
            key: value
            for _, element in archive.elements(main, depth=1)
            for key, value in element.items()
        }
        self.counts_from_1904 = settings.get("date1904") in _TRUE
        self.wants_calculating = settings.get("fullCalcOnLoad") in _TRUE
        paths = {kind: path for kind, path in self._relations.values() if path in archive}
        strings = archive.elements(paths["sharedStrings"], 1) if "sharedStrings" in paths else ()
        self._strings = [unescaped(rich_text(item)) for _, item in strings]
        self._styles = self._read_styles(paths["styles"], reading) if "styles" in paths else {}

    def _tabs(self, main: str) -> Iterator[_Tab]:
        for parent, element in self.archive.elements(main, depth=2):
            keys = {local_name(key): value for key, value in element.items()}
            relation = self._relations.get(keys.get("id", ""))
            if parent == "sheets" and relation and relation.kind == "worksheet":
                visible = keys.get("state", "visible") == "visible"
                yield _Tab(unescaped(keys["name"]), relation.path, visible)

    def _read_styles(self, path: str, reading: Reading) -> dict[str, ReadNumber]:
        try:
            codes = number_formats(self.archive, path)
        except _DAMAGE:
            reading.note(
                f"{self.archive.name}: its styles are damaged, so dates, times and ids with "
                "leading zeros are read as plain numbers."
            )
            return {}
        epoch = EPOCH_1904 if self.counts_from_1904 else EPOCH_1900
        readers = {code: number_reader(code, epoch) for code in set(codes)}
        return {str(style): readers[code] for style, code in enumerate(codes)}

    def sheet(self, tab: _Tab) -> Sheet:
        return Sheet(self.archive.name, self.archive.read(tab.path), self._strings, self._styles)


def read_sheet(
    data: bytes,
    name: str,
    title: str | None,
    topic: str,
    recognise: Recognise,
    reading: Reading,
) -> Grid:
    """Read the sheet called `title`, or else the one that best fits the `topic`."""
    with _opened(data, name, reading) as book:
        if title is None and topic in ("jobs", "plan") and (own := _plan_tab(book)):
            return _grid(book, own, name, topic)
        tab = _likeliest(book, topic, recognise) if title is None else _named(book, title)
        several = len(book.tabs) > 1
        grid = _grid(book, tab, f"{name}#{tab.title}" if several else name, topic)
    if several and title is None:
        reading.note(f"{name}: the sheet {tab.title!r} is read. For another, give {name}#SHEET.")
    return grid


def sheet_titles(data: bytes, name: str) -> list[str]:
    """The titles of all sheets, hidden ones included."""
    with _opened(data, name, Reading(ReadOptions())) as book:
        return [tab.title for tab in book.tabs]


@contextmanager
def _opened(data: bytes, name: str, reading: Reading) -> Iterator[_Workbook]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as file:
            yield _Workbook(Archive(file, name), reading)
    except InputError:
        raise
    except _DAMAGE as error:
        raise InputError(
            f"{name}: not a readable xlsx workbook ({quoted(str(error))}); save it again, or as CSV"
        ) from error


def _plan_tab(book: _Workbook) -> _Tab | None:
    """The sheet of a plan that yardplan wrote, if the only others are those of its memory."""
    tabs = [tab for tab in book.tabs if tab.title not in MEMORY_SHEETS]
    if len(tabs) == 1 < len(book.tabs) and _score(book.sheet(tabs[0]), _marks_a_plan) > 0:
        return tabs[0]
    return None


def _marks_a_plan(row: list[str]) -> int:
    return PLAN_MARK in row


def _named(book: _Workbook, title: str) -> _Tab:
    """The sheet of exactly this name, or else the only one that differs in case or spacing."""
    exact = [tab for tab in book.tabs if tab.title == title]
    fitting = exact[:1] or [tab for tab in book.tabs if folded(tab.title) == folded(title)]
    if len(fitting) != 1:
        titles = first_few(repr(tab.title) for tab in book.tabs)
        raise InputError(f"{book.archive.name}: no sheet is called {title!r}; it has {titles}")
    return fitting[0]


def _likeliest(book: _Workbook, topic: str, recognise: Recognise) -> _Tab:
    """The visible sheet that is called after the topic, or that has the most known headers."""
    tabs = [tab for tab in book.tabs if tab.visible] or book.tabs
    tabs = [tab for tab in tabs if folded(tab.title) == topic] or tabs
    if len(tabs) == 1:
        return tabs[0]
    scores = [_score(book.sheet(tab), recognise) for tab in tabs]
    best = [tab for tab, score in zip(tabs, scores, strict=True) if score == max(scores)]
    if len(best) > 1 and max(scores) >= 0:
        name = book.archive.name
        raise InputError(
            f"{name}: the sheets {first_few(repr(tab.title) for tab in best)} fit equally "
            f"well; name one, as in '{name}#{best[0].title}'"
        )
    return best[0]


def _score(sheet: Sheet, recognise: Recognise) -> int:
    sample = takewhile(lambda numbered: numbered[0] <= _SAMPLE_ROWS, sheet.rows())
    return max((recognise(row) for _, row in sample), default=-1)


def _grid(book: _Workbook, tab: _Tab, name: str, topic: str) -> Grid:
    sheet = book.sheet(tab)
    rows, numbers = sheet.read(name, topic)
    if book.wants_calculating and sheet.formula_values == {"0"}:
        # Some programs save a 0 for every formula, and leave the calculating to Excel.
        sheet = replace(sheet, trusts_formulas=False)
        rows, numbers = sheet.read(name, topic)
    dialect = Dialect(byte_order_mark=True, counts_from_1904=book.counts_from_1904)
    return Grid(name, rows, numbers, dialect, sheet.has_unreadable)
