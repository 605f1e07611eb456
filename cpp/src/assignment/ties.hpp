// Rounds the prices to a grid that the costs lie on, which makes ties exact again. Where many plans
// are equally good, as with equal weights, an auction splits their ties by about its last step, and
// each shortest path would have to visit them all. With exact ties, the first free column will do.
#pragma once

#include "assignment/holdings.hpp"
#include "assignment/market.hpp"

namespace yardplan {

// The greatest amount of which all shortlisted costs are whole multiples, or zero.
double cost_grid(const Market& market);

// Raises every price to a multiple of the grid.
void snap_prices(Market& market, Holdings& holdings, double grid);

// What the shortlists say of an auction's progress, as shares of the rows.
struct Crowding {
  double unresolved = 0;  // several entries of other costs are within `width` of the best
  double tied = 0;        // several entries cost just what the best one does
};

Crowding crowding(const Market& market, double width);

}  // namespace yardplan
