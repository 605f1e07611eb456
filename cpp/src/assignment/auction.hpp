#pragma once

#include <cstdint>

#include "assignment/holdings.hpp"
#include "assignment/market.hpp"
#include "support/pacer.hpp"

namespace yardplan {

// About this share of a solve goes to the auction.
inline constexpr double kAuctionShare = 0.9;

// Brings the prices near their final values, by rounds of bids whose least raise shrinks from
// `step`. This only saves time: the result is exact from any prices and any holdings in which the
// ends have all the spare columns, as they do afterwards. Returns the number of bids.
std::int64_t run_auction(Market& market, Holdings& holdings, double step, Pacer& pacer);

}  // namespace yardplan
