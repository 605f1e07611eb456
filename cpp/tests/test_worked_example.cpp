// Table 1 of the paper, whose answers can be checked by hand.
#include <cmath>
#include <limits>
#include <stdexcept>

#include "harness.hpp"
#include "sample_days.hpp"
#include "yardplan/assignment.hpp"
#include "yardplan/matcher.hpp"
#include "yardplan/plan.hpp"

namespace yardplan::testing {

using Routes = std::vector<std::vector<int>>;

TEST(max_sum_is_36) {
  const SampleDay day = worked_example();
  const Network network(day);
  for (const VectorWidth width : supported_widths()) {
    Assignment assignment(network, {}, width);
    assignment.solve();
    const Plan plan = plan_of(day, assignment.sources());
    CHECK(plan.routes == Routes{{0, 1, 2}, {3}});
    CHECK(plan.buffers == std::vector<double>{3, 0, 0, 11});
    CHECK(plan.buffer_sum == 36 && assignment.cost() == -36'000);
  }
}

TEST(max_min_is_two_thirds) {
  const SampleDay day = worked_example();
  const Network network(day);
  for (const VectorWidth width : supported_widths()) {
    Matcher matcher(network, width);
    CHECK(matcher.match(2.0 / 3) == 0);
    const Plan plan = plan_of(day, matcher.sources());
    CHECK(plan.routes == Routes{{0, 2}, {1, 3}});
    CHECK(plan.buffer_min == 2.0 / 3 && matcher.worst_link() == 2.0 / 3);
    CHECK(matcher.match(std::nextafter(2.0 / 3, 1)) == 1);
    CHECK(matcher.highest_open_floor() == 2.0 / 3);
  }
}

TEST(one_spotter_is_too_few) {
  SampleDay day = worked_example();
  day.interchangeable = 1;
  const Network network(day);
  CHECK(Matcher(network).match(0) == 1);
  Assignment assignment(network, {});
  CHECK_THROWS(std::domain_error, assignment.solve());
  CHECK_THROWS(std::logic_error, assignment.sources());
}

TEST(a_plan_scores_impossible_links_named_spotters_and_jobs_left_out) {
  SampleDay day = worked_example();
  day.spotters = {{0, 0}, {1000, 3}};
  const Plan plan = plan_of(day, {5, 1, 0, 2});
  CHECK(plan.routes == Routes{{}, {0, 2, 3}});
  CHECK(plan.buffers[0] == 0 && plan.drives[0] == 2);
  CHECK(std::isnan(plan.buffers[1]) && std::isnan(plan.drives[1]));
  CHECK(plan.buffers[2] == 1 && plan.buffers[3] == -8);
  CHECK(plan.buffer_sum == -23 && plan.buffer_min == -8.0 / 3);
}

TEST(a_plan_without_a_link_has_an_infinite_least_buffer) {
  const Plan plan = plan_of(worked_example(), std::vector<Source>(4, kFirst));
  CHECK(plan.buffer_min == std::numeric_limits<double>::infinity());
}

}  // namespace yardplan::testing
