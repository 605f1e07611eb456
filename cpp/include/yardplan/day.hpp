// The input: jobs, drives and spotters.
#pragma once

#include <memory>
#include <optional>
#include <tuple>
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

// A pause that starts between `earliest` and `latest`.
struct Break {
  Millis earliest = 0;
  Millis latest = 0;
  Millis duration = 0;
};

// Later than any job can end, however late it is.
inline constexpr Millis kNever = 10 * kMaxMillis;

// A spotter with its own starting state. It may stay idle.
struct Spotter {
  Millis available = 0;
  int place = kAnywhere;
  Millis until = kNever;  // its last job ends by then
  std::vector<Break> breaks{};
  std::vector<int> skills{};  // any numbers, which Day::needs refers to
};

// What comes before a job: another job's position, the number of jobs plus a spotter's position,
// kFirst for the first job of an interchangeable spotter, or the job's own position if left out.
using Source = int;
inline constexpr Source kFirst = -1;

struct Link {
  Source before;
  int after;
};

// `after` starts no sooner than `lag` after `before` ends. The lag may be negative.
struct Wait {
  int before;
  int after;
  Millis lag = 0;
};

// One stay of a trailer at a door, which holds one trailer at a time. The trailer docks as its move
// in ends, and pulls away as its move out starts. The two moves are left out both or neither.
struct Appointment {
  static constexpr int kNone = -1;

  int move_in = kNone;   // kNone for a trailer that is at its door already
  int move_out = kNone;  // kNone for one that its own driver takes away after its stay
  int door = kNone;      // any number; kNone for a door that no other trailer uses
  Millis stay = 0;       // the least time from docking to pulling away
  Millis gap = 0;        // from the last trailer's pulling away to this docking; may be negative
  Millis begin = 0;      // of a live load: it docks then, or as soon after as its door is free
  // Nobody stated it, so it is as in the paper's model: replay() passes no delay through it, and
  // one spotter may dock this trailer at the moment at which it pulls the last.
  bool inferred = false;

  // The rest counts only on a day whose doors are chosen. `door` is then one of Day::doors, or
  // kNone if it has none yet. No gap may be negative there, and no appointment inferred.
  std::vector<int> allowed{};       // ascending; empty for any door
  std::optional<int> booked{};      // the door that it costs to leave, or kNone; by default `door`
  std::optional<Millis> planned{};  // when it is to dock, which tells between which closed hours
  // Its move in starts no sooner than `ready`, and no more than `early` before its time, at any
  // door. By default `early` is 0, unless Day::earliest allows more. Day::earliest binds too,
  // unless it merely restates `early`. A live load docks no sooner than `ready`.
  Millis ready = -kNever;
  std::optional<Millis> early{};
  bool docked = false;  // of a live load: it is at its door already

  bool is_live() const { return move_in == kNone && move_out == kNone; }
  // Whether it is too late to give it another door, or another turn there.
  bool has_docked() const { return move_in == kNone && (move_out != kNone || docked); }
};

struct Period {
  Millis from = -kNever;
  Millis until = kNever;
};

// A door that least-late may give to trailers.
struct Door {
  int place = kAnywhere;         // kAnywhere: moves to it and from it keep their own places
  std::vector<Period> closed{};  // no trailer stands there then, unless it has docked already
};

// A job that only one spotter may do. Spotters are counted as their routes are.
struct Pin {
  int job;
  int spotter;
};

struct Day {
  std::vector<Job> jobs;
  DriveTable travel;  // a view; see set_drives
  Millis horizon_start = 0;
  int interchangeable = 0;  // spotters free from the horizon's start; each gets a job if it can
  std::vector<Spotter> spotters;
  std::vector<Link> forbidden;
  // Links that are taken as they are, unchecked. Each removes one row and one column.
  std::vector<Link> settled;
  bool may_leave_out = false;  // lets a job take its own column

  // Rules of whole routes, like a spotter's shift and breaks. A Network takes no notice of them.
  std::vector<Millis> earliest{};         // by job; empty if no job may start before `start`
  std::vector<Wait> waits{};              // they must not form a circle
  std::vector<std::vector<int>> needs{};  // by job, or empty: the skills that its spotter needs
  std::vector<Pin> pins{};
  std::vector<Link> together{};  // pairs of jobs that are left out both or neither
  // Trailers take each door in this order. A Network only bars the links that would reverse it.
  std::vector<Appointment> appointments{};
  std::vector<Wait> inferred_waits{};  // like `waits`, but replay() passes no delay along them

  std::shared_ptr<const std::vector<Drive>> own_drives{};  // copies of the day share them

  // If there are any, least-late chooses each appointment's door and the order at each door, and
  // other objectives are refused. A move in is due at the door when it ends, whichever door that
  // is.
  std::vector<Door> doors{};
  // The moves with a trailer, between the places of `travel`; a view, or empty. A move to another
  // door takes as much longer as this says. Without it, moves keep their lengths.
  DriveTable loaded{};
  std::shared_ptr<const std::vector<Drive>> own_loaded_drives{};

  // Makes `travel` a view of drives that the day owns. `seconds` is a square matrix, row by row,
  // whose rows are where a drive begins; infinity means that there is no route.
  // Throws std::invalid_argument for a wrong size, or for a drive that is negative or NaN.
  void set_drives(const std::vector<double>& seconds, int places);
  // Likewise for `loaded`. It comes after set_drives.
  void set_loaded_drives(const std::vector<double>& seconds);

  bool chooses_doors() const { return !doors.empty(); }

  // Whether a link between two jobs may be used at their own times, as far as their order goes.
  // Such links run forward in start, end and rank, so jobs of no length cannot form a cycle.
  bool runs_forward(int before, int after) const {
    const Job& first = jobs[before];
    const Job& second = jobs[after];
    return std::tie(first.start, first.end, first.rank, before) <
           std::tie(second.start, second.end, second.rank, after);
  }

  // When and where a spotter is free that has just come from this source.
  Spotter state_after(Source source) const {
    const int count = static_cast<int>(jobs.size());
    if (source == kFirst) return {horizon_start, kAnywhere};
    if (source < count) return {jobs[source].end, jobs[source].destination};
    return {spotters[source - count].available, spotters[source - count].place};
  }
};

// Throws std::invalid_argument for an index or a value out of range. The message names the job,
// spotter or rule by its position.
void check(const Day& day);

// A buffer in milliseconds as a floor measures it: seconds for each unit of weight.
inline double rating(double buffer, double weight) { return buffer / 1000 / weight; }

}  // namespace yardplan
