// The route search alone, without a start from the exact engines.
#include <climits>
#include <stdexcept>
#include <string>

#include "harness.hpp"
#include "route_oracle.hpp"
#include "yardplan/route_search.hpp"

namespace yardplan::testing {
namespace {

Routing searched(const Day& day, const SearchOptions& options, const Routing& start = {}) {
  RouteSearch search(day, options, start);
  search.run();
  return search.best();
}

double lateness_of(const Day& day, const Routing& routing) {
  return weighted_lateness(day, soonest_times(day, routing.routes).value());
}

Day busy_day(int seed, int jobs) {
  Random random(seed);
  Day day = with_time_rules_only(random_roster_day(random, jobs, 6));
  day.spotters.clear();
  day.interchangeable = 2;
  return day;
}

}  // namespace

TEST(small_days_get_the_least_lateness_of_any_routes) {
  int late = 0;
  for (int seed = 0; seed < 24; ++seed) {
    note_case("seed " + std::to_string(seed));
    const Day day = busy_day(seed, 3 + seed % 4);
    const double least = least_lateness(day);
    CHECK(lateness_of(day, searched(day, {Objective::least_late, 0.3})) == least);
    late += least > 0;
  }
  CHECK(late >= 8);
}

TEST(routes_keep_every_rule_where_jobs_may_be_left_out) {
  for (const Objective objective : {Objective::least_late, Objective::balanced}) {
    for (int seed = 0; seed < 8; ++seed) {
      note_case("seed " + std::to_string(seed));
      Random random(seed);
      Day day = random_roster_day(random, 24, 3);
      day.may_leave_out = true;
      GivenTimes given;
      if (objective != Objective::least_late) {
        day.earliest.clear();
        day.waits.clear();
        for (const Job& job : day.jobs) given.starts.push_back(job.start);
      }
      const Routing found = searched(day, {objective, 0.02});
      given.breaks = found.breaks;
      CHECK(keeps_rules(day, found.routes, schedule(day, found.routes, given)));
      CHECK(found.routes != Routes(3));
    }
  }
}

TEST(a_seed_gives_one_result_which_is_no_worse_than_the_start) {
  const Day day = busy_day(1, 40);
  const Routing first = searched(day, {Objective::least_late, 0});
  const Routing found = searched(day, {Objective::least_late, 0.02, 5});
  CHECK(lateness_of(day, found) < lateness_of(day, first));
  CHECK(searched(day, {Objective::least_late, 0.02, 5}).routes == found.routes);
  const Routing further = searched(day, {Objective::least_late, 0.001, 6}, found);
  CHECK(lateness_of(day, further) <= lateness_of(day, found));
}

TEST(a_job_changes_spotter_only_if_that_gains_more_than_it_costs) {
  Day day;
  day.set_drives({0}, 1);
  day.jobs = {{0, 60'000}, {0, 60'000}};
  day.spotters.resize(2);
  SearchOptions options;
  options.old_route = {0, 0};
  options.change_cost = 61;
  CHECK(lateness_of(day, searched(day, options, {{{0, 1}, {}}})) == 60);
  options.change_cost = 59;
  CHECK(lateness_of(day, searched(day, options, {{{0, 1}, {}}})) == 0);
}

TEST(a_new_job_that_others_wait_for_leaves_their_order_alone) {
  Day day;
  day.set_drives({0}, 1);
  day.jobs = {{1000, 7000}, {0, 1000}, {5000, 6000}};
  day.spotters.resize(1);
  // Job 2 must come first, although job 0 may start 5 s before it does.
  day.waits = {{2, 0, -6000}};
  SearchOptions options{Objective::least_late, 0};
  options.old_route = {0, 0, SearchOptions::kNoRoute};
  CHECK(searched(day, options, {{{0, 1}}}).routes == Routes{{2, 0, 1}});
}

TEST(a_stopped_search_still_has_valid_routes) {
  struct Stop {};
  const Day day = busy_day(2, 40);
  RouteSearch search(day, {Objective::least_late, 1e5});
  const double first = lateness_of(day, search.best());
  CHECK_THROWS(Stop, search.run([](double) { throw Stop{}; }));
  CHECK(lateness_of(day, search.best()) <= first);
}

TEST(malformed_input_is_refused) {
  Day day = busy_day(3, 4);
  CHECK_THROWS(std::invalid_argument, searched(day, {Objective::least_late, -1}));
  CHECK_THROWS(std::invalid_argument, searched(day, {Objective::expected_delay}));
  CHECK_THROWS(std::invalid_argument, searched(day, {Objective::least_cost}));
  CHECK_THROWS(std::invalid_argument, searched(day, {}, {{{0, 0}}}));
  for (const int spotter : {INT_MIN, -1, 2, INT_MAX}) {
    day.pins = {{0, spotter}};
    CHECK_THROWS(std::invalid_argument, searched(day, {}));
  }
}

}  // namespace yardplan::testing
