"""The day by door: which trailer stands where and when, and who waits for a spotter."""

from collections import defaultdict
from collections.abc import Iterator

from yardplan.model import Door, Plan, chooses_doors, stays_of
from yardplan.reporting.gantt_bars import NO_JOB, Bar, Lane, extent, job_bar
from yardplan.reporting.labels import Labels, door_title
from yardplan.reporting.lateness import ends_of, seconds_late
from yardplan.reporting.listings import Listing, spotter_of_job
from yardplan.reporting.phrases import natural_order, rough


def door_lanes(plan: Plan, labels: Labels) -> list[Lane]:
    """A lane for each door, with its moves, stays, live loads and closed hours, and the waiting."""
    bars: defaultdict[str, list[Bar]] = defaultdict(list)
    starts, late = plan.starts.tolist(), seconds_late(plan).tolist()
    for door, bar in (*_drops(plan, labels), *_live_loads(plan, labels)):
        bars[door].append(bar)
    for job in _door_jobs(plan, labels):
        if late[job]:
            bars[labels.doors[job]].append(Bar("wait", job, starts[job] - late[job], late[job]))
        bars[labels.doors[job]].append(job_bar(plan, job))
    span = extent([Lane(door, own) for door, own in bars.items()])
    for offered in (plan.problem.doors or ()) if bars else ():
        bars[door_title(offered.name)][:0] = _closed_hours(offered, *span, labels)
    return [Lane(door, bars[door]) for door in sorted(bars, key=natural_order)]


def _drops(plan: Plan, labels: Labels) -> Iterator[tuple[str, Bar]]:
    starts, ends, done = plan.starts.tolist(), ends_of(plan).tolist(), spotter_of_job(plan)
    stays = stays_of(plan) if chooses_doors(plan.problem) else ()
    moved = {stay.move_in for stay in stays if stay.has_changed_door}
    pairs = [stay.moves for stay in stays if len(stay.moves) > 1]
    for move_in, move_out in pairs or ((t.inbound, t.outbound) for t in labels.day.trucks or ()):
        if move_in in done and move_out in done:
            kind, seconds = (
                "moved" if move_in in moved else "stay",
                starts[move_out] - ends[move_in],
            )
            yield labels.doors[move_in], Bar(kind, move_in, ends[move_in], max(0, seconds))


def _live_loads(plan: Plan, labels: Labels) -> Iterator[tuple[str, Bar]]:
    for load in (load for load in plan.live_loads if load.door):
        booked = f" (booked {load.booked_door})" * load.has_changed_door
        text = (
            f"{load.name or 'Live load'}{booked}, {labels.times.between(load.docks, load.leaves)}"
        )
        yield door_title(load.door), Bar("live", NO_JOB, load.docks, load.leaves - load.docks, text)


def _closed_hours(door: Door, first: float, last: float, labels: Labels) -> Iterator[Bar]:
    for begin, end in ((max(begin, first), min(end, last)) for begin, end in door.closed):
        if begin < end:
            yield Bar(
                "closed", NO_JOB, begin, end - begin, f"Closed {labels.times.between(begin, end)}"
            )


def door_listing(plan: Plan, labels: Labels) -> Listing:
    """For each door, the trailers that come and go, in order of time."""
    when, spotter, late = labels.times.when, spotter_of_job(plan), seconds_late(plan)
    ends, problem = ends_of(plan), plan.problem
    leaving = {truck.outbound for truck in labels.day.trucks or ()}
    leaving.update(stay.move_out for stay in stays_of(plan) if stay.move_out is not None)
    booked = {job: s.booked_door for s in stays_of(plan) if s.has_changed_door for job in s.moves}

    def row(job: int) -> list[str]:
        door = labels.doors[job]
        leaves = job in leaving or labels.origins[job] == door
        due, planned = (problem.start, plan.starts) if leaves else (problem.end, ends)
        return [
            f"{door} (booked {booked[job]})" if job in booked else door,
            labels.trailers[job] or problem.ids[job],
            "leaves" if leaves else "comes",
            when(due[job]),
            when(planned[job]),
            rough(late[job]) if late[job] else "",
            spotter[job],
        ]

    jobs = _door_jobs(plan, labels)
    headers = ["Door", "Trailer", "Move", "Due", "Planned", ">Late", "Spotter"]
    return Listing("List by door", headers, list(map(row, jobs)), jobs)


def _door_jobs(plan: Plan, labels: Labels) -> list[int]:
    order = {door: natural_order(door) for door in set(labels.doors)}
    jobs = (job for job in spotter_of_job(plan) if labels.doors[job])
    return sorted(jobs, key=lambda job: (order[labels.doors[job]], plan.starts[job]))
