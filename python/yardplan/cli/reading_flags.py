"""The flags that say how to read a day's files: one for each field of ReadOptions."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import fields, replace
from pathlib import Path
from typing import Any, TypeAlias

import click
from click.core import ParameterSource

from yardplan.files import CHOICES, ReadOptions
from yardplan.files.formats.sources import file_of
from yardplan.files.options import STATES, given_settings
from yardplan.files.output.input_guard import refuse_inputs

_Decorator: TypeAlias = Callable[[Callable[..., None]], Callable[..., None]]
_Pairs: TypeAlias = list[tuple[str, str]]

READING_FLAGS = [field.name for field in fields(ReadOptions) if field.name != "travel"]


def _flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def _choice(name: str, text: str) -> _Decorator:
    choices = click.Choice(CHOICES[name], case_sensitive=False)
    return click.option(_flag(name), type=choices, help=text)


def _value(name: str, metavar: str, text: str) -> _Decorator:
    return click.option(_flag(name), metavar=metavar, help=text)


def _switch(name: str, text: str) -> _Decorator:
    return click.option(_flag(name), is_flag=True, help=text)


def _pairs(flag: str, name: str, metavar: str, example: str, text: str) -> _Decorator:
    """A flag like KEY=VALUE, which may be given many times."""

    def split(_: click.Context, __: click.Parameter, given: tuple[str, ...]) -> _Pairs:
        if malformed := [pair for pair in given if "=" not in pair]:
            raise click.BadParameter(f"{malformed[0]!r} is not like {example}")
        return [(key.strip(), value.strip()) for key, _, value in (p.partition("=") for p in given)]

    return click.option(flag, name, multiple=True, metavar=metavar, callback=split, help=text)


def _only_one(_: click.Context, __: click.Parameter, given: tuple[str, ...]) -> str | None:
    """Refuse a second value. Click would keep the last, where the user expects both."""
    if len(set(given)) > 1:
        raise click.BadParameter("it takes one date; for several, use --where with their column")
    return given[0] if given else None


JOBS_PARAMETERS = (
    click.argument("jobs", metavar="JOBS"),
    _value(
        "travel",
        "FILE|DURATION",
        "Empty drives: a list, a matrix, coordinates, a yard file, or one time like 90s.",
    ),
    _value("config", "FILE", "A site's settings for reading, as TOML. See `yardplan inspect`."),
    _pairs(
        "--column",
        "columns",
        "MEANING=HEADER",
        "start=Begin",
        "Name a column, like start=Begin, or travel.from=Origin for one file alone. "
        "End#2 is the second of two called End. "
        "With no header, none has that meaning.",
    ),
    _choice("rows", "What each row of JOBS is."),
    _pairs(
        "--where",
        "where",
        "COLUMN=VALUE",
        "Site=North",
        "Keep only such rows. Repeat it for more values or columns.",
    ),
    _pairs(
        "--where-not",
        "where_not",
        "COLUMN=VALUE",
        "Type=Gate",
        "Leave out such rows, as --where COLUMN!=VALUE does.",
    ),
    click.option(
        "--day",
        metavar="DATE",
        multiple=True,
        callback=_only_one,
        help="Keep only the rows of this date.",
    ),
    _switch("skip_untimed", "Leave out the rows that lack a time."),
    _pairs(
        "--priority", "priorities", "WORD=WEIGHT", "AOG=10", "The weight for a word of your own."
    ),
    _pairs(
        "--status",
        "statuses",
        "WORD=STATE",
        "X=cancelled",
        f"What a word of your own means: {', '.join(STATES)}.",
    ),
    _value("early", "DURATION", "How long before its time a job may start, with least-late."),
    _value("stay", "DURATION", "At the door, where an appointment does not say."),
    _switch("choose_doors", "least-late chooses each trailer's door, and the order at each door."),
    _value("doors", "FILE", "The doors to choose from: door, offers, closed."),
    _value("door_gap", "DURATION", "From one trailer's pulling away to the next one's docking."),
    _value(
        "move_time",
        "DURATION",
        "Of a job, where the file does not say; 'travel' takes it from the travel file.",
    ),
    _value(
        "horizon_start",
        "TIME",
        "When spotters are first free.  [default: 0, or midnight on the first day]",
    ),
    _value("timezone", "NAME", "Where times are local, like Europe/Berlin."),
    _value("time_format", "FORMAT", "Of times, in strptime's notation, like '%d.%m.%Y %H%M'."),
    click.option(
        "--year",
        type=int,
        metavar="YEAR",
        help="Of dates that have none; of the earliest, if they cross New Year.",
    ),
    _choice("date_order", "Of dates like 03/04/25."),
    _choice("time_unit", "Of times that are plain numbers; clock reads 830 as 08:30."),
    _choice("duration_unit", "Of durations and delays that are plain numbers."),
    _choice("travel_unit", "Of the numbers in the travel file."),
    _value("speed", "SPEED", "For distances and coordinates, like 18km/h."),
    _switch("both_ways", "A drive given one way is the same back."),
    _switch("missing_no_route", "A drive not given has no route."),
    _choice("repeated_pairs", "Which drive counts where a list gives a pair more than once."),
    _switch("by_zone", "A place like B12-07-3 that the travel file lacks lies in its zone B12."),
    _choice("decimal", "The decimal mark."),
    _value("encoding", "NAME", "Of text that is not Unicode, like cp1250."),
)


def reading_parameters(command: Callable[..., None]) -> Callable[..., None]:
    """Add JOBS, --travel and these flags to a command, and read nothing."""
    for parameter in reversed(JOBS_PARAMETERS):
        command = parameter(command)
    return command


def take_options(values: dict[str, Any]) -> ReadOptions:
    """Take the values of these flags out of a command's, and make ReadOptions of them."""
    given = {name: values.pop(name) for name in READING_FLAGS}
    negated = [(key[:-1].strip(), value) for key, value in given["where"] if key.endswith("!")]
    given["where"] = _by_column([pair for pair in given["where"] if not pair[0].endswith("!")])
    given["where_not"] = _by_column(given["where_not"] + negated)
    given["columns"] = {meaning.lower(): header for meaning, header in given["columns"]}
    given["priorities"] = {word: _number(weight) for word, weight in given["priorities"]}
    given["statuses"] = {word: _state(state) for word, state in given["statuses"]}
    typed, config = ReadOptions(**given), values.pop("config")
    if config is None:
        return typed
    options = _overruled(ReadOptions.from_toml(config), typed)
    for output in click.get_current_context().params.values():
        if isinstance(output, Path):
            sources = (options.travel, options.doors)
            refuse_inputs(output, [file_of(one) for one in sources if isinstance(one, str)])
    return options


