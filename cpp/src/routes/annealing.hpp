// Simulated annealing: tries moves along the day, and keeps those that cost less than a random
// allowance, which shrinks as the work goes on.
#pragma once

#include <cstdint>
#include <limits>
#include <vector>

#include "routes/moves/moves.hpp"
#include "routes/solution.hpp"
#include "support/pacer.hpp"

namespace yardplan::routes {

// A compact copy of routes, breaks and doors, from which a timetable can be restored.
class Snapshot {
 public:
  void take(const Timetable& table, const Cost& cost);
  void restore(Timetable& table) const;
  Routing routing(const Rules& rules) const;
  const Cost& cost() const { return cost_; }
  // Breaking rules by less comes first, and then the value.
  bool is_beaten_by(const Cost& cost) const;

 private:
  std::vector<int> next_;
  std::vector<BreakPlan> breaks_;
  std::vector<Berth> berths_;
  Cost cost_;
};

struct Cooling {
  std::int64_t work;
  double hot;
  double cold;
  double penalty;  // to begin with; it rises while rules stay broken
  double enough = -std::numeric_limits<double>::infinity();  // valid routes of this value end it
  bool leaves_out = false;
  bool is_repair = false;
};

class Annealing {
 public:
  // Moves begin at the jobs of `focus`, or at all if it is empty.
  Annealing(Solution& solution, Screen& screen, Moves& moves, Random& random,
            std::vector<int> focus);

  int focus_size() const { return static_cast<int>(focus_.size()); }
  std::int64_t moves_tried() const { return moves_tried_; }

  // About how much work all runs will come to, for reports of progress.
  void expect_work(std::int64_t work) { expected_work_ = static_cast<double>(work) + 1; }
  // The solution is left as it was when the work ran out; `best` takes anything better on the way.
  void run(const Cooling& cooling, Snapshot& best, Pacer& pacer);
  // The size of a small step uphill, among moves that break no more rules; 0 if there is none.
  double small_step();

 private:
  void sort_by_time();
  void update_screen();
  int next_job();
  bool try_move(int job, const Allowance& allowance, bool leaves_out);

  Solution& solution_;
  const Timetable& table_;
  Screen& screen_;
  Moves& moves_;
  Random& random_;
  std::vector<int> focus_;    // by time
  std::vector<int> by_time_;  // all jobs
  std::vector<int> rank_;     // in by_time_
  std::size_t turn_ = 0;
  std::int64_t next_update_ = 0;
  std::int64_t moves_tried_ = 0;
  double expected_work_ = 1;
};

}  // namespace yardplan::routes
