// What a solve hands to a checker, so that the checker need trust none of the engines.
#pragma once

#include <optional>
#include <vector>

#include "yardplan/assignment.hpp"
#include "yardplan/matcher.hpp"

namespace yardplan {

// An optimal plan of the exact engines, with what proves it so.
struct ExactOptimum {
  std::vector<Source> sources;
  double floor = 0;                        // that its links reach
  std::optional<Shortage> shortage;        // no plan has a higher F_min
  std::optional<Prices> prices;            // no plan over the floor costs less
  std::optional<Prices> leave_out_prices;  // no plan leaves out less weight
};

// The optimum of a relaxed day: some of the jobs, without the rules of whole routes.
// docs/algorithms.md defines that day, whose positions the optimum refers to.
struct RelaxedOptimum : ExactOptimum {
  std::vector<int> jobs;  // their positions in the whole day, ascending
  bool may_leave_out = false;
};

}  // namespace yardplan
