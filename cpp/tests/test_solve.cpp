// One call on days without rules of whole routes: its values, its options and its errors.
#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <string>

#include "harness.hpp"
#include "oracle.hpp"
#include "sample_days.hpp"
#include "yardplan/solve.hpp"

namespace yardplan::testing {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

template <class Error, class Action>
std::optional<Error> error_of(Action action) {
  try {
    action();
  } catch (const Error& error) {
    return error;
  }
  return std::nullopt;
}

bool says(const std::exception& error, const char* words) {
  return std::string(error.what()).find(words) != std::string::npos;
}

bool is_near(double a, double b) { return a == b || std::abs(a - b) <= 1e-9 * (1 + std::abs(b)); }

struct Best {
  double buffer_min = -kInfinity;
  double buffer_sum = -kInfinity;
  double driving = kInfinity;
};

Best by_brute_force(const Day& day, double floor) {
  const Oracle oracle(day, floor);
  Best best;
  oracle.for_each_choice([&](const std::vector<Source>& sources, int firsts) {
    if (firsts != oracle.starts()) return;
    const Plan plan = plan_of(day, sources);
    if (plan.buffer_min < floor) return;  // for a settled link
    double driving = 0;
    for (const double drive : plan.drives) driving += drive;
    best = {std::max(best.buffer_min, plan.buffer_min), std::max(best.buffer_sum, plan.buffer_sum),
            std::min(best.driving, driving)};
  });
  return best;
}

}  // namespace

TEST(one_call_gives_the_values_of_brute_force) {
  int solved = 0;
  for (int seed = 0; seed < 400; ++seed) {
    note_case("seed " + std::to_string(seed));
    Random random(seed);
    Day day = random_day(random, random.below(7));
    day.may_leave_out = false;
    const double floor = random.one_in(2) ? 0 : random.below(30);
    const Best best = by_brute_force(day, floor);
    if (best.buffer_min == -kInfinity) {
      CHECK(error_of<NoPlan>([&] { solve(day, {Objective::feasible, floor}); }).value().proven);
      continue;
    }
    ++solved;
    const Solution plan = solve(day, {Objective::max_min, floor});
    CHECK(plan.optimal && plan.value == best.buffer_min && plan.bound == plan.value);
    CHECK(solve(day, {Objective::balanced, floor}).buffer_min == best.buffer_min);
    CHECK(is_near(solve(day, {Objective::max_sum, floor}).value, best.buffer_sum));
    CHECK(is_near(solve(day, {Objective::least_driving, floor}).value, best.driving));
    CHECK(solve(day, {Objective::feasible, floor}).buffer_min >= floor);
  }
  CHECK(solved > 150);
}

TEST(the_smallest_fleet_has_a_plan_and_a_smaller_one_has_none) {
  for (int seed = 0; seed < 40; ++seed) {
    note_case("seed " + std::to_string(seed));
    Random random(seed);
    Day day = random_jobs(random, 1 + random.below(80));
    const double floor = random.below(3) * 10;
    day.interchangeable = min_fleet(day, floor);
    CHECK(solve(day, {Objective::max_min, floor}).buffer_min >= floor);
    CHECK(min_fleet(day, floor) == day.interchangeable--);
    const NoPlan error = error_of<NoPlan>([&] { solve(day, {Objective::max_min, floor}); }).value();
    CHECK(error.proven && error.missing_spotters == 1);
    CHECK(static_cast<int>(error.jobs.size()) == day.interchangeable + 1);
  }
}

TEST(too_few_spotters_name_the_jobs_or_leave_out_the_lightest) {
  Day day = worked_example();
  day.interchangeable = 1;
  CHECK(says(error_of<NoPlan>([&] { solve(day); }).value(), "short by 1, at jobs 2, 3"));
  day.may_leave_out = true;
  const Solution plan = solve(day);
  CHECK(plan.optimal && plan.left_out == std::vector{2} && plan.routes == Routes{{0, 1, 3}});
}

TEST(a_settled_link_that_cannot_be_made_is_named) {
  Day day = worked_example();
  day.settled = {{2, 3}};
  CHECK(error_of<NoPlan>([&] { solve(day); }).value().jobs == std::vector{3});
  CHECK_THROWS(NoPlan, min_fleet(day));
}

TEST(a_fleet_may_be_of_any_size) {
  Day day = worked_example();
  day.interchangeable = std::numeric_limits<int>::max();
  CHECK(solve(day).routes.size() == 4 && solve(day, {Objective::least_late}).optimal);
  CHECK(solve(Day{}).routes.empty() && solve(Day{}, {Objective::least_late}).optimal);
  CHECK(min_fleet(Day{}) == 0);
}

TEST(an_option_is_obeyed_or_refused) {
  static constexpr double kDelays[] = {0, 1, 0, 0, 0, 0, -1, 0};
  using Spoil = void (*)(SolveOptions&);
  const std::pair<const char*, Spoil> faults[] = {
      {"own costs", [](SolveOptions& o) { o.objective = Objective::least_cost; }},
      {"needs delays", [](SolveOptions& o) { o.objective = Objective::expected_delay; }},
      {"take delays", [](SolveOptions& o) { o.delays = {kDelays, 1}; }},
      {"delays are missing", [](SolveOptions& o) { o.delays = {nullptr, 1}; }},
      {"job 2 has a delay",
       [](SolveOptions& o) { o = {Objective::least_late, 0, 0, {kDelays, 2}}; }},
      {"floor", [](SolveOptions& o) { o.floor = std::nan(""); }},
      {"takes no floor", [](SolveOptions& o) { o = {Objective::least_late, 1}; }},
      {"takes a scale", [](SolveOptions& o) { o.scale = 60; }},
      {"scale is out", [](SolveOptions& o) { o = {Objective::balanced, 0, -1}; }},
      {"effort", [](SolveOptions& o) { o.effort = -1; }},
  };
  for (const auto& [words, spoil] : faults) {
    note_case(words);
    SolveOptions options;
    spoil(options);
    const auto error = error_of<std::invalid_argument>([&] { solve(worked_example(), options); });
    CHECK(error && says(*error, words));
  }
}

TEST(a_poll_that_throws_ends_any_solve) {
  struct Stop {};
  for (const Objective objective : {Objective::max_min, Objective::least_late}) {
    SolveOptions options{objective};
    options.poll = [](double) { throw Stop{}; };
    CHECK_THROWS(Stop, solve(worked_example(), options));
  }

  // The search is given far more work than any machine does before the third poll.
  Random random(1);
  Day day = random_jobs(random, 300);
  day.interchangeable = 2;
  SolveOptions options{Objective::least_late};
  options.effort = 1000;
  std::vector<double> reports;
  options.poll = [&](double done) {
    reports.push_back(done);
    if (reports.size() == 3) throw Stop{};
  };
  CHECK_THROWS(Stop, solve(day, options));
  CHECK(std::is_sorted(reports.begin(), reports.end()) && reports[0] == 0 && reports[2] <= 1);
}

}  // namespace yardplan::testing
