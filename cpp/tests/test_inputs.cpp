// Rounding, and the refusal of malformed input.
#include <limits>
#include <stdexcept>
#include <string>
#include <utility>

#include "harness.hpp"
#include "sample_days.hpp"
#include "yardplan/assignment.hpp"
#include "yardplan/matcher.hpp"
#include "yardplan/plan.hpp"

namespace yardplan::testing {

constexpr double kInfinity = std::numeric_limits<double>::infinity();
constexpr double kNan = std::numeric_limits<double>::quiet_NaN();

TEST(rounding_forgives_noise_and_nothing_more) {
  CHECK(ceil_millis(0.1 + 0.2) == 300 && floor_millis(0.1 + 0.2) == 300);
  CHECK(ceil_millis(0.3001) == 301 && floor_millis(0.3009) == 300);
  CHECK(ceil_millis(-0.3009) == -300 && floor_millis(-0.3001) == -301);
  CHECK(ceil_millis(1700000000.123) == 1700000000123);
  CHECK(floor_millis(1700000000.123) == 1700000000123);
  CHECK(ceil_millis(kMaxSeconds) == kMaxMillis && floor_millis(-kMaxSeconds) == -kMaxMillis);
  for (const double seconds : {kNan, kInfinity, -kInfinity, 2 * kMaxSeconds}) {
    CHECK_THROWS(std::invalid_argument, ceil_millis(seconds));
    CHECK_THROWS(std::invalid_argument, floor_millis(seconds));
  }
}

TEST(drives_are_rounded_up_and_stored_by_target) {
  Random random(0);
  for (int places = 1; places < 70; ++places) {
    note_case(std::to_string(places) + " places");
    std::vector<int> tenths(places * places);  // of a millisecond; zero for no route
    std::vector<double> seconds;
    for (int& drive : tenths) {
      drive = random.below(3000);
      seconds.push_back(drive == 0 ? kInfinity : drive / 10'000.0);
    }
    for (const VectorWidth width : supported_widths()) {
      std::vector<Drive> storage(places * (places + 1), 7);
      const Tabulation result = tabulate_drives(seconds.data(), places, storage.data(), width);
      CHECK(result.valid);
      for (int entry = 0; entry < places * places; ++entry) {
        const Drive* drives = result.table.to(entry % places);
        const Drive drive = drives[entry / places];
        CHECK(drive == (tenths[entry] == 0 ? kNoRoute : (tenths[entry] + 9) / 10));
        CHECK(result.table.longest == kNoRoute ||
              (drive != kNoRoute && drive <= result.table.longest));
        CHECK(drives[places] == 0);
      }
    }
  }
}

TEST(a_negative_or_unknown_drive_is_reported) {
  for (const VectorWidth width : supported_widths()) {
    for (const double drive : {-0.001, -kInfinity, kNan}) {
      const double seconds[] = {0, 1, 2, drive};
      Drive storage[6];
      CHECK(!tabulate_drives(seconds, 2, storage, width).valid);
    }
  }
}

TEST(a_malformed_day_is_refused) {
  using Spoil = void (*)(Day&);
  const Spoil spoils[] = {
      [](Day& day) { day.jobs[0].end = day.jobs[0].start - 1; },
      [](Day& day) { day.jobs[0].end = kMaxMillis + 1; },
      [](Day& day) { day.jobs[0].weight = 0; },
      [](Day& day) { day.jobs[0].weight = kNan; },
      [](Day& day) { day.jobs[0].origin = 4; },
      [](Day& day) { day.jobs[0].destination = -1; },
      [](Day& day) { day.horizon_start = 3001; },
      [](Day& day) { day.horizon_start = std::numeric_limits<Millis>::min(); },
      [](Day& day) { day.interchangeable = -1; },
      [](Day& day) { day.travel.places = -1; },
      [](Day& day) { day.travel.drives = nullptr; },
      [](Day& day) { day.spotters.push_back({0, 4}); },
      [](Day& day) { day.spotters.push_back({kMaxMillis + 1, 0}); },
      [](Day& day) { day.forbidden.push_back({0, 4}); },
      [](Day& day) { day.settled.push_back({kFirst, 0}); },
  };
  int number = 0;
  for (const Spoil spoil : spoils) {
    note_case("fault " + std::to_string(number++));
    Day day = worked_example();
    spoil(day);
    CHECK_THROWS(std::invalid_argument, Network{day});
    CHECK_THROWS(std::invalid_argument, plan_of(day, {kFirst, 0, 1, kFirst}));
  }
}

TEST(an_error_names_the_job_the_spotter_or_the_rule) {
  using Spoil = void (*)(Day&);
  const std::pair<const char*, Spoil> faults[] = {
      {"job 2 ends before it starts", [](Day& day) { day.jobs[2].end = 0; }},
      {"job 3 has a weight", [](Day& day) { day.jobs[3].weight = -1; }},
      {"job 1 has a place", [](Day& day) { day.jobs[1].origin = 4; }},
      {"job 0 starts before the horizon", [](Day& day) { day.horizon_start = 3001; }},
      {"job 1 has an earliest", [](Day& day) { day.earliest = {0, kMaxMillis + 1, 0, 0}; }},
      {"earliest must", [](Day& day) { day.earliest = {0}; }},
      {"needs must", [](Day& day) { day.needs = {{1}}; }},
      {"spotter 0 has an end of shift", [](Day& day) { day.spotters = {{0, 0, kNever + 1}}; }},
      {"spotter 0 has a break whose", [](Day& day) { day.spotters = {{0, 0, 9, {{2, 1, 1}}}}; }},
      {"spotter 0 has a break of", [](Day& day) { day.spotters = {{0, 0, 9, {{1, 2, -1}}}}; }},
      {"spotter 0 has a break at", [](Day& day) { day.spotters = {{0, 0, 9, {{1, kNever, 1}}}}; }},
      {"wait 1 names", [](Day& day) { day.waits = {{0, 1}, {0, 4}}; }},
      {"wait 0 has a lag", [](Day& day) { day.waits = {{0, 1, -kNever}}; }},
      {"job 2 waits for itself", [](Day& day) { day.waits = {{2, 2}}; }},
      {"pin 0 names", [](Day& day) { day.pins = {{4, 0}}; }},
      {"job 3 is pinned to an unknown", [](Day& day) { day.pins = {{3, 2}}; }},
      {"pair 0 names", [](Day& day) { day.together = {{kFirst, 0}}; }},
  };
  for (const auto& [words, spoil] : faults) {
    note_case(words);
    Day day = worked_example();
    spoil(day);
    std::string message;
    try {
      check(day);
    } catch (const std::invalid_argument& error) {
      message = error.what();
    }
    CHECK(message.rfind(words, 0) == 0);
  }
}

TEST(a_day_owns_its_drives) {
  Day copy;
  {
    Day day;
    day.set_drives({0, 1.5, kInfinity, 0}, 2);
    copy = day;
    day.set_drives({7}, 1);
  }
  CHECK(copy.travel.to(1)[0] == 1500 && copy.travel.to(0)[1] == kNoRoute);
  CHECK_THROWS(std::invalid_argument, copy.set_drives({0, 1, 2}, 2));
  CHECK_THROWS(std::invalid_argument, copy.set_drives({0}, -1));
  CHECK_THROWS(std::invalid_argument, copy.set_drives({0, -1, 2, 0}, 2));
  CHECK(copy.travel.to(1)[0] == 1500);
}

TEST(settled_links_may_not_share_an_end) {
  Day day = worked_example();
  for (const Link second : {Link{0, 3}, Link{1, 2}}) {
    day.settled = {{0, 2}, second};
    CHECK_THROWS(std::invalid_argument, Network{day});
  }
}

TEST(sources_that_are_no_plan_are_refused) {
  const Day day = worked_example();
  const std::vector<Source> faulty[] = {
      {kFirst, 0, 1}, {kFirst, 0, 0, 1}, {kFirst, 0, 1, 4}, {-2, 0, 1, 2}, {kFirst, 2, 1, 0}};
  for (const auto& sources : faulty) CHECK_THROWS(std::invalid_argument, plan_of(day, sources));
}

TEST(a_floor_must_not_be_negative) {
  const Day day = worked_example();
  const Network network(day);
  for (const double floor : {-1.0, kNan}) {
    CHECK_THROWS(std::invalid_argument, Matcher(network).match(floor));
    CHECK_THROWS(std::invalid_argument, Assignment(network, {}).solve(floor));
  }
}

TEST(a_cost_must_fit_its_network) {
  Day day = worked_example();
  const Network network(day);
  day.jobs.pop_back();
  std::vector<LinkCost> costs(6);
  costs[0].kind = costs[1].kind = LinkCost::Kind::table;
  costs[1].table = std::make_shared<CostTable>(Network(day));
  costs[2].offers.resize(3);
  costs[3].offers.assign(4, {0, kNan});
  costs[4].scale = 0;
  costs[5].cap = 0;
  for (const LinkCost& cost : costs) CHECK_THROWS(std::invalid_argument, Assignment{network, cost});

  const double shifts[] = {0, 1, -1, 2};
  CHECK_THROWS(std::invalid_argument, expected_delay(network, shifts, 0));
  CHECK_THROWS(std::invalid_argument, expected_delay(network, shifts, 1));
}

}  // namespace yardplan::testing
