// What a plan is made for. b is a job's buffer, and w its weight.
#pragma once

#include <functional>

namespace yardplan {

enum class Objective {
  max_min,         // the greatest least b / w
  max_sum,         // the greatest sum of w * b, first jobs included
  feasible,        // any plan
  balanced,        // max-min, and then the least sum of w * exp(-b / scale)
  expected_delay,  // the least weighted lateness that single links pass on, over delay scenarios
  least_cost,      // the least sum of the caller's own costs of links
  least_driving,   // the least time of empty driving
  least_late,      // the least weighted lateness; the only one under which jobs move in time
};

// The caller's own cost of a link between two jobs that leaves time enough. Infinity forbids it.
struct OwnCost {
  // The buffer is in seconds, and a break in the link is no part of it.
  std::function<double(int before, int after, double buffer)> of{};
  bool reads_buffer = true;  // if it does not, breaks cannot change a cost, and bounds come sooner
};

// Scenarios of delay: `runs` rows of seconds, with one entry for each job. It is a view.
struct Delays {
  const double* seconds = nullptr;
  int runs = 0;
};

}  // namespace yardplan
