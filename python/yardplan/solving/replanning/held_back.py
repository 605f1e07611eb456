"""The jobs that have to wait, because nobody may do them or a job before them, and why."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from typing import NamedTuple

from yardplan.model import Problem, in_millis
from yardplan.model.problem import problem_of
from yardplan.model.rules.appointments import ABSENT, DOOR, WISH, has_docked
from yardplan.model.rules.doors import DoorWish
from yardplan.solving.replanning.crew import Crew
from yardplan.solving.replanning.situation import able_spotters


class HeldBack(NamedTuple):
    """Why each such job waits, in words that follow "as", and the doors that take no trailer."""

    reasons: dict[int, str]
    doors: set[int]


def jobs_for_nobody(
    day: Problem, crew: Crew, ahead: Collection[int], pins: Mapping[int, str]
) -> dict[int, str]:
    """The jobs ahead that no spotter in service may do, whatever its shift."""
    reasons, found = dict[tuple[tuple[str, ...], str | None], str](), {}
    for job in ahead:
        needs, pin = demand = day.needs[job], pins.get(job)
        if demand not in reasons:
            able = able_spotters(crew.spotters, crew.out_of_service, needs, pin)
            reasons[demand] = "" if able else _lack(needs, pin, crew)
        if reasons[demand]:
            found[job] = reasons[demand]
    return found


def _lack(needs: tuple[str, ...], pin: str | None, crew: Crew) -> str:
    skills = " and ".join(map(repr, needs))
    if pin is None:
        return f"no spotter in service has {skills}" if needs else "no spotter is in service"
    fault = "is out of service" if pin in crew.out_of_service else f"lacks {skills}"
    return f"it is pinned to {pin!r}, who {fault}"


def with_followers(
    day: Problem, ahead: Collection[int], first: HeldBack, follows_waits: bool
) -> HeldBack:
    """Adds a trailer's other move, and the trailers that have no door while another cannot leave.

    With `follows_waits`, so are the jobs that wait for one that is held back.
    """
    reasons, blocked = dict(first.reasons), set(first.doors)
    table, count = in_millis(day), -1
    bookings, ahead = table.bookings, set(ahead)
    every_door = range(len(bookings.doors))
    waits = [*table.stated_waits.tolist(), *table.inferred_waits.tolist()] if follows_waits else []
    while count < (count := len(reasons) + len(blocked)) and count:
        for row in bookings.rows.tolist():
            move_in, move_out, door = row[: DOOR + 1]
            if move_in not in ahead:
                blocked.update([door] if move_out in reasons and door != ABSENT else ())
                continue
            fitting = [door] if bookings.choice is None else bookings.choice.wishes[row[WISH]].doors
            if blocked.issuperset(fitting or every_door):
                names = " or ".join(repr(bookings.doors[door]) for door in fitting[:3])
                which = f"door {names} takes no" if 0 < len(fitting) <= 3 else "no door takes its"
                reasons.setdefault(move_in, f"{which} trailer for now")
            for job, other in ((move_in, move_out), (move_out, move_in)):
                if job in reasons and other != ABSENT:
                    reasons.setdefault(other, f"it goes together with {day.ids[job]!r}")
        for before, after, _ in waits:
            if before in reasons and after in ahead:
                reasons.setdefault(after, f"it comes after {day.ids[before]!r}")
    return HeldBack(reasons, blocked)


def without_doors(day: Problem, blocked: Collection[int]) -> Problem:
    """The day with these doors taken out of the choice, for each trailer that has another."""
    table = in_millis(day)
    if not blocked or (choice := table.bookings.choice) is None:
        return day

    def narrowed(wish: DoorWish) -> DoorWish:
        left = tuple(door for door in wish.doors or range(len(choice.doors)) if door not in blocked)
        names = tuple(choice.doors[door].name for door in left)
        return DoorWish(names, wish.needs, left) if left else wish

    rows = table.bookings.rows.copy()
    rows[~has_docked(rows), WISH] += len(choice.wishes)
    bookings = table.bookings.with_rows(rows)
    wishes = (*choice.wishes, *map(narrowed, choice.wishes))
    return problem_of(
        table._replace(bookings=bookings._replace(choice=choice._replace(wishes=wishes)))
    )
