// What one job adds to the cost of a plan. That is the stage's measure, and a charge for each
// rule that the job breaks.
#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <vector>

#include "routes/job_rules.hpp"
#include "routes/random.hpp"
#include "routes/scenarios.hpp"
#include "routes/timetable.hpp"
#include "yardplan/route_search.hpp"

namespace yardplan::routes {

struct Cost {
  Millis broken = 0;  // by how much rules are broken; a plan is valid at zero
  double value = 0;   // of the objective, in milliseconds times weight

  Cost& operator+=(const Cost& other) {
    return *this = {broken + other.broken, value + other.value};
  }
  Cost& operator-=(const Cost& other) {
    return *this = {broken - other.broken, value - other.value};
  }
};

// What a stage of the search minimises.
enum class Measure {
  nothing,
  weight_left_out,
  lateness,
  door_lateness,     // that of trailers which have doors and no spotters yet
  delayed_lateness,  // which Solution takes from the scenarios
  buffer_gain,
  penalty,
  shortfall,  // of buffers from the highest floor, and then the penalty
  expected_delay,
  own_cost,
  driving,
};

struct Goal {
  Measure measure = Measure::nothing;
  double floor = 0;
  double tie_break = 0;      // the share of the penalty that is added to delayed lateness
  double change_factor = 1;  // of the costs of re-planning; 0 ignores them
};

class CostEvaluator {
 public:
  // The scenarios may be null unless a measure needs them. All must outlive the evaluator.
  CostEvaluator(const Rules& rules, const SearchOptions& options, const Scenarios* scenarios);

  // A typical job with its drive. Costs and temperatures are scaled by it, so any unit of time
  // works.
  Millis unit() const { return unit_; }
  double mean_weight() const { return mean_weight_; }

  void aim_at(const Goal& goal);
  void expect_queues(bool has_queues) { has_queues_ = has_queues; }
  // Makes a job's broken rules count for more, until the next aim_at.
  void stress(const Timetable& table, int job) {
    int& factor = stress_[blamed(table, job, table[job].breaks_taken)];
    factor = std::min(factor + 1, kMostStress);
  }
  int stress_of(const Timetable& table, int job) const {
    return stress_[blamed(table, job, table[job].breaks_taken)];
  }
  const Goal& goal() const { return goal_; }
  bool may_be_negative() const;
  bool counts_lateness() const {
    return goal_.measure == Measure::lateness || goal_.measure == Measure::door_lateness ||
           goal_.measure == Measure::delayed_lateness;
  }
  // Whether the job's time and door count although it has no spotter.
  bool counts_without_route(const Timetable& table, int job) const {
    return table.is_live_load(job) ||
           (goal_.measure == Measure::door_lateness && table.doors()->trailer_of(job) != kNone);
  }
  double lateness_weight(const Timetable& table, int job) const {
    return rules_[job].weight * (table.is_live_load(job) ? kLiveLoadFactor : 1);
  }
  bool expects_queues() const { return has_queues_; }
  bool counts_changes() const { return change_cost_ > 0; }
  double change_cost() const { return change_cost_; }
  int old_route(int job) const { return counts_changes() ? options_.old_route[job] : kNone; }

  // The job must have been given this visit's times in the table.
  Cost of(const Timetable& table, int job, const Visit& visit) const;
  Millis least_buffer(int before, int job) const {
    return rules_.source(before) == kFirst ? 0 : least_buffer_[job];
  }
  // What it costs, at least, to come to a job at a fixed time with this buffer.
  Millis too_little(int before, int job, Millis buffer) const {
    return breach(least_buffer(before, job) - buffer);
  }

