#include "yardplan/solve.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <string>
#include <utility>

#include "routes/set_aside.hpp"
#include "solve/exact_plan.hpp"
#include "solve/figures.hpp"
#include "solve/obstacles.hpp"
#include "solve/planner.hpp"
#include "support/require.hpp"

namespace yardplan {
namespace {

using namespace solving;

void check_delays(Delays delays, std::size_t jobs) {
  require(delays.runs >= 0, "the number of scenarios is negative");
  require(delays.seconds || delays.runs * jobs == 0, "the delays are missing");
  for (std::size_t entry = 0; entry < delays.runs * jobs; ++entry) {
    if (delays.seconds[entry] >= 0 && delays.seconds[entry] <= kMaxSeconds) continue;
    throw std::invalid_argument("job " + std::to_string(entry % jobs) +
                                " has a delay that is negative or out of range, in scenario " +
                                std::to_string(entry / jobs));
  }
}

void check_options(const SolveOptions& options, const Day& day) {
  const auto is = [&](Objective objective) { return options.objective == objective; };
  require(is(Objective::least_cost) == static_cast<bool>(options.own_cost.of),
          "least_cost, and it alone, needs your own costs");
  require(options.floor >= 0, "the floor must be zero or more");
  require(options.floor == 0 || !is(Objective::least_late), "least_late takes no floor");
  require(options.scale == 0 || is(Objective::balanced), "only balanced takes a scale");
  require(options.scale == 0 || (options.scale >= 0.001 && options.scale <= 2 * kMaxSeconds),
          "the scale is out of range");
  require(options.effort >= 0 && std::isfinite(options.effort), "the effort must be zero or more");
  require(is_supported(options.width), "this processor lacks the vector width asked for");
  require(!day.chooses_doors() || is(Objective::least_late), "only least_late chooses doors");
  require(options.door_change_cost >= 0 && options.door_change_cost <= 1e12,
          "the cost of changing a door is out of range");
  require(!allows_overtime(options) || (is(Objective::least_late) && !day.may_leave_out),
          "overtime is for least_late, where no job may be left out");
  check_delays(options.delays, day.jobs.size());
  if (options.delays.runs == 0) {
    require(!is(Objective::expected_delay), "expected_delay needs delays");
  } else {
    require(is(Objective::expected_delay) || is(Objective::least_late),
            "only expected_delay and least_late take delays");
  }
}

// check() lets these pass, as they arise in the state of a day that is under way.
void check_shifts(const Day& day) {
  for (std::size_t position = 0; position < day.spotters.size(); ++position) {
    const Spotter& spotter = day.spotters[position];
    const auto refuse = [&](const char* fault) {
      throw std::invalid_argument("spotter " + std::to_string(position) + " " + fault);
    };
    if (spotter.until < spotter.available) refuse("has a shift that ends before it starts");
    for (const Break& pause : spotter.breaks) {
      const Millis start = std::max(pause.earliest, spotter.available);
      if (start > pause.latest || start + pause.duration > spotter.until) {
        refuse("has a break outside its shift");
      }
    }
  }
}

bool tells_spotters_apart(const Day& day) {
  const auto has_limits = [](const Spotter& spotter) {
    return spotter.until != kNever || !spotter.breaks.empty();
  };
  const auto has_needs = [](const std::vector<int>& needs) { return !needs.empty(); };
  return std::any_of(day.spotters.begin(), day.spotters.end(), has_limits) ||
         std::any_of(day.needs.begin(), day.needs.end(), has_needs) || !day.pins.empty();
}

bool has_job_rules(const Day& day) {
  return !day.earliest.empty() || !day.waits.empty() || !day.inferred_waits.empty() ||
         !day.together.empty() || !day.appointments.empty();
}

// Whether a job of no length could come between the two jobs of a link that a door bars.
bool may_get_round_a_door(const routes::Rules& rules) {
  std::set<Millis> moments;
  for (const Link& link : rules.doors().barred_links()) moments.insert(rules[link.after].due);
  const auto is_between = [&](const Job& job) {
    return job.start == job.end && moments.count(job.start) > 0;
  };
  return std::any_of(rules.day().jobs.begin(), rules.day().jobs.end(), is_between);
}

// The day and the options as the planner takes them.
std::pair<Day, SolveOptions> prepared(Day day, SolveOptions options) {
  check(day);
  check_shifts(day);
  check_options(options, day);
  day.interchangeable = useful_routes(day) - static_cast<int>(day.spotters.size());
  if (options.objective == Objective::balanced && options.scale == 0) {
    options.scale = natural_scale(day);
  }
  return {std::move(day), std::move(options)};
}

// With overtime, the end of a shift proves nothing.
void rule_out_unless_overtime_helps(Day& day, const SolveOptions& options) {
  if (!allows_overtime(options)) return rule_out(day, options.objective, options.floor);
  std::vector<Spotter> spotters = day.spotters;
  for (Spotter& spotter : day.spotters) spotter.until = kNever;
  rule_out(day, options.objective, options.floor);
  day.spotters = std::move(spotters);
}

Solution with_work(Solution plan, const Planner& planner) {
  plan.work = planner.progress().work;
  return plan;
}

}  // namespace

bool needs_search(const Day& day, const SolveOptions& options) {
  const bool minds_spotters = options.revision && options.revision->change_cost > 0;
  if (options.objective == Objective::least_late || minds_spotters) return true;
  if (tells_spotters_apart(day)) return true;
  if (!has_job_rules(day)) return false;
  const routes::Rules rules(day, 0);
  const bool leaves_jobs_out =
      day.may_leave_out || std::any_of(day.settled.begin(), day.settled.end(), routes::sets_aside);
  return (leaves_jobs_out && !rules.together().empty()) || !held_back_jobs(rules).empty() ||
         may_get_round_a_door(rules);
}

Solution solve(const Day& given_day, const SolveOptions& given_options) {
  auto [day, options] = prepared(given_day, given_options);
  Planner planner(day, options);
  try {
    if (!needs_search(day, options) && !planner.counts_changes()) {
      return with_work(planner.exact(), planner);
    }
    rule_out_unless_overtime_helps(day, options);
    if (day.chooses_doors()) return with_work(plan_with_doors(planner), planner);
    const bool may_be_late = options.objective == Objective::least_late;
    return with_work(may_be_late ? plan_least_late(planner) : plan_at_fixed_times(planner),
                     planner);
  } catch (...) {
    if (planner.progress().was_stopped() && planner.best() && options.on_stop) {
      options.on_stop(with_work(with_quick_claims(day, *planner.best(), options), planner));
    }
    throw;
  }
}

std::optional<Solution> assess(const Day& given_day, const Routes& routes, const GivenTimes& given,
                               const SolveOptions& given_options) {
  const auto [day, options] = prepared(given_day, given_options);
  std::optional<Solution> plan = Planner(day, options).judge(routes, given);
  if (!plan) return std::nullopt;
  return with_quick_claims(day, std::move(*plan), options);
}

int min_fleet(const Day& day, double floor, const Poll& poll) {
  require(floor >= 0, "the floor must be zero or more");
  require(!day.chooses_doors(), "only least_late chooses doors");
  Day without_spotters = day;
  without_spotters.interchangeable = 0;
  without_spotters.pins.clear();  // they may name those spotters
  SolveOptions options;
  options.floor = floor;
  Progress progress(poll);
  return ExactPlanner(std::move(without_spotters), options, progress).missing_spotters();
}

}  // namespace yardplan
