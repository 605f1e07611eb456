#include <algorithm>
#include <cmath>
#include <limits>
#include <set>

#include "harness.hpp"
#include "oracle.hpp"
#include "sample_days.hpp"
#include "yardplan/matcher.hpp"

namespace yardplan::testing {
namespace {

// One matcher meets them all, so its kept matching is tried on the way up and on the way down.
constexpr double kFloors[] = {0, 20, 200, 5, 60, 1e300, 0};

int missing_by_brute_force(const Oracle& oracle) {
  int fewest = static_cast<int>(oracle.open_jobs().size());
  oracle.for_each_choice([&](const auto&, int firsts) { fewest = std::min(fewest, firsts); });
  return std::max(fewest - oracle.starts(), 0);
}

void check_plan(const Day& day, const Oracle& oracle, const Matcher& matcher) {
  const std::vector<Source> sources = matcher.sources();
  CHECK(oracle.admits(sources));
  double worst = std::numeric_limits<double>::infinity();
  for (const int job : oracle.open_jobs()) {
    if (sources[job] == kFirst || sources[job] == job) continue;
    worst = std::min(worst, oracle.option(sources[job], job)->buffer / 1000 / day.jobs[job].weight);
  }
  CHECK(matcher.worst_link() == worst);
}

bool covers(const Shortage& shortage, const Oracle& oracle) {
  std::set<Source> covered(shortage.sources.begin(), shortage.sources.end());
  covered.insert(kFirst);
  for (const int job : shortage.jobs) {
    for (const Option& option : oracle.options(job)) {
      if (covered.count(option.source) == 0) return false;
    }
  }
  return true;
}

void check_shortage(const Day& day, const Oracle& oracle, const Matcher& matcher, int missing) {
  const Shortage shortage = matcher.shortage();
  const std::set<int> jobs(shortage.jobs.begin(), shortage.jobs.end());
  CHECK(jobs.size() == shortage.sources.size() + oracle.starts() + missing);
  CHECK(covers(shortage, oracle));

  const double open = matcher.highest_open_floor();
  CHECK(covers(shortage, Oracle(day, std::nextafter(open, 1e300))));
  if (open >= 0) CHECK(!covers(shortage, Oracle(day, open)));
}

// Returns how many spotters were missing at each floor, having checked the plan or the proof.
std::vector<int> proven_shortfalls(const Day& day) {
  const Network network(day);
  Matcher matcher(network);
  std::vector<int> shortfalls;
  for (const double floor : kFloors) {
    const Oracle oracle(day, floor);
    const int missing = matcher.match(floor);
    if (missing == 0) {
      check_plan(day, oracle, matcher);
    } else {
      check_shortage(day, oracle, matcher, missing);
    }
    shortfalls.push_back(missing);
  }
  return shortfalls;
}

}  // namespace

TEST(small_days_agree_with_brute_force) {
  for (unsigned seed = 0; seed < 1500; ++seed) {
    note_case("seed " + std::to_string(seed));
    Random random(seed);
    const SampleDay day = random_day(random, seed % 8);
    std::vector<int> expected;
    for (const double floor : kFloors) expected.push_back(missing_by_brute_force({day, floor}));
    CHECK(proven_shortfalls(day) == expected);
  }
}

TEST(larger_days_get_a_plan_or_a_vertex_cover) {
  std::set<bool> outcomes;
  for (unsigned seed = 0; seed < 40; ++seed) {
    note_case("seed " + std::to_string(seed));
    Random random(seed);
    const SampleDay day = random_day(random, 30 + 8 * seed);
    for (const int missing : proven_shortfalls(day)) outcomes.insert(missing == 0);
  }
  CHECK(outcomes.size() == 2);
}

TEST(every_width_finds_the_same_matching_with_the_same_work) {
  for (unsigned seed = 0; seed < 40; ++seed) {
    note_case("seed " + std::to_string(seed));
    Random random(seed);
    const SampleDay day = random_day(random, 400);
    const Network network(day);
    for (const VectorWidth width : supported_widths()) {
      Matcher matcher(network, width);
      Matcher scalar(network, VectorWidth::scalar);
      for (const double floor : kFloors) {
        CHECK(matcher.match(floor) == scalar.match(floor));
        CHECK(matcher.sources() == scalar.sources());
      }
      CHECK(matcher.work().row_scans == scalar.work().row_scans);
    }
  }
}

}  // namespace yardplan::testing
