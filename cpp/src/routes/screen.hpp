// Turns down most bad moves at a glance, without editing the solution.
//
// It estimates a move's cost from the links that change. The estimate errs towards the move, but is
// no strict bound. That can cost the search a good move, and never makes a plan wrong.
#pragma once

#include <vector>

#include "routes/rewiring.hpp"
#include "routes/solution.hpp"

namespace yardplan::routes {

class Screen {
 public:
  explicit Screen(Solution& solution);

  // Works out each job's pressure: the weight of the late jobs that its start holds up, its own
  // included. That is the dual price of its start. It may grow a little stale between calls.
  void update_pressures();
  double pressure(int job) const { return pressure_[job]; }
  // Whether the job is late, or holds up one that is.
  bool is_pressed(int job) const { return pressure_[job] > 0; }

  // `job` is the one that the move is aimed at.
  bool passes(const Rewiring& move, int job, const Allowance& allowance);

 private:
  struct Walk;

  bool passes_at_fixed_times(const Rewiring& move, int job, const Allowance& allowance) const;
  bool passes_on_lateness(const Rewiring& move, const Allowance& allowance);
  bool passes_under_delays(const Rewiring& move, const Allowance& allowance);
  bool step(Walk& walk, int job) const;
  double change_costs(const Stretch& stretch, int route) const;
  bool meets_a_break(int route, Millis from, Millis to) const;

  Solution& solution_;
  const Timetable& table_;
  const Rules& rules_;
  const CostEvaluator& evaluator_;
  std::vector<double> pressure_;
};

}  // namespace yardplan::routes
