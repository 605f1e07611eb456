// A long day with a small fleet is nearly local in time: what is best at noon hardly depends on the
// evening. Yet an auction needs ever more bids to carry a change of price along such a day. So the
// day is cut into overlapping stretches, which are solved one by one and joined. That only guesses
// the prices: shortest paths over the whole day then mend the seams, and make the result exact.
#pragma once

#include "assignment/holdings.hpp"
#include "assignment/market.hpp"
#include "support/pacer.hpp"

namespace yardplan {

bool suits_stretches(const Market& market);

// Gives what solve_in_one_piece() gives.
Work solve_in_stretches(Market& market, Holdings& holdings, Pacer& pacer);

}  // namespace yardplan
