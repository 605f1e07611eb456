// A day's rules, laid out for timing routes quickly.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "model/doors.hpp"
#include "routes/lists_by_job.hpp"
#include "yardplan/day.hpp"
#include "yardplan/doors.hpp"

namespace yardplan::routes {

inline constexpr int kNone = -1;

// A stop is a job, or the head of a route, which stands for its spotter's starting state. Jobs come
// first, so the number of a named spotter's head is that spotter's Source.
struct Stop {
  Millis due = 0;  // a job's own start, or the time at which a spotter is available
  Millis length = 0;
  Millis earliest = 0;  // by its own rule, and by the live loads and the closed hours of its door
  double weight = 0;
  const Drive* drives = nullptr;  // to this job, by `exit`
  int exit = 0;                   // the entry in the table of drives at which the stop ends
  Source forced = kNone;          // the stop that must come before it
  Millis latest = kNever;         // the latest start, so that its door is clear when it closes
};

// One end of a wait: the later job starts at least `gap` after the earlier one starts.
struct WaitArc {
  int job;
  Millis gap;
};

// Day::together, and the two moves of each appointment.
std::vector<Link> pairs_that_go_together(const Day& day);

// Whether the day's waits and the order at its doors form a circle, which Rules refuses.
bool has_circle_of_waits(const Day& day);

class Rules {
 public:
  // Routes beyond those of the named spotters are interchangeable. The day must outlive the rules.
  // Throws std::invalid_argument if it is malformed, or if its waits form a circle.
  Rules(const Day& day, int routes);

  const Day& day() const { return day_; }
  int jobs() const { return jobs_; }
  int routes() const { return static_cast<int>(until_.size()); }
  int named() const { return static_cast<int>(day_.spotters.size()); }

  int head(int route) const { return jobs_ + route; }
  bool is_job(int stop) const { return stop < jobs_; }
  Source source(int stop) const { return stop < jobs_ + named() ? stop : kFirst; }
  const Stop& operator[](int stop) const { return stops_[stop]; }
  Drive drive(int before, int job) const { return stops_[job].drives[stops_[before].exit]; }
  Millis until(int route) const { return until_[route]; }

  ListsByJob<WaitArc>::List waits_of(int job) const { return waits_of_[job]; }
  ListsByJob<WaitArc>::List waiting_for(int job) const { return waiting_for_[job]; }
  bool waits_for(int job, int other) const;
  // The jobs by the soonest start that their waits allow, each after all that it waits for.
  const std::vector<int>& wait_order() const { return wait_order_; }

  const Doors& doors() const { return doors_; }
  const std::vector<Link>& together() const { return together_; }
  // The waits and the doors' rules that are broken if every job keeps its own time.
  std::vector<Clash> clashes_at_own_times() const;

  bool is_forbidden(int before, int job) const { return !forbidden_.empty() && lists(before, job); }
  bool is_set_aside(int job) const { return stops_[job].forced == job; }

  int pin(int job) const { return pin_[job]; }  // a route, or kNone
  bool may_do(int route, int job) const { return !is_restricted_ || qualifies(route, job); }
  // Whether any job may go to any route, and is timed alike on each once the route has begun.
  bool routes_are_alike() const { return routes_are_alike_; }

  // Where doors are chosen, DoorOrder keeps the rules in step with them through these.
  // Gives the job other times and places. What waits for its end follows its new length.
  void set_job(int job, const Job& moved, Period starts);
  // Each job has one more wait, and is waited for once more, by its turn at a door.
  void set_door_wait_of(int job, std::optional<WaitArc> arc) { waits_of_.set_spare(job, arc); }
  void set_door_wait_for(int job, std::optional<WaitArc> arc) { waiting_for_.set_spare(job, arc); }
  // Finds wait_order() anew. Returns a job that waits for a circle of waits, or kNone.
  int order_waits();

 private:
  friend bool has_circle_of_waits(const Day& day);

  Rules(const Day& day, int routes, DoorRules of_doors);

  void add_stops(const DoorRules& of_doors);
  void add_restrictions();
  bool lists(int before, int job) const;
  bool qualifies(int route, int job) const;

  const Day& day_;
  int jobs_;
  std::vector<Stop> stops_;
  std::vector<Millis> until_;
  Doors doors_;
  std::vector<Link> together_;
  std::vector<Wait> waits_;
  ListsByJob<WaitArc> waits_of_;
  ListsByJob<WaitArc> waiting_for_;
  ListsByJob<Source> forbidden_;  // ascending
  std::vector<int> wait_order_;
  std::vector<int> pin_;
  int skill_words_ = 0;
  std::vector<std::uint64_t> skills_;  // by stop: what a job needs, or what a spotter has
  bool is_restricted_ = false;
  bool routes_are_alike_ = true;
};

}  // namespace yardplan::routes
