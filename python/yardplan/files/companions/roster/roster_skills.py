"""What each driver of a roster can do, in the spelling of what the jobs need."""

import re

from yardplan.files.cells import folded, keyword
from yardplan.files.findings import first_few, quoted
from yardplan.files.jobs.rules import names_in
from yardplan.files.jobs.statuses import NO, YES
from yardplan.files.tables.headers import parse_header
from yardplan.files.tables.table import Table
from yardplan.files.vocabulary import SPOTTERS
from yardplan.model import Problem
from yardplan.model.rules.skills import NoSkills

_EVERY_SKILL = frozenset({"all", "any", "*"})
_NUMBER_AT_END = re.compile(r"\d+$")


class SkillColumns:
    """Columns that list skills or zones, and columns of yes and no that are named for a skill."""

    def __init__(self, table: Table, problem: Problem, taken: set[int]) -> None:
        self._table = table
        self._needs = {folded(need): need for needs in problem.needs for need in needs}
        self._spelling = dict(self._needs)
        self._lists = {c: table.column_texts(c) for c in table.matches.get("skills", ())}
        self._ticks: dict[int, list[str]] = {}
        is_stated = "skills" in table.stated
        for column, header in enumerate(table.headers):
            if column in taken or column in self._lists:
                continue
            if folded(header) in self._needs:
                self._ticks[column] = texts = [keyword(t) for t in table.column_texts(column)]
                for row in (row for row, text in enumerate(texts) if text not in YES | NO):
                    table.reject_cell(row, column, "is neither yes nor no")
            elif not is_stated and _lists_skills(header):
                self._lists[column] = table.column_texts(column)

    def positions(self) -> set[int]:
        """The columns that are used."""
        return {*self._lists, *self._ticks}

    def of_driver(self, rows: list[int]) -> tuple[str, ...]:
        """The skills of the driver who has these rows. Those that give any must agree."""
        given = {row: skills for row in dict.fromkeys(rows) if (skills := self._in_row(row))}
        first = next(iter(given), None)
        for row, skills in given.items():
            if first is not None and set(skills) != set(given[first]):
                self._table.reject(
                    [row],
                    "spotter",
                    f"has other skills in row {self._table.numbers[first]}",
                    kind="other skills",
                    remedy="give the same in each row, or another name to each shift",
                )
        if first is None:
            return NoSkills() if self.positions() else ()
        return given[first]

    def _in_row(self, row: int) -> tuple[str, ...]:
        names = [self._table.headers[c] for c, texts in self._ticks.items() if texts[row] in YES]
        for column, texts in self._lists.items():
            text = folded(texts[row])
            if text in _EVERY_SKILL and text not in self._needs:
                names += self._needs.values()
            elif text in YES and text not in self._needs and not text.isdigit():
                names.append(self._table.headers[column])
            elif text not in NO or text in self._needs:
                names += names_in(texts[row])
        return tuple(dict.fromkeys(self._spelling.setdefault(folded(n), n) for n in names))

    def note_mismatches(self, held: set[str]) -> None:
        """Point out needs that nobody meets, and skills that restrict nothing."""
        if lacking := [need for need in self._needs.values() if need not in held]:
            self._table.note(
                f"nobody has the skill {first_few(map(quoted, lacking))}, which some jobs need."
            )
        elif held and not self._needs:
            self._table.note("no job needs a skill or a zone, so every spotter may do every job.")


def _lists_skills(header: str) -> bool:
    return _NUMBER_AT_END.sub("", parse_header(header).key) in SPOTTERS["skills"]
