"""What the report of a re-plan says that others do not: what has changed, and for whom."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from yardplan.files import counted
from yardplan.files.findings import first_few
from yardplan.model import Plan, busy_routes, progress_of
from yardplan.reporting.labels import Labels, door_title, spotter_title
from yardplan.reporting.listings import Listing
from yardplan.solving import Replan
from yardplan.solving.replanning import Notice

_JOBS_IN_A_LINE = 3
_TAKE, _DROP, _PLACE, _ORDER, _TIME = "Take on", "Give up", "New place", "New order", "New times"
_HEADINGS = {
    "take-on": _TAKE,
    "give-up": _DROP,
    "origin": _PLACE,
    "destination": _PLACE,
    "door": _PLACE,
    "order": _ORDER,
    "start": _TIME,
}
_LIVE_LOAD = "Live load"


class Revision(NamedTuple):
    """A re-plan, as its report shows it.

    Attributes:
        now: When it was made. Jobs that ended by then are struck out.
        ahead: The plan of the work that is still to do, which the figures are for.
        lead: What stands at the top of the page.
        changed: The jobs that are marked as new in their driver's list.
        notices: For each spotter's name, the lines that head its own list.
    """

    now: float
    ahead: Plan
    lead: Sequence[Listing]
    changed: frozenset[int]
    notices: Mapping[str, Sequence[str]] = {}


class Wording:
    """Puts notices into words for the radio, on which a job goes by its trailer and its door.

    Args:
        result: The re-plan.
        labels: The words for its plan.
        old_labels: Those for the plan that it replaces, which the drivers know.
    """

    def __init__(self, result: Replan, labels: Labels, old_labels: Labels) -> None:
        self.labels = labels
        self._new, self._old = _jobs_by_id(labels), _jobs_by_id(old_labels)
        self._starts, self._when = _starts_by_id(result.plan), labels.on_wall_clock().times.when

    def call(self, notice: Notice) -> str:
        """A whole message, like "Ana: T3 to Door 7 (was Door 2)"."""
        verb = {"take-on": "take on ", "give-up": "give up "}.get(notice.kind, "")
        return f"{spotter_title(notice.spotter or _LIVE_LOAD)}: {verb}{self.text(notice)}"

    def text(self, notice: Notice) -> str:
        """What follows the notice's heading, like "T3 to Door 7 (was Door 2)"."""
        job, before, after = notice.job, notice.before, notice.after
        match notice.kind:
            case "take-on":
                return self.at_its_time(job)
            case "give-up":
                return self._old[job].called
            case "start":
                return f"{self.at_its_time(job)} (was {self._when(float(before or 0))})"
            case "order":
                turn = "first" if after is None else f"after {self._new[str(after)].called}"
                return f"{self._new[job].called} {turn}"
            case "door":
                was = "" if before is None else f" (was {door_title(str(before))})"
                return f"{job} to {door_title(str(after))}{was}"
            case _:
                new, old = self._new[job], self._old[job]
                way = "from" if notice.kind == "origin" else "to"
                return f"{new.trailer} {way} {new.title(str(after))} (was {old.title(str(before))})"

    def at_its_time(self, job: str) -> str:
        return f"{self._new[job].called} at {self._when(self._starts[job])}"


class _Job(NamedTuple):
    """A job in a driver's words. Without a trailer, its id stands for that."""

    trailer: str
    origin: str
    destination: str
    door: str

    @property
    def called(self) -> str:
        """For example "T3 to Door 7", or "T3 from Door 7" for the move out."""
        if self.door and self.origin.partition(" (")[0] == self.door:
            return f"{self.trailer} from {self.origin}"
        return f"{self.trailer} to {self.destination}" if self.destination else self.trailer

    def title(self, place: str) -> str:
        """A bare number is a door only if it is this job's."""
        return self.door if door_title(place) == self.door else place


