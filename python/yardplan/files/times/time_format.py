"""A format in strptime's notation, such as "%d.%m.%Y %H%M".

strptime itself is not used. It reads 130 under "%H%M" as 13:00, refuses a timetable's 25:10 and a
29 February without a year, follows the host's locale, and is slow.
"""

import re
from collections.abc import Sequence, Set
from functools import lru_cache

from yardplan.files.cells import CellError, plain
from yardplan.files.findings import quoted
from yardplan.files.times.dates import MONTHS, yearless
from yardplan.files.times.stamps import Stamp, ZoneNames, make_stamp
from yardplan.model import InputError
from yardplan.model.faults import option

_SHORTHANDS = {
    "%F": "%Y-%m-%d",
    "%D": "%m/%d/%y",
    "%x": "%m/%d/%y",
    "%T": "%H:%M:%S",
    "%X": "%H:%M:%S",
    "%R": "%H:%M",
    "%c": "%a %b %d %H:%M:%S %Y",
    "%e": "%d",
    "%k": "%H",
    "%l": "%I",
    "%P": "%p",
    "%h": "%b",
    "%B": "%b",
    "%A": "%a",
}
_DIGITS = {"%Y": 4, "%j": 3, **dict.fromkeys(["%y", "%m", "%d", "%H", "%I", "%M", "%S"], 2)}
_PATTERNS = {
    "%b": "|".join(f"{month}|{month[:3]}" for month in MONTHS) + "|sept",
    "%a": r"[^\W\d]{2,12}",
    "%f": "[0-9]{1,9}",
    "%p": r"[ap](?:\.?m\.?)?",
    "%z": r"z|[+-][0-9]{2}(?::?[0-9]{2})?",
    "%Z": "[a-z]{1,5}",
}
_OF_DATE = frozenset({"%Y", "%y", "%m", "%b", "%d", "%j", "%a"})
_OF_TIME = (_DIGITS.keys() | _PATTERNS.keys()) - _OF_DATE
_TOKEN = re.compile(r"%.?|\s+|[^%\s]", re.DOTALL)
_LONGEST = 100
_FIRST_OF_1900S = 69


class TimeFormat:
    """Reads cells that hold the whole format, or only its time of day or its date."""

    def __init__(self, text: str) -> None:
        tokens = _tokens(text)
        if fault := _fault(tokens):
            raise InputError(f"{option('time_format')}: {quoted(text)} {fault}")
        self.has_time = not _OF_TIME.isdisjoint(tokens)
        self.has_seconds = "%S" in tokens
        fields = [token[1].lower() for token in tokens if token in _OF_DATE - {"%a"}]
        order = "".join(fields).replace("b", "m").replace("j", "md")
        self.order = {"dm": "dmy", "md": "mdy"}.get(order, order)
        """Of day, month and year, like "dmy"; empty if the format has no date."""
        parts = [tokens, _part(tokens, _OF_TIME, _OF_DATE), _part(tokens, _OF_DATE, _OF_TIME)]
        self._patterns = [_pattern(part) for part in parts if part]
        # A spreadsheet takes 0045 for a number, and drops its zeros.
        self._width = sum(map(_DIGITS.__getitem__, tokens)) if _DIGITS.keys() >= {*tokens} else 0
        self._reason = f"does not fit the format {quoted(text)}"

    def stamp(self, text: str, zones: ZoneNames = ()) -> Stamp:
        """Split a moment, or raise ValueError with the reason. Its date is written year first."""
        text = plain(text)
        if text.isdigit() and self._width <= len("HHMMSS"):
            text = text.zfill(self._width)
        for pattern in self._patterns if len(text) <= _LONGEST else ():
            if found := pattern.fullmatch(text):
                return _stamp(found.groupdict(), zones)
        raise CellError(self._reason, f"mend the cell, or change {option('time_format')}")


compiled_format = lru_cache(maxsize=16)(TimeFormat)


