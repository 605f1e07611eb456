// The engine for all that is not a cost of single links: late starts, waits, shifts, breaks,
// skills, pins, changes of spotter, the choice of doors, and delay that is passed along a route.
//
// The method is simulated annealing over moves between and within routes. A move re-times only the
// jobs that it affects. The work is counted, not timed, so the same input gives the same routes on
// every machine. It proves nothing: the exact engines supply the bounds.
#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <vector>

#include "yardplan/control.hpp"
#include "yardplan/day.hpp"
#include "yardplan/doors.hpp"
#include "yardplan/objective.hpp"
#include "yardplan/schedule.hpp"

namespace yardplan {

struct SearchOptions {
  static constexpr int kNoRoute = -1;

  Objective objective = Objective::least_late;
  double effort = 1;  // the work is in proportion to it; 0 only completes and repairs the start
  std::uint64_t seed = 0;
  VectorWidth width = widest_supported();

  double floor = 0;  // the least b / w that a link must have, where jobs keep their times
  // For max-min and balanced: a proven limit on F_min, at which the search aims first.
  double highest_floor = std::numeric_limits<double>::infinity();
  double scale = 0;  // of balanced's penalty, in seconds; 0 for the time the fleet has for a job
  Delays delays{};   // for expected-delay, and optional for least-late
  // For least-cost: the cost of a link between two jobs that leaves time enough. inf forbids it.
  std::function<double(int before, int after)> link_cost{};

  // Re-planning. Each list is by job, or empty. Costs are seconds of buffer, or of lateness, as
  // for a job of weight 1; for least-cost they are in its own unit.
  std::vector<int> old_route{};      // kNoRoute for a new job
  double change_cost = 0;            // of giving a job to another route than its old one
  std::vector<Source> old_source{};  // kFirst for none
  double stability = 0;              // what keeping that link is worth
  // If not empty, moves begin at these jobs only, and the work is in proportion to their number.
  std::vector<int> focus{};

  OwnCost own_cost{};  // in place of link_cost, for a cost that depends on the buffer

  // Where the day chooses its doors. With an old_route, change_cost is also that of taking a
  // trailer from a door at which it is planned, and that door costs nothing.
  double door_change_cost = kUsualDoorChangeCost;  // as in SolveOptions
  std::vector<Docking> dockings{};                 // that go with the start; may be empty

  // For least-late: the ends of shifts give way before any other rule does, and routes that break
  // them are still made less late.
  bool overtime = false;
};

// Routes to start from, or those that were found.
struct Routing {
  Routes routes{};
  BreakStarts breaks{};  // may be empty in a start
};

// Routes with their doors. The starts go with them, since they settle when live loads dock.
struct DoorPlan {
  Routing routing{};
  std::vector<Docking> dockings{};  // by appointment
  std::vector<Millis> starts{};     // by job, on the day that at_doors() gives
};

class RouteSearch {
 public:
  static constexpr int kMaxJobs = 200'000;

  // There is a route for each of Day::spotters, and then Day::interchangeable more. The start may
  // be empty, lack jobs or break rules. If jobs may be left out, the least weight comes first.
  // The day and the delays must outlive the search. Throws std::invalid_argument if an input is
  // malformed, or if nobody may do a job that cannot be left out.
  RouteSearch(const Day& day, SearchOptions options, const Routing& start = {});
  ~RouteSearch();

  // If the poll throws, best() still answers.
  void run(const Poll& poll = {});

  // The best routes so far. They break rules only if none were found that keep them all, which
  // schedule() tells: with these breaks, and with the jobs' own starts unless for least-late.
  Routing best() const;
  // The same with their doors. Those are empty unless the day chooses them.
  DoorPlan best_with_doors() const;
  std::int64_t moves_tried() const;

 private:
  class Annealer;
  std::unique_ptr<Annealer> annealer_;
};

}  // namespace yardplan
