// With equal weights, max-sum asks for the least empty driving and the latest ends of routes. All
// columns of one place are then alike to a row, and bids would go round among them. Where places
// are few, as in a bus timetable, a flow in the time-space network takes them all at once.
#pragma once

#include "assignment/holdings.hpp"
#include "assignment/market.hpp"
#include "support/pacer.hpp"

namespace yardplan {

bool suits_time_space_flow(const Network& network, const LinkCost& cost);

// Opens the market at optimal prices, and gives every row its column.
Work solve_as_time_space_flow(Market& market, Holdings& holdings, Pacer& pacer);

}  // namespace yardplan
