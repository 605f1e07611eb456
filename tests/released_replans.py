"""Random re-plans that use only what the first release offered, so that it can answer them too.

Run by that release, this file prints solving/released_replans.json.
"""

import json

import numpy as np

import yardplan as yp

OBJECTIVES = ("balanced", "max-min", "max-sum", "feasible", "expected-delay")
CASES = 60


def outcome(seed):
    """Each job's buffer after each of two revisions, up to the first error.

    Two spotters that wait at one place can swap their routes, so the routes would pin a tie.
    """
    random = np.random.default_rng(seed)
    jobs, places = 14, 4
    start, length = random.uniform(0, 6000, jobs).round(), random.integers(100, 400, jobs)
    travel, weight = random.integers(10, 120, (places, places)), random.uniform(1, 3, jobs)
    origin, destination = random.integers(places, size=(2, jobs))

    def day(kept):
        return yp.Problem(
            start[kept],
            (start + length)[kept],
            travel,
            weight=weight[kept],
            origin=origin[kept],
            destination=destination[kept],
            ids=[f"j{job}" for job in kept],
        )

    kept = np.flatnonzero((start < 4000) | (random.random(jobs) < 0.7))
    size = yp.min_fleet(day(kept)) + int(random.integers(3))
    named = [yp.Spotter(str(n + 1), -200 - n, n % places) for n in range(size)]
    plan = yp.solve(day(kept), named if seed % 2 else size, "max-sum")
    steps = []
    for now in np.sort(random.uniform(0, 3900, 2)).round().tolist():
        length += random.integers(500, size=jobs) * (random.random(jobs) < 0.15)
        start += random.integers(900, size=jobs) * ((random.random(jobs) < 0.2) & (start > now))
        kept = np.flatnonzero((start < 4000) | (random.random(jobs) < 0.7))
        options = {
            "objective": OBJECTIVES[seed // 2 % len(OBJECTIVES)],
            "stability": float(random.choice([0, 0, 300])),
            "leave_out": bool(random.random() < 0.4),
        }
        if options["objective"] == "expected-delay":
            options["delays"] = random.exponential(600, (8, len(kept)))
        if steps and random.random() < 0.3:
            options["out_of_service"] = ["1"]
        try:
            result = yp.replan(plan, now, day(kept), **options)
        except (yp.InfeasibleError, yp.InputError) as error:
            return [*steps, type(error).__name__]
        plan, ahead = result.plan, result.ahead
        buffers = zip(ahead.problem.ids, ahead.buffers.tolist(), strict=True)
        changes = len(result.changes) if options["stability"] else None
        steps.append([" ".join(f"{job}:{buffer:g}" for job, buffer in buffers), changes])
    return steps


if __name__ == "__main__":
    print("[", ",\n".join(json.dumps(outcome(seed)) for seed in range(CASES)), "]", sep="\n")
