// least-late on days whose doors it chooses.
#include <algorithm>
#include <random>
#include <stdexcept>
#include <string>

#include "harness.hpp"
#include "yardplan/doors.hpp"
#include "yardplan/solve.hpp"

namespace yardplan::testing {
namespace {

constexpr int kNone = Appointment::kNone;

// Doors 0 and 1 lie at places 0 and 1, and the slot at place 2. A move takes 60 s to the first and
// 90 s to the second. Two trailers are booked to the first from 100 s to 700 s.
Day booked_twice() {
  Day day;
  day.set_drives(std::vector<double>(9), 3);
  day.set_loaded_drives({0, 0, 60, 0, 0, 90, 60, 90, 0});
  day.jobs = {{40'000, 100'000, 2, 2, 0},
              {700'000, 760'000, 2, 0, 2},
              {40'000, 100'000, 1, 2, 0},
              {700'000, 760'000, 1, 0, 2}};
  day.appointments = {{0, 1, 0, 600'000}, {2, 3, 0, 600'000}};
  day.appointments[0].allowed = {0};
  day.doors = {{0}, {1}};
  day.interchangeable = 2;
  return day;
}

SolveOptions least_late(double door_change_cost = kUsualDoorChangeCost) {
  SolveOptions options{Objective::least_late};
  options.effort = 0.05;
  options.door_change_cost = door_change_cost;
  return options;
}

Day random_day(unsigned seed) {
  std::mt19937 random(seed);
  const auto below = [&](int count) { return static_cast<int>(random() % count); };
  Day day;
  std::vector<double> drives(36);
  for (double& drive : drives) drive = 10 * below(4);
  day.set_drives(drives, 6);
  for (double& drive : drives) drive = 2 * drive + 20 * below(2);
  day.set_loaded_drives(drives);
  for (int door = 0; door < 3; ++door) {
    const Millis closes = 100'000 * below(20);
    day.doors.push_back({door, {{closes, closes + 100'000 * below(3)}}});
  }
  for (int count = 2 + below(10); count > 0; --count) {
    const Millis opens = 100'000 * (1 + below(12));
    Appointment visit{kNone, kNone, below(4) - 1, 100'000 * below(4), 30'000 * below(2), opens};
    const int slot = 3 + below(3);
    if (below(5) > 0) {
      visit.move_in = static_cast<int>(day.jobs.size());
      day.jobs.push_back({opens - 60'000, opens, 1.0 + below(3), slot, 0});
    }
    if (visit.move_in != kNone && below(6) > 0) {
      visit.move_out = visit.move_in + 1;
      day.jobs.push_back({opens + visit.stay, opens + visit.stay + 60'000, 1, 0, slot});
    }
    if (below(4) == 0) visit.allowed = {below(2), 2};
    day.appointments.push_back(visit);
  }
  day.may_leave_out = below(3) == 0;
  day.spotters = {
      {0, kAnywhere, day.may_leave_out ? 1'500'000 : kNever, {{400'000, 700'000, 100'000}}},
      {300'000, 4, 1'200'000}};
  return day;
}

}  // namespace

TEST(a_trailer_takes_a_free_door_and_its_moves_follow) {
  const Day day = booked_twice();
  const Solution plan = solve(day, least_late());
  CHECK(plan.dockings[0].door == 0 && plan.dockings[1].door == 1);
  CHECK(plan.dockings[1].time == 100'000 && plan.starts[2] == 10'000);
  CHECK(plan.value == 1.5 * 300 && plan.bound == 0 && !plan.optimal);
  const Job out = at_doors(day, plan.dockings).jobs[3];
  CHECK(out.origin == 1 && out.end == 790'000);
  CHECK(solve(day, least_late(0)).optimal);
  CHECK(solve(day, least_late(1000)).dockings[1].time == 700'000);
}

TEST(no_trailer_stands_at_a_closed_door) {
  Day day = booked_twice();
  day.doors[1].closed = {{650'000, 680'000}};
  const Solution plan = solve(day, least_late(0));
  CHECK(plan.dockings[1].door == 1 && plan.dockings[1].time == 680'000);
  const Day moved = at_doors(day, {{0, 100'000}, {1, 0}});
  const GivenTimes on_time{{40'000, 700'000, 10'000, 700'000}};
  const std::vector<Violation> found = schedule(moved, {{0, 1}, {2, 3}}, on_time).violations;
  CHECK(found.size() == 1 && found[0].rule == Violation::Rule::closed && found[0].job == 3);
}

TEST(a_live_load_is_given_a_door_and_does_not_wait_for_a_dropped_trailer) {
  Day day = booked_twice();
  day.appointments.push_back({kNone, kNone, kNone, 600'000, 0, 100'000});
  const Solution plan = solve(day, least_late(0));
  CHECK(plan.dockings[2].door == 1 && plan.dockings[2].time == 100'000);
  CHECK(plan.dockings[1].time == 700'000);
}

TEST(on_random_days_each_door_holds_one_trailer_at_a_time) {
  for (unsigned seed = 0; seed < 150; ++seed) {
    note_case("seed " + std::to_string(seed));
    const Day day = random_day(seed);
    const Solution plan = solve(day, least_late());
    const auto leaves = [&](std::size_t turn) {
      const Appointment& visit = day.appointments[turn];
      return visit.move_out == kNone ? plan.dockings[turn].time + visit.stay
                                     : plan.starts[visit.move_out];
    };
    for (std::size_t one = 0; one < plan.dockings.size(); ++one) {
      const auto [door, docks, turn] = plan.dockings[one];
      const Appointment& visit = day.appointments[one];
      CHECK((door == kNone) ==
            (std::count(plan.left_out.begin(), plan.left_out.end(), visit.move_in) > 0));
      if (door == kNone) continue;
      const auto [closes, opens] = day.doors[door].closed[0];
      CHECK(leaves(one) <= closes || docks >= opens || closes == opens);
      CHECK(visit.allowed.empty() || door == visit.allowed[0] || door == visit.allowed[1]);
      for (std::size_t other = 0; other < plan.dockings.size(); ++other) {
        const Docking& ahead = plan.dockings[other];
        CHECK(ahead.door != door || ahead.turn >= turn || leaves(other) + visit.gap <= docks);
      }
    }
  }
}

TEST(a_faulty_choice_of_doors_is_refused) {
  CHECK_THROWS(std::invalid_argument, solve(booked_twice()));
  CHECK_THROWS(std::invalid_argument, solve(booked_twice(), least_late(-1)));
  CHECK_THROWS(std::invalid_argument, at_doors(booked_twice(), {{0}, {2}}));
  Day day = booked_twice();
  day.appointments[1].allowed = {1, 2};
  CHECK_THROWS(std::invalid_argument, solve(day, least_late()));
  day = booked_twice();
  day.doors[0].closed = {{5, 4}};
  CHECK_THROWS(std::invalid_argument, solve(day, least_late()));
}

}  // namespace yardplan::testing
