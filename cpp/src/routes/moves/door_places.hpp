// Picks another door for a trailer.
#pragma once

#include <vector>

#include "routes/doors/door_times.hpp"
#include "routes/random.hpp"
#include "routes/solution.hpp"

namespace yardplan::routes {

class DoorPlaces {
 public:
  DoorPlaces(Solution& solution, DoorTimes& times, Random& random);

  // A door that fits the trailer, which may be its own; or kNone. It is to dock at about `time`.
  int door_for(int trailer, Millis time);

 private:
  int any_door(int trailer);
  int door_near(int door);
  int door_on_the_way(int trailer);
  int door_near_slot(int trailer);
  int free_door(int trailer, Millis time);

  Solution& solution_;
  const Timetable& table_;
  const DoorOrder& doors_;
  DoorTimes& times_;
  Random& random_;
  int neighbours_;            // for each door
  std::vector<int> nearest_;  // by door: those, from the door itself outwards
};

}  // namespace yardplan::routes
