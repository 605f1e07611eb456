"""One written moment, split into its date, its time of day and its offset from UTC."""

import re
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from yardplan.files.cells import CellError, plain
from yardplan.files.units import HOUR
from yardplan.model.faults import option

_LONGEST_TEXT = 100
_TIME = re.compile(
    r"(?<![\d:])(?P<hour>\d{1,3})"
    r"(?:[:h](?P<minute>\d\d)(?::(?P<second>\d\d(?:[.,]\d{1,12})?))?(?![\d:])|(?= ?[ap]\.?m\b))"
    r"(?P<half> ?[ap]\.?m\b\.?)?"
    r"(?P<zone> ?(?:z\b|(?:utc|gmt)?[+-]\d\d?(?::?\d\d)?$|[a-z]{1,4}[tc]\b"
    r"|(?:msk|wib|wita|uhr|h|hrs)\b))?",
    re.ASCII | re.IGNORECASE,
)
_COMPACT = re.compile(r"(\d{8})T(\d\d)(\d\d)(\d\d)?(Z|[+-]\d{4})?", re.ASCII)
# Timetables write 500a and 1230p, and 104x for the night after.
_LETTERED = re.compile(r"(\d\d??):?(\d\d)? ?([apx])(?:\.?m\.?)?", re.ASCII | re.IGNORECASE)
# After a whole date, 2340 cannot be the year.
_DATE_THEN_DIGITS = re.compile(
    r"(\d{8}|\D*\d+\D+\d+\D+\d+|\D*\d+\W*[a-z]{3,9}\W*\d+|\D*[a-z]{3}\D+\d+\D+\d+)"
    r",?[ T_]+([0-2]?\d)([0-5]\d)([0-5]\d)?( ?[a-z][a-z.]{0,4})?",
    re.ASCII | re.IGNORECASE,
)
_OFFSET = re.compile(r"(?:UTC|GMT)?([+-])(\d\d?):?(\d\d)?")
# Java and JavaScript name the zone after its offset.
_ZONE_AFTER_OFFSET = re.compile(r"(?<=[\dZ])\[[\w/+-]+\]$|(?<=[+-]\d{4}) \([A-Za-z ]+\)$")
# Databases store a time of day on the first date that they know.
_NO_DATE = re.compile(r"1899-12-3[01]|1900-01-01|12/3[01]/1899|3[01][./]12[./]1899|0?1/0?[01]/1900")
_NOT_ZONES = ("UHR", "H", "HRS")
_ZONE_HOURS = {
    "Z": 0,
    "UTC": 0,
    "GMT": 0,
    "WET": 0,
    "WEST": 1,
    "BST": 1,
    "CET": 1,
    "CEST": 2,
    "EET": 2,
    "EEST": 3,
    "EST": -5,
    "EDT": -4,
    "CST": -6,
    "CDT": -5,
    "MST": -7,
    "MDT": -6,
    "PST": -8,
    "PDT": -7,
}

ZoneNames: TypeAlias = tuple[tuple[str, float], ...]
"""The abbreviations of the stated zone with their offsets. They outrank the usual meanings."""


class Stamp(NamedTuple):
    """A moment as written. The date stays text, since only a whole column shows its order."""

    date: str
    time: float | None
    offset: float | None = None


class TimeStyle(NamedTuple):
    """How a moment was written, apart from its date."""

    joiner: str = " "
    padded: bool = True
    seconds: bool = False
    half: str = ""
    zone: str = ""


def not_a_time() -> CellError:
    """The error for text that is no moment in any known spelling."""
    return CellError(
        "is not a time, such as 08:30 or 2025-03-14 08:30",
        f"mend it, or say how times are written with {option('time_format')}",
    )


def parse_stamp(text: str, zones: ZoneNames = ()) -> Stamp:
    """Split a moment, or raise ValueError with the reason."""
    if len(text) > _LONGEST_TEXT:
        raise not_a_time()
    text = plain(text)
    if text.endswith((")", "]")):
        text = _ZONE_AFTER_OFFSET.sub("", text)
    if lettered := _LETTERED.fullmatch(text):
        return make_stamp("", (lettered[1], lettered[2], None, lettered[3], None))
    found = _TIME.search(text)
    if found is None or (found["minute"] is None and len(found["hour"]) > 2):
        return _without_colons(text, zones)
    hour, minute, second, half, zone = found.groups()
    if zone and ":" in zone and ":" not in text[: found.start("zone")]:
        raise not_a_time()  # read_written takes a cell's first colon for that of its time
    date = _date_part(text[: found.start()], text[found.end() :])
    return make_stamp(date, (hour, minute, second, half, zone), zones)