def _tokens(text: str) -> list[str]:
    unpadded = re.sub(r"%%|%[-#_:](?=\w)", lambda f: "%%" if f[0] == "%%" else "%", plain(text))
    spelled = (_SHORTHANDS.get(token, token) for token in _TOKEN.findall(unpadded.strip()))
    return _TOKEN.findall("".join(spelled))


def _fault(tokens: Sequence[str]) -> str | None:
    directives = [token for token in tokens if token[0] == "%" and token != "%%"]
    used = set(directives)
    if unknown := sorted(used - _OF_DATE - _OF_TIME):
        return f"has {unknown[0]}, which is not one of {' '.join(sorted(_OF_DATE | _OF_TIME))}"
    if not used or len(tokens) > _LONGEST:
        return "is not a format in strptime's notation, like '%d.%m.%Y %H:%M'"
    rivals = ({"%Y", "%y"}, {"%m", "%b"}, {"%H", "%I"}, {"%j", "%d"})
    if len(used) < len(directives) or any(pair <= used for pair in rivals):
        return "gives one part twice; %m is the month and %M the minute"
    if ("%I" in used) != ("%p" in used):
        return "needs %I with %p for a 12-hour clock, or %H alone"
    if used & _OF_TIME and not used & {"%H", "%I", "%M"}:
        return "has no hour, %H"
    is_ordinal = "%j" in used and used & {"%Y", "%y"}
    if used & _OF_DATE and not is_ordinal and not ("%d" in used and used & {"%m", "%b"}):
        return "needs both a day, %d, and a month, %m or %b; %M is the minute"
    return None


def _part(tokens: list[str], wanted: Set[str], others: Set[str]) -> list[str]:
    """The stretch of a format that holds the wanted directives, if no others lie within it."""
    places = [place for place, token in enumerate(tokens) if token in wanted]
    part = tokens[places[0] : places[-1] + 1] if places else []
    return part if others.isdisjoint(part) and not others.isdisjoint(tokens) else []


def _pattern(tokens: Sequence[str]) -> re.Pattern[str]:
    pieces = []
    for before, token in zip(["", *tokens], tokens, strict=False):
        if token in _DIGITS:
            # Of numbers that touch, only the first may lack its leading zero.
            width = _DIGITS[token]
            least = width if before in _DIGITS or token in ("%Y", "%y") else 1
            pieces.append(f"(?P<{token[1]}>[0-9]{{{least},{width}}})")
        elif token in _PATTERNS:
            pieces.append(f"(?P<{token[1]}>{_PATTERNS[token]})")
        else:
            pieces.append(r"\s+" if token.isspace() else re.escape(token[-1]))
    return re.compile("".join(pieces), re.IGNORECASE)


def _stamp(fields: dict[str, str], zones: ZoneNames) -> Stamp:
    date = _date(*map(fields.get, "Yymbdj"))
    if "H" not in fields and "I" not in fields and "M" not in fields:
        return Stamp(date, None)
    hour, second = fields.get("H") or fields.get("I") or "0", fields.get("S", "0")
    if "f" in fields:
        second += "." + fields["f"]
    zone = fields.get("z") or fields.get("Z")
    return make_stamp(date, (hour, fields.get("M"), second, fields.get("p"), zone), zones)


@lru_cache(maxsize=1024)
def _date(*fields: str | None) -> str:
    year, short_year, month, month_name, day, ordinal = fields
    if short_year:
        year = ("19" if int(short_year) >= _FIRST_OF_1900S else "20") + short_year
    if ordinal:
        return f"{year}-{int(ordinal):03}"
    if month_name:
        month = str([name[:3].casefold() for name in MONTHS].index(month_name[:3].casefold()) + 1)
    if not month or not day:
        return ""
    return f"{year}-{int(month):02}-{int(day):02}" if year else yearless(int(month), int(day))
