// Timed routes with their cost, which a move edits. Only the jobs that an edit affects are timed
// again, and everything since the last keep() can be undone.
#pragma once

#include <cstdint>
#include <vector>

#include "routes/cost_evaluator.hpp"
#include "routes/rewiring.hpp"
#include "routes/scenarios.hpp"
#include "routes/timetable.hpp"

namespace yardplan::routes {

// How much a move may add to the cost, and still be kept.
struct Allowance {
  double limit;
  double penalty;  // for each millisecond by which rules are broken

  double weigh(const Cost& cost) const {
    return cost.value + penalty * static_cast<double>(cost.broken);
  }
};

class Solution {
 public:
  // The scenarios may be null. All must outlive the solution.
  Solution(Timetable& table, CostEvaluator& evaluator, Scenarios* scenarios);

  const Rules& rules() const { return rules_; }
  const Timetable& table() const { return table_; }
  const CostEvaluator& evaluator() const { return evaluator_; }
  const Scenarios* scenarios() const { return scenarios_; }
  const Cost& cost() const { return total_; }
  const Cost& cost(int job) const { return costs_[job]; }
  const std::vector<int>& broken_jobs() const { return broken_jobs_; }
  // Counts steps of about the effort of timing one job.
  std::int64_t work() const { return work_; }
  void add_work(int steps) { work_ += steps; }

  // Times and costs everything, after the table or the goal was changed from outside. Returns false
  // if routes and waits form a circle that no times satisfy.
  bool refresh();

  // Makes the rules that are broken now count for more, which drives the search out of a dead end.
  void stress_broken_jobs();
  // The cost as if nothing were stressed, by which routes from different moments can be compared.
  Cost unstressed_cost() const;
  const std::vector<int>& timing_order();

  // These return false if a spotter may not do one of its new jobs; the move must then be undone.
  bool splice(const Splice& splice);
  bool insert(const Stretch& stretch, int before) {
    return splice({before, {stretch}, table_[before].next});
  }
  void leave_out(int job);
  void set_breaks(int route, BreakPlan plan);

  // Only where doors are chosen. After edits of their order, follow_doors() must be called.
  DoorOrder& doors() { return *table_.doors(); }
  void follow_doors();
  // Gives the job a start for the rest of the move to go by, until it is timed again.
  void expect_start(int job, Millis start);

  // Times what the edits affect. Returns false, as early as it can, if they cost too much.
  bool retime(const Allowance& allowance);
  const Cost& change() const { return change_; }
  void keep();
  void undo();

 private:
  struct Saved {
    int stop;
    Node node;
    Cost cost;
  };
  struct Pending {
    Millis time;  // when the job that moved it starts. In this order, few jobs are timed twice
    int job;
    bool may_gain;
  };
  enum Mark : unsigned char { kSaved = 1, kStale = 2, kPending = 4 };

  Node& edit(int stop);
  void link(int before, int after);
  void mark_stale(int job);
  void mark_stale_with_followers(int job);
  bool hand_over(const Stretch& stretch, int route);
  void enqueue(int job, Millis time, bool may_gain);
  Pending dequeue();
  void retime_job(int job);
  void list_as_broken(int job);
  double delayed_lateness(int job, const ScenarioChange& change) const;
  void forget_edits();

  Timetable& table_;
  const Rules& rules_;
  CostEvaluator& evaluator_;
  Scenarios* scenarios_;
  bool follows_scenarios_ = false;
  bool routes_differ_ = false;

  std::vector<Cost> costs_;  // by stop
  Cost total_;
  std::vector<int> broken_jobs_;
  std::vector<int> place_among_broken_;
  std::int64_t work_ = 0;

  std::vector<unsigned char> marks_;
  std::vector<Saved> saved_;
  std::vector<std::pair<int, BreakPlan>> saved_breaks_;
  std::vector<Pending> pending_;
  Cost change_;
  Cost stale_cost_;     // of the jobs that an edit touched, and that are yet to be timed
  int open_gains_ = 0;  // pending jobs that may start sooner than they did
};

}  // namespace yardplan::routes