def _without_colons(text: str, zones: ZoneNames) -> Stamp:
    if compact := _COMPACT.fullmatch(text) or _DATE_THEN_DIGITS.fullmatch(text):
        date, hour, minute, second, rest = compact.groups("")
        return parse_stamp(f"{date} {hour}:{minute}:{second or '00'}{rest}", zones)
    if not re.search(r"\d\D+\d|\d{5}|\d\W*[A-Za-z]{3}|[A-Za-z]{3}\W+\d", text) or ":" in text:
        raise not_a_time()
    return Stamp(text, None)


def make_stamp(date: str, time: tuple[str | None, ...], zones: ZoneNames = ()) -> Stamp:
    """Join a date with the texts of an hour, a minute, a second, AM or PM, and a zone."""
    hour, minute, second, half, zone = time
    hours = _hour_of_half(int(hour or 0), half) if half else int(hour or 0)
    minutes, seconds = int(minute or 0), float(second.replace(",", ".")) if second else 0.0
    if minutes > 59 or seconds >= 60 or hours > 167:
        raise not_a_time()
    offset = _offset(zone, zones) if zone else None
    return Stamp(date, hours * HOUR + minutes * 60 + seconds, offset)


def time_style(text: str) -> TimeStyle:
    """The way in which this moment is written."""
    text = plain(text)
    found = _TIME.search(text)
    if found is None:
        return TimeStyle()
    joiner = "T" if re.search(r"\dT$", text[: found.start()]) else " "
    zone = found["zone"] or ""
    return TimeStyle(
        joiner,
        padded=found["hour"].startswith("0") or not (found["half"] or len(found["hour"]) == 1),
        seconds=found["second"] is not None,
        half=found["half"] or "",
        zone="" if zone.strip().upper() in _NOT_ZONES else zone,
    )


def format_time(seconds: float, style: TimeStyle) -> str:
    """Write seconds after midnight. Seconds appear where they are not zero, whatever the style."""
    minutes, millis = divmod(round(seconds * 1000), 60_000)
    hours, minutes = divmod(minutes, 60)
    half = style.half if hours < 24 else ""
    if half:
        letter = "ap"[hours >= 12]
        half = re.sub("[ap]", letter, re.sub("[AP]", letter.upper(), half))
        hours = hours % 12 or 12
    text = f"{hours:02}:{minutes:02}" if style.padded else f"{hours}:{minutes:02}"
    if millis or style.seconds:
        text += f":{millis / 1000:06.3f}".removesuffix(".000")
    return text + half


@lru_cache(maxsize=1024)
def _date_part(before: str, after: str) -> str:
    before = re.sub(r"(?<=\d)T$| at $", "", before)
    if ":" in before + after or (before.endswith("-") and not before.endswith(" -")):
        raise not_a_time()
    date = f"{before.strip(' ,@-')} {after.strip(' ,')}".strip()
    return "" if _NO_DATE.fullmatch(date) else date


def _hour_of_half(hour: int, half: str) -> int:
    if not 1 <= hour <= 12:
        raise CellError("has AM or PM after an hour that is not from 1 to 12", "remove the letters")
    return hour % 12 + 12 * "apx".index(half.strip()[0].lower())


@lru_cache(maxsize=256)
def _offset(zone: str, zones: ZoneNames) -> float | None:
    zone = zone.strip().upper()
    if zone in _NOT_ZONES:
        return None
    if zone in (own := dict(zones)):
        return own[zone]
    if zone in _ZONE_HOURS:
        return _ZONE_HOURS[zone] * HOUR
    found = _OFFSET.fullmatch(zone)
    if found is None or int(found[2]) > 14 or int(found[3] or 0) > 59:
        raise CellError(
            f"has the unknown time zone {zone}",
            f"name the zone with {option('timezone')}, or write an offset, such as +01:00",
        )
    return (int(found[2]) * HOUR + int(found[3] or 0) * 60) * (-1 if found[1] == "-" else 1)
