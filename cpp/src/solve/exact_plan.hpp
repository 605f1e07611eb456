// Drives the exact engines. They see single links, and take no notice of rules of whole routes.
#pragma once

#include <optional>
#include <vector>

#include "solve/progress.hpp"
#include "yardplan/solve.hpp"

namespace yardplan::solving {

// One solve at the jobs' own times: establish that there is a plan, raise the floor, and then lower
// the cost. The options and the progress must outlive it.
class ExactPlanner {
 public:
  ExactPlanner(Day day, const SolveOptions& options, Progress& progress);

  // Leaves out the least weight, if jobs may be left out. Throws NoPlan, with a proof.
  ExactOptimum solve();
  // Each job's source in the best plan so far, even if the poll has thrown.
  const std::optional<std::vector<Source>>& best() const { return best_; }

  // How many spotters the day lacks for a plan that leaves out nothing more.
  int missing_spotters();

 private:
  Network network(bool may_leave_out);
  int probe(Matcher& matcher, double floor);
  std::optional<Prices> set_aside_least_weight();
  void raise_floor(Matcher& matcher, double ceiling, ExactOptimum& optimum);

  Day day_;
  const SolveOptions& options_;
  Progress& progress_;
  std::optional<std::vector<Source>> best_;
};

}  // namespace yardplan::solving
