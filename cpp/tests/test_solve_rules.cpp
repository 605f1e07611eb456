// One call on days with rules of whole routes. Whatever it claims is held against every plan.
#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <optional>
#include <string>

#include "harness.hpp"
#include "sample_days.hpp"
#include "yardplan/solve.hpp"

namespace yardplan::testing {
namespace {

constexpr double kSlack = 1e-6;

// Visits each way to share the jobs from `job` on among the routes, in each order.
void for_each_plan(const Day& day, Routes& routes, int job, const std::function<void()>& visit) {
  if (job == static_cast<int>(day.jobs.size())) return visit();
  if (day.may_leave_out) for_each_plan(day, routes, job + 1, visit);
  for (std::vector<int>& route : routes) {
    for (std::size_t at = 0; at <= route.size(); ++at) {
      route.insert(route.begin() + at, job);
      for_each_plan(day, routes, job + 1, visit);
      route.erase(route.begin() + at);
    }
  }
}

struct Judged {
  std::vector<int> left_out;
  double weight_left_out = 0;
  double cost = 0;  // the value, negated if it is to be great
};

double sign_of(Objective objective) {
  return objective == Objective::least_late || objective == Objective::least_driving ? 1 : -1;
}

std::optional<Judged> judged(const Day& day, const Routes& routes, const SolveOptions& options,
                             GivenTimes given = {}) {
  if (options.objective != Objective::least_late) {
    given.starts.clear();
    for (const Job& job : day.jobs) given.starts.push_back(job.start);
  }
  const Schedule times = schedule(day, routes, given);
  if (!times.violations.empty() || (options.floor > 0 && times.buffer_min < options.floor)) {
    return std::nullopt;
  }
  Judged result;
  double driving = 0;
  for (int job = 0; job < static_cast<int>(day.jobs.size()); ++job) {
    if (std::isnan(times.drives[job])) {
      result.left_out.push_back(job);
      result.weight_left_out += day.jobs[job].weight;
    } else {
      driving += times.drives[job];
    }
  }
  result.cost = options.objective == Objective::least_late      ? times.lateness
                : options.objective == Objective::least_driving ? driving
                : options.objective == Objective::max_sum       ? -times.buffer_sum
                                                                : -times.buffer_min;
  return result;
}

struct Tally {
  int optimal = 0;
  int unproven = 0;
  int impossible = 0;
  int missed = 0;
};

void check_claims(const Day& day, const SolveOptions& options, Tally& tally) {
  std::vector<Judged> all;
  Routes routes(day.spotters.size() + day.interchangeable);
  for_each_plan(day, routes, 0, [&] {
    if (const auto plan = judged(day, routes, options)) all.push_back(*plan);
  });
  Solution plan;
  try {
    plan = solve(day, options);
  } catch (const NoPlan& error) {
    CHECK(!error.proven || all.empty());
    tally.impossible += error.proven;
    tally.missed += !all.empty();
    return;
  }
  const Judged own = judged(day, plan.routes, options, {plan.starts, plan.breaks}).value();
  const double sign = sign_of(options.objective);
  CHECK(own.left_out == plan.left_out);
  CHECK(own.cost == sign * plan.value || std::abs(own.cost - sign * plan.value) < kSlack);
  CHECK(!plan.optimal || plan.bound == plan.value);
  for (const Judged& other : all) {
    CHECK(!plan.optimal || other.weight_left_out >= own.weight_left_out);
    CHECK(other.left_out != own.left_out || other.cost >= sign * plan.bound - kSlack);
  }
  ++(plan.optimal ? tally.optimal : tally.unproven);
}

// Two jobs of ten minutes, at 1:00 and at 2:00, with no drives.
Day two_jobs() {
  Day day;
  day.set_drives({0}, 1);
  day.jobs = {{3'600'000, 4'200'000}, {7'200'000, 7'800'000}};
  day.spotters.resize(2);
  return day;
}

std::string refusal(const Day& day, Objective objective = Objective::max_min) {
  try {
    solve(day, {objective});
  } catch (const std::logic_error& error) {
    return error.what();
  }
  return "";
}

}  // namespace

TEST(no_plan_beats_a_bound_and_none_exists_where_that_is_said) {
  for (const Objective objective : {Objective::max_min, Objective::balanced, Objective::max_sum,
                                    Objective::least_driving, Objective::least_late}) {
    Tally tally;
    for (int seed = 0; seed < 150; ++seed) {
      note_case("objective " + std::to_string(static_cast<int>(objective)) + ", seed " +
                std::to_string(seed));
      Random random(seed);
      const int jobs = 2 + random.below(3);
      const Day day = random_roster_day(random, jobs, 1 + random.below(3));
      const bool has_floor = objective != Objective::least_late && random.one_in(3);
      check_claims(day, {objective, has_floor ? 30.0 : 0}, tally);
    }
    CHECK(tally.optimal >= 20 && tally.unproven >= 5 && tally.impossible >= 5);
    CHECK(tally.missed == 0);
  }
}

TEST(the_ends_of_shifts_tighten_the_bound) {
  Day day = two_jobs();
  CHECK(solve(day).value == 3600);
  day.spotters[0].until = 0;
  const Solution plan = solve(day);
  CHECK(plan.optimal && plan.value == 3000 && plan.routes == Routes{{}, {0, 1}});

  day.jobs[1] = day.jobs[0];
  CHECK(refusal(day) == "no plan exists: the fleet is short by 1, at jobs 0, 1");
}

TEST(a_job_is_done_late_rather_than_never) {
  Day day = two_jobs();
  day.spotters.pop_back();
  day.jobs[1] = {3'600'000, 4'200'000, 3};
  const Solution plan = solve(day, {Objective::least_late});
  CHECK(plan.routes == Routes{{1, 0}} && plan.starts == std::vector<Millis>{4'200'000, 3'600'000});
  CHECK(plan.value == 600 && plan.bound == 0 && !plan.optimal);
}

TEST(lateness_that_a_wait_forces_is_proven) {
  Day day = two_jobs();
  day.waits = {{0, 1, 3'600'000}};
  const Solution plan = solve(day, {Objective::least_late});
  CHECK(plan.optimal && plan.value == 600 && plan.starts[1] == 7'800'000);
  CHECK(refusal(day) ==
        "no plan exists: jobs 0, 1 are too close in time for the wait between them");
}

TEST(delays_are_passed_along_a_route) {
  Day day = two_jobs();
  day.spotters = {{0, kAnywhere, 8'000'000}};
  const double seconds[] = {3100, 0, 0, 0};
  for (const Objective objective : {Objective::expected_delay, Objective::least_late}) {
    CHECK(solve(day, {objective, 0, 0, {seconds, 2}}).value == 50);
  }
}

TEST(a_job_that_nobody_can_do_is_named_or_left_out) {
  Day day = two_jobs();
  day.needs = {{}, {5}};
  CHECK(refusal(day, Objective::least_late) ==
        "no plan exists: job 1 has no spotter with the skills that it needs");
  day.may_leave_out = true;
  const Solution plan = solve(day, {Objective::least_late});
  CHECK(plan.optimal && plan.left_out == std::vector{1});
  day.together = {{0, 1}};
  CHECK(solve(day).left_out == std::vector{0, 1});
}

TEST(a_search_in_vain_claims_no_proof) {
  Day day = two_jobs();
  day.jobs[1] = day.jobs[0];
  day.needs = {{5}, {5}};
  day.spotters[0].skills = {5};
  CHECK(refusal(day).rfind("no plan was found", 0) == 0);
  day.pins = {{0, 0}, {1, 0}};
  CHECK(refusal(day) == "no plan exists: jobs 0, 1 overlap, and are pinned to one spotter");
}

TEST(more_work_than_the_shifts_hold_is_a_proof) {
  Day day = two_jobs();
  day.spotters = {{7'200'000, kAnywhere, 8'399'999}};
  CHECK(refusal(day, Objective::least_late) ==
        "no plan exists: the jobs take longer than all the shifts");
  ++day.spotters[0].until;
  CHECK(refusal(day, Objective::least_late).empty());
}

TEST(a_revision_plans_overtime_only_where_nothing_else_serves) {
  Day day = two_jobs();
  day.spotters = {{7'200'000, kAnywhere, 8'400'000}};
  SolveOptions options{Objective::least_late};
  options.revision = Revision{{{{0, 1}}}};
  options.revision->overtime = true;
  CHECK(!solve(day, options).has_overtime);

  --day.spotters[0].until;
  const Solution plan = solve(day, options);
  CHECK(plan.has_overtime && !plan.optimal);
  CHECK(plan.routes[0].size() == 2);
}

TEST(a_roster_that_makes_no_sense_is_refused) {
  Day day = two_jobs();
  day.spotters[1] = {10, kAnywhere, 9};
  CHECK(refusal(day) == "spotter 1 has a shift that ends before it starts");
  day.spotters[1] = {10, kAnywhere, 20, {{15, 30, 6}}};
  CHECK(refusal(day) == "spotter 1 has a break outside its shift");
}

}  // namespace yardplan::testing
