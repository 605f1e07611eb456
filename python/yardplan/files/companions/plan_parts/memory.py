"""What a plan remembers beside its rows, so that the next command needs no repeated flags.

That is a roster, in the form of a spotters file, and a few settings. A workbook has a sheet for
each, and a JSON file the keys "roster" and "settings". CSV and TSV have no room for them.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from itertools import count, islice
from typing import TypeAlias

from yardplan.files.cells import as_cell, clean, clean_all
from yardplan.files.companions.plan_parts.planned_times import breaks_text, read_pauses
from yardplan.files.companions.roster import spotters_of
from yardplan.files.findings import Reading, first_few, quoted
from yardplan.files.formats.sources import Content
from yardplan.files.jobs.loaded_day import LoadedDay
from yardplan.files.tables.table_finder import find_table, read_grid
from yardplan.files.times.clock import Clock
from yardplan.files.times.own_times import time_text
from yardplan.files.vocabulary import SPOTTERS
from yardplan.files.vocabulary.plans import ROSTER_KEY, ROSTER_SHEET, SETTINGS_KEY, SETTINGS_SHEET
from yardplan.model import InputError, Plan, Spotter, busy_routes, progress_of
from yardplan.model.plan import made_for
from yardplan.solving.objectives import LEAST_LATE, OBJECTIVES

Settings: TypeAlias = dict[str, list[str]]

_BREAKS_OF = "breaks of "


@dataclass(frozen=True)
class Memory:
    """Each part is empty where there is nothing to remember.

    Attributes:
        roster: The named spotters; for a revised plan, as they are from `now` on.
        fleet: The names of all spotters, idle ones included, where there is no roster.
        objective: What the plan, or its last revision, was made for.
        now: When it was revised.
        out_of_service: The names of those that are to get no further job.
        idle_breaks: The breaks of the spotters that have no row, by name, as text.
    """

    roster: tuple[Spotter, ...] | None = None
    fleet: tuple[str, ...] = ()
    objective: str | None = None
    now: float | None = None
    out_of_service: tuple[str, ...] = ()
    idle_breaks: Mapping[str, str] = field(default_factory=dict)

    def settings(self, clock: Clock) -> Settings:
        """All but the roster, as text."""
        settings = {
            "objective": [self.objective] if self.objective else [],
            "revised_at": [] if self.now is None else [time_text(self.now, clock)],
            "fleet": list(self.fleet),
            "out_of_service": list(self.out_of_service),
            **{_BREAKS_OF + name: [text] for name, text in self.idle_breaks.items()},
        }
        return {key: values for key, values in settings.items() if values}


def memory_of(plan: Plan, clock: Clock) -> Memory:
    """What is to be remembered of a plan."""
    progress, roster = progress_of(plan), plan.spotters
    memory = Memory(
        roster=roster,
        fleet=() if roster else plan.names or _numbers(plan),
        objective=made_for(plan) if progress else plan.objective,
        idle_breaks={
            spotter.name: breaks_text(sorted(plan.breaks[number]), clock)
            for number, spotter in enumerate(roster or ())
            if spotter.breaks and not plan.routes[number]
        },
    )
    if progress is None:
        return memory
    return replace(
        memory,
        roster=progress.roster or roster,
        objective=LEAST_LATE if progress.may_be_late else memory.objective,
        now=progress.now,
        out_of_service=progress.out_of_service,
    )


def _numbers(plan: Plan) -> tuple[str, ...]:
    """The names of counted spotters, less the idle ones that could never get a job."""
    busy = {name for name, _ in busy_routes(plan)}
    spare = min(len(plan.routes) - len(busy), len(plan.problem))
    idle = islice((name for name in map(str, count(1)) if name not in busy), spare)
    return tuple(sorted([*busy, *idle], key=int))


def read_memory(content: Content | None, loaded: LoadedDay, *, with_roster: bool) -> Memory:
    """What the plan in `content` remembers."""
    if content is None:
        return Memory()
    if isinstance(content.objects, Mapping):
        parts, roster_part = list(content.objects), ROSTER_KEY
        settings = _json_settings(content.objects.get(SETTINGS_KEY, {}), content.name)
    else:
        parts, roster_part = content.parts(), ROSTER_SHEET
        settings = _sheet_settings(content, loaded) if SETTINGS_SHEET in parts else {}
    memory = _from_settings(settings, f"{content.name}, settings", loaded.clock)
    if with_roster and roster_part in parts:
        return replace(memory, roster=_roster(replace(content, part=roster_part), loaded))
    return memory


def _roster(content: Content, loaded: LoadedDay) -> tuple[Spotter, ...]:
    """Columns that the user named are those of other files, and the notes were given before."""
    quiet = Reading(replace(loaded.reading.options, columns={}))
    table = find_table(read_grid(content, "spotters", [SPOTTERS], quiet), SPOTTERS, quiet)
    roster = spotters_of(replace(table, name=f"{content.name}#{content.part}"), loaded)
    # A plan always has a column of skills, so an empty one does not say that they are known.
    return tuple(spotter if spotter.skills else replace(spotter, skills=()) for spotter in roster)


def _json_settings(settings: object, name: str) -> Settings:
    if not isinstance(settings, Mapping):
        raise InputError(f"{name}: {SETTINGS_KEY!r} must be an object")
    lists = {key: v if isinstance(v, list) else [v] for key, v in settings.items()}
    return {str(key): clean_all(list(map(as_cell, values))) for key, values in lists.items()}


def _sheet_settings(content: Content, loaded: LoadedDay) -> Settings:
    grid = replace(content, part=SETTINGS_SHEET).grid("settings", len, loaded.reading)
    settings: Settings = {}
    for key, *values in grid.rows[1:]:
        settings.setdefault(clean(key), []).extend(clean_all(values))
    return settings


def _from_settings(settings: Settings, place: str, clock: Clock) -> Memory:
    given = {key: list(filter(None, values)) for key, values in settings.items()}
    objective, now = (_only(given, key, place) for key in ("objective", "revised_at"))
    if objective is not None and objective not in OBJECTIVES:
        raise InputError(f"{place}, objective: {quoted(objective)} is not an objective")
    idle_breaks = {}
    for key in [key for key in given if key.startswith(_BREAKS_OF)]:
        text = "; ".join(given.pop(key))
        try:
            read_pauses(text, clock.span[0], clock)
        except ValueError as error:
            raise InputError(f"{place}, {key}: {quoted(text)} {error}") from None
        idle_breaks[key.removeprefix(_BREAKS_OF)] = text
    memory = Memory(
        fleet=tuple(given.pop("fleet", ())),
        objective=objective,
        now=None if now is None else clock.parse(now, f"{place}, revised_at"),
        out_of_service=tuple(given.pop("out_of_service", ())),
        idle_breaks=idle_breaks,
    )
    if given:
        known = "objective, revised_at, fleet, out_of_service"
        raise InputError(f"{place}: {first_few(map(quoted, given))} is not one of {known}")
    return memory


def _only(settings: Settings, key: str, place: str) -> str | None:
    values = settings.pop(key, [])
    if len(values) > 1:
        raise InputError(f"{place}: {key} has {len(values)} values; keep one")
    return values[0] if values else None
