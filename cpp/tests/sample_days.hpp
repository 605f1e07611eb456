// Days to test on.
#pragma once

#include <memory>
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

// A day that keeps its table of drives alive.
struct SampleDay : Day {
  void set_drives(const std::vector<double>& seconds, int places);

 private:
  std::shared_ptr<std::vector<Drive>> storage_;
};

// Table 1 of the paper, with two spotters.
SampleDay worked_example();

// Jobs and drives, but no spotter. Some days are full of ties, or lack routes.
SampleDay random_jobs(Random& random, int jobs);

// Each with some chance: named spotters, forbidden links, settled links, and leaving out.
SampleDay random_day(Random& random, int jobs);

}  // namespace yardplan::testing
