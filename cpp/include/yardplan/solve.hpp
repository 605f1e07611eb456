// Plans a day in one call. The other headers offer the engines that this one drives.
//
// The exact engines plan the day as if it had no rules of whole routes. If that plan keeps them
// all the same, it is the answer. Otherwise it is the start and the bound of the route search.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "yardplan/control.hpp"
#include "yardplan/day.hpp"
#include "yardplan/objective.hpp"
#include "yardplan/plan.hpp"
#include "yardplan/schedule.hpp"

namespace yardplan {

struct SolveOptions {
  Objective objective = Objective::max_min;  // any but least_cost, for which there is Assignment
  double floor = 0;  // the least b / w that a link must have, in seconds; not for least_late
  double scale = 0;  // for balanced, in seconds; 0 for the time that the fleet has for each job
  Delays delays{};   // expected_delay needs them, and least_late may have them

  double effort = 1;  // the route search's work is in proportion to it
  std::uint64_t seed = 0;

  Poll poll{};  // what it throws ends the solve, and passes on to the caller
  VectorWidth width = widest_supported();
};

// A plan that keeps every rule of its day.
struct Solution : Plan {
  std::vector<Millis> starts;  // by job; they differ from the jobs' own only under least_late
  BreakStarts breaks;
  std::vector<int> left_out;  // ascending

  // The objective's first figure, in seconds: F_min for max_min and balanced, F_sum, the weighted
  // lateness (its mean, with delays), or the empty driving. It is 0 for feasible.
  double value = 0;
  double bound = 0;      // no plan that does the same jobs has a better value
  bool optimal = false;  // proven, as is that no plan leaves out less weight
};

// What solve() and min_fleet() throw when they have no plan to give.
class NoPlan : public std::domain_error {
 public:
  NoPlan(const std::string& message, bool is_proven, std::vector<int> at_fault, int lacking = 0)
      : std::domain_error(message),
        proven(is_proven),
        jobs(std::move(at_fault)),
        missing_spotters(lacking) {}

  bool proven;  // that no plan exists; otherwise none was found, and more effort may find one
  std::vector<int> jobs;  // where the trouble lies
  int missing_spotters;   // at least this many more are needed; 0 if that is not known
};

// The best plan for the day's spotters. The same input always gives the same plan.
// If Day::may_leave_out is set, the least weight is left out, and the objective comes second.
// Throws NoPlan, or std::invalid_argument if the day or an option is malformed.
Solution solve(const Day& day, const SolveOptions& options = {});

// The least Day::interchangeable with which every job is done on time, over links that reach the
// floor. Named spotters do their share. Rules of whole routes are ignored, and may call for more.
// Throws NoPlan if a settled link falls short of the floor, and otherwise as solve() does.
int min_fleet(const Day& day, double floor = 0, const Poll& poll = {});

}  // namespace yardplan
