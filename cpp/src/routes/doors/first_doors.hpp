// Doors for the search to start from.
#pragma once

#include <vector>

#include "routes/timetable.hpp"
#include "yardplan/doors.hpp"

namespace yardplan::routes {

// Gives every trailer a door. Live loads and the trailers whose moves are in the table's routes
// keep their dockings, if there are any and they fit. Each other takes the door that suits it best
// of those that are left, as if spotters were to spare. `unit` is the length of a typical job.
void give_first_doors(Timetable& table, Rules& rules, const std::vector<Docking>& kept,
                      Millis unit);

}  // namespace yardplan::routes
