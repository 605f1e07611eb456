"""The doors among which least-late chooses, and what each row of the jobs asks of them."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from yardplan.files.cells import folded, keyword
from yardplan.files.findings import counted, quoted
from yardplan.files.jobs.doors.door_table import (
    ListedDoor,
    listed_doors,
    note_columns,
    open_door_table,
)
from yardplan.files.jobs.rules import names_in
from yardplan.files.tables.table import Table
from yardplan.files.times.clock import Clock
from yardplan.files.travel.drives import UNKNOWN, Drives
from yardplan.model import InputError
from yardplan.model.faults import option

_NO_DOOR_YET = frozenset(
    {"", "tbd", "tba", "tbc", "na", "none", "null", "any", "unassigned", "pending", "unknown"}
)


def is_blank_door(text: str) -> bool:
    """Whether the cell says that the trailer has no door yet."""
    return keyword(text) in _NO_DOOR_YET


class Wish(NamedTuple):
    """What one row asks of a door. Doors have the names that the site gives them.

    Attributes:
        booked: Its booked door, or "".
        fitting: The doors in service that it may use.
    """

    booked: str
    allowed: tuple[str, ...]
    needs: tuple[str, ...]
    fitting: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class DoorSite:
    """The doors of a day.

    Attributes:
        key: Gives what the spellings of a door's name have in common.
        source: Where they are listed, for messages.
        table: The doors' table, if there is one.
        is_forgotten: Whether a plan was made with a table that is not at hand.
    """

    doors: Sequence[ListedDoor]
    key: Callable[[str], str]
    source: str
    table: Table | None = None
    is_forgotten: bool = False

    @cached_property
    def _names(self) -> dict[str, str]:
        return {self.key(door.name): door.name for door in self.doors}

    def name_of(self, text: str) -> str | None:
        """The door that a cell names: "" for none yet, and None for one that is unknown."""
        return self._names.get(self.key(text), "" if is_blank_door(text) else None)

    def named_in(self, table: Table, meaning: str) -> list[str]:
        """The door in each row, or "". One that is unknown is rejected."""
        texts = table.texts_or_blanks(meaning)
        names = {text: self.name_of(text) for text in set(texts)}
        if unknown := [row for row, text in enumerate(texts) if names[text] is None]:
            table.reject(
                unknown, meaning, f"is not {self.a_door}", remedy="mend it, or leave it empty"
            )
        return [names[text] or "" for text in texts]

    def wishes(self, table: Table) -> list[Wish]:
        """One for each row. A row that no door fits is rejected."""
        cells = list(
            zip(
                table.texts_or_blanks("allowed_doors"),
                table.texts_or_blanks("door_needs"),
                strict=True,
            )
        )
        known: dict[tuple[str, str], Wish | ValueError] = {}
        wishes = []
        for row, (booked, pair) in enumerate(zip(self.named_in(table, "door"), cells, strict=True)):
            if pair not in known:
                try:
                    known[pair] = self.wish("", *map(names_in, pair))
                except ValueError as error:
                    known[pair] = error
            wish = known[pair]
            if isinstance(wish, ValueError):
                reason, meaning = wish.args
                table.reject([row], meaning, reason)
                wish = Wish("", (), (), (self.doors[0].name,))
            wishes.append(wish._replace(booked=booked))
        return wishes

    def wish(self, booked: str, allowed: Sequence[str], needs: Sequence[str]) -> Wish:
        """Raises ValueError(reason, the column's meaning) if no door in service grants it."""
        names = {text: self.name_of(text) for text in allowed}
        if unknown := [text for text, name in names.items() if name is None]:
            which = "" if len(allowed) == 1 else f"names {quoted(unknown[0])}, which "
            raise ValueError(f"{which}is not {self.a_door}", "allowed_doors")
        own = tuple(dict.fromkeys(name for name in names.values() if name))
        named, wanted = set(own), tuple(dict.fromkeys(map(folded, needs)))
        usable = [d for d in self.doors if not d.is_shut and (not named or d.name in named)]
        if not usable:
            raise ValueError("leaves only doors that are out of service", "allowed_doors")
        fitting = tuple(d.name for d in usable if self.is_forgotten or set(wanted) <= set(d.offers))
        if not fitting:
            which = "none of its allowed doors" if named else "no door in service"
            hint = f" in {self.source}" if self.table else f", as no {option('doors')} is given"
            raise ValueError(f"is offered by {which}{hint}", "door_needs")
        return Wish(booked, own, wanted, fitting)

    @property
    def a_door(self) -> str:
        """What an unknown name is not, for messages."""
        examples = dict.fromkeys(quoted(door.name) for door in (self.doors[0], self.doors[-1]))
        return f"a door of {self.source}, whose doors are like {', '.join(examples)}"


def door_site(
    jobs: Table, live: Iterable[str], travel: Drives | float | None, earlier: DoorSite | None
) -> DoorSite:
    """The doors of the doors' table, or else of the yard file, or else those that the jobs name.

    `live` are the doors that live loads name. An update keeps the table of the earlier file.
    """
    drives = travel if isinstance(travel, Drives) else None
    key = drives.key if drives else folded
    if earlier and earlier.table:
        return earlier
    if table := open_door_table(jobs.reading, jobs.is_plan):
        note_columns(table)
        if drives:
            drives.locate(table, "door")
        site = DoorSite(listed_doors(table, key), key, table.name, table)
        jobs.reading.raise_faults()
        if all(door.is_shut for door in site.doors):
            raise InputError(f"{table.name}: has no door that is in service")
        return site
    known = [door.name for door in earlier.doors] if earlier else []
    named = [text for text in (*known, *doors_named(jobs), *live) if not is_blank_door(text)]
    is_forgotten = earlier.is_forgotten if earlier else jobs.has_values("doors_from")
    if is_forgotten and not earlier:
        jobs.warn(
            f"this plan was made with the doors of {quoted(max(jobs.texts('doors_from')))}, which "
            f"it cannot hold. Without {option('doors')}, no door counts as closed, and a trailer "
            "with needs keeps its door."
        )
    if drives and drives.yard and not is_forgotten:
        are_numbers = named and all(map(str.isdigit, named))
        names = [str(n + 1) if are_numbers else drives.places[n] for n in range(drives.yard.doors)]
        return DoorSite(list(map(ListedDoor, names)), key, drives.name)
    spellings = {key(text): text for text in reversed(named)}
    # A name that the travel file lacks is rejected with its row, once that is read.
    names = [text for text in dict.fromkeys(named) if spellings[key(text)] == text]
    names = [text for text in names if not drives or drives.find(text) != UNKNOWN] or names
    if not names:
        raise InputError(
            f"{jobs.name}: names no door to choose from; list the doors in a table, and give that "
            f"as {option('doors')}"
        )
    source = drives.name if drives else jobs.name
    return DoorSite(list(map(ListedDoor, names)), key, source, is_forgotten=is_forgotten)


def doors_named(table: Table) -> list[str]:
    """Every door that the rows name."""
    lists = dict.fromkeys(table.texts_or_blanks("allowed_doors"))
    own = dict.fromkeys((*table.texts_or_blanks("door"), *table.texts_or_blanks("chosen_door")))
    return [*own, *(name for text in lists for name in names_in(text))]


def note_unused_doors(table: Table) -> None:
    """For a day whose doors are not chosen: say what would count if they were."""
    flag = option("choose_doors", True)
    if table.reading.options.doors is not None:
        table.warn(f"the table of {option('doors')} counts only with {flag}; no door is closed.")
    for meaning in ("allowed_doors", "door_needs"):
        if table.has_values(meaning):
            table.note(f"the column {quoted(table.header(meaning))} counts only with {flag}.")


def refuse_blank_doors(table: Table, travel: Drives | float | None) -> None:
    """Unless doors are chosen, a travel file cannot tell how long a move to a blank one lasts."""
    texts, flag = table.texts_or_blanks("door"), option("choose_doors", True)
    blank = {text for text in set(texts) if is_blank_door(text)}
    if isinstance(travel, Drives):
        blank = {text for text in blank if not text or travel.find(text) == UNKNOWN}
    if "door" not in table or not (rows := [r for r, text in enumerate(texts) if text in blank]):
        return
    if isinstance(travel, Drives):
        skip = option("where_not", {table.header("door"): texts[rows[0]]})
        remedy = f"fill it in, have it chosen with {flag}, or leave such rows out, as with {skip}"
        table.reject(rows, "door", "is no door", remedy=remedy)
        table.reading.raise_faults()
    table.note(f"no door is given in {table.row_list(rows)}. To have one chosen, give {flag}.")


def at_some_door(
    table: Table, site: DoorSite, travel: Drives | float | None, clock: Clock
) -> Table:
    """The appointments at their booked doors, or else at ones that fit, to derive moves for."""
    wishes = site.wishes(table)
    table.reading.raise_faults()
    doors = [wish.booked or wish.fitting[len(wish.fitting) // 2] for wish in wishes]
    if isinstance(travel, Drives) and travel.yard is None and table.has_values("slot"):
        _prefer_doors_with_a_route(table, wishes, doors, travel, clock)
    blank = sum(not wish.booked for wish in wishes)
    free = f" {counted(blank, 'appointment')} had none booked." if blank else ""
    table.note(
        f"least-late chooses among the {counted(len(site.doors), 'door')} of {site.source}.{free}"
    )
    return table.with_column("door", table.header("door") if "door" in table else "door", doors)


def _prefer_doors_with_a_route(
    table: Table, wishes: Sequence[Wish], doors: list[str], travel: Drives, clock: Clock
) -> None:
    def has_route(slots: Sequence[str], names: Sequence[str]) -> list[bool]:
        slot, door = (np.array([*map(travel.find, texts)], np.intp) for texts in (slots, names))
        both = travel.seconds(slot, door, clock) + travel.seconds(door, slot, clock)
        return list(np.isfinite(both).tolist())

    slots = table.texts("slot")
    for row, is_reached in enumerate(has_route(slots, doors)):
        if not is_reached and slots[row] and not wishes[row].booked:
            fitting = wishes[row].fitting
            reached = has_route([slots[row]] * len(fitting), fitting)
            doors[row] = fitting[reached.index(True)] if any(reached) else doors[row]
