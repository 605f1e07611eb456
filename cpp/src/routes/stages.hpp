// A route search as a series of stages, each of which anneals towards one goal: valid routes, a
// higher floor, a lower cost, less lateness, wider buffers.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "routes/annealing.hpp"
#include "yardplan/route_search.hpp"

namespace yardplan::routes {

class Stages {
 public:
  Stages(const Day& day, int routes, SearchOptions options, const Routing& start);

  void run(const Poll& poll);
  Routing best() const;
  DoorPlan best_with_doors() const;
  std::int64_t moves_tried() const { return annealing_.moves_tried(); }

 private:
  std::optional<Scenarios> scenarios_if_needed() const;
  Scenarios* scenarios() { return scenarios_ ? &*scenarios_ : nullptr; }
  bool is_least_late() const { return options_.objective == Objective::least_late; }
  bool is_replanning() const;
  Goal main_goal() const;
  std::int64_t work(double share) const;

  void begin_with(const Routing& start, const std::vector<Docking>& dockings);
  void complete_routes();
  void try_dispatching();
  void try_doors_first();
  void aim_at(const Goal& goal);
  void anneal(const Cooling& cooling, Snapshot& best);
  bool repair(double floor, std::int64_t work);
  bool find_valid_routes();
  void leave_out_the_lightest();
  double least_rating() const;
  double raise_floor(double highest, std::int64_t work);
  double least_lateness() const;
  void lower_lateness();
  void break_ties_of_doors();
  void lower_cost(const Goal& goal, std::int64_t work);
  void widen_buffers();
  void widen_buffers_under_delays();

  SearchOptions options_;
  std::unique_ptr<DoorDay> door_day_;  // it and the order are null unless doors are chosen
  Rules rules_;
  std::unique_ptr<DoorOrder> doors_;
  Timetable table_;
  std::optional<Scenarios> scenarios_;
  CostEvaluator evaluator_;
  Solution solution_;
  Screen screen_;
  Random random_;
  Moves moves_;
  Annealing annealing_;
  Snapshot best_;
  double unit_;
  bool began_with_dispatch_ = false;
  bool has_chosen_jobs_ = false;  // to leave out
  Pacer* pacer_ = nullptr;
};

}  // namespace yardplan::routes
