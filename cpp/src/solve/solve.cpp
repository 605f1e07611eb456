#include "yardplan/solve.hpp"

#include <algorithm>
#include <cmath>
#include <string>

#include "solve/exact_plan.hpp"
#include "solve/figures.hpp"
#include "solve/obstacles.hpp"
#include "solve/policies.hpp"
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

void check_options(const SolveOptions& options, std::size_t jobs) {
  const auto is = [&](Objective objective) { return options.objective == objective; };
  require(!is(Objective::least_cost), "least_cost needs your own costs: give them to Assignment");
  require(options.floor >= 0, "the floor must be zero or more");
  require(options.floor == 0 || !is(Objective::least_late), "least_late takes no floor");
  require(options.scale == 0 || is(Objective::balanced), "only balanced takes a scale");
  require(options.scale == 0 || (options.scale >= 0.001 && options.scale <= 2 * kMaxSeconds),
          "the scale is out of range");
  require(options.effort >= 0 && std::isfinite(options.effort), "the effort must be zero or more");
  require(is_supported(options.width), "this processor lacks the vector width asked for");
  check_delays(options.delays, jobs);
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

bool has_route_rules(const Day& day) {
  const auto is_bound = [](const Spotter& spotter) {
    return spotter.until != kNever || !spotter.breaks.empty();
  };
  return std::any_of(day.spotters.begin(), day.spotters.end(), is_bound) || !day.earliest.empty() ||
         !day.waits.empty() || !day.needs.empty() || !day.pins.empty() || !day.together.empty();
}

// The interchangeable spotters that a plan can use: one for each job, and any that a pin names.
int useful_interchangeable(const Day& day) {
  int useful = static_cast<int>(day.jobs.size());
  for (const Pin& pin : day.pins) {
    useful = std::max(useful, pin.spotter + 1 - static_cast<int>(day.spotters.size()));
  }
  return std::min(useful, day.interchangeable);
}

Solution plan_exactly(const Day& day, const SolveOptions& options, Progress& progress) {
  Solution plan = solution_of(day, exact_sources(day, options, progress), options);
  plan.bound = plan.value;
  plan.optimal = true;
  return plan;
}

}  // namespace

Solution solve(const Day& given_day, const SolveOptions& given_options) {
  check(given_day);
  check_shifts(given_day);
  check_options(given_options, given_day.jobs.size());
  Day day = given_day;
  day.interchangeable = useful_interchangeable(day);
  SolveOptions options = given_options;
  if (options.scale == 0) options.scale = natural_scale(day);
  Progress progress(options.poll);

  const bool may_be_late = options.objective == Objective::least_late;
  if (!may_be_late && !has_route_rules(day)) return plan_exactly(day, options, progress);
  set_aside_impossible_jobs(day, options.objective);
  return may_be_late ? plan_least_late(day, options, progress)
                     : plan_at_fixed_times(day, options, progress);
}

int min_fleet(const Day& day, double floor, const Poll& poll) {
  require(floor >= 0, "the floor must be zero or more");
  Day without_spotters = day;
  without_spotters.interchangeable = 0;
  without_spotters.pins.clear();  // they may name those spotters
  SolveOptions options;
  options.floor = floor;
  Progress progress(poll);
  return missing_spotters(without_spotters, options, progress);
}

}  // namespace yardplan
