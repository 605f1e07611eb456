"""Columns of rules and of progress that were known only by their headers.

An export may use such a header for something else, so a guess never stops a file from being read.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import TypeVar

from yardplan.files.findings import quoted
from yardplan.files.jobs.waits import names_jobs
from yardplan.files.tables.headers import parse_header
from yardplan.files.tables.table import Table
from yardplan.files.vocabulary import MOVES
from yardplan.files.vocabulary.jobs import OPTIONAL_MEANINGS
from yardplan.model import InputError, Problem, in_millis
from yardplan.model.faults import as_message
from yardplan.model.rules.guesses import missed_waits

Result = TypeVar("Result")

# As headers, these are no accident.
_OWN_NAMES = ("earliest", "waits_for", "may_start_early", "door_gap")


def read_without_faulty_guesses(table: Table, read: Callable[[Table], Result]) -> Result:
    """Read the table. If only guessed columns have faults, do without those, and say so."""
    guesses = [meaning for meaning in table.matches if _is_guess(table, meaning)]
    if not guesses:
        return read(table)
    with suppress(InputError), table.reading.on_trial(keep=True):
        return read(table)
    if _first_fault(_without(table, guesses), read):
        return read(table)
    unfit = list(guesses)
    for meaning in guesses:
        others = [other for other in unfit if other != meaning]
        if fault := _first_fault(_without(table, others), read):
            header = table.headers[table.matches[meaning][0]]
            table.note(
                f"the column {quoted(header)} is not read as {meaning!r}, because of this: "
                f"{fault.rstrip('.')}. To insist, give {table.column_option(meaning, header)}."
            )
        else:
            unfit = others
    return read(_without(table, unfit))


def _is_guess(table: Table, meaning: str) -> bool:
    if meaning not in OPTIONAL_MEANINGS or meaning in table.stated:
        return False
    header = table.headers[table.matches[meaning][0]]
    return header not in _OWN_NAMES and not (meaning == "waits_for" and names_jobs(table))


def _without(table: Table, meanings: list[str]) -> Table:
    return replace(table, matches={m: c for m, c in table.matches.items() if m not in meanings})


def _first_fault(table: Table, read: Callable[[Table], object]) -> str | None:
    try:
        with table.reading.on_trial(keep=False):
            read(table)
    except InputError as error:
        return as_message(error.faults[0]).template.removeprefix(table.name).lstrip(",: ")
    return None


def with_guesses_marked(problem: Problem, table: Table) -> Problem:
    """Mark the rules that are to be set aside where they would forbid every plan."""
    jobs = in_millis(problem)
    guessed = ["needs"] if jobs.needs and "needs" not in table.stated else []
    clashes = {"earliest": jobs.earliest > jobs.start, "waits_for": missed_waits(jobs)}
    for meaning, clash in clashes.items():
        if clash.any() and _has_doubtful_header(table, meaning):
            guessed.append(meaning)
            header = table.header(meaning)
            table.note(
                f"where the jobs' own times break the column {quoted(header)}, only least-late "
                f"obeys it. To insist, give {table.column_option(meaning, header)}."
            )
    return problem.replace(guessed=guessed) if guessed else problem


def _has_doubtful_header(table: Table, meaning: str) -> bool:
    if meaning in table.stated or not table.has_values(meaning):
        return False
    return bool(MOVES[meaning].get(parse_header(table.header(meaning)).key))
