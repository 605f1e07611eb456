"""Wrote news.pickle: what re-planning and failures return. It was run with 776f5df installed."""

import pickle
from pathlib import Path

import yardplan as yp


def raised(function, *arguments):
    try:
        function(*arguments)
    except (yp.InfeasibleError, yp.InputError) as error:
        return error
    raise AssertionError("nothing was raised")


problem = yp.generate(doors=3, lines=2, seed=1).problem
plan = yp.solve(problem, 8, "balanced")
objects = {
    "replan": yp.replan(plan, 0, out_of_service=["1"]),
    "infeasible": raised(yp.solve, problem, 1),
    "bad input": raised(yp.solve, problem, -1),
}
Path("news.pickle").write_bytes(pickle.dumps(objects))
