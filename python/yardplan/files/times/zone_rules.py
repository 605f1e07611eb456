"""A time zone's rules: its offsets from UTC, and the names that it gives them."""

import datetime as dt
from contextlib import suppress
from functools import lru_cache

from yardplan.files.cells import CellError
from yardplan.files.findings import quoted
from yardplan.files.times.stamps import ZoneNames
from yardplan.model import InputError
from yardplan.model.faults import option

_WINTERS_AND_SUMMERS = [dt.datetime(y, month, 15) for y in range(2015, 2031) for month in (1, 7)]


def stated_zone(name: str | None) -> dt.tzinfo | None:
    """The time zone that the user named, if any."""
    if name is None:
        return None
    from zoneinfo import ZoneInfo

    with suppress(LookupError, OSError, TypeError, ValueError):
        return ZoneInfo(name)
    raise InputError(
        f"{option('timezone')}: {quoted(str(name))} is not known; "
        "give a name like America/Chicago or UTC"
    )


@lru_cache(maxsize=16)
def zone_names(zone: dt.tzinfo | None) -> ZoneNames:
    """The zone's own abbreviations. CST is one thing in Shanghai and another in Chicago."""
    if zone is None:
        return ()
    return tuple({zone.tzname(m) or "": _offset(zone, m) for m in _WINTERS_AND_SUMMERS}.items())


def unix_midnight(date: dt.date) -> float:
    """The Unix time at which a date begins in UTC."""
    return (date - dt.date(1970, 1, 1)).total_seconds()


def zone_offsets(wall: float, zone: dt.tzinfo) -> tuple[float, float]:
    """The offsets of a local time, given as if in UTC. They differ only while clocks change."""
    moment = dt.datetime(1970, 1, 1) + dt.timedelta(seconds=wall)
    return _offset(zone, moment), _offset(zone, moment.replace(fold=1))


def zone_offset(wall: float, zone: dt.tzinfo) -> float:
    """The one offset of a local time; ValueError if it has none or two."""
    before, after = zone_offsets(wall, zone)
    if before > after:
        raise CellError(f"comes twice in {zone}, as clocks go back", "add its offset, like +01:00")
    if before < after:
        raise CellError(
            f"does not exist in {zone}, as clocks go forward",
            f"mend it, or check {option('timezone')}",
        )
    return before


def _offset(zone: dt.tzinfo, moment: dt.datetime) -> float:
    return (zone.utcoffset(moment) or dt.timedelta()).total_seconds()
