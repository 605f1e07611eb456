// The output: routes and their buffers.
#pragma once

#include <vector>

#include "yardplan/day.hpp"

namespace yardplan {

// Times are seconds here. A job that is left out has NaN for its buffer and its drive.
struct Plan {
  // Job positions: first a route for each spotter of Day::spotters, then those of the
  // interchangeable ones, by the start of their first job.
  std::vector<std::vector<int>> routes;
  std::vector<double> buffers;  // by job; negative where a link is impossible
  std::vector<double> drives;   // the empty drive before each job
  double buffer_sum;            // F_sum
  double buffer_min;            // F_min; infinite without a link
};

// The plan in which each job has the given source. Throws std::invalid_argument if the day is
// malformed, if a source is out of range or is used twice, or if the sources form a cycle.
Plan plan_of(const Day& day, const std::vector<Source>& sources);

}  // namespace yardplan
