"""Live loads as a plan remembers them: in a column of its own, since they have no rows there.

An entry is like "D1 from 10:15 to 11:15". Where doors are chosen it has a name, and tags for what
the plan's door and time do not tell: "L7 at D3 from 10:15 to 11:15 [due 10:00] [booked D1]".
"""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from yardplan.files.jobs.doors.site import DoorSite
from yardplan.files.tables.numbers import Floats
from yardplan.files.tables.table import Table
from yardplan.files.times.clock import Clock
from yardplan.files.units import DAY, LONGEST_TIME

_ENTRY = re.compile(r"(?:(.*) at )?(.+) from (.+?) to ([^\[]+)((?:\[[^\]]*\] ?)*)", re.DOTALL)
_TAG = re.compile(r"\[(\w+) ?([^\]]*)\]")
_TAGS = frozenset({"due", "booked", "allowed", "needs", "docked"})
_NO_DOOR, _NO_NAME = "TBD", "live load"
# These would end a name, so they are written as the wide characters that look like them.
_RESERVED, _LOOKALIKES = ";[]|", "\uff1b\uff3b\uff3d\uff5c"
_ESCAPED, _RESTORED = str.maketrans(_RESERVED, _LOOKALIKES), str.maketrans(_LOOKALIKES, _RESERVED)


class LiveLoad(NamedTuple):
    """One live load as it is booked, in seconds, with the number of the row that gives it.

    The fields from `name` on are for a day whose doors are chosen. `planned` is a door and a time.
    """

    door: str
    begin: float
    end: float
    row: int
    is_at_door: bool = False
    name: str = ""
    allowed: tuple[str, ...] = ()
    needs: tuple[str, ...] = ()
    planned: tuple[str, float] | None = None


def live_entry(load: LiveLoad, time: Callable[[float], str]) -> str:
    """The load as `remembered_live_loads` reads it."""
    door, docks = load.planned or (load.door, load.begin)
    text = (
        f"{_escaped(door or _NO_DOOR)} from {time(docks)} to {time(docks + load.end - load.begin)}"
    )
    if load.planned is None:
        return text
    tags = [
        *[f"due {time(load.begin)}"] * (docks != load.begin),
        *[f"booked {_escaped(load.door or _NO_DOOR)}"] * (door != load.door),
        *[f"allowed {_escaped(*load.allowed)}"] * bool(load.allowed),
        *[f"needs {_escaped(*load.needs)}"] * bool(load.needs),
        *["docked"] * load.is_at_door,
    ]
    return " ".join([f"{_escaped(load.name or _NO_NAME)} at {text}", *(f"[{tag}]" for tag in tags)])


def _escaped(*names: str) -> str:
    return "|".join(name.translate(_ESCAPED) for name in names)


def doors_of_live_loads(table: Table) -> Iterator[str]:
    """Every door that the entries name."""
    for text in table.texts("live_loads") if "live_loads" in table else ():
        for found in filter(None, map(_ENTRY.fullmatch, _entries(text))):
            tags = dict(_TAG.findall(found[5]))
            yield from _names("|".join([found[2], tags.get("booked", ""), tags.get("allowed", "")]))


def remembered_live_loads(
    table: Table, near: Floats, clock: Clock, site: DoorSite | None
) -> list[LiveLoad]:
    """Read a plan's entries. `near` has the end of each row's job."""
    if "live_loads" not in table:
        return []
    loads = []
    for row, text in enumerate(table.texts("live_loads")):
        for entry in _entries(text):
            try:
                load, tags = _load(entry, near.item(row), clock, table.numbers[row])
            except ValueError:
                remedy = "write each like 'D1 from 10:15 to 11:15', with times like the jobs'"
                table.reject([row], "live_loads", "is not a list of live loads", remedy=remedy)
                continue
            try:
                loads.append(load if site is None else _with_doors(load, tags, site))
            except ValueError as error:
                table.reject([row], "live_loads", f"has a live load whose door {error.args[0]}")
    return loads


def _entries(text: str) -> Iterator[str]:
    return filter(None, map(str.strip, text.split(";")))


def _names(text: str) -> list[str]:
    return [name.strip().translate(_RESTORED) for name in text.split("|") if name.strip()]


def _load(entry: str, near: float, clock: Clock, row: int) -> tuple[LiveLoad, dict[str, str]]:
    if (found := _ENTRY.fullmatch(entry)) is None:
        raise ValueError
    tags = dict(_TAG.findall(found[5]))
    # An entry without a name comes before its row's job. One with a name is near it.
    since = near - DAY + 1 if found[1] is None else near - DAY / 2
    door, docks = found[2].translate(_RESTORED), clock.read_after(found[3], since)
    leaves = clock.read_after(found[4].strip(), docks)
    begin = clock.read_after(tags["due"], docks - DAY + 1) if "due" in tags else docks
    if not (-LONGEST_TIME < begin <= docks <= leaves < LONGEST_TIME and tags.keys() <= _TAGS):
        raise ValueError
    load = LiveLoad(door, begin, begin + leaves - docks, row, "docked" in tags)
    if found[1] is None:
        return load, tags
    return load._replace(name=found[1].translate(_RESTORED), planned=(door, docks)), tags


def _with_doors(load: LiveLoad, tags: dict[str, str], site: DoorSite) -> LiveLoad:
    """The load with the site's names for its doors. Raises ValueError with a reason."""
    booked_text = "".join(_names(tags.get("booked", ""))) or load.door
    door, booked = site.name_of(load.door), site.name_of(booked_text)
    if door is None or booked is None:
        raise ValueError(f"is not {site.a_door}")
    wish = site.wish(booked, _names(tags.get("allowed", "")), _names(tags.get("needs", "")))
    planned = load.planned and (door, load.planned[1])
    return load._replace(door=booked, allowed=wish.allowed, needs=wish.needs, planned=planned)
