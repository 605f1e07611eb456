"""Broken rules as data: those that a plan breaks, and those that stand in the way of any plan."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

from yardplan.model.problem import Problem

Rule: TypeAlias = Literal[
    "no-route",
    "too-soon",
    "earliest",
    "wait",
    "shift-end",
    "break",
    "skill",
    "pin",
    "forbidden",
    "forced",
    "together",
    "door",
    "live-load",
    "circle",
    "closed",
    "unfit-door",
]
Wording: TypeAlias = Callable[[float], str]


def _in_seconds(seconds: float) -> str:
    return f"{seconds:.15g} s"


@dataclass(frozen=True)
class Violation:
    """A rule that a plan breaks.

    Attributes:
        rule: Which rule, and what `other` then is.
            "no-route": there is no drive to the job from the job `other`.
            "too-soon": the job starts before its spotter can be there from the job `other`.
            "earliest": the job starts before its earliest time.
            "wait": the job starts before its wait for the job `other` is over.
            "shift-end": the job ends after its spotter's shift.
            "break": the job leaves no room for the break at position `other` of its spotter's.
            "skill": the job's spotter lacks the skill named `other`.
            "pin": the job is pinned to the spotter named `other`.
            "forbidden": the link from the job `other` is forbidden.
            "forced": the job does not follow the job `other`, as it must.
            "together": the job is left out, and the job `other`, of the same trailer, is not.
            "door": the job docks a trailer, and only then does its spotter clear that door, with
            the job `other`.
            "live-load": the job docks a trailer before a live load has left the door.
            "circle": the job can never start. It comes after the job `other`, by its route or by
            a wait, and that one in turn comes after it.
            "closed": the job has its trailer at a door while that is closed.
            "unfit-door": the job docks a trailer at a door that it may not use, or at none.
        job: The job's position.
        spotter: The name of the job's spotter, or None for a job that is left out.
        other: See `rule`. It is None where the link comes from the spotter's starting state.
        seconds: How much time is missing, for the rules of time; otherwise 0.
    """

    rule: Rule
    job: int
    spotter: str | None = None
    other: int | str | None = None
    seconds: float = 0.0


_VIOLATIONS: dict[Rule, str] = {
    "no-route": "{spotter} has no route to {job} from {source}",
    "too-soon": "{job} starts {seconds} before {spotter} can be there from {source}",
    "earliest": "{job} starts {seconds} before its earliest time",
    "wait": "{job} starts {seconds} before its wait for {source} is over",
    "shift-end": "{job} ends {seconds} after the shift of {spotter}",
    "break": "{job} leaves {spotter} {seconds} too little for a break",
    "skill": "{job} needs {other!r}, which {spotter} lacks",
    "pin": "{job} is pinned to spotter {other!r}, but goes to {spotter}",
    "forbidden": "{job} follows {source}, which is forbidden",
    "forced": "{job} does not follow {source}, as it must",
    "together": "{job} is left out, but {source}, of the same trailer, is not",
    "door": "{job} docks a trailer, and only then does {spotter} clear the door with {source}",
    "live-load": "{job} docks a trailer {seconds} before a live load has left the door",
    "circle": "{job} comes after {source}, in a circle of routes and waits",
    "closed": "{job} has its trailer at a door that is closed; it is off by {seconds}",
    "unfit-door": "{job} has no door that fits its trailer",
}


def violation_text(violation: Violation, problem: Problem, duration: Wording = _in_seconds) -> str:
    """One sentence, with the jobs' ids."""
    other = violation.other
    follows_job = isinstance(other, int) and violation.rule != "break"
    return _VIOLATIONS[violation.rule].format(
        job=f"job {problem.ids[violation.job]!r}",
        spotter=f"spotter {violation.spotter!r}",
        source=f"job {problem.ids[int(other or 0)]!r}" if follows_job else "where it starts",
        other=other,
        seconds=duration(violation.seconds),
    )


@dataclass(frozen=True)
class Obstacle:
    """A proof that no plan does some job.

    Attributes:
        rule: What prevents it.
            "skill": no spotter has all that it needs.
            "shift": it fits into the shift of no spotter that has the skills.
            "break": each such spotter must be on a break during it.
            "reach": no such spotter can be there before `time`.
            "no-route": no such spotter has a route to it.
            "earliest": it keeps its time, but may not start before `time`.
            "wait": it keeps its time, but waits for the job `other` until `time`.
            "live-load": it keeps its time, but a live load at its door holds it up until `time`.
            "pin": it and the job `other` are pinned to `spotter`, which cannot do both.
            "forced": forced links tie it to the job `other`, and no spotter may do both.
        job: The job's position.
        spotter: The spotter to which the job is pinned, which is then the only one considered.
        other: The position of the other job, where the rule has one.
        time: In seconds, where the rule has one.
    """

    rule: Literal[
        "skill",
        "shift",
        "break",
        "reach",
        "no-route",
        "earliest",
        "wait",
        "live-load",
        "pin",
        "forced",
    ]
    job: int
    spotter: str | None = None
    other: int | None = None
    time: float | None = None

    def renumbered(self, jobs: Sequence[int]) -> Obstacle:
        """The same obstacle in a larger problem, in which these jobs have the given positions."""
        other = None if self.other is None else int(jobs[self.other])
        return replace(self, job=int(jobs[self.job]), other=other)


OBSTACLES_WITH_A_TIME = ("reach", "earliest", "wait", "live-load")  # a late start lifts these
_OBSTACLES = {
    "skill": "{job} needs {needs}, and no spotter has the skills",
    "shift": "{job}, from {start} to {end}, fits into the shift of no spotter that may do it",
    "break": "{job}, from {start} to {end}, falls into a break of each spotter that could do it",
    "reach": "{job} starts at {start}, but nobody on shift can reach it before {time}",
    "no-route": "{job} lies where no spotter that may do it has a route",
    "earliest": "{job} starts at {start}, but its earliest time is {time}",
    "wait": "{job} starts at {start}, but must wait for {other} until {time}",
    "live-load": "{job} starts at {start}, but a live load at its door holds it up until {time}",
    "pin": "{job} and {other} are both pinned to {spotter}, who cannot do both",
    "forced": "{job} is tied to {other} by forced links, but no spotter may do both",
}
_OBSTACLES_OF_PINS = {
    "skill": "{job} needs {needs}, but is pinned to {spotter}, who lacks the skills",
    "shift": "{job}, from {start} to {end}, is pinned to {spotter}, but does not fit that shift",
    "break": "{job}, from {start} to {end}, is pinned to {spotter}, who must take a break then",
    "reach": "{job} starts at {start}, but is pinned to {spotter}, who is not there before {time}",
}


def obstacle_text(obstacle: Obstacle, problem: Problem, clock: Wording = _in_seconds) -> str:
    """One sentence, with the jobs' ids. `clock` words a point in time."""
    job, other = obstacle.job, obstacle.other
    texts = _OBSTACLES if obstacle.spotter is None else _OBSTACLES | _OBSTACLES_OF_PINS
    return texts[obstacle.rule].format(
        job=f"job {problem.ids[job]!r}",
        other=None if other is None else f"job {problem.ids[other]!r}",
        spotter=f"spotter {obstacle.spotter!r}",
        needs=" and ".join(map(repr, problem.needs[job])),
        start=clock(float(problem.start[job])),
        end=clock(float(problem.end[job])),
        time=None if obstacle.time is None else clock(obstacle.time),
    )
