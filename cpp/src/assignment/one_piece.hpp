#pragma once

#include "assignment/holdings.hpp"
#include "assignment/market.hpp"
#include "support/pacer.hpp"

namespace yardplan {

// Opens the market and takes it to optimal holdings and prices, as a time-space flow where that
// suits and otherwise by auction and shortest paths. The work that it returns leaves out the
// market's own scans. Throws std::domain_error if there is no plan.
Work solve_in_one_piece(Market& market, Holdings& holdings, Pacer& pacer);

}  // namespace yardplan
