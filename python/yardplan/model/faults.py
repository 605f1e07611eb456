"""Faults and notes as data, which become text only where a person reads them.

A message names an option with `option(...)`, and never spells it out. A Python caller then reads
of an argument, and the user of a command reads of a flag.
"""

from __future__ import annotations

import json
import re
from collections.abc import Hashable, Iterable, Mapping
from typing import Self, TypeAlias

OptionValue: TypeAlias = str | float | bool | Mapping[str, str | float] | None

# Unicode keeps these two code points for a program's own use, and `repr` escapes them in a value.
_OPEN, _CLOSE = "\ufdd0", "\ufdd1"
_MENTION = re.compile(f"{_OPEN}([ -~]*){_CLOSE}")
_NEEDS_NO_QUOTES = re.compile(r"[\w.,:=/+-]+")
WARNING = "warning"
"""The kind of a note that must stand out from the others."""

_EXAMPLES = 5
_MOST_LISTED = 8
_KINDS_SHOWN = 50


def option(name: str, value: OptionValue = None) -> str:
    """Mention an argument or a field of ReadOptions, within the text of a fault or a note.

    >>> advice = Message(f"give {option('date_order', 'dmy')}")
    >>> print(advice)
    give date_order='dmy'
    >>> print(advice.with_flags({"date_order": "--date-order"}))
    give --date-order dmy
    """
    return f"{_OPEN}{json.dumps([name, value])}{_CLOSE}"


def column_option(meaning: str, header: str = "HEADER") -> str:
    """Mention the option that gives a column its meaning. No header says that none has it."""
    return option("columns", {meaning: header})


class Message(str):
    """A fault or a note. As a string, it is worded for a Python caller.

    Attributes:
        template: The text, with its mentions of options still open.
        kind: What the faults that differ only in their row or value have in common.
        remedy: What to do about it. It follows the text, and is shown once for each kind.
    """

    template: str
    kind: Hashable
    remedy: str

    def __new__(cls, template: str, *, kind: Hashable = None, remedy: str = "") -> Self:
        message = super().__new__(cls, _worded(_joined(template, remedy), {}))
        message.template, message.kind, message.remedy = template, kind, remedy
        return message

    def with_flags(self, flags: Mapping[str, str]) -> str:
        """Word it for a command, given the flag for each argument that the command has."""
        return _worded(_joined(self.template, self.remedy), flags)

    def after(self, prefix: str) -> Message:
        """The same message after a prefix, such as the name of a file."""
        return Message(prefix + self.template, kind=self.kind, remedy=self.remedy)


def as_message(text: str) -> Message:
    """The message itself, or plain text as a message that is one of a kind."""
    return text if isinstance(text, Message) else Message(text)


def grouped(faults: Iterable[str], flags: Mapping[str, str]) -> str:
    """List faults kind by kind, with a few examples of each, so that no kind hides another."""
    kinds: dict[Hashable, list[Message]] = {}
    for position, fault in enumerate(map(as_message, faults)):
        kinds.setdefault(position if fault.kind is None else (fault.kind,), []).append(fault)
    groups = list(kinds.values())
    lines = [line for group in groups[:_KINDS_SHOWN] for line in _group_lines(group)]
    if hidden := sum(map(len, groups[_KINDS_SHOWN:])):
        lines.append(f"... and {hidden:,} more")
    return _worded("\n".join(lines), flags)


def first_few(items: Iterable[object], most: int = _MOST_LISTED) -> str:
    """Join the first few items, and count the rest."""
    every = list(items)
    shown = ", ".join(map(str, every[:most]))
    return shown if len(every) <= most else f"{shown} and {len(every) - most:,} more"


def _group_lines(group: list[Message]) -> list[str]:
    lines = [fault.template for fault in group[:_EXAMPLES]]
    if len(group) > _EXAMPLES:
        lines.append(f"... and {len(group) - _EXAMPLES:,} more like these, {len(group):,} in all")
    return [*lines[:-1], _joined(lines[-1], group[0].remedy)]


def _joined(text: str, remedy: str) -> str:
    return f"{text}; {remedy}" if remedy else text


def _worded(template: str, flags: Mapping[str, str]) -> str:
    def word(mention: re.Match[str]) -> str:
        try:
            name, value = json.loads(mention[1])
            return _as_flag(flags[name], value) if name in flags else _as_argument(name, value)
        except (ValueError, TypeError):  # the marks came with the name of a file
            return mention[0]

    return _MENTION.sub(word, template) if _OPEN in template else template


def _as_argument(name: str, value: OptionValue) -> str:
    return name if value is None else f"{name}={value!r}"


def _as_flag(flag: str, value: OptionValue) -> str:
    if value is None or value is True:
        return flag
    words = [f"{k}={v}" for k, v in value.items()] if isinstance(value, Mapping) else [str(value)]
    return " ".join(
        f"{flag} {word}" if _NEEDS_NO_QUOTES.fullmatch(word) else f'{flag} "{word}"'
        for word in words
    )
