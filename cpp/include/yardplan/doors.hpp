// What a day's appointments ask of their jobs. The engines keep to it without being told.
#pragma once

#include <vector>

#include "yardplan/day.hpp"

namespace yardplan {

struct DoorRules {
  // Each move out waits for its stay, and each move in for the trailer before it at its door.
  std::vector<Wait> waits;
  // By job: the soonest start that live loads allow, or -kNever. Empty without appointments.
  std::vector<Millis> soonest;
};

// An appointment that is left out by a settled link holds no door.
// Throws std::invalid_argument if the day is malformed.
DoorRules door_rules(const Day& day);

}  // namespace yardplan