def _jobs_by_id(labels: Labels) -> dict[str, _Job]:
    """A job without places is known only by its id, as its trailer has other moves too."""
    columns = labels.trailers, labels.origins, labels.destinations, labels.doors
    return {
        job: _Job(trailer if trailer and (origin or to) else job, origin, to, door)
        for job, trailer, origin, to, door in zip(labels.day.problem.ids, *columns, strict=True)
    }


def revision_of(result: Replan, notices: Sequence[Notice], wording: Wording) -> Revision:
    """What the report shows of a re-plan and its notices."""
    lines = _lines(notices, wording)
    orders = _orders_listing(result, lines, wording)
    changes = changes_listing(result, wording.labels)
    lead = [listing for listing in (orders, changes) if listing.rows] or [changes]
    marked = {n.job for n in notices if n.spotter and _HEADINGS[n.kind] in (_TAKE, _PLACE)}
    changed = frozenset(job for job, name in enumerate(result.plan.problem.ids) if name in marked)
    heads = {name: [": ".join(line) for line in own] for name, own in lines.items() if name}
    now = -math.inf if result.now is None else result.now
    return Revision(now, result.ahead, lead, changed, heads)


def _lines(notices: Sequence[Notice], wording: Wording) -> dict[str | None, list[tuple[str, str]]]:
    """Each spotter's lines, as heading and text. The spotter with the soonest notice is first.

    A line names the soonest few jobs. Every new place has a line of its own, so none is cut off.
    """
    texts: dict[str | None, dict[str, list[str]]] = {}
    for notice in notices:
        own = texts.setdefault(notice.spotter, {heading: [] for heading in _HEADINGS.values()})
        own[_HEADINGS[notice.kind]].append(wording.text(notice))
    return {
        name: [
            (heading, text)
            for heading, found in own.items()
            if found
            for text in (found if heading == _PLACE else [first_few(found, _JOBS_IN_A_LINE)])
        ]
        for name, own in texts.items()
    }


def _orders_listing(
    result: Replan, lines: Mapping[str | None, list[tuple[str, str]]], wording: Wording
) -> Listing:
    """The lines of each driver that has any, and then its next job."""
    progress, ids = progress_of(result.plan), result.ahead.problem.ids
    resting = progress.out_of_service if progress else ()
    next_jobs = {name: ids[route[0]] for name, route in busy_routes(result.ahead)}
    rows = []
    for name, own in lines.items():
        rows += [[name or _LIVE_LOAD, *line] for line in own]
        if name is not None and name in next_jobs:
            rows.append([name, "Next job", wording.at_its_time(next_jobs[name])])
    caption = f"Out of service: {', '.join(resting)}" if resting else ""
    title = "What each driver must now do differently"
    return Listing(title, ["Spotter", "What", "Jobs"], rows, caption=caption)


def changes_listing(result: Replan, labels: Labels) -> Listing:
    """The jobs with another spotter: the cancelled ones, then the others, soonest first."""
    starts = _starts_by_id(result.plan)
    position = {name: job for job, name in enumerate(result.plan.problem.ids)}
    places = {"From": labels.origins, "To": labels.destinations}
    places = {header: texts for header, texts in places.items() if any(texts)}
    rows = [
        [
            c.job,
            labels.times.brief(starts[c.job]) if c.job in starts else "",
            c.kind,
            c.before or "",
            c.after or "",
            *(texts[position[c.job]] if c.job in position else "" for texts in places.values()),
        ]
        for c in sorted(result.changes, key=lambda change: starts.get(change.job, -math.inf))
    ]
    headers = ["Job", "Start", "Change", "Was with", "Now with", *places]
    return Listing(counted(len(rows), "change"), headers, rows)


def _starts_by_id(plan: Plan) -> dict[str, float]:
    """The planned starts, and for a job that is left out its own."""
    times = zip(plan.problem.ids, plan.starts.tolist(), plan.problem.start.tolist(), strict=True)
    return {name: own if math.isnan(start) else start for name, start, own in times}
