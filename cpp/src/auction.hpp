#pragma once

#include <cstdint>

#include "holdings.hpp"
#include "market.hpp"
#include "pacer.hpp"

namespace yardplan {

// Brings the prices near their final values, by rounds of bids whose least raise shrinks from
// `first_step` (Bertsekas, 1988). This only saves time: the result is exact from any prices.
// Afterwards the ends hold all the spare columns. Returns the number of bids.
std::int64_t run_auction(Market& market, Holdings& holdings, double first_step, Pacer& pacer);

}  // namespace yardplan
