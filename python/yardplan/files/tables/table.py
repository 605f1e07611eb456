"""A table: the header, the rows of data, and the meaning of its columns."""

import re
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import chain

from yardplan.files.cells import Dialect, Grid, Unreadable, clean, clean_all, is_blank, keyword
from yardplan.files.findings import Reading, counted, first_few, quoted
from yardplan.files.formats.sources import Content
from yardplan.files.size_limits import MAX_CELLS, MAX_COLUMNS, check_limit
from yardplan.files.tables.headers import (
    count_known,
    match_columns,
    parse_header,
    result_headers,
    shown_headers,
    stated_columns,
    stated_for,
)
from yardplan.files.units import METRES_IN, SECONDS_IN
from yardplan.files.vocabulary import OWN_HEADERS, PLAN_MARK, Vocabulary
from yardplan.model import InputError
from yardplan.model.faults import Message, column_option

_ROWS_SEARCHED = 50
_FOOTER = re.compile(
    r"((grand |sub)?totals?|sum|summe|count|end of \w+|page \d+|generated|exported|printed)"
    r"(:?$|:? )|```|\(?\d+ (rows?|records?)\b",
    re.IGNORECASE,
)
_LABEL = re.compile(r"[^\W\d]+( [^\W\d]+){0,2}:( |$)")
_CLOCK_TIME = re.compile(r"\d:\d\d")


