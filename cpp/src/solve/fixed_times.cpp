// The policy for the objectives under which every job keeps its time.
#include <limits>
#include <utility>

#include "solve/figures.hpp"
#include "solve/link_costs.hpp"
#include "solve/planner.hpp"
#include "solve/set_aside.hpp"

namespace yardplan::solving {
namespace {

// The first relaxed plan bounds the weight that is left out. The value is bounded by a relaxed plan
// of just the jobs that this plan does.
Solution with_claims(Planner& planner, Solution plan, const Relaxed& first) {
  const Day& day = planner.day();
  const SolveOptions& options = planner.options();
  plan.choice = first.proof;
  plan.bound = no_bound(options.objective);
  bool is_reached = options.objective == Objective::feasible;
  if (!is_reached && first.is_bound) {
    const Relaxed bounding = plan.left_out == first.plan.left_out
                                 ? first
                                 : planner.relaxed(leaving_out(day, plan.left_out), options, 0.5);
    is_reached = is_as_good(day, plan, bounding.plan, options);
    plan.bound = is_reached ? plan.value : bounding.plan.value;
    plan.bounding = bounding.proof;
  }
  plan.optimal =
      is_reached && is_at_most(weight_of(day, plan.left_out), weight_of(day, first.plan.left_out));
  return plan;
}

}  // namespace

Solution plan_at_fixed_times(Planner& planner) {
  const Relaxed first = planner.relaxed(planner.day(), planner.options(), 0.1);
  const Routes start = planner.following_pins(first.plan.routes);
  if (std::optional<Solution> valid = planner.judge(start); valid && !planner.counts_changes()) {
    Solution plan = with_claims(planner, std::move(*valid), first);
    if (plan.optimal) return plan;
  }
  // A plan that leaves out other jobs may have a higher F_min, but is unlikely to.
  const double highest_floor = raises_floor(planner.options().objective)
                                   ? first.plan.value
                                   : std::numeric_limits<double>::infinity();
  return with_claims(planner, planner.searched(start, highest_floor), first);
}

}  // namespace yardplan::solving
