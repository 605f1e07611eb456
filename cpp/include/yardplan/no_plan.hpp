// Why a day has no plan.
#pragma once

#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "yardplan/day.hpp"
#include "yardplan/objective.hpp"
#include "yardplan/schedule.hpp"

namespace yardplan {

// A proof that no plan does some job, or does both it and another.
struct Obstacle {
  static constexpr int kNone = -1;

  enum class Rule {
    skill,         // no spotter has all that it needs
    shift,         // it fits into the shift of no spotter that has the skills
    break_missed,  // each such spotter must be on a break during it
    reach,         // no such spotter can be there before `time`
    no_route,      // no such spotter has a route to it
    earliest,      // it keeps its time, but may not start before `time`
    wait,          // it keeps its time, but waits for the job `other` until `time`
    live_load,     // it keeps its time, but a live load at its door holds it up until `time`
    pin,           // it and the job `other` are pinned to `route`, whose spotter cannot do both
    forced,        // settled links tie it to the job `other`, and no spotter may do both
  };

  Rule rule;
  int job;
  int route = kNone;  // the one to which the job is pinned, which is then the only one considered
  int other = kNone;
  Millis time = 0;
};

// The obstacles to single jobs under this objective, however few other jobs the spotters had.
// Throws std::invalid_argument if the day is malformed.
std::vector<Obstacle> obstacles_to(const Day& day, Objective objective);

// What solve() and min_fleet() throw when they have no plan to give.
class NoPlan : public std::domain_error {
 public:
  enum class Cause {
    obstacles,         // see `obstacles`
    too_few_spotters,  // see `missing_spotters`
    too_much_work,     // see `work` and `time_on_duty`
    settled_link,      // the settled link to the one job in `jobs` cannot be kept
    none_found,        // see `violations`
  };

  NoPlan(const std::string& message, bool is_proven, std::vector<int> at_fault, int lacking = 0)
      : std::domain_error(message),
        proven(is_proven),
        jobs(std::move(at_fault)),
        missing_spotters(lacking) {}

  bool proven;  // that no plan exists; otherwise none was found, and more effort may find one
  std::vector<int> jobs;  // where the trouble lies
  int missing_spotters;   // at least this many more are needed; 0 if that is not known

  Cause cause = Cause::none_found;
  std::vector<Obstacle> obstacles;
  std::vector<Violation> violations;  // of the routes that came nearest
  double work = 0;                    // the seconds that the jobs take, without any drive
  double time_on_duty = 0;            // those that the shifts have, without their breaks
};

}  // namespace yardplan