@dataclass(frozen=True)
class Table:
    """Rows of equal length under a header. Columns are asked for by their meaning."""

    name: str
    headers: list[str]
    rows: list[list[str]]
    numbers: list[int]
    dialect: Dialect
    matches: dict[str, list[int]]
    reading: Reading
    topic: str = "jobs"
    titles: Sequence[list[str]] = ()
    """The rows above the header."""
    has_unreadable: bool = False
    """Whether a cell may be `Unreadable`, which is a fault once its column is used."""

    def __len__(self) -> int:
        return len(self.rows)

    def __contains__(self, meaning: str) -> bool:
        return meaning in self.matches

    @property
    def stated(self) -> dict[str, str]:
        """The headers that the user named for this file, by meaning."""
        return stated_for(self.topic, self.reading.options.columns)

    @property
    def is_plan(self) -> bool:
        """Whether yardplan wrote it."""
        return PLAN_MARK in self.headers

    @cached_property
    def plan_columns(self) -> frozenset[int]:
        """The columns in which a plan gives its results, rather than the jobs."""
        return frozenset(map(self.headers.index, result_headers(self.headers)))

    def position(self, meaning: str) -> int:
        """The column with this meaning. An ambiguity matters only once the column is needed."""
        first, *others = self.matches[meaning]
        if any(row[other] != row[first] for other in others for row in self.rows):
            rivals = [self.headers[column] for column in (first, *others)]
            raise InputError(
                f"{self.name}: the columns {shown_headers(rivals)} could each be {meaning!r}; "
                f"choose with {self.column_option(meaning)}, or rename one"
            )
        self.matches[meaning] = [first]  # so that equal columns are compared only once
        return first

    def header(self, meaning: str) -> str:
        """The user's name for a column."""
        return self.headers[self.position(meaning)]

    def unit(self, meaning: str) -> str | None:
        """The unit that a column's header states."""
        return parse_header(self.header(meaning)).unit

    def cells(self, meaning: str) -> list[str]:
        """A column as it was stored."""
        return self._used_column(self.position(meaning)) if self.rows else []

    def column_texts(self, column: int) -> list[str]:
        """The column at this position, cleaned."""
        return clean_all(self._used_column(column))

    def _used_column(self, column: int) -> list[str]:
        cells = self._columns[column]
        if self.has_unreadable:
            for row, cell in enumerate(cells):
                if isinstance(cell, Unreadable):
                    self.reject_cell(row, column, cell.reason)
        return cells

    def texts(self, meaning: str) -> list[str]:
        """A column, cleaned."""
        return clean_all(self.cells(meaning))

    @cached_property
    def _columns(self) -> list[list[str]]:
        cells = list(chain.from_iterable(self.rows))
        return [cells[column :: len(self.headers)] for column in range(len(self.headers))]

    def names(self, meaning: str) -> list[str]:
        """A column in which an empty cell is a fault."""
        texts = self.texts(meaning)
        if not all(texts):
            self.reject((row for row, text in enumerate(texts) if not text), meaning, "")
        return texts

    def has_values(self, meaning: str) -> bool:
        """Whether there is such a column, with anything in it."""
        columns = self.matches.get(meaning, ())
        return any(clean(row[column]) for column in columns for row in self.rows)

    def require(self, *meanings: str) -> None:
        """Refuse a table that lacks any of these columns."""
        if missing := [meaning for meaning in meanings if meaning not in self]:
            raise InputError(
                f"{self.name}: no column for {' or '.join(map(repr, missing))} among "
                f"{shown_headers(self.headers)}; name it with {self.column_option(missing[0])}"
            )

    def column_option(self, meaning: str, header: str = "HEADER") -> str:
        """Mention the option that names a column of this file, and of no other."""
        return column_option(meaning if self.topic == "jobs" else f"{self.topic}.{meaning}", header)

    def reject(
        self, rows: Iterable[int], meaning: str, reason: str, *, kind: str = "", remedy: str = ""
    ) -> None:
        """Record a fault of a column's cell in each of these rows."""
        column = self.position(meaning)
        for row in rows:
            self.reject_cell(row, column, reason, kind=kind, remedy=remedy)

    def reject_cell(
        self, row: int, column: int, reason: str, *, kind: str = "", remedy: str = ""
    ) -> None:
        """Record a fault. `reason` continues a sentence that begins with the cell's value.

        A column's faults are of one kind if they have the same reason. Where the reason varies
        from row to row, `kind` names what they share.
        """
        cell = self.rows[row][column]
        if isinstance(cell, Unreadable):  # whatever else is wrong with it follows from that
            reason, kind, remedy = cell.reason, "", ""
        value = clean(cell)
        place = f"{self.name}, row {self.numbers[row]}, column {quoted(self.headers[column])}"
        text = f"{place}: {quoted(value)} {reason}" if value else f"{place}: the cell is empty"
        shared = (self.name, column, (kind or reason) if value else None)
        self.reading.fault(Message(text, kind=shared, remedy=remedy))

    def note(self, text: str) -> None:
        """Tell the caller what was assumed about this table."""
        self.reading.note(f"{self.name}: {text}")

    def unused_headers(self) -> list[str]:
        """The headers of the columns that have no meaning."""
        used = self.plan_columns.union(*self.matches.values())
        return [text for column, text in enumerate(self.headers) if text and column not in used]

    def reject_repeats(
        self, meaning: str, keys: Sequence[Hashable], reason: str, *, remedy: str = ""
    ) -> None:
        """Reject each row whose key an earlier row has. `reason` has {} for that row's number."""
        first_rows: dict[Hashable, int] = {}
        for row, key in enumerate(keys):
            if (first := first_rows.setdefault(key, row)) != row:
                self.reject(
                    [row], meaning, reason.format(self.numbers[first]), kind=reason, remedy=remedy
                )

    def without(self, rows: Sequence[int], noun: str, reason: str = "") -> "Table":
        """Skip these rows, and say so."""
        if rows:
            what = f"{counted(len(rows), noun)} {reason}".rstrip()
            self.note(f"skipped {what}: {self.row_list(rows)}.")
        return self.dropping(rows)

    def dropping(self, rows: Sequence[int]) -> "Table":
        """The table less these rows."""
        if not rows:
            return self
        skipped = set(rows)
        kept = [row for row in range(len(self)) if row not in skipped]
        return replace(
            self,
            rows=[self.rows[row] for row in kept],
            numbers=[self.numbers[row] for row in kept],
        )

    def with_column(self, meaning: str, header: str, cells: Sequence[str]) -> "Table":
        """Put these cells under this header, which is added last if it is new."""
        column = self.headers.index(header) if header in self.headers else len(self.headers)
        return replace(
            self,
            headers=[*self.headers[:column], header, *self.headers[column + 1 :]],
            rows=[
                [*row[:column], cell, *row[column + 1 :]]
                for row, cell in zip(self.rows, cells, strict=True)
            ],
            matches=self.matches | {meaning: [column]},
        )

    def with_first_columns(self, columns: Mapping[str, Sequence[str]]) -> "Table":
        """Put yardplan's own columns for these meanings before the user's."""
        moved = {m: [c + len(columns) for c in own] for m, own in self.matches.items()}
        return replace(
            self,
            headers=[OWN_HEADERS[meaning] for meaning in columns] + self.headers,
            rows=[[*cells, *row] for row, *cells in zip(self.rows, *columns.values(), strict=True)],
            matches=moved | {meaning: [column] for column, meaning in enumerate(columns)},
        )

    def row_list(self, rows: Sequence[int]) -> str:
        """Name rows by the numbers that the user sees."""
        numbers = dict.fromkeys(self.numbers[row] for row in rows)
        return ("row " if len(numbers) == 1 else "rows ") + first_few(numbers)


