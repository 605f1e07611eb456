// Finds the plan of least cost among those whose links reach a floor.
//
// The method is that of Jonker and Volgenant (1987): cheap bids settle most rows and bring the
// prices near their final values, and shortest augmenting paths finish exactly. It takes
// O(n^3 log n) steps at worst. Long days are solved in stretches, and timetables as a flow.
// docs/algorithms.md explains those, and why the result is exact.
#pragma once

#include <limits>
#include <memory>
#include <vector>

#include "yardplan/control.hpp"
#include "yardplan/link_cost.hpp"
#include "yardplan/network.hpp"

namespace yardplan {

// Dual prices. Under them, no job has a source of lower cost plus price than its own, and no source
// is cheaper than those that go unused. That proves a plan optimal.
struct Prices {
  std::vector<double> of_source;  // infinite for a source that a settled link takes
  double of_first;
  double cap = std::numeric_limits<double>::infinity();  // the costs were clamped to this magnitude
};

class Assignment {
 public:
  // The network must outlive the assignment. Throws std::invalid_argument if the cost does not
  // fit it.
  Assignment(const Network& network, LinkCost cost, VectorWidth width = widest_supported());
  ~Assignment();

  // Throws std::domain_error if there is no plan; a Matcher tells that much sooner. A call with
  // a floor no lower than the last one goes on from the last plan and its prices. If large
  // costs blur a far smaller optimum, the solve is repeated with those costs clamped.
  void solve(double floor = 0, const Poll& poll = {});

  // Whether solve() needs no Matcher before it, as it finds out as soon that there is no plan.
  bool fails_fast() const;

  // These describe the last solve, and throw std::logic_error if there is none.
  std::vector<Source> sources() const;
  Prices prices() const;
  double cost() const;      // settled links aside
  double rounding() const;  // how far the prices' precision may leave that from the optimum
  Work work() const;

 private:
  struct State;
  const State& solved() const;
  void solve_with_cap(double cap, double floor, const Poll& poll);

  const Network& network_;
  LinkCost cost_;
  VectorWidth width_;
  std::unique_ptr<State> state_;
  Work discarded_;  // of the solves that were repeated with a lower cap
};

}  // namespace yardplan
