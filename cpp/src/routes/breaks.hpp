// One spotter's breaks, in the order in which it takes them.
#pragma once

#include <algorithm>
#include <vector>

#include "yardplan/day.hpp"

namespace yardplan::routes {

struct PlannedBreak {
  Millis earliest;
  Millis latest;  // narrowed, so that the later breaks still fit
  Millis duration;
  Millis planned;  // the break comes before the first job that would end after this
  int number;      // among Spotter::breaks

  // When it starts, if its spotter is free from `free` on.
  Millis start(Millis free) const { return std::max(free, earliest); }
  Millis end(Millis free) const { return start(free) + duration; }
};

using BreakPlan = std::vector<PlannedBreak>;

// Orders the breaks by their planned times, which are given by number and are clamped to the
// windows. If they do not fit in that order, it takes another. Without planned times, each break
// is as late as it can be. Throws std::invalid_argument if they fit in no order.
BreakPlan plan_breaks(const Day& day, int spotter, const std::vector<Millis>& planned = {});

// A stretch between two jobs in which the spotter is not driving.
struct Gap {
  Millis from;
  Millis to;
  double weight;  // of the job after it
};

// The planned times that put each break into the gap that keeps the most buffer for its weight.
// The gaps are in order, and the last has no end.
std::vector<Millis> roomiest_times(const Day& day, int spotter, const std::vector<Gap>& gaps);

}  // namespace yardplan::routes