def typed_flags(names: Iterable[str] = READING_FLAGS) -> list[str]:
    """Those of these parameters that are on the command line."""
    source = click.get_current_context().get_parameter_source
    return [name for name in names if source(name) is ParameterSource.COMMANDLINE]


def _overruled(site: ReadOptions, typed: ReadOptions) -> ReadOptions:
    """A flag overrules the site's setting; in a table of settings, only the entry that it names."""
    # "jobs.start" would otherwise outrank a typed "start".
    columns = {
        key: h for key, h in site.columns.items() if key.removeprefix("jobs.") not in typed.columns
    }
    taken = set(typed.columns.values())
    site = replace(site, columns={key: h for key, h in columns.items() if not h or h not in taken})
    changes: dict[str, Any] = {
        name: {**getattr(site, name), **value} if isinstance(value, Mapping) else value
        for name, value in given_settings(typed).items()
    }
    return replace(site, **changes)


def _by_column(pairs: _Pairs) -> dict[str, list[str]]:
    values: dict[str, list[str]] = {}
    for column, value in pairs:
        values.setdefault(column, []).append(value)
    return values


def _state(text: str) -> str:
    """A state of several words may be typed like at-door, which needs no quotes in a shell."""
    return text.lower().replace("-", " ").replace("_", " ")


def _number(text: str) -> float | str:
    """Text that is no number is kept, for ReadOptions to refuse."""
    try:
        return float(text)
    except ValueError:
        return text
