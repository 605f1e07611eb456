#include "routes/doors/door_times.hpp"

#include <algorithm>
#include <numeric>

namespace yardplan::routes {

DoorTimes::DoorTimes(const Timetable& table)
    : table_(table), doors_(*table.doors()), finger_(doors_.doors()) {
  std::iota(finger_.begin(), finger_.end(), doors_.head(0));
}

Millis DoorTimes::push(Millis leaving, int behind) const {
  if (!doors_.is_trailer(behind)) return 0;
  return std::max<Millis>(leaving + doors_.trailer(behind).visit->gap - docks(behind), 0);
}

int DoorTimes::last_by(int door, Millis time) {
  const auto is_there = [&](int trailer) {
    return docks(trailer) <= time || doors_.has_docked(trailer);
  };
  int entry = doors_[finger_[door]].door == door ? finger_[door] : doors_.head(door);
  while (doors_.is_trailer(entry) && !is_there(entry)) entry = doors_[entry].previous;
  for (int next; doors_.is_trailer(next = doors_[entry].next) && is_there(next);) entry = next;
  finger_[door] = doors_.is_trailer(entry) ? doors_[entry].previous : entry;
  return entry;
}

std::vector<Docking> DoorTimes::dockings() const {
  const Day& day = doors_.day();
  std::vector<Docking> found;
  for (const Appointment& visit : day.appointments) {
    found.push_back(
        {visit.has_docked() ? visit.door : kNone, visit.planned.value_or(due_at_door(day, visit))});
  }
  for (int door = 0; door < doors_.doors(); ++door) {
    int turn = 0;
    for (int entry = doors_[doors_.head(door)].next; doors_.is_trailer(entry);
         entry = doors_[entry].next) {
      const Appointment* visit = doors_.trailer(entry).visit;
      Docking& docking = found[visit - day.appointments.data()];
      const bool is_timed = visit->move_in != kNone || visit->is_live();
      docking = {door, is_timed ? docks(entry) : docking.time, turn++};
    }
  }
  return found;
}

}  // namespace yardplan::routes