def read_grid(content: Content, topic: str, known: Sequence[Vocabulary], reading: Reading) -> Grid:
    """Lay out a source that should hold a table in one of the `known` vocabularies."""
    return content.grid(topic, partial(_recognised, known=known, reading=reading), reading)


def _recognised(row: list[str], known: Sequence[Vocabulary], reading: Reading) -> int:
    stated = reading.options.columns
    return max(count_known(row, words, stated_for(words.topic, stated)) for words in known)


def find_table(grid: Grid, vocabulary: Vocabulary, reading: Reading) -> Table:
    """Find the header below any titles, and keep the rows of data."""
    if not grid.rows:
        raise InputError(f"{grid.name}: there is nothing in it, not even a header")
    top = header_row(grid, vocabulary, reading)
    headers = clean_all(grid.rows[top])
    del headers[_filled_width(headers) :]
    rows, numbers = grid.rows[top + 1 :], grid.numbers[top + 1 :]
    check_limit(grid.name, len(headers), MAX_COLUMNS, "columns")
    check_limit(grid.name, len(headers) * len(rows), MAX_CELLS, "cells")
    topic = vocabulary.topic
    matches = match_columns(headers, vocabulary, stated_for(topic, reading.options.columns))
    table = Table(
        grid.name,
        headers,
        rows,
        numbers,
        grid.dialect,
        matches,
        reading,
        topic,
        grid.rows[:top],
        grid.has_unreadable,
    )
    _find_named_headers(table)
    if top:
        table.note(f"skipped {counted(top, 'row')} above the header in row {grid.numbers[top]}.")
    table = table.without(_not_data(table, grid.rows[top]), "comment, total or repeated header")
    _refuse_units_row(table)
    return _squared(table, spare=len(grid.rows[top]))


def _find_named_headers(table: Table) -> None:
    """Record which of the user's headers this file has. One named for it alone must be there."""
    for key, header in table.reading.options.columns.items():
        topic, _, meaning = key.rpartition(".")
        if topic not in ("", table.topic):
            continue
        if meaning in table and stated_columns(table.headers, header):
            table.reading.obeyed.add(key)
        elif topic and header and topic != "jobs":  # updated jobs may yet bring the column
            raise InputError(
                f"{table.name}: {column_option(key, '')} names {quoted(header)}, "
                f"which is not among {shown_headers(table.headers)}"
            )


