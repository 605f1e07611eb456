#include <limits>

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

Solution relaxed_plan(const Day& day, const SolveOptions& options, Progress& progress) {
  return solution_of(day, sources_within_shifts(day, options, progress), options);
}

// The exact plan that bounds all plans of the same jobs as this one. The exact engines link jobs
// of no length in one order only, so there may be none if the search has taken another.
std::optional<Solution> bounding_plan(const Day& day, const Solution& plan, Solution relaxed,
                                      const SolveOptions& options, Progress& progress) {
  if (plan.left_out != relaxed.left_out) {
    try {
      relaxed = relaxed_plan(leaving_out(day, plan.left_out), options, progress);
    } catch (const NoPlan&) {
      return std::nullopt;
    }
  }
  if (!has_value_as_good(relaxed, plan, options.objective)) return std::nullopt;
  return relaxed;
}

}  // namespace

Solution plan_at_fixed_times(const Day& day, const SolveOptions& options, Progress& progress) {
  // Which job gives way to a wait is a choice, so the bounds come from the day as it is.
  Day within_waits = day;
  set_aside_for_waits(within_waits);
  if (!day.may_leave_out) refuse_clashing_pins(day);
  const Solution relaxed = relaxed_plan(day, options, progress);

  std::optional<Solution> plan = valid_plan(day, relaxed.routes, options);
  if (!plan || !is_as_good(day, *plan, relaxed, options)) {
    // A plan that leaves out other jobs may have a higher F_min, but is unlikely to.
    const double highest_floor = raises_floor(options.objective) ? relaxed.value : kInfinity;
    plan = searched_plan(within_waits, relaxed.routes, highest_floor, options, progress);
  }

  plan->bound = maximises(options.objective) ? kInfinity : 0;
  if (const auto best = bounding_plan(day, *plan, relaxed, options, progress)) {
    const bool is_reached = is_as_good(day, *plan, *best, options);
    plan->bound = is_reached ? plan->value : best->value;
    plan->optimal =
        is_reached && is_at_most(weight_of(day, plan->left_out), weight_of(day, relaxed.left_out));
  }
  return *plan;
}

}  // namespace yardplan::solving
