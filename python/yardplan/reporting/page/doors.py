"""The day by door: which trailer stands where and when, and who waits for a spotter."""

from collections import defaultdict

from yardplan.model import Plan
from yardplan.reporting.gantt_bars import Bar, Lane, job_bar
from yardplan.reporting.labels import Labels
from yardplan.reporting.lateness import ends_of, seconds_late
from yardplan.reporting.listings import Listing, spotter_of_job
from yardplan.reporting.phrases import natural_order, rough


def door_lanes(plan: Plan, labels: Labels) -> list[Lane]:
    """A lane for each door, with its moves, the stays between them, and the waiting."""
    bars: defaultdict[str, list[Bar]] = defaultdict(list)
    starts, ends, late = plan.starts.tolist(), ends_of(plan).tolist(), seconds_late(plan).tolist()
    done = spotter_of_job(plan)
    for truck in labels.day.trucks or ():
        if truck.inbound in done and truck.outbound in done:
            stay = max(0, starts[truck.outbound] - ends[truck.inbound])
            bars[labels.doors[truck.inbound]] += [
                Bar("stay", truck.inbound, ends[truck.inbound], stay)
            ]
    for job in _door_jobs(plan, labels):
        if late[job]:
            bars[labels.doors[job]].append(Bar("wait", job, starts[job] - late[job], late[job]))
        bars[labels.doors[job]].append(job_bar(plan, job))
    return [Lane(door, bars[door]) for door in sorted(bars, key=natural_order)]


def door_listing(plan: Plan, labels: Labels) -> Listing:
    """For each door, the trailers that come and go, in order of time."""
    when, spotter, late = labels.times.when, spotter_of_job(plan), seconds_late(plan)
    ends, problem = ends_of(plan), plan.problem
    leaving = {truck.outbound for truck in labels.day.trucks or ()}

    def row(job: int) -> list[str]:
        door = labels.doors[job]
        leaves = job in leaving or labels.origins[job] == door
        due, planned = (problem.start, plan.starts) if leaves else (problem.end, ends)
        return [
            door,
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
