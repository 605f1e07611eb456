"""What the report of a re-plan says that others do not: what has changed, and for whom."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from yardplan.files import counted
from yardplan.files.findings import first_few
from yardplan.model import Plan, busy_routes, progress_of
from yardplan.reporting.chosen_doors import new_doors_listing
from yardplan.reporting.labels import Labels, door_title
from yardplan.reporting.listings import Listing
from yardplan.solving import Replan

_NOTICEABLE = 60  # seconds; a driver's list shows whole minutes
_JOBS_IN_A_LINE = 3
_TAKE, _DROP, _DOOR, _RETIME, _NEXT = "Take on", "Give up", "New door", "New times", "Next job"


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


def revision_of(result: Replan, labels: Labels) -> Revision:
    """What the report shows of a re-plan."""
    names = {change.job for change in result.changes}
    changed = frozenset(job for job, name in enumerate(result.plan.problem.ids) if name in names)
    changed |= {job for change in result.door_changes for job in change.stay.moves}
    orders, changes = orders_listing(result, labels), changes_listing(result, labels)
    lead = [
        listing for listing in (orders, new_doors_listing(result, labels), changes) if listing.rows
    ] or [changes]
    now = -math.inf if result.now is None else result.now
    return Revision(now, result.ahead, lead, changed, _notices(result, labels))


def orders_listing(result: Replan, labels: Labels) -> Listing:
    """The soonest changes and the next job of each driver with any. The most pressed is first."""
    progress = progress_of(result.plan)
    resting = progress.out_of_service if progress else ()
    caption = f"Out of service: {', '.join(resting)}" if resting else ""
    rows = _orders(result, labels, called={})
    title = "What each driver must now do differently"
    return Listing(title, ["Spotter", "What", "Jobs"], rows, caption=caption)


def _notices(result: Replan, labels: Labels) -> dict[str, list[str]]:
    """The same orders for the drivers themselves, who know a job by its trailer."""
    jobs = zip(result.plan.problem.ids, labels.trailers, labels.destinations, strict=True)
    called = {job: f"{trailer} to {place}" for job, trailer, place in jobs if trailer and place}
    notices: dict[str, list[str]] = {}
    for name, kind, text in _orders(result, labels, called):
        if kind != _NEXT:
            notices.setdefault(name, []).append(f"{kind}: {text}")
    return notices


def _orders(result: Replan, labels: Labels, called: Mapping[str, str]) -> list[list[str]]:
    """Rows of spotter, kind of order and jobs. A job that `called` lacks goes by its id."""
    starts, was = _starts_by_id(result.plan), _starts_by_id(result.previous or result.plan)
    ahead, when = set(result.ahead.problem.ids), labels.on_wall_clock().times.when

    def at_its_time(job: str) -> str:
        return f"{called.get(job, job)} at {when(starts[job])}"

    orders: defaultdict[tuple[str, str], list[tuple[float, str]]] = defaultdict(list)
    for change in result.changes:
        job = change.job
        if change.after is not None and job in ahead:
            orders[change.after, _TAKE].append((starts[job], at_its_time(job)))
        if change.before is not None:
            orders[change.before, _DROP].append((was[job], called.get(job, job)))

    moved = {change.job for change in result.changes}
    new_doors = {
        result.plan.problem.ids[job]: f"{door_title(stay.door)}, not {door_title(before)}"
        for stay, before in result.door_changes
        for job in stay.moves
    }
    for name, route in busy_routes(result.ahead):
        jobs = [result.ahead.problem.ids[job] for job in route]
        for job in jobs:
            if job not in moved and job in new_doors:
                orders[name, _DOOR].append(
                    (starts[job], f"{job} at {when(starts[job])}: {new_doors[job]}")
                )
            if job not in moved and abs(starts[job] - was[job]) >= _NOTICEABLE:
                text = f"{at_its_time(job)} (was {when(was[job])})"
                orders[name, _RETIME].append((starts[job], text))
        if any((name, kind) in orders for kind in (_TAKE, _DROP, _DOOR, _RETIME)):
            orders[name, _NEXT].append((math.inf, at_its_time(jobs[0])))

    soonest = dict.fromkeys(result.plan.names or (), math.inf)
    for (name, _), entries in orders.items():
        soonest[name] = min(soonest[name], min(entries)[0])
    return [
        [name, kind, first_few((text for _, text in sorted(orders[name, kind])), _JOBS_IN_A_LINE)]
        for name in sorted(soonest, key=soonest.__getitem__)
        for kind in (_TAKE, _DROP, _DOOR, _RETIME, _NEXT)
        if (name, kind) in orders
    ]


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
