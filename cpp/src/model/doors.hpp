// Which trailer comes before which at a door.
#pragma once

#include <vector>

#include "yardplan/day.hpp"

namespace yardplan {

// A job that starts too soon for another one, or for a live load.
struct Clash {
  int job;
  int other;  // Appointment::kNone for a live load, or for closed hours
  Millis missing;
};

// The day must have been checked, and must outlive this.
class Doors {
 public:
  explicit Doors(const Day& day);

  bool empty() const { return appointment_of_.empty(); }

  // Whether `move_out` pulls a trailer from the door at which `move_in` docks a later one. One
  // spotter cannot then do `move_in` first, even where the times would allow it.
  bool must_leave_first(int move_out, int move_in) const;
  // The links of that kind that the jobs' own times allow.
  std::vector<Link> barred_links() const;

  // The moves in that dock at a door that is still taken, with up to `most` trailers for each.
  // `starts` and `is_done` are by job. A trailer whose moves are not done holds no door.
  std::vector<Clash> clashes(const std::vector<Millis>& starts, const std::vector<bool>& is_done,
                             int most) const;
  // The moves in that dock before their door has opened again.
  std::vector<Clash> dockings_while_closed(const std::vector<Millis>& starts) const;

 private:
  const Day& day_;
  std::vector<Period> open_;         // by appointment
  std::vector<int> appointment_of_;  // by job; empty if the day has none
};

}  // namespace yardplan
