"""The doors' table: each door's name, what it offers, and whether it is in service."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import NamedTuple

from yardplan.files.cells import folded, keyword
from yardplan.files.findings import Reading, first_few, quoted
from yardplan.files.formats.sources import Content, open_source
from yardplan.files.jobs.rules import is_yes_or_no, names_in
from yardplan.files.jobs.statuses import NO, YES
from yardplan.files.tables.table import Table
from yardplan.files.tables.table_finder import find_table, read_grid
from yardplan.files.vocabulary import DOORS
from yardplan.files.vocabulary.plans import DOORS_KEY, DOORS_SHEET
from yardplan.model import InputError

_WORKING = frozenset({"", "open", "active", "available", "ok", "inservice", "free", "occupied"})
_SHUT = frozenset({"closed", "inactive", "unavailable", "outofservice", "blocked", "maintenance"})


class ListedDoor(NamedTuple):
    """One door. It may have several rows, each with other hours.

    Attributes:
        offers: In lower case.
        is_shut: Whether it is out of service for the whole day.
    """

    name: str
    offers: tuple[str, ...] = ()
    is_shut: bool = False
    rows: tuple[int, ...] = ()


def open_door_table(reading: Reading, is_plan: bool) -> Table | None:
    """The table that the options give, or else the one that a plan remembers."""
    if reading.options.doors is not None:
        content = open_source(reading.options.doors, "doors", reading)
        return _table_in(content, reading)
    plan = reading.jobs_content
    if not (is_plan and isinstance(plan, Content)):
        return None
    is_json = isinstance(plan.objects, Mapping)
    part = DOORS_KEY if is_json else DOORS_SHEET
    if part not in (plan.objects if is_json else plan.parts()):
        return None
    table = _table_in(replace(plan, part=part), Reading(replace(reading.options, columns={})))
    return replace(table, name=f"{plan.name}#{part}", reading=reading)


def _table_in(content: Content, reading: Reading) -> Table:
    table = find_table(read_grid(content, "doors", [DOORS], reading), DOORS, reading)
    table.require("door")
    if not len(table):
        raise InputError(f"{table.name}: lists no door")
    return table


def as_remembered(table: Table) -> tuple[list[str], list[list[str]]]:
    """The headers and rows for a plan to keep. They need no option to be read again."""
    used = {table.position(meaning): meaning for meaning in table.matches}
    used |= {column: table.headers[column] for column in _flag_columns(table)}
    columns = sorted(used)
    return [used[c] for c in columns], list(
        map(list, zip(*map(table.column_texts, columns), strict=True))
    )


def listed_doors(table: Table, key: Callable[[str], str]) -> list[ListedDoor]:
    """The doors in the order of their first rows."""
    offers, shut = _offers(table), _shut_rows(table)
    doors: dict[str, ListedDoor] = {}
    for row, name in enumerate(table.names("door")):
        door = doors.get(key(name), ListedDoor(name))
        doors[key(name)] = ListedDoor(
            door.name,
            tuple(dict.fromkeys((*door.offers, *offers[row]))),
            door.is_shut or row in shut,
            (*door.rows, row),
        )
    return list(doors.values())


def note_columns(table: Table) -> None:
    """Say how the columns without a known header are read."""
    flags = _flag_columns(table)
    if flags:
        names = first_few(quoted(table.headers[column]) for column in flags)
        table.note(f"a yes in the column {names} says that the door offers that.")
    used = {*flags, *(column for columns in table.matches.values() for column in columns)}
    others = [c for c, header in enumerate(table.headers) if header and c not in used]
    if unused := [quoted(table.headers[c]) for c in others if any(table.column_texts(c))]:
        table.warn(
            f"the column {first_few(unused)} is not used. If it says what a door offers or when it "
            f"is closed, give {table.column_option('offers')} or {table.column_option('closed')}."
        )


def _flag_columns(table: Table) -> list[int]:
    """The columns of yes and no, whose headers name what is offered."""
    used = {column for columns in table.matches.values() for column in columns}
    free = (c for c, header in enumerate(table.headers) if header and c not in used)
    return [c for c in free if any(texts := table.column_texts(c)) and is_yes_or_no(texts)]


def _offers(table: Table) -> list[list[str]]:
    texts = table.texts_or_blanks("offers")
    offers = [list(map(folded, names_in(text))) for text in texts]
    for column in _flag_columns(table):
        for row, text in enumerate(table.column_texts(column)):
            offers[row] += [folded(table.headers[column])] * (keyword(text) in YES)
    return offers


def _shut_rows(table: Table) -> set[int]:
    shut = set()
    if "closed" in table:
        shut |= {row for row, text in enumerate(table.texts("closed")) if says_all_day(text)}
    if "in_service" in table:
        words = list(map(keyword, table.texts("in_service")))
        shut |= {row for row, word in enumerate(words) if word and word in NO | _SHUT}
        unclear = (row for row, word in enumerate(words) if word not in YES | NO | _WORKING | _SHUT)
        remedy = f"write 'open' or 'closed', or give {table.column_option('in_service', '')}"
        table.reject(unclear, "in_service", "does not say if the door is in service", remedy=remedy)
    return shut


def says_all_day(text: str) -> bool:
    """Whether a cell of hours says yes to all of them."""
    return keyword(text) in YES | _SHUT | {"allday", "always", "24h", "247"}
