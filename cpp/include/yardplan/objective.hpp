// What a plan is made for. b is a job's buffer, and w its weight.
#pragma once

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

// Scenarios of delay: `runs` rows of seconds, with one entry for each job. It is a view.
struct Delays {
  const double* seconds = nullptr;
  int runs = 0;
};

}  // namespace yardplan
