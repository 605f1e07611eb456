// Appointments, and what solve() hands back beside its plan.
#include <algorithm>
#include <optional>

#include "harness.hpp"
#include "sample_days.hpp"
#include "yardplan/doors.hpp"
#include "yardplan/solve.hpp"

namespace yardplan::testing {
namespace {

constexpr int kNone = Appointment::kNone;

// One trailer is at the door from 60 s to 600 s, and the next until 900 s. A move takes 60 s.
Day back_to_back(int spotters) {
  Day day;
  day.set_drives({0}, 1);
  day.jobs = {{0, 60'000}, {600'000, 660'000}, {540'000, 600'000}, {900'000, 960'000}};
  day.appointments = {{0, 1, 7, 540'000}, {2, 3, 7, 300'000}};
  day.interchangeable = spotters;
  return day;
}

std::optional<NoPlan> failure_of(const Day& day) {
  try {
    solve(day);
  } catch (const NoPlan& failure) {
    return failure;
  }
  return std::nullopt;
}

}  // namespace

TEST(a_spotter_pulls_a_trailer_before_it_docks_the_next) {
  const Day day = back_to_back(1);
  CHECK(min_fleet(day) == 2 && failure_of(day).value().missing_spotters == 1);
  const Solution plan = solve(day, {Objective::least_late});
  CHECK(plan.routes == Routes{{0, 1, 2, 3}} && plan.value == 240);
  const std::vector<Violation> found = schedule(day, {{0, 2, 1, 3}}).violations;
  CHECK(found.size() == 1 && found[0].rule == Violation::Rule::door && found[0].job == 2);
}

TEST(an_inferred_appointment_is_as_in_the_paper) {
  Day day = back_to_back(1);
  day.appointments[1].inferred = true;
  CHECK(solve(day).routes == Routes{{0, 2, 1, 3}});
}

TEST(a_live_load_holds_its_door) {
  Day day = back_to_back(2);
  day.appointments.insert(day.appointments.begin() + 1, {kNone, kNone, 7, 100'000, 0, 650'000});
  CHECK(door_rules(day).soonest[2] == 690'000);
  const Solution plan = solve(day, {Objective::least_late});
  CHECK(plan.optimal && plan.starts[2] == 690'000);
  const std::vector<Obstacle> found = failure_of(day).value().obstacles;
  CHECK(std::any_of(found.begin(), found.end(), [](const Obstacle& obstacle) {
    return obstacle.rule == Obstacle::Rule::live_load && obstacle.time == 690'000;
  }));
}

TEST(an_appointment_is_left_out_whole) {
  Day day = back_to_back(1);
  day.may_leave_out = true;
  day.jobs[0].weight = 2;
  CHECK(solve(day).left_out == std::vector{2, 3});
}

TEST(a_faulty_appointment_is_refused) {
  for (const Appointment& faulty :
       {Appointment{2, 4}, Appointment{1, 3}, Appointment{2, 3, 7, -1}}) {
    Day day = back_to_back(2);
    day.appointments[1] = faulty;
    CHECK_THROWS(std::invalid_argument, solve(day));
  }
}

TEST(an_own_cost_sees_no_break_in_a_buffer) {
  Day day;
  day.set_drives({0}, 1);
  day.jobs = {{0, 100'000}, {1'000'000, 1'100'000}};
  day.spotters = {{0, kAnywhere, kNever, {{500'000, 500'000, 300'000}}}};
  SolveOptions options{Objective::least_cost};
  options.own_cost.of = [](int, int, double buffer) { return buffer; };
  const Solution plan = solve(day, options);
  CHECK(plan.value == 600 && plan.optimal && plan.bounding.value().prices);
}

TEST(a_revision_minds_changes_of_spotter) {
  Day day = back_to_back(0);
  day.spotters.resize(3);
  SolveOptions options{Objective::max_sum};
  const Routes old{{0, 1, 3}, {2}, {}};
  CHECK(solve(day, options).routes != old);
  options.revision = {{old}, {0, 0, 1, 0}, 1e6};
  CHECK(solve(day, options).routes == old);
}

TEST(a_solve_that_is_stopped_hands_over_its_best_plan) {
  struct Stop {};
  Random random(1);
  Day day = random_jobs(random, 300);
  day.set_drives(std::vector<double>(day.travel.places * day.travel.places), day.travel.places);
  day.interchangeable = 2;
  SolveOptions options{Objective::least_late};
  options.effort = 1000;  // far more work than any machine does before that poll
  options.poll = [](double done) {
    if (done > 1e-3) throw Stop{};
  };
  std::optional<Solution> best;
  options.on_stop = [&](const Solution& plan) { best = plan; };
  CHECK_THROWS(Stop, solve(day, options));
  CHECK(best && best->left_out.empty() && best->work.moves > 0 && best->bound <= best->value);
  CHECK(assess(day, best->routes, {best->starts}, options).value().value == best->value);
}

}  // namespace yardplan::testing
