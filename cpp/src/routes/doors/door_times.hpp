// The trailers at each door, at the times that a timetable gives them.
#pragma once

#include <vector>

#include "routes/timetable.hpp"
#include "yardplan/doors.hpp"

namespace yardplan::routes {

class DoorTimes {
 public:
  explicit DoorTimes(const Timetable& table);

  Millis docks(int trailer) const {
    return table_[doors_.trailer(trailer).first].start + doors_.until_docking(trailer);
  }
  Millis leaves(int trailer) const {
    return table_[doors_.trailer(trailer).last].start + doors_.until_leaving(trailer);
  }
  // The soonest that `coming` can dock behind `ahead`, which may be a door's head.
  Millis free_for(int coming, int ahead) const {
    return doors_.is_trailer(ahead) ? leaves(ahead) + doors_.trailer(coming).visit->gap : -kNever;
  }
  // By how much a trailer that leaves at this time holds up `behind`, which may be a door's head.
  Millis push(Millis leaving, int behind) const;

  // The last trailer at the door that docks by this time, or has docked already; else the head.
  int last_by(int door, Millis time);

  // By appointment of the given day.
  std::vector<Docking> dockings() const;

 private:
  const Timetable& table_;
  const DoorOrder& doors_;
  std::vector<int> finger_;  // by door: where the next last_by begins to look
};

}  // namespace yardplan::routes
