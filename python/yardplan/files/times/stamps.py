"""One written moment, split into its date, its time of day and its offset from UTC."""

import re
from functools import lru_cache
from typing import NamedTuple

from yardplan.files.cells import plain
from yardplan.files.units import HOUR

_LONGEST_TEXT = 80
_TIME = re.compile(
    r"(?<![\d:])(?P<hour>\d{1,3})"
    r"(?:[:h](?P<minute>\d\d)(?::(?P<second>\d\d(?:[.,]\d{1,12})?))?(?![\d:])|(?= ?[ap]\.?m\b))"
    r"(?P<half> ?[ap]\.?m\b\.?)?"
    r"(?P<zone> ?(?:z\b|(?:utc|gmt)?[+-]\d\d?(?::?\d\d)?$|[a-z]{1,4}[tc]\b|uhr\b|h\b|hrs\b))?",
    re.ASCII | re.IGNORECASE,
)
_COMPACT = re.compile(r"(\d{8})T(\d\d)(\d\d)(\d\d)?(Z|[+-]\d{4})?", re.ASCII)
_OFFSET = re.compile(r"(?:UTC|GMT)?([+-])(\d\d?):?(\d\d)?")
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
NOT_A_TIME = "is not a time, such as 08:30 or 2025-03-14 08:30"


class Stamp(NamedTuple):
    """The date is still text, as its order of day and month takes the whole column to tell."""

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


def parse_stamp(text: str) -> Stamp:
    """Split a moment, or raise ValueError with the reason."""
    if len(text) > _LONGEST_TEXT:
        raise ValueError(NOT_A_TIME)
    text = plain(text)
    found = _TIME.search(text)
    if found is None:
        if compact := _COMPACT.fullmatch(text):
            date, hour, minute, second, zone = compact.groups("")
            return parse_stamp(f"{date} {hour}:{minute}:{second or '00'}{zone}")
        if not re.search(r"\d\D+\d|\d{5}", text) or ":" in text:
            raise ValueError(NOT_A_TIME)
        return Stamp(text, None)
    hour, minute, second, half, zone = found.groups()
    if zone and ":" in zone and ":" not in text[: found.start("zone")]:
        raise ValueError(NOT_A_TIME)  # a column is read trusting that the first colon is the time's
    date = _date_part(text[: found.start()], text[found.end() :])
    hours = _hour_of_half(int(hour), half) if half else int(hour)
    minutes, seconds = int(minute or 0), float(second.replace(",", ".")) if second else 0.0
    if minutes > 59 or seconds >= 60 or hours > 167:
        raise ValueError(NOT_A_TIME)
    return Stamp(date, hours * HOUR + minutes * 60 + seconds, _offset(zone) if zone else None)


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
        raise ValueError(NOT_A_TIME)
    return f"{before.strip(' ,@-')} {after.strip(' ,')}".strip()


def _hour_of_half(hour: int, half: str) -> int:
    if not 1 <= hour <= 12:
        raise ValueError("has AM or PM after an hour that is not from 1 to 12")
    return hour % 12 + (12 if "p" in half.lower() else 0)


@lru_cache(maxsize=256)
def _offset(zone: str) -> float | None:
    zone = zone.strip().upper()
    if zone in _NOT_ZONES:
        return None
    if zone in _ZONE_HOURS:
        return _ZONE_HOURS[zone] * HOUR
    found = _OFFSET.fullmatch(zone)
    if found is None or int(found[2]) > 14 or int(found[3] or 0) > 59:
        raise ValueError(f"has the unknown time zone {zone}; write an offset, such as +01:00")
    return (int(found[2]) * HOUR + int(found[3] or 0) * 60) * (-1 if found[1] == "-" else 1)
