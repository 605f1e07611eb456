"""A day from a file is run on random events. Each plan of it is written, and reads back whole."""

import random

import numpy as np
import pytest

import yardplan as yp

DOORS, SLOTS = ["D1", "D2", "D3"], ["P1", "P2", "P3", "P4"]
FILES = ["plan.csv", "plan.xlsx", "plan.json"]
CREW = [yp.Spotter("Ann"), yp.Spotter("Bob")]


def travel():
    places = DOORS + SLOTS
    pairs = [(a, b) for a in places for b in places]
    return {
        "from": [a for a, _ in pairs],
        "to": [b for _, b in pairs],
        "seconds": [20 * abs(places.index(a) - places.index(b)) for a, b in pairs],
    }


def export(rng, is_dated):
    date, rows = "2026-03-10 " * is_dated, []
    for door in DOORS:
        for hour in (8, 9, 10):
            name = f"A{len(rows)}"
            rows.append(
                {
                    "Appt #": name,
                    "Trailer": f"T{name}",
                    "Door": door,
                    "Slot": rng.choice(SLOTS),
                    "Appt Start": f"{date}{hour:02}:00",
                    "Appt End": f"{date}{hour:02}:{rng.choice([30, 45])}",
                    "Carrier": rng.choice(["North", "South"]),
                }
            )
    return rows


def lived(seed):
    """The day, its log so far, and the live day that took it."""
    rng = random.Random(seed)
    options = yp.ReadOptions(choose_doors=seed % 2 == 1)
    day = yp.read_day(export(rng, seed % 4 > 1), travel(), options=options)
    live, now, in_hand = yp.LiveDay(day, CREW), day.problem.start.min() - 600, {}
    for turn in range(rng.randrange(5, 40)):
        now += rng.choice([60, 120, 300])
        for name in [name for name in in_hand if rng.random() < 0.8]:
            live.report(yp.Event("done", now, job=in_hand.pop(name)))
        job, slot, door = rng.choice(day.problem.ids), rng.choice(SLOTS), rng.choice(DOORS)
        news = [
            ("expected", {"job": job, "when": now + 1200}),
            ("ready", {"job": job}),
            ("ready", {"job": job, "slot": slot}),
            ("cancelled", {"job": job}),
            ("added", {"job": f"H{turn}", "origin": slot, "destination": "P1", "weight": 5}),
            ("added", {"job": f"N{turn}", "slot": slot, "door": door, "stay": "20min"}),
        ]
        if rng.random() < 0.5:
            kind, fields = rng.choice(news)
            live.report(yp.Event(kind, now, **fields))
        for name, order in live.orders(now).items():
            if name not in in_hand and order.leave_by <= now + 60:
                in_hand[name] = order.job
                live.report(yp.Event("started", now, job=order.job, spotter=name))
    live.orders(now)
    return day, live, now


def by_id(plan):
    ids = plan.problem.ids
    return {
        ids[job]: (name, round(plan.starts[job], 3), plan.doors.get(ids[job]))
        for name, route in zip(plan.names, plan.routes, strict=True)
        for job in route
    }


def assert_reads_back(plan, day, now, path):
    yp.write_plan(path, plan, day)
    again = yp.read_plan(path, yp.read_day(path, travel()))
    assert by_id(again) == by_id(plan)
    assert again.broken_rules == ()
    assert all(again.starts[job] <= now for job in again.impossible)
    assert np.sum(again.lateness) == pytest.approx(np.sum(plan.lateness))


@pytest.mark.parametrize("seed", range(24))
def test_the_plan_of_a_live_day_reads_back(seed, tmp_path):
    _, live, now = lived(seed)
    assert_reads_back(live.plan, live.day, now, tmp_path / FILES[seed % 3])


@pytest.mark.parametrize("seed", range(24))
def test_a_plan_that_was_revised_with_a_log_reads_back(seed, tmp_path):
    day, live, now = lived(seed)
    yp.write_events(log := tmp_path / "log.jsonl", live.events)
    plan = yp.solve(day.problem, CREW, "least-late")
    so_far = day.so_far(plan, now, events=log)
    result = yp.replan(
        plan, now, so_far.problem, objective="least-late", begun=so_far.begun, **so_far.arguments
    )
    revised = so_far.as_booked(result).plan
    assert revised.problem.ids == live.plan.problem.ids
    assert_reads_back(revised, so_far.day, now, tmp_path / FILES[seed % 3])
