// Times any routes, and lists the rules that they break.
//
// A spotter takes a break where it stands, then drives empty to its next job, and starts that job
// once the job's earliest time and its waits allow. Work is done late rather than never.
#pragma once

#include <vector>

#include "yardplan/control.hpp"
#include "yardplan/day.hpp"
#include "yardplan/objective.hpp"

namespace yardplan {

// Job positions: first a route for each spotter of Day::spotters, and then any number for
// interchangeable ones. A job in no route is left out. No wait for it can be broken, but where
// routes are timed it still passes its waits on, unless a settled link leaves it out.
using Routes = std::vector<std::vector<int>>;

// When each spotter of Day::spotters starts each of its breaks.
using BreakStarts = std::vector<std::vector<Millis>>;

struct Violation {
  static constexpr int kNone = -1;

  enum class Rule {
    no_route,      // there is no drive to the job from `other`, a Source
    too_soon,      // the job starts before its spotter can be there from `other`, a Source
    earliest,      // the job starts before its earliest time
    wait,          // the job starts before its wait for the job `other` is over
    shift_end,     // the job ends after its spotter's shift
    break_missed,  // the job leaves no room for its spotter's break number `other`
    skill,         // the job's spotter lacks the skill `other`
    pin,           // the job is pinned to the route `other`
    forbidden,     // the link from `other`, a Source, is forbidden
    forced,        // the job does not follow `other`, a Source, as it must
    together,      // the job is left out, and the job `other` is not
    door,        // the job docks a trailer, and only then does its spotter clear the door: `other`
    live_load,   // the job docks a trailer before a live load has left the door
    closed,      // the job has its trailer at a door while that is closed
    unfit_door,  // the job docks a trailer at a door that it may not use, or at none
  };

  Rule rule;
  int job;
  int route = kNone;
  int other = kNone;
  Millis by = 0;  // how much time is missing, for the rules of time
};

struct Schedule {
  std::vector<Millis> starts;  // by job; a job left out keeps its own
  BreakStarts breaks;
  // Seconds by job, at these starts; NaN for a job left out. A break is no part of a buffer.
  std::vector<double> buffers;
  std::vector<double> drives;
  double buffer_sum = 0;  // F_sum
  double buffer_min = 0;  // F_min; infinite without a link
  double lateness = 0;    // seconds times weight, summed
  std::vector<Violation> violations;
};

// Times that are settled beforehand. Either may be empty.
struct GivenTimes {
  // By job. The routes are then judged at these times, and no job moves.
  std::vector<Millis> starts{};
  // A break then comes before the first job of its route that would end after this time.
  // Otherwise it goes where there is most room for it.
  BreakStarts breaks{};
};

// Without given starts, no job is later than it must be, and none is earlier than its `start`
// unless that keeps another from being late. Where routes and waits form a circle that no times
// satisfy, the waits give way, and are listed as violations.
// Throws std::invalid_argument if the day is malformed, or a job is unknown or is listed twice.
Schedule schedule(const Day& day, const Routes& routes, const GivenTimes& given = {});

// Fills `lateness`, of the same shape as the delays, with the seconds by which each job starts
// after its delayed start. A delay moves a job's start and its earliest time alike, and each
// spotter keeps to its route and to the place of its breaks in it. A job left out gets NaN.
// No delay passes through it, nor along inferred waits and appointments.
void replay(const Day& day, const Routes& routes, const BreakStarts& breaks, Delays delays,
            double* lateness, VectorWidth width = widest_supported(), const Poll& poll = {});

// The soonest that each job can start in any plan: by its earliest time, its waits, and the first
// spotter that may do it and can be there. Lateness at these times bounds that of every plan.
std::vector<Millis> soonest_starts(const Day& day);

}  // namespace yardplan
