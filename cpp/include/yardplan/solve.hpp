// Plans a day in one call. The other headers offer the engines that this one drives.
//
// The exact engines plan the day as if it had no rules of whole routes. If that plan keeps them
// all the same, it is the answer. Otherwise it is the start and the bound of the route search.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "yardplan/control.hpp"
#include "yardplan/day.hpp"
#include "yardplan/no_plan.hpp"
#include "yardplan/objective.hpp"
#include "yardplan/plan.hpp"
#include "yardplan/proof.hpp"
#include "yardplan/route_search.hpp"
#include "yardplan/schedule.hpp"

namespace yardplan {

struct SolveWork : Work {
  std::int64_t probes = 0;  // floors that were tried
  std::int64_t moves = 0;   // of the route search
};

// A plan that keeps every rule of its day, unless a Revision allowed overtime.
struct Solution : Plan {
  std::vector<Millis> starts;  // by job; they differ from the jobs' own only under least_late
  BreakStarts breaks;
  std::vector<int> left_out;  // ascending

  // The objective's first figure, in seconds: F_min for max_min and balanced, F_sum, the weighted
  // lateness (its mean, with delays), the empty driving, or the own cost. It is 0 for feasible.
  // Where doors are chosen, their changes and the waiting of live loads are added to the lateness.
  double value = 0;
  double bound = 0;      // no plan that does the same jobs has a better value; may be infinite
  bool optimal = false;  // proven, as is that no plan leaves out less weight
  SolveWork work{};

  // The grounds for those claims, where jobs keep their times under rules of whole routes.
  std::optional<RelaxedOptimum> choice{};    // no plan leaves out less weight than this
  std::optional<RelaxedOptimum> bounding{};  // of the jobs that this plan does

  // By appointment, where the day chooses its doors. The plan's times are then those of the day
  // that at_doors() gives. A trailer that is left out has no door.
  std::vector<Docking> dockings{};
  bool has_overtime = false;  // such a plan is never called optimal
};

// An earlier plan of the day, from which the search starts. The fields are as in SearchOptions.
struct Revision {
  Routing start{};
  std::vector<int> old_route{};
  double change_cost = 0;
  std::vector<Source> old_source{};
  double stability = 0;
  std::vector<int> focus{};
  // For least_late: if no plan is found that keeps the ends of the shifts, one with as little
  // overtime as was found will do.
  bool overtime = false;
};

struct SolveOptions {
  Objective objective = Objective::max_min;
  double floor = 0;  // the least b / w that a link must have, in seconds; not for least_late
  double scale = 0;  // for balanced, in seconds; 0 for the time that the fleet has for each job
  Delays delays{};   // expected_delay needs them, and least_late may have them

  double effort = 1;  // the route search's work is in proportion to it
  std::uint64_t seed = 0;

  Poll poll{};  // what it throws ends the solve, and passes on to the caller
  VectorWidth width = widest_supported();

  OwnCost own_cost{};  // least_cost needs it
  std::optional<Revision> revision{};
  // If the poll throws, this is first given the best plan so far, where there is one.
  std::function<void(const Solution& plan)> on_stop{};

  // What it costs to leave a booked door, in seconds of lateness at the day's mean weight.
  double door_change_cost = kUsualDoorChangeCost;
};

// The best plan for the day's spotters. The same input always gives the same plan.
// If Day::may_leave_out is set, the least weight is left out, and the objective comes second.
// Throws NoPlan, or std::invalid_argument if the day or an option is malformed.
Solution solve(const Day& day, const SolveOptions& options = {});

// Whether the best plan may depend on whole routes. If not, the exact engines alone find it, and it
// keeps every rule. Throws std::invalid_argument if the day is malformed.
bool needs_search(const Day& day, const SolveOptions& options);

// Routes with their times, valued and bounded as solve() would, but not improved. Nothing if they
// break a rule. Each trailer keeps the door that the day gives it. Throws as schedule() does.
std::optional<Solution> assess(const Day& day, const Routes& routes, const GivenTimes& given,
                               const SolveOptions& options);

// The least Day::interchangeable with which every job is done on time, over links that reach the
// floor. Named spotters do their share. Rules of whole routes are ignored, and may call for more.
// Throws NoPlan if a settled link falls short of the floor, and otherwise as solve() does.
int min_fleet(const Day& day, double floor = 0, const Poll& poll = {});

}  // namespace yardplan
