// The input: jobs, drives and spotters.
#pragma once

#include <vector>

#include "yardplan/times.hpp"

namespace yardplan {

struct Job {
  Millis start = 0;
  Millis end = 0;
  double weight = 1;
  int origin = 0;
  int destination = 0;
  int rank = 0;  // orders jobs with equal times; equal ranks keep their order in the list
};

// A spotter with its own starting state. It may stay idle.
struct Spotter {
  Millis available = 0;
  int place = kAnywhere;
};

// What comes before a job: another job's position, the number of jobs plus a spotter's position,
// kFirst for the first job of an interchangeable spotter, or the job's own position if left out.
using Source = int;
inline constexpr Source kFirst = -1;

struct Link {
  Source before;
  int after;
};

struct Day {
  std::vector<Job> jobs;
  DriveTable travel;  // its storage must outlive the network
  Millis horizon_start = 0;
  int interchangeable = 0;  // spotters free from the horizon's start; each gets a job if it can
  std::vector<Spotter> spotters;
  std::vector<Link> forbidden;
  // Links that are taken as they are, unchecked. Each removes one row and one column.
  std::vector<Link> settled;
  bool may_leave_out = false;  // lets a job take its own column

  // When and where a spotter is free that has just come from this source.
  Spotter state_after(Source source) const {
    const int count = static_cast<int>(jobs.size());
    if (source == kFirst) return {horizon_start, kAnywhere};
    return source < count ? Spotter{jobs[source].end, jobs[source].destination}
                          : spotters[source - count];
  }
};

// Throws std::invalid_argument for an index or a value out of range.
void check(const Day& day);

// A buffer in milliseconds as a floor measures it: seconds for each unit of weight.
inline double rating(double buffer, double weight) { return buffer / 1000 / weight; }

}  // namespace yardplan
