// A Poll that throws ends a computation. Under the sanitizers, these also show that nothing leaks.
#include <stdexcept>

#include "harness.hpp"
#include "sample_days.hpp"
#include "yardplan/assignment.hpp"
#include "yardplan/matcher.hpp"

namespace yardplan::testing {
namespace {

struct Stop {};

void stop(double done) {
  CHECK(0 <= done && done <= 1);
  throw Stop{};
}

// Days grow until one takes long enough to be polled, so no machine is too fast for the test.
template <class Compute>
bool is_stopped(Compute compute) {
  for (int jobs = 1000; jobs < 2'000'000; jobs *= 2) {
    Random random(3);
    SampleDay day = random_jobs(random, jobs);
    if (throws<Stop>([&] { compute(day); })) return true;
  }
  return false;
}

}  // namespace

TEST(building_a_network_can_be_stopped) {
  CHECK(is_stopped([](Day& day) { Network(day, stop); }));
}

TEST(a_match_can_be_stopped) {
  CHECK(is_stopped([](Day& day) { Matcher(Network(day)).match(10, stop); }));
}

TEST(a_solve_that_is_stopped_offers_no_plan) {
  CHECK(is_stopped([](Day& day) {
    day.interchangeable = Matcher(Network(day)).match(0);
    const Network network(day);
    Assignment assignment(network, {});
    try {
      assignment.solve(0, stop);
    } catch (const Stop&) {
      CHECK_THROWS(std::logic_error, assignment.sources());
      throw;
    }
  }));
}

TEST(a_table_of_expected_delays_can_be_stopped) {
  CHECK(is_stopped([](Day& day) {
    constexpr int kRuns = 500;
    const std::vector<double> shifts(day.jobs.size() * kRuns, 1e6);
    expected_delay(Network(day), shifts.data(), kRuns, widest_supported(), stop);
  }));
}

}  // namespace yardplan::testing
