// One job's step along its route, in every scenario of delay at once.
#pragma once

namespace yardplan {

inline constexpr int kScenarioLanes = 16;  // partial sums, so that every width adds in one order

// Rows have an entry for each scenario, and room for a whole number of kScenarioLanes.
// The job starts at max(before + gap, ready + lead, at_least).
struct ScenarioStep {
  const double* before;
  double gap;
  const double* ready;
  double lead;
  double at_least;
  const double* old_starts;
  double* starts;  // may be the same row as any other
  int runs;
};

struct ScenarioChange {
  double lateness;      // the sum of max(0, start - ready)
  double most_earlier;  // than the old start, in any scenario; zero or more
  double most_later;
};

}  // namespace yardplan
