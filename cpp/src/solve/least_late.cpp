#include <algorithm>
#include <cmath>
#include <limits>

#include "solve/exact_plan.hpp"
#include "solve/figures.hpp"
#include "solve/policies.hpp"
#include "solve/searched_plan.hpp"
#include "solve/set_aside.hpp"
#include "solve/shift_ends.hpp"

namespace yardplan::solving {
namespace {

// The balanced plan's routes if every job starts at its own time, or as soon after it as it can.
// Empty if the spotters are too few for that.
Routes balanced_routes(Day day, const std::vector<Millis>& soonest, SolveOptions options,
                       Progress& progress) {
  for (std::size_t position = 0; position < day.jobs.size(); ++position) {
    Job& job = day.jobs[position];
    const Millis late = std::max<Millis>(0, soonest[position] - job.start);
    if (job.end + late > kMaxMillis) return {};
    job.start += late;
    job.end += late;
  }
  options.objective = Objective::balanced;
  options.delays = {};
  try {
    return plan_of(day, sources_within_shifts(day, options, progress)).routes;
  } catch (const NoPlan&) {
    return {};
  }
}

// The lateness of the plan's jobs if none starts before these times.
double lateness_at(const Day& day, const std::vector<Millis>& starts, const Solution& plan) {
  double total = 0;
  for (std::size_t job = 0; job < starts.size(); ++job) {
    const Millis late = std::max<Millis>(0, starts[job] - day.jobs[job].start);
    if (!std::isnan(plan.buffers[job])) total += day.jobs[job].weight * static_cast<double>(late);
  }
  return total / 1000;
}

}  // namespace

Solution plan_least_late(const Day& day, const SolveOptions& options, Progress& progress) {
  const std::vector<Millis> soonest = soonest_starts(day);
  // A delay moves a job's earliest time along with its own, but may make its waits needless.
  const std::vector<Millis>& not_before = options.delays.runs > 0 ? day.earliest : soonest;
  const auto set_aside = std::count_if(day.settled.begin(), day.settled.end(), sets_aside);
  const auto with_bound = [&](Solution plan) {
    plan.bound = std::min(lateness_at(day, not_before, plan), plan.value);
    plan.optimal = is_at_most(plan.value, plan.bound) &&
                   plan.left_out.size() == static_cast<std::size_t>(set_aside);
    return plan;
  };

  const Routes start = balanced_routes(day, soonest, options, progress);
  if (const std::optional<Solution> valid = valid_plan(day, start, options)) {
    if (Solution plan = with_bound(*valid); plan.optimal) return plan;
  }
  const double no_limit = std::numeric_limits<double>::infinity();
  return with_bound(searched_plan(day, start, no_limit, options, progress));
}

}  // namespace yardplan::solving
