// The policy for least-late, under which jobs may start early or late.
#include <algorithm>
#include <limits>
#include <optional>
#include <utility>

#include "model/door_choice.hpp"
#include "routes/rules.hpp"
#include "routes/scenarios.hpp"
#include "routes/set_aside.hpp"
#include "solve/figures.hpp"
#include "solve/planner.hpp"
#include "support/require.hpp"

namespace yardplan::solving {
namespace {

constexpr std::size_t kMostTabulatedJobs = 20'000;  // expected-delay stores a cost for each link

// The exact engines' routes if every job starts at its own time, or as soon after it as it can.
// They are those of expected-delay if there are delays, and otherwise those of balanced. Empty if
// there are none.
Routes punctual_routes(Planner& planner, Delays delays) {
  Day day = routes::leaving_out(planner.day(), {});
  const std::vector<Millis> soonest = soonest_starts(day);
  for (std::size_t position = 0; position < day.jobs.size(); ++position) {
    Job& job = day.jobs[position];
    const Millis late = std::max<Millis>(0, soonest[position] - job.start);
    if (job.end + late > kMaxMillis) return {};
    job.start += late;
    job.end += late;
  }
  for (const Link& link : day.settled) {
    const bool joins_jobs = !routes::sets_aside(link) && is_below(link.before, day.jobs.size());
    if (joins_jobs && !day.runs_forward(link.before, link.after)) return {};
  }
  SolveOptions options{delays.runs > 0 ? Objective::expected_delay : Objective::balanced};
  options.scale = natural_scale(day);
  options.delays = delays;
  options.width = planner.options().width;
  try {
    return planner.following_pins(planner.relaxed(day, options, 0.1).plan.routes);
  } catch (const NoPlan&) {
    if (planner.progress().was_stopped()) throw;
    return {};
  }
}

// The weighted lateness of any plan for the day, or its mean over the delays: that at the soonest
// starts. Delays only hold a spotter up, so it arrives no sooner than it would without them.
double least_lateness(const Day& given_day, Delays delays) {
  const Day day = delays.runs > 0 ? routes::as_replayed(given_day) : given_day;
  const routes::Rules rules(day, 0);
  const std::vector<Millis> undelayed = soonest_starts(day);
  const std::size_t jobs = day.jobs.size();
  const int runs = std::max(delays.runs, 1);
  std::vector<double> starts(jobs);
  double total = 0;
  for (int run = 0; run < runs; ++run) {
    for (const int job : rules.wait_order()) {
      if (rules.is_set_aside(job)) continue;
      const double delay = delays.runs > 0 ? 1000 * delays.seconds[run * jobs + job] : 0;
      double& start = starts[job];
      start = std::max<double>(undelayed[job], rules[job].earliest + delay);
      for (const auto [before, gap] : rules.waits_of(job)) {
        start = std::max(start, starts[before] + gap);
      }
      total += rules[job].weight * std::max(0.0, start - (rules[job].due + delay));
    }
  }
  return total / 1000 / runs;
}

}  // namespace

Solution with_quick_claims(const Day& day, Solution plan, const SolveOptions& options) {
  plan.bound = no_bound(options.objective);
  if (options.objective != Objective::least_late) return plan;
  const Day done = routes::leaving_out(day, plan.left_out);
  const double bound = least_lateness(with_doors_to_spare(done), options.delays);
  const bool is_reached = is_at_most(plan.value, bound);
  plan.bound = is_reached ? plan.value : bound;
  plan.optimal = is_reached && !plan.has_overtime && done.settled.size() == day.settled.size();
  return plan;
}

Solution plan_least_late(Planner& planner) {
  const Day& day = planner.day();
  const SolveOptions& options = planner.options();
  Routes start = options.revision ? Routes{} : punctual_routes(planner, {});
  if (!start.empty()) {
    if (std::optional<Solution> valid = planner.judge(start)) {
      Solution plan = with_quick_claims(day, std::move(*valid), options);
      if (plan.optimal) return plan;
    }
    if (options.delays.runs > 0 && day.jobs.size() + day.spotters.size() <= kMostTabulatedJobs) {
      // Even if these routes are optimal, the search runs: it widens their buffers.
      start = punctual_routes(planner, options.delays);
      planner.judge(start);
    }
  }
  const double no_limit = std::numeric_limits<double>::infinity();
  return with_quick_claims(day, planner.searched({{start}}, no_limit), options);
}

}  // namespace yardplan::solving
