#include "assignment/one_piece.hpp"

#include <stdexcept>

#include "assignment/auction.hpp"
#include "assignment/equal_weights.hpp"
#include "assignment/opening_prices.hpp"
#include "assignment/path_search.hpp"

namespace yardplan {

Work solve_in_one_piece(Market& market, Holdings& holdings, Pacer& pacer) {
  if (market.network().spare_columns() < 0) throw std::domain_error("no plan covers every job");
  if (suits_time_space_flow(market.network(), market.cost())) {
    return solve_as_time_space_flow(market, holdings, pacer);
  }
  const Opening opening = opening_for(market);
  market.open_at(opening.prices, opening.start_price);
  Work work;
  work.bids = run_auction(market, holdings, opening.step, pacer);
  PathSearch paths(market, holdings);
  paths.complete(pacer);
  work.augmentations = paths.augmentations();
  return work;
}

}  // namespace yardplan
