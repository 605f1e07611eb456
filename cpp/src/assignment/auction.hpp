#pragma once

#include <cstdint>

#include "assignment/holdings.hpp"
#include "assignment/market.hpp"
#include "support/pacer.hpp"

namespace yardplan {

// About this share of a solve goes to the auction.
inline constexpr double kAuctionShare = 0.9;

// Brings the prices near their final values by epsilon-scaling: rounds of bids whose least raise
// shrinks from `step`. Afterwards the ends hold all the spare columns, which is all that PathSearch
// needs to finish exactly. Returns the number of bids.
std::int64_t run_auction(Market& market, Holdings& holdings, double step, Pacer& pacer);

}  // namespace yardplan
