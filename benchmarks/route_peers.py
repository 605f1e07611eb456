"""OR-Tools on the route search's problems. yardplan judges the routes that come back."""

import numpy as np
from ortools.constraint_solver import pywrapcp, routing_enums_pb2
from ortools.sat.python import cp_model

import yardplan as yp

ROUTING_METHODS = ("GUIDED_LOCAL_SEARCH", "TABU_SEARCH")  # its annealing did no better
_TICKS = 10  # to a second


def drives_between_jobs(problem):
    return np.asarray(problem.travel)[problem.destination][:, problem.origin]


def routing(problem, first_routes, seconds, method):
    """The plan of OR-Tools routing for least lateness, on a day without waits.

    Lateness is a soft bound on the time dimension. Guided local search penalises arcs by their
    cost, so for it driving has a small one. Transits are a matrix, so no Python is called.
    """
    jobs, spotters = len(problem), len(first_routes)
    manager = pywrapcp.RoutingIndexManager(jobs + 1, spotters, jobs)
    model = pywrapcp.RoutingModel(manager)

    def ticks(seconds):
        return np.rint(seconds * _TICKS).astype(int)

    def matrix(between_jobs):
        return model.RegisterTransitMatrix(np.pad(between_jobs, (0, 1)).tolist())

    drives = ticks(drives_between_jobs(problem))
    model.SetArcCostEvaluatorOfAllVehicles(matrix(drives * (method == "GUIDED_LOCAL_SEARCH")))
    horizon = int(ticks(problem.end.max() + 86_400))
    transits = matrix(drives + ticks(problem.end - problem.start)[:, None])
    model.AddDimension(transits, horizon, horizon, True, "time")
    time = model.GetDimensionOrDie("time")
    earliest = ticks(np.maximum(problem.earliest, problem.horizon_start)).tolist()
    for job, due in enumerate(ticks(problem.start).tolist()):
        index = manager.NodeToIndex(job)
        time.CumulVar(index).SetMin(earliest[job])
        time.SetCumulVarSoftUpperBound(index, due, round(100 * problem.weight[job]))

    parameters = pywrapcp.DefaultRoutingSearchParameters()
    parameters.local_search_metaheuristic = getattr(
        routing_enums_pb2.LocalSearchMetaheuristic, method
    )
    parameters.time_limit.FromMilliseconds(round(1000 * seconds))
    model.CloseModelWithParameters(parameters)
    first = model.ReadAssignmentFromRoutes(first_routes, True)
    found = model.SolveFromAssignmentWithParameters(first, parameters) or first

    routes = [[] for _ in first_routes]
    for spotter, route in enumerate(routes):
        index = model.Start(spotter)
        while not model.IsEnd(index := found.Value(model.NextVar(index))):
            route.append(manager.IndexToNode(index))
    return yp.evaluate(problem, routes, breaks=[None] * spotters)


def cp_sat(problem, crew, highest_floor, seconds, workers):
    """The plan of CP-SAT for max-min under a roster with one break each, or None if it finds none.

    It only chooses each job's spotter and the job that each break follows, as the times fix the
    order. Two jobs of one spotter limit the floor. That is exact where no detour beats a direct
    drive, and far smaller than a model of links.
    """
    start, end, weight = problem.start, problem.end, problem.weight
    arrival = end[:, None] + drives_between_jobs(problem)
    is_later = (start[:, None] <= start) & ~np.eye(len(start), dtype=bool)
    model = cp_model.CpModel()
    floor = model.new_int_var(0, int(highest_floor), "floor")  # whole seconds
    reaches = [model.new_bool_var("") for _ in range(int(highest_floor) + 1)]
    for level, literal in enumerate(reaches):
        model.add(floor >= level).only_enforce_if(literal)
        model.add(floor < level).only_enforce_if(~literal)

    def limit_floor(buffer, job, *choices):
        if (missed := max(int(buffer // weight[job]) + 1, 0)) < len(reaches):
            model.add_bool_or([~choice for choice in (*choices, reaches[missed])])

    duties = [_duties(model, problem, spotter) for spotter in crew]
    for job in range(len(start)):
        model.add_exactly_one(does[job] for does in duties if job in does)
    is_close = is_later & (start - arrival < highest_floor * weight)
    for spotter, does in zip(crew, duties, strict=True):
        (pause,) = spotter.breaks
        rests_after = {
            job: model.new_bool_var("")
            for job in does
            if pause.earliest - pause.duration <= end[job] <= pause.latest
        }
        model.add_exactly_one(rests_after.values())
        for job, chosen in does.items():
            limit_floor(start[job] - spotter.available, job, chosen)
            model.add_at_most_one(does[k] for k in does if start[k] <= start[job] < end[k])
            for later in does.keys() & np.flatnonzero(is_close[job] & (start >= end[job])).tolist():
                limit_floor(start[later] - arrival[job, later], later, chosen, does[later])
        for job, rests in rests_after.items():
            model.add_implication(rests, does[job])
            for later in does.keys() & np.flatnonzero(is_later[job]).tolist():
                buffer = start[later] - arrival[job, later] - pause.duration
                fits = buffer >= pause.earliest - end[job]
                limit_floor(buffer if fits else -1, later, rests, does[later])
    model.maximize(floor)

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, workers
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None
    routes = [[job for job, chosen in does.items() if solver.value(chosen)] for does in duties]
    return yp.evaluate(problem, routes, spotters=crew, starts=start)


def _duties(model, problem, spotter):
    """A choice for each job that lies in the spotter's shift and skills, in order of time."""
    return {
        job: model.new_bool_var("")
        for job in np.argsort(problem.start).tolist()
        if spotter.available <= problem.start[job]
        and problem.end[job] <= spotter.until
        and set(problem.needs[job]) <= set(spotter.skills)
    }
