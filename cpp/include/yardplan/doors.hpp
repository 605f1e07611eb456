// What a day's appointments ask of their jobs. The engines keep to it without being told.
#pragma once

#include <vector>

#include "yardplan/day.hpp"

namespace yardplan {

struct DoorRules {
  // Each move out waits for its stay, and each move in for the trailer before it at its door.
  std::vector<Wait> waits;
  // By job: the soonest start that live loads and closed hours allow, or -kNever, and the latest
  // that closed hours allow, or kNever. Both are empty without appointments.
  std::vector<Millis> soonest;
  std::vector<Millis> latest;
};

// An appointment that is left out by a settled link holds no door.
// Throws std::invalid_argument if the day is malformed.
DoorRules door_rules(const Day& day);

// Seconds. Goods may be staged at a booked door already.
inline constexpr double kUsualDoorChangeCost = 300;

// Where and when an appointment's trailer docks.
struct Docking {
  int door = Appointment::kNone;
  Millis time = 0;
  int turn = 0;  // among those at its door, the lowest comes first
};

// The day with each appointment at the door of its docking. Its moves then have their places and
// lengths for that door, and the appointments are in their turns. The bookings stay as they are.
// schedule() and replay() take this day for a plan whose doors were chosen.
// Throws std::invalid_argument if the day is malformed, has no doors, or a door is unknown.
Day at_doors(Day day, const std::vector<Docking>& dockings);

// The dockings, by appointment, if the jobs start at these times. A trailer whose moves are not
// done holds no door. Throws std::invalid_argument if the day is malformed or a list has the wrong
// size.
std::vector<Docking> dockings_at(const Day& day, const std::vector<Millis>& starts,
                                 const std::vector<bool>& is_done);

}  // namespace yardplan
