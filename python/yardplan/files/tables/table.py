"""A table: the header, the rows of data, and the meaning of its columns."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain

from yardplan.files.cells import Dialect, Unreadable, clean, clean_all
from yardplan.files.findings import Reading, counted, first_few, quoted
from yardplan.files.tables.headers import (
    parse_header,
    shown_headers,
    stated_for,
)
from yardplan.files.vocabulary import OWN_HEADERS, PLAN_MARK
from yardplan.files.vocabulary.plans import result_headers
from yardplan.model import InputError
from yardplan.model.faults import Message, column_option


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
            choice = "HEADER" if len(set(rivals)) == len(rivals) else f"{rivals[0]}#1"
            raise InputError(
                f"{self.name}: the columns {shown_headers(rivals)} could each be {meaning!r}; "
                f"choose with {self.column_option(meaning, choice)}, or rename one"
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

    def texts_or_blanks(self, meaning: str) -> list[str]:
        """A column that the table need not have."""
        return self.texts(meaning) if meaning in self else [""] * len(self)

    @cached_property
    def _columns(self) -> list[list[str]]:
        cells = list(chain.from_iterable(self.rows))
        return [cells[column :: len(self.headers)] for column in range(len(self.headers))]

    def names(self, meaning: str) -> list[str]:
        """A column in which an empty cell is a fault."""
        texts = self.texts(meaning)
        if not all(texts):
            remedy = f"fill it in, or name another column with {self.column_option(meaning)}"
            empty = (row for row, text in enumerate(texts) if not text)
            self.reject(empty, meaning, "", remedy=remedy)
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
        # For an unreadable cell, report that alone. Any other fault of it follows from that.
        if isinstance(cell, Unreadable):
            reason, kind, remedy = cell.reason, "", ""
        value = clean(cell)
        place = f"{self.name}, row {self.numbers[row]}, column {quoted(self.headers[column])}"
        text = f"{place}: {quoted(value)} {reason}" if value else f"{place}: the cell is empty"
        shared = (self.name, column, (kind or reason) if value else None)
        self.reading.fault(Message(text, kind=shared, remedy=remedy))

    def note(self, text: str) -> None:
        """Tell the caller what was assumed about this table."""
        self.reading.note(f"{self.name}: {text}")

    def warn(self, text: str) -> None:
        """Tell the caller of something in this table that may make a plan unfit to drive."""
        self.reading.warn(f"{self.name}: {text}")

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
