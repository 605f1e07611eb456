// Routes for the search to start from.
#pragma once

#include "routes/moves/moves.hpp"
#include "routes/solution.hpp"
#include "routes/timetable.hpp"

namespace yardplan::routes {

// Builds routes from nothing, as a dispatcher would: the most pressing of the jobs that could start
// next goes to the spotter that can start it first. A job that nobody may do is left out.
void dispatch(Timetable& table, Millis unit);

// Sorts each route into the order of waits, so that no circle is left.
void untangle(Timetable& table);

// Puts a job that is left out where it costs least, among the places near its time. Returns false
// if nobody may do it.
bool insert(Solution& solution, Timetable& table, Moves& moves, int job, double penalty);

}  // namespace yardplan::routes
