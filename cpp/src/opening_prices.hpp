#pragma once

#include "market.hpp"
#include "yardplan/link_cost.hpp"

namespace yardplan {

// Sets the prices from which the auction starts, and returns a first step that suits their error.
double set_opening_prices(Market& market, const LinkCost& cost);

}  // namespace yardplan
