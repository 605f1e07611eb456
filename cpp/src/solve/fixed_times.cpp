// The policy for the objectives under which every job keeps its time.
#include <algorithm>
#include <limits>
#include <numeric>
#include <set>
#include <utility>

#include "routes/rules.hpp"
#include "routes/set_aside.hpp"
#include "solve/figures.hpp"
#include "solve/link_costs.hpp"
#include "solve/planner.hpp"

namespace yardplan::solving {
namespace {

// A limit on the weight that any plan leaves out, from the waits that the jobs' own times break.
// One job of each such pair must go, with its partner. Each pair claims the weight that the lighter
// side has left, so that no weight counts twice (the local ratio of Bar-Yehuda and Even, 1985).
double weight_lost_to_waits(const Day& day) {
  if (!day.together.empty()) return 0;  // those may chain into groups of any size
  const routes::Rules rules(day, 0);
  std::vector<int> group(day.jobs.size());
  std::iota(group.begin(), group.end(), 0);
  for (const auto [move_in, move_out] : rules.together()) group[move_out] = move_in;
  std::vector<double> unclaimed(day.jobs.size());
  std::set<std::pair<int, int>> pairs;
  double lost = 0;
  for (int job = 0; job < rules.jobs(); ++job) {
    if (rules.is_set_aside(job)) {
      lost += rules[job].weight;
      continue;
    }
    unclaimed[group[job]] += rules[job].weight;
    for (const auto [before, gap] : rules.waits_of(job)) {
      if (rules[before].due + gap > rules[job].due) pairs.emplace(group[before], group[job]);
    }
  }
  for (const auto& [first, second] : pairs) {
    const double claimed = std::min(unclaimed[first], unclaimed[second]);
    unclaimed[first] -= claimed;
    unclaimed[second] -= claimed;
    lost += claimed;
  }
  return lost;
}

bool leaves_out_least(const Day& day, const Solution& plan, const Relaxed& first) {
  const double weight = weight_of(day, plan.left_out);
  return is_at_most(weight, weight_of(day, first.plan.left_out)) ||
         is_at_most(weight, weight_lost_to_waits(day));
}

// The first relaxed plan bounds the weight that is left out. The value is bounded by a relaxed plan
// of just the jobs that this plan does.
Solution with_claims(Planner& planner, Solution plan, const Relaxed& first) {
  const Day& day = planner.day();
  const SolveOptions& options = planner.options();
  plan.choice = first.proof;
  plan.bound = no_bound(options.objective);
  bool is_reached = options.objective == Objective::feasible;
  if (!is_reached && first.is_bound) {
    const Relaxed bounding =
        plan.left_out == first.plan.left_out
            ? first
            : planner.relaxed(routes::leaving_out(day, plan.left_out), options, 0.5);
    is_reached = is_as_good(day, plan, bounding.plan, options);
    plan.bound = is_reached ? plan.value : bounding.plan.value;
    plan.bounding = bounding.proof;
  }
  plan.optimal = is_reached && leaves_out_least(day, plan, first);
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
  return with_claims(planner, planner.searched({{start}}, highest_floor), first);
}

}  // namespace yardplan::solving
