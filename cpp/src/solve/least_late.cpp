#include <algorithm>
#include <limits>
#include <optional>
#include <utility>

#include "routes/rules.hpp"
#include "solve/figures.hpp"
#include "solve/obstacles.hpp"
#include "solve/policies.hpp"
#include "solve/searched_plan.hpp"
#include "solve/set_aside.hpp"
#include "solve/shift_ends.hpp"

namespace yardplan::solving {
namespace {

constexpr std::size_t kMostTabulatedJobs = 20'000;  // expected-delay stores a cost for each link

// The exact engines' routes if every job starts at its own time, or as soon after it as it can.
// Empty if the spotters are too few for that.
Routes punctual_routes(Day day, SolveOptions options, Progress& progress) {
  day.may_leave_out = false;
  const std::vector<Millis> soonest = soonest_starts(day);
  for (std::size_t position = 0; position < day.jobs.size(); ++position) {
    Job& job = day.jobs[position];
    const Millis late = std::max<Millis>(0, soonest[position] - job.start);
    if (job.end + late > kMaxMillis) return {};
    job.start += late;
    job.end += late;
  }
  options.objective = options.delays.runs > 0 ? Objective::expected_delay : Objective::balanced;
  try {
    return plan_of(day, sources_within_shifts(day, options, progress)).routes;
  } catch (const NoPlan&) {
    return {};
  }
}

// The weighted lateness of any plan for the day, or its mean over the delays: that at the soonest
// starts. Delays only hold a spotter up, so it arrives no sooner than it would without them.
double least_lateness(Day day, Delays delays) {
  const std::size_t jobs = day.jobs.size();
  const Day with_waits = day;
  const routes::Rules rules(with_waits, 0);
  day.waits.clear();
  const std::vector<Millis> arrivals = soonest_starts(day);
  const int runs = std::max(delays.runs, 1);
  std::vector<double> starts(jobs);
  double total = 0;
  for (int run = 0; run < runs; ++run) {
    for (const int job : rules.wait_order()) {
      if (rules.is_set_aside(job)) continue;
      const double delay = delays.runs > 0 ? 1000 * delays.seconds[run * jobs + job] : 0;
      double& start = starts[job];
      start = std::max<double>(arrivals[job], rules[job].earliest + delay);
      for (const auto [before, gap] : rules.waits_of(job)) {
        if (!rules.is_set_aside(before)) start = std::max(start, starts[before] + gap);
      }
      total += rules[job].weight * std::max(0.0, start - (rules[job].due + delay));
    }
  }
  return total / 1000 / runs;
}

}  // namespace

Solution plan_least_late(const Day& day, const SolveOptions& options, Progress& progress) {
  if (!day.may_leave_out) refuse_too_much_work(day);
  const std::size_t impossible = std::count_if(day.settled.begin(), day.settled.end(), sets_aside);
  const auto with_bound = [&](Solution plan) {
    const double bound = least_lateness(leaving_out(day, plan.left_out), options.delays);
    const bool is_reached = is_at_most(plan.value, bound);
    plan.bound = is_reached ? plan.value : bound;
    plan.optimal = is_reached && plan.left_out.size() == impossible;
    return plan;
  };

  const auto if_optimal = [&](const Routes& routes) -> std::optional<Solution> {
    const std::optional<Solution> valid = valid_plan(day, routes, options);
    if (!valid) return std::nullopt;
    Solution plan = with_bound(*valid);
    return plan.optimal ? std::optional(std::move(plan)) : std::nullopt;
  };

  SolveOptions without_delays = options;
  without_delays.delays = {};
  Routes start = punctual_routes(day, without_delays, progress);
  std::optional<Solution> proven = if_optimal(start);
  if (proven) return *proven;
  if (!start.empty() && options.delays.runs > 0 && day.jobs.size() <= kMostTabulatedJobs) {
    // Even if these routes are optimal, the search runs: it widens their buffers.
    start = punctual_routes(day, options, progress);
    proven = if_optimal(start);
  }
  const double no_limit = std::numeric_limits<double>::infinity();
  const Solution plan = with_bound(searched_plan(day, start, no_limit, options, progress));
  return plan.optimal || !proven ? plan : *proven;
}

}  // namespace yardplan::solving
