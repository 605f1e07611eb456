#pragma once

#include <vector>

#include "assignment/market.hpp"

namespace yardplan {

// Where the auction begins. Any opening gives the optimum; a good one gives it sooner.
struct Opening {
  std::vector<double> prices;  // by column, or empty for zeros
  double start_price = 0;
  double step = 0;  // a first least raise, in proportion to the likely error in the prices
};

Opening opening_for(const Market& market);

}  // namespace yardplan
