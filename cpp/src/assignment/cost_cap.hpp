// Decides whether a solve must be repeated with its costs clamped.
//
// Prices grow with the largest costs, and their rounding can swamp a far smaller optimum. No link
// that large is in an optimal plan, so clamping it changes nothing but the size of the prices.
#pragma once

#include "yardplan/link_cost.hpp"
#include "yardplan/network.hpp"

namespace yardplan {

// Takes the cost of a plan over the floor, and how far rounding may leave it from the optimum.
// Returns infinity if that proves the plan optimal, or else a cap that no optimal plan reaches.
double needed_cap(const Network& network, const LinkCost& cost, double floor, double total,
                  double rounding);

}  // namespace yardplan