def header_row(grid: Grid, vocabulary: Vocabulary, reading: Reading) -> int:
    """The first row with the most known headers or, failing those, the first full row."""
    rows = grid.rows[:_ROWS_SEARCHED]
    scores = [_recognised(row, [vocabulary], reading) for row in rows]
    if max(scores) > 1:
        return scores.index(max(scores))
    widths = [0 if _is_comment(row) else _filled_width(row) for row in rows]
    usual = sorted(widths)[len(widths) * 3 // 4]
    first = next(index for index, width in enumerate(widths) if width >= usual)
    # A title with commas in it is wider than the table, whose header is words above numbers.
    exact = widths.index(usual)
    is_header = not _has_numbers(rows[exact]) and any(
        map(_has_numbers, rows[exact + 1 : exact + 2])
    )
    return exact if is_header else first


def _has_numbers(row: list[str]) -> bool:
    return any(text[:1].isdigit() for text in clean_all(row))


def _filled_width(row: list[str]) -> int:
    return next((end for end in range(len(row), 0, -1) if clean(row[end - 1])), 0)


def _is_comment(row: list[str]) -> bool:
    """An id may begin with "#" too, as in "#1042", but no space follows it there."""
    return row[0].startswith("#") and (row[0][1:2] in " #" or is_blank(row[1:]))


def _not_data(table: Table, header: list[str]) -> list[int]:
    rows, width = table.rows, _filled_width(header)
    skipped = {
        index
        for index, row in enumerate(rows)
        if row == header or (row[0][:1] == "#" and _is_comment(row) and len(row) != width)
    }
    if table.topic == "jobs":
        skipped.update(_remarks_below(table))
    for index in reversed(range(len(rows))):
        if index not in skipped and not _is_footer(rows[index], width):
            break
        skipped.add(index)
    return sorted(skipped)


def _remarks_below(table: Table) -> range:
    """The last rows of a report, if they are prose: set off by an empty row, or under a label."""
    rows, numbers, first = table.rows, table.numbers, len(table)
    for index in range(len(rows) - 1, 0, -1):
        filled = [text for text in clean_all(rows[index]) if text]
        is_labelled = _LABEL.match(filled[0]) and not any(map(_CLOCK_TIME.search, filled[1:]))
        is_prose = len(filled) == 1 < len(table.headers) and len(filled[0].split()) > 2
        if not is_labelled and _has_numbers(filled[1:] or ([] if is_prose else filled)):
            break
        is_set_off = numbers[index] > numbers[index - 1] + 1 and " " in filled[0]
        if is_set_off or ((is_labelled or is_prose) and first == index + 1):
            first = index
    return range(first, len(rows))


def _is_footer(row: list[str], width: int) -> bool:
    """A remark or a total. A job whose id merely begins with such a word fills its row."""
    filled = [text for text in clean_all(row) if text]
    if keyword(filled[0]) == "total" and not any(map(str.isalpha, "".join(filled[1:]))):
        return True
    return len(filled) < width and (_is_comment(row) or _FOOTER.match(filled[0]) is not None)


def _refuse_units_row(table: Table) -> None:
    """Skipping it would lose the units, and reading it as data would give puzzling faults."""
    words = [keyword(cell) for row in table.rows[:1] for cell in row]
    if "" in words and {"", *SECONDS_IN, *METRES_IN}.issuperset(words) and len(table.matches) > 2:
        raise InputError(
            f"{table.name}, row {table.numbers[0]}: holds units, not data; "
            "put them in the headers, as in 'duration (min)'"
        )


def _squared(table: Table, spare: int) -> Table:
    """Give each row the header's width. Cells past it mean that the row has slipped."""
    width = len(table.headers)
    if set(map(len, table.rows)) <= {width}:
        return table
    rows = []
    for number, row in zip(table.numbers, table.rows, strict=True):
        if not is_blank(row[spare:]):
            stray = quoted(next(filter(clean, row[spare:])))
            table.reading.fault(
                Message(
                    f"{table.name}, row {number}: {stray} stands past the last header",
                    kind=(table.name, "slipped row"),
                    remedy="put quotes around a value that holds the separator",
                )
            )
        rows.append(row[:width] + [""] * (width - len(row)))
    return replace(table, rows=rows)
