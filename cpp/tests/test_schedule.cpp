// The times of given routes, without delays and with them, against the tests' own timing.
#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <string>

#include "harness.hpp"
#include "route_oracle.hpp"

namespace yardplan::testing {
namespace {

using Rule = Violation::Rule;

constexpr Millis kMinute = 60'000;

// Jobs at 0:10 and 0:30 that last ten minutes, with drives of one, and one spotter.
Day two_jobs() {
  Day day;
  day.set_drives({60}, 1);
  day.jobs = {{10 * kMinute, 20 * kMinute}, {30 * kMinute, 40 * kMinute, 2}};
  day.spotters.resize(1);
  return day;
}

// Lags may be negative, so some circles of routes and waits can be timed.
Day day_with_waits(Random& random, int jobs, int spotters) {
  Day day = with_time_rules_only(random_roster_day(random, jobs, spotters));
  day.waits.clear();
  for (int job = 1; job < jobs; ++job) {
    if (random.one_in(2))
      day.waits.push_back({random.below(job), job, kMinute * (random.below(15) - 10)});
  }
  return day;
}

bool is_only_fault(const Schedule& times, Rule rule, int job, Millis by = 0) {
  const std::vector<Violation>& found = times.violations;
  return found.size() == 1 && found[0].rule == rule && found[0].job == job && found[0].by == by;
}

}  // namespace

TEST(no_job_is_later_than_it_must_be) {
  int circles = 0;
  for (int seed = 0; seed < 400; ++seed) {
    note_case("seed " + std::to_string(seed));
    Random random(seed);
    const Day day = day_with_waits(random, 1 + seed % 12, 1 + seed % 5);
    const Routes routes = random_routes(random, day);
    const Schedule times = schedule(day, routes);
    const auto soonest = soonest_times(day, routes);
    CHECK(times.violations.empty() == soonest.has_value());
    circles += !soonest;
    if (!soonest) continue;
    CHECK(keeps_rules(day, routes, times));
    CHECK(times.lateness == weighted_lateness(day, *soonest));
    const std::vector<Millis> bounds = soonest_starts(day);
    for (std::size_t job = 0; job < bounds.size(); ++job) CHECK(bounds[job] <= (*soonest)[job]);
  }
  CHECK(circles >= 10 && circles <= 300);
}

TEST(violations_are_listed_just_where_a_rule_is_broken) {
  int valid = 0;
  for (int seed = 0; seed < 1500; ++seed) {
    note_case("seed " + std::to_string(seed));
    Random random(seed);
    const Day day = random_roster_day(random, 1 + seed % 5, 1 + seed % 3);
    const Routes routes = random_routes(random, day);
    GivenTimes given;
    if (seed % 2) {
      for (const Job& job : day.jobs) given.starts.push_back(job.start);
    }
    const Schedule times = schedule(day, routes, given);
    CHECK(times.violations.empty() == keeps_rules(day, routes, times));
    valid += times.violations.empty();
  }
  CHECK(valid >= 100 && valid <= 1400);
}

TEST(a_replay_passes_delays_along_routes_and_waits) {
  constexpr int kRuns = 35;  // more than one batch
  for (int seed = 0; seed < 60; ++seed) {
    note_case("seed " + std::to_string(seed));
    Random random(seed);
    const int jobs = 1 + seed % 9;
    const Day day = day_with_waits(random, jobs, 1 + seed % 4);
    const Routes routes = random_routes(random, day);
    if (!soonest_times(day, routes)) continue;
    const std::vector<double> seconds = random_delays(random, kRuns, jobs);
    std::vector<double> expected;
    for (int run = 0; run < kRuns; ++run) {
      std::vector<Millis> delays(jobs);
      for (int job = 0; job < jobs; ++job)
        delays[job] = std::llround(1000 * seconds[run * jobs + job]);
      const std::vector<Millis> starts = *soonest_times(day, routes, delays);
      for (int job = 0; job < jobs; ++job) {
        const Millis late = std::max<Millis>(starts[job] - day.jobs[job].start - delays[job], 0);
        expected.push_back(static_cast<double>(late) / 1000);
      }
    }
    for (const VectorWidth width : supported_widths()) {
      std::vector<double> lateness(seconds.size());
      replay(day, routes, {}, {seconds.data(), kRuns}, lateness.data(), width);
      CHECK(std::equal(lateness.begin(), lateness.end(), expected.begin(),
                       [](double a, double b) { return std::abs(a - b) < 1e-6; }));
    }
  }
}

TEST(a_job_starts_early_only_to_keep_another_on_time) {
  Day day = two_jobs();
  day.earliest = {0, 0};
  CHECK(schedule(day, {{0, 1}}).starts == std::vector{10 * kMinute, 30 * kMinute});
  day.waits = {{0, 1, 13 * kMinute}};
  CHECK(schedule(day, {{0, 1}}).starts == std::vector{7 * kMinute, 30 * kMinute});
}

TEST(a_break_comes_before_the_drive_and_is_no_buffer) {
  Day day = two_jobs();
  day.spotters[0].breaks = {{20 * kMinute, 20 * kMinute, 5 * kMinute}};
  CHECK(schedule(day, {{0, 1}}).buffers[1] == 4 * 60);
  day.spotters[0].breaks[0].duration = 12 * kMinute;
  CHECK(schedule(day, {{0, 1}}).lateness == 2 * 3 * 60);
  const GivenTimes on_time{{10 * kMinute, 30 * kMinute}};
  CHECK(is_only_fault(schedule(day, {{0, 1}}, on_time), Rule::break_missed, 1, 3 * kMinute));
}

TEST(a_violation_names_its_rule_its_job_and_the_time_missing) {
  Day day = two_jobs();
  CHECK(is_only_fault(schedule(day, {{0, 1}}, {{20 * kMinute, 30 * kMinute}}), Rule::too_soon, 1,
                      kMinute));
  CHECK(is_only_fault(schedule(day, {{0, 1}}, {{9 * kMinute, 30 * kMinute}}), Rule::earliest, 0,
                      kMinute));
  day.spotters[0].until = 38 * kMinute;
  CHECK(is_only_fault(schedule(day, {{0, 1}}), Rule::shift_end, 1, 2 * kMinute));
  day = two_jobs();
  day.needs = {{}, {7}};
  CHECK(is_only_fault(schedule(day, {{0, 1}}), Rule::skill, 1));
  day.together = {{0, 1}};
  CHECK(is_only_fault(schedule(day, {{0}}), Rule::together, 1));
}

TEST(malformed_routes_and_times_are_refused) {
  Day day = two_jobs();
  CHECK_THROWS(std::invalid_argument, schedule(day, {{0, 0}}));
  CHECK_THROWS(std::invalid_argument, schedule(day, {{2}}));
  CHECK_THROWS(std::invalid_argument, schedule(day, {{0, 1}}, {{0}}));
  day.waits = {{0, 1}, {1, 0}};
  CHECK_THROWS(std::invalid_argument, schedule(day, {{0, 1}}));
}

}  // namespace yardplan::testing