 private:
  // The stop whose stress applies to the job. A job after a break is charged to its route, so that
  // moving the break to another gap does not reset the stress.
  int blamed(const Timetable& table, int job, int breaks_taken) const {
    const Node& node = table[job];
    if (node.route == kNone) return job;
    return breaks_taken > table[node.previous].breaks_taken ? rules_.head(node.route) : job;
  }
  // The charge for missing a rule by this much time. It has a fixed part and rises steeply at
  // first, so the search prefers one large breach to many small ones.
  Millis breach(Millis by) const {
    return by > 0 ? step_ + std::min(by, knee_) + std::min(by, kLargestBreach) / 2 : 0;
  }
  Millis broken(const Timetable& table, int job, const Visit& visit) const;
  Cost without_route(const Timetable& table, int job, const Visit& visit) const;
  double own_cost(int before, int job, const Visit& visit) const {
    if (!rules_.is_job(before) || visit.buffer < 0 || visit.drive == kNoRoute) return 0;
    return options_.own_cost.of(before, job, static_cast<double>(visit.buffer) / 1000);
  }
  double link_value(int before, int job, const Visit& visit) const;
  double penalty(int job, const Visit& visit, double scale) const;

  static constexpr int kMostStress = 32;
  static constexpr Millis kLargestBreach = 250'000'000'000;  // so that no sum overflows
  static constexpr Millis kWorseThanOvertime = 1'000'000'000;

  const Rules& rules_;
  const SearchOptions& options_;
  const Scenarios* scenarios_;
  const Kernels& kernels_;
  Millis unit_;
  Millis step_;
  Millis knee_;
  double mean_weight_;
  double scale_;  // of the penalty, in milliseconds

  Goal goal_;
  bool has_queues_ = false;
  std::vector<Millis> least_buffer_;  // by job, for the goal's floor
  std::vector<int> stress_;           // by stop
  double change_cost_ = 0;
  double stability_ = 0;
};

inline Millis CostEvaluator::broken(const Timetable& table, int job, const Visit& visit) const {
  const Node& node = table[job];
  Millis total = 0;
  check_job_rules(table, job, visit, [&](Violation::Rule rule, int, Millis by) {
    total += breach(by > 0 ? by : unit_);
    if (options_.overtime && rule != Violation::Rule::shift_end) total += kWorseThanOvertime;
  });
  if (table.doors() && table.doors()->lacks_door(job)) total += breach(unit_);
  if (table.has_fixed_starts()) total += too_little(node.previous, job, visit.buffer);
  // Only a job of no length can have time to follow one that comes after it in their order.
  if (rules_[job].length == 0 && options_.objective != Objective::least_late &&
      rules_.is_job(node.previous) && !rules_.day().runs_forward(node.previous, job)) {
    total += breach(unit_);
  }
  return total == 0 ? 0 : total * stress_[blamed(table, job, visit.breaks_taken)];
}

inline Cost CostEvaluator::of(const Timetable& table, int job, const Visit& visit) const {
  const Node& node = table[job];
  const Stop& stop = rules_[job];
  if (node.route == kNone) {
    if (counts_without_route(table, job)) return without_route(table, job, visit);
    const bool counts = goal_.measure == Measure::weight_left_out;
    return {0, counts ? stop.weight * static_cast<double>(unit_) : 0};
  }
  Cost cost{broken(table, job, visit)};
  if (goal_.measure == Measure::lateness) {
    cost.value = stop.weight * static_cast<double>(std::max<Millis>(visit.start - stop.due, 0));
  } else if (goal_.measure != Measure::nothing) {
    cost.value = link_value(node.previous, job, visit);
  }
  if (table.doors() && counts_lateness()) cost.value += table.doors()->charge_of(job, visit.start);
  if (options_.own_cost.of &&
      own_cost(node.previous, job, visit) == std::numeric_limits<double>::infinity()) {
    cost = {cost.broken + breach(unit_), 0};
  }
  const int old = old_route(job);
  if (old != kNone && old != node.route) cost.value += change_cost_;
  if (stability_ > 0 && options_.old_source[job] != kFirst &&
      options_.old_source[job] != node.previous) {
    cost.value += stability_;
  }
  return cost;
}

}  // namespace yardplan::routes
