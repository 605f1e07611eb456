// What it means for an appointment to take another door: whether it may, when that door is open,
// and how its moves change. The day must have been checked, and must choose its doors.
#pragma once

#include <algorithm>
#include <vector>

#include "yardplan/day.hpp"

namespace yardplan {

// A driver waits with a live load, so its lateness counts this many times the day's mean weight.
inline constexpr double kLiveLoadFactor = 10;

double mean_weight(const Day& day);

inline int booked_door(const Appointment& visit) { return visit.booked.value_or(visit.door); }
inline Millis due_at_door(const Day& day, const Appointment& visit) {
  return visit.move_in == Appointment::kNone ? visit.begin : day.jobs[visit.move_in].end;
}

// The hours in which a door is open, ascending. The last has no end.
class Openings {
 public:
  explicit Openings(const Door& door);

  const Period& operator[](int opening) const { return periods_[opening]; }
  int size() const { return static_cast<int>(periods_.size()); }
  // The first in which a trailer can stay so long, if it docks no sooner than `time`.
  int first_with_room(Millis time, Millis stay) const;

 private:
  std::vector<Period> periods_;
};

// Whether the door is allowed, and the trailer has a route there and back.
bool fits(const Day& day, const Appointment& visit, int door);

// The appointment's moves at a door. One without a route keeps its length.
Job move_in_at(const Day& day, const Appointment& visit, int door);
Job move_out_at(const Day& day, const Appointment& visit, int door);

// When a move in may start, whichever door it goes to.
struct Readiness {
  Millis ready;
  Millis early;

  Readiness(const Day& day, const Appointment& visit);
  Millis earliest(const Job& move_in) const { return std::max(ready, move_in.start - early); }
};

// The day as if each trailer had a door to itself, with its shortest moves, and no spotter had to
// drive empty. No job of any plan is less late than it must be here. A day that does not
// choose its doors stays as it is.
// Throws std::invalid_argument if no door fits an appointment.
Day with_doors_to_spare(Day day);

}  // namespace yardplan
