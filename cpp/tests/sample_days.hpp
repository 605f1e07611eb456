// Days to test on.
#pragma once

#include <random>
#include <vector>

#include "yardplan/day.hpp"

namespace yardplan::testing {

// The same numbers with every standard library, which its distributions do not give.
class Random {
 public:
  explicit Random(unsigned seed) : engine_(seed) {}
  int below(int limit) { return static_cast<int>(engine_() % limit); }
  bool one_in(int times) { return below(times) == 0; }

 private:
  std::mt19937 engine_;
};

using SampleDay = Day;

// Table 1 of the paper, with two spotters.
Day worked_example();

// Jobs and drives, but no spotter. Some days are full of ties, or lack routes.
Day random_jobs(Random& random, int jobs);

// Each with some chance: named spotters, forbidden links, settled links, and leaving out.
Day random_day(Random& random, int jobs);

// A day of equal or few weights, over few places, with the least fleet or a few spotters more.
// About five jobs are under way at a time. Each with some chance: named spotters, pauses, settled
// links, jobs of no length, and missing routes.
Day random_long_day(Random& random, int jobs, int weights);

// A short, busy day for these many spotters. Each with some chance: shifts, breaks, skills, pins,
// waits, early starts, pairs, forbidden links, and leaving out. It may have no plan.
Day random_roster_day(Random& random, int jobs, int spotters);

// Scenarios for Delays: most jobs are on time, and the others up to five minutes late.
std::vector<double> random_delays(Random& random, int runs, int jobs);

}  // namespace yardplan::testing
