#include "solve/searched_plan.hpp"

#include <utility>

#include "solve/figures.hpp"
#include "solve/obstacles.hpp"

namespace yardplan::solving {
namespace {

// The routes' times and violations. A link below the floor counts as one that comes too soon.
Schedule timed(const Day& day, const Routing& routing, const SolveOptions& options) {
  if (options.objective == Objective::least_late) {
    return schedule(day, routing.routes, {{}, routing.breaks});
  }
  GivenTimes given{{}, routing.breaks};
  for (const Job& job : day.jobs) given.starts.push_back(job.start);
  Schedule times = schedule(day, routing.routes, given);
  if (times.buffer_min >= options.floor) return times;
  for (std::size_t route = 0; route < routing.routes.size(); ++route) {
    bool is_link = route < day.spotters.size();
    for (const int job : routing.routes[route]) {
      if (std::exchange(is_link, true) &&
          times.buffers[job] / day.jobs[job].weight < options.floor) {
        times.violations.push_back({Violation::Rule::too_soon, job, static_cast<int>(route)});
      }
    }
  }
  return times;
}

}  // namespace

std::optional<Solution> valid_plan(const Day& day, const Routes& routes,
                                   const SolveOptions& options) {
  Schedule times = timed(day, {routes}, options);
  if (!times.violations.empty()) return std::nullopt;
  return solution_of(day, routes, std::move(times), options);
}

Solution searched_plan(const Day& day, const Routes& start, double highest_floor,
                       const SolveOptions& options, Progress& progress) {
  SearchOptions aims;
  aims.objective = options.objective;
  aims.effort = options.effort;
  aims.seed = options.seed;
  aims.width = options.width;
  aims.floor = options.floor;
  aims.highest_floor = highest_floor;
  aims.scale = options.scale;
  aims.delays = options.delays;
  RouteSearch search(day, aims, {start});
  search.run(progress.step(1));

  Routing best = search.best();
  Schedule times = timed(day, best, options);
  if (!times.violations.empty()) throw none_found(times.violations);
  return solution_of(day, std::move(best.routes), std::move(times), options);
}

}  // namespace yardplan::solving
