// Routes with their times. `visit` is the one rule by which any job of any plan is timed.
#pragma once

#include <algorithm>
#include <vector>

#include "routes/breaks.hpp"
#include "routes/doors/door_order.hpp"
#include "routes/rules.hpp"
#include "yardplan/schedule.hpp"

namespace yardplan::routes {

// A stop's place in its route. A job that is left out has no route and no neighbours.
struct Node {
  Millis start = 0;
  int previous = kNone;
  int next = kNone;
  int route = kNone;
  int breaks_taken = 0;  // by its spotter, before this stop
};

// How a spotter comes to a job.
struct Visit {
  Millis start;
  Millis buffer;  // negative if the spotter is not there in time, which takes fixed starts
  Drive drive;    // kNoRoute takes no time
  int breaks_taken;
};

// The jobs, each after its predecessor and after those that it waits for, as far as circles allow.
struct TimingOrder {
  std::vector<int> jobs;
  int circles = 0;  // how often a job had to come before one that it waits for

  // Passes over the jobs that settle their times, if anything does: one more for each circle, as
  // Bellman and Ford showed. The cap keeps tangled routes from taking quadratic time.
  int rounds() const { return std::min(circles, 64) + 1; }
};

class Timetable {
 public:
  // Starts with every job left out, and every break as late as it can be.
  // Where doors are chosen, their order must be the one that keeps these rules in step.
  explicit Timetable(const Rules& rules, DoorOrder* doors = nullptr);

  const Rules& rules() const { return *rules_; }
  const DoorOrder* doors() const { return doors_; }  // null unless doors are chosen
  DoorOrder* doors() { return doors_; }
  bool is_live_load(int job) const { return doors_ && doors_->is_live_load(job); }
  bool must_leave_first(int move_out, int move_in) const {
    return doors_ ? doors_->must_leave_first(move_out, move_in)
                  : rules_->doors().must_leave_first(move_out, move_in);
  }

  const Node& operator[](int stop) const { return nodes_[stop]; }
  Node& operator[](int stop) { return nodes_[stop]; }
  Millis end(int stop) const { return nodes_[stop].start + (*rules_)[stop].length; }
  const BreakPlan& breaks(int route) const { return breaks_[route]; }
  BreakPlan& breaks(int route) { return breaks_[route]; }

  // Goes forward or back along a route, and stops at its last job or at its head.
  int walk(int stop, int steps) const {
    for (; steps > 0 && nodes_[stop].next != kNone; --steps) stop = nodes_[stop].next;
    for (; steps < 0 && rules_->is_job(stop); ++steps) stop = nodes_[stop].previous;
    return stop;
  }

  // These leave the times as they are. They throw std::invalid_argument for what does not fit.
  void set_routes(const Routes& routes);
  void set_breaks(const BreakStarts& planned);
  void plan_breaks_into_gaps();

  Routes routes() const;
  std::vector<Millis> starts() const;
  std::vector<Millis> break_starts(int route) const;  // by number
  BreakStarts break_starts() const;

  // From now on no job moves, and waits and earliest times are passed over.
  void fix_starts(const std::vector<Millis>& starts);
  void free_starts() { has_fixed_starts_ = false; }
  bool has_fixed_starts() const { return has_fixed_starts_; }

  // The job's times, given those of the stops before it.
  Visit visit(int job) const { return visit(job, nodes_[job].previous, nodes_[job].route); }
  Visit visit(int job, int before, int route) const;
  Millis ready(int job) const;

  // Starts every job as soon as it can. Returns false if routes and waits form a circle that no
  // times satisfy; the waits that close it are then not kept.
  bool time_all();
  // The order that the last time_all or find_order found.
  void find_order();
  const TimingOrder& order() const { return order_; }
  // Moves early jobs towards their own starts, as far as that delays nothing else.
  void postpone_early_jobs();
  // Does that, and fixes the starts. Each break keeps its place in its route.
  void fix_postponed_starts();

 private:
  bool time_in_order();
  Millis latest_end(int job) const;

  const Rules* rules_;
  DoorOrder* doors_;
  std::vector<Node> nodes_;
  std::vector<BreakPlan> breaks_;
  TimingOrder order_;
  bool has_fixed_starts_ = false;
};

inline Millis Timetable::ready(int job) const {
  if (has_fixed_starts_) return nodes_[job].start;
  Millis time = (*rules_)[job].earliest;
  for (const WaitArc& wait : rules_->waits_of(job)) {
    time = std::max(time, std::min(nodes_[wait.job].start + wait.gap, kNever));
  }
  return time;
}

inline Visit Timetable::visit(int job, int before, int route) const {
  const Millis ready_at = ready(job);
  if (route == kNone) return {ready_at, 0, 0, 0};

  const Drive drive = rules_->drive(before, job);
  const Millis driving = std::max<Drive>(drive, 0);
  const auto start_after = [&](Millis free) {
    return has_fixed_starts_ ? ready_at : std::max(ready_at, std::min(free + driving, kNever));
  };
  const BreakPlan& pauses = breaks_[route];
  const Millis finished = end(before);
  Millis free = finished;
  Millis resting = 0;
  Millis start = start_after(free);
  int taken = nodes_[before].breaks_taken;
  for (const int count = static_cast<int>(pauses.size()); taken < count; ++taken) {
    if (start + (*rules_)[job].length <= pauses[taken].planned) break;
    free = pauses[taken].end(free);
    resting += pauses[taken].duration;
    start = start_after(free);
  }
  const Millis spare = start - driving - free;
  return {start, spare < 0 ? spare : start - driving - finished - resting, drive, taken};
}

}  // namespace yardplan::routes
