"""The days of the week on which each row of a roster is worked. Monday is 0."""

import re
from contextlib import suppress

from yardplan.files.cells import CellError, clean, folded, keyword
from yardplan.files.findings import quoted
from yardplan.files.jobs.statuses import NO, YES
from yardplan.files.tables.headers import shown_headers
from yardplan.files.tables.table import Table
from yardplan.model import InputError

WEEK = frozenset(range(7))

_NAMES = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_DAY_OF = {name[:size]: day for day, name in enumerate(_NAMES) for size in range(2, len(name) + 1)}
_DAY_OF |= {"m": 0, "w": 2, "f": 4, "weds": 2}
_GROUPS = {
    **dict.fromkeys(("weekday", "weekdays", "workdays"), frozenset(range(5))),
    **dict.fromkeys(("weekend", "weekends"), frozenset({5, 6})),
    **dict.fromkeys(("daily", "all", "every", "everyday"), WEEK),
}
_FILLERS = frozenset({"and", "only", "day", "days", "week"})
_RANGE_MARK = re.compile(r"\.?\s*(?:[-\u2013\u2014]|\b(?:to|thru|through)\b)\s*")
_DAYS_HEADER = re.compile(r"(?:work(?:ing)?|shift|week)?days?(?:of(?:the)?week|worked)?|dow")
_OFF_HEADER = re.compile(r"days?off|(?:off|rest)days?|rdos?")
_NOT_WORKED = NO | {"off", "rest"}


def parse_weekdays(text: str) -> frozenset[int]:
    """Read "Mon-Fri", "Sat, Sun", "Fri to Mon" or "weekends"."""
    days: set[int] = set()
    for word in re.findall(r"[\w-]+", _RANGE_MARK.sub("-", folded(text))):
        ends = [_DAY_OF.get(end, _DAY_OF.get(end.removesuffix("s"))) for end in word.split("-")]
        known = [day for day in ends if day is not None]
        if word in _GROUPS:
            days |= _GROUPS[word]
        elif len(known) == len(ends) == 2:
            days.update((known[0] + step) % 7 for step in range((known[1] - known[0]) % 7 + 1))
        elif len(known) == len(ends):
            days.update(known)
        elif word not in _FILLERS:
            days.clear()
            break
    if not days:
        raise CellError("is not days of the week", "write them like Mon-Fri or Sat, Sun")
    return frozenset(days)


class WeekdayColumns:
    """Columns that list working days or days off, and columns of yes and no for single days."""

    def __init__(self, table: Table, *, has_dates: bool, has_hours: bool) -> None:
        self._table = table
        self.days = [WEEK] * len(table)
        self.positions: set[int] = set()
        for column, header in enumerate(table.headers):
            key = keyword(header)
            if "weekdays" in table.stated:
                if column in table.matches.get("weekdays", ()):
                    self._read_lists(column, are_off=False)
            elif len(key) >= len("mon") and key in _DAY_OF:
                self._read_ticks(column, _DAY_OF[key], has_hours)
            elif self._lists_days(column):
                self._read_lists(column, are_off=bool(_OFF_HEADER.fullmatch(key)))
        if self.positions and not has_dates:
            self.days = [WEEK] * len(table)
            headers = shown_headers([table.headers[column] for column in sorted(self.positions)])
            table.note(
                f"the jobs have no dates, so every shift is worked, whatever its {headers}. "
                "To choose by the day of the week, give the jobs a column of dates."
            )

    def _lists_days(self, column: int) -> bool:
        """Whether the header says so and a cell agrees, or most cells give a range of days."""
        key = keyword(self._table.headers[column])
        texts = [clean(row[column]) for row in self._table.rows]
        counts = []
        for text in filter(None, texts):
            with suppress(CellError):
                counts.append(len(parse_weekdays(text)) if keyword(text) != "all" else 1)
        if _DAYS_HEADER.fullmatch(key) or _OFF_HEADER.fullmatch(key):
            return bool(counts)
        return 2 * sum(count > 1 for count in counts) > sum(map(bool, texts))

    def _read_lists(self, column: int, *, are_off: bool) -> None:
        self.positions.add(column)
        for row, text in enumerate(self._table.column_texts(column)):
            try:
                if keyword(text) not in ("", "none"):
                    days = parse_weekdays(text)
                    self.days[row] &= WEEK - days if are_off else days
            except CellError as error:
                self._table.reject_cell(row, column, error.reason, remedy=error.remedy)

    def _read_ticks(self, column: int, day: int, has_hours: bool) -> None:
        table = self._table
        words = list(map(keyword, table.column_texts(column)))
        if set(words) <= YES | _NOT_WORKED:
            self.positions.add(column)
            for row in (row for row, word in enumerate(words) if word not in YES):
                self.days[row] -= {day}
        elif not has_hours:
            raise InputError(
                f"{table.name}: has a column for each day, like {quoted(table.headers[column])}; "
                f"name the one to use, as in {table.column_option('shift', table.headers[column])}"
                ", or give each shift a row, with a column 'Days'"
            )
