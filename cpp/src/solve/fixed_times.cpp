#include <limits>

#include "solve/exact_plan.hpp"
#include "solve/figures.hpp"
#include "solve/link_costs.hpp"
#include "solve/obstacles.hpp"
#include "solve/policies.hpp"
#include "solve/searched_plan.hpp"
#include "solve/set_aside.hpp"
#include "solve/shift_ends.hpp"

namespace yardplan::solving {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

// The exact plan that bounds all plans which leave out just what the day sets aside.
Solution relaxed_plan(const Day& day, const SolveOptions& options, Progress& progress) {
  return solution_of(day, sources_within_shifts(day, options, progress), options);
}

// The relaxed plan for the day without the least weight that single links rule out. If the ends of
// shifts rule out more, it is no bound, and merely a start.
Solution relaxed_plan_of_fewer_jobs(Day day, const SolveOptions& options, Progress& progress,
                                    bool& is_bound) {
  set_aside_least_weight(day, options, progress);
  try {
    return relaxed_plan(day, options, progress);
  } catch (const NoPlan&) {
    is_bound = false;
    return solution_of(day, exact_sources(day, options, progress), options);
  }
}

Day leaving_out(Day day, const std::vector<int>& jobs) {
  std::vector<bool> is_settled(day.jobs.size());
  for (const Link& link : day.settled) is_settled[link.after] = true;
  for (const int job : jobs) {
    if (!is_settled[job]) set_aside(day, job);
  }
  return day;
}

}  // namespace

Solution plan_at_fixed_times(const Day& day, const SolveOptions& options, Progress& progress) {
  // Which job gives way to a wait is a choice, so the bounds come from the day as it is.
  Day within_waits = day;
  set_aside_for_waits(within_waits);
  if (!day.may_leave_out) refuse_clashing_pins(day);
  bool is_bound = true;
  Solution relaxed = day.may_leave_out
                         ? relaxed_plan_of_fewer_jobs(day, options, progress, is_bound)
                         : relaxed_plan(day, options, progress);
  const double least_left_out = weight_of(day, relaxed.left_out);

  std::optional<Solution> plan = valid_plan(day, relaxed.routes, options);
  if (!plan || !is_as_good(day, *plan, relaxed, options)) {
    // A plan that leaves out other jobs may have a higher F_min, but is unlikely to.
    const double highest_floor = raises_floor(options.objective) ? relaxed.value : kInfinity;
    plan = searched_plan(within_waits, relaxed.routes, highest_floor, options, progress);
  }
  if (!is_bound || plan->left_out != relaxed.left_out) {
    relaxed = relaxed_plan(leaving_out(day, plan->left_out), options, progress);
  }
  plan->optimal = is_as_good(day, *plan, relaxed, options) &&
                  is_at_most(weight_of(day, plan->left_out), least_left_out);
  plan->bound = plan->optimal ? plan->value : relaxed.value;
  return *plan;
}

}  // namespace yardplan::solving
