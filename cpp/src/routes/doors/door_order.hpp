// Which trailer is at which door, and in which order.
//
// It keeps the rules in step: a trailer's moves have the places and lengths for its door, and its
// first job waits for the trailer before it. So the routes are timed as on any other day. Edits
// since the last keep() can be undone.
#pragma once

#include <algorithm>
#include <vector>

#include "model/door_choice.hpp"
#include "routes/doors/door_day.hpp"
#include "routes/rules.hpp"

namespace yardplan::routes {

// An appointment of the given day, with the jobs that stand for it in the search.
struct Trailer {
  const Appointment* visit;
  int first;     // waits for the door: the move in, or else its only job
  int last;      // frees the door: the move out, or else its only job
  int old_door;  // in the plan that is being revised, or kNone
};

// A trailer's place in the ring of its door, which runs through the door's head.
struct Berth {
  int door = kNone;
  int opening = 0;  // among the door's Openings
  int previous = kNone;
  int next = kNone;
};

class DoorOrder {
 public:
  struct Saved {
    int trailer;  // or a head
    Berth berth;
  };

  // No trailer has a door at first. The rules must be those of day.day().
  DoorOrder(const DoorDay& day, const SearchOptions& options, Rules& rules);
  // A copy that keeps a copy of the rules in step.
  DoorOrder(const DoorOrder& other, Rules& rules) : DoorOrder(other) { rules_ = &rules; }

  const Day& day() const { return *day_; }
  int doors() const { return static_cast<int>(openings_.size()); }
  int trailers() const { return static_cast<int>(trailers_.size()); }
  int head(int door) const { return trailers() + door; }
  bool is_trailer(int entry) const { return entry < trailers(); }
  bool is_live_load(int job) const { return job >= static_cast<int>(day_->jobs.size()); }
  // kNone for a job of no appointment, or of one that is set aside.
  int trailer_of(int job) const { return trailer_of_[job]; }

  const Trailer& trailer(int number) const { return trailers_[number]; }
  const Berth& operator[](int entry) const { return berths_[entry]; }
  const Openings& openings(int door) const { return openings_[door]; }
  bool has_docked(int trailer) const { return trailers_[trailer].visit->has_docked(); }
  bool fits(int trailer, int door) const {
    return yardplan::fits(*day_, *trailers_[trailer].visit, door);
  }

  // From the start of the trailer's first job to its docking, and from its last to its leaving.
  Millis until_docking(int trailer) const {
    const int move_in = trailers_[trailer].visit->move_in;
    return move_in == kNone ? 0 : (*rules_)[move_in].length;
  }
  Millis until_leaving(int trailer) const {
    const Appointment& visit = *trailers_[trailer].visit;
    return visit.move_out == kNone ? until_docking(trailer) + visit.stay : 0;
  }
  // The soonest that its own rules let it dock where it is, if the door were free and open.
  Millis soonest_docking(int trailer) const;
  // The lengths of its moves at this door.
  Millis moving_time(int trailer, int door) const;

  // What it costs that the trailer is at this door, in milliseconds times weight.
  double charge(int trailer, int door) const;
  // What the job bears if it starts then: its trailer's charge, if it is the first of that
  // trailer's jobs, and that for standing at a closed door.
  double charge_of(int job, Millis start) const {
    return charges_[job] +
           overstay_weight_ * static_cast<double>(std::max<Millis>(start - clear_by_[job], 0));
  }
  // When a trailer that has docked already should be pulled, as its door closes; or kNever. That is
  // no rule, since no spotter may be able to keep it.
  Millis clear_by(int job) const { return clear_by_[job]; }
  bool lacks_door(int job) const {
    return trailer_of_[job] != kNone && berths_[trailer_of_[job]].door == kNone;
  }
  // As Doors::must_leave_first.
  bool must_leave_first(int move_out, int move_in) const;

  // Edits. The rules follow them at the next write().
  void remove(int trailer);
  void insert(int trailer, int after, int opening);
  void write();
  const std::vector<Saved>& edited() const { return saved_; }
  void keep();
  void undo();

  const std::vector<Berth>& berths() const { return berths_; }
  void restore(const std::vector<Berth>& berths);
  void clear();

 private:
  DoorOrder(const DoorOrder&) = default;

  Berth& edit(int entry);
  void write_jobs(int trailer);
  void write_waits(int trailer);
  Millis wait_between(int leaving, int coming) const;
  void write_all();

  const Day* day_;
  Rules* rules_;
  double mean_weight_;
  double booked_change_cost_;
  double old_change_cost_;
  double overstay_weight_;
  std::vector<Openings> openings_;
  std::vector<Trailer> trailers_;
  std::vector<int> trailer_of_;
  std::vector<Berth> berths_;     // by trailer, and then the heads
  std::vector<double> charges_;   // by job
  std::vector<Millis> clear_by_;  // by job
  std::vector<Saved> saved_;
  std::vector<bool> is_saved_;
};

}  // namespace yardplan::routes
