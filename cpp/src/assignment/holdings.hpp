#pragma once

#include <vector>

#include "assignment/market.hpp"

namespace yardplan {

// The partial assignment: which row holds which column.
//
// There are more columns than rows, for every route has a last job. One extra row, the routes'
// ends, holds all the spare ones at no cost. It holds the cheapest, and they share one price.
struct Holdings {
  static constexpr int kNobody = -1;
  static constexpr int kEnds = -2;

  explicit Holdings(const Market& market)
      : column_of(market.network().rows(), kNobody),
        cost_of(market.network().rows()),
        holder_of(market.size(), kNobody) {}

  std::vector<int> column_of;   // by row
  std::vector<double> cost_of;  // by row
  std::vector<int> holder_of;   // by column; not kept for the start column
  std::vector<int> spare;       // the columns that the ends hold
  double spare_price = 0;
};

}  // namespace yardplan
