#include "yardplan/assignment.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>
#include <utility>

#include "auction.hpp"
#include "holdings.hpp"
#include "market.hpp"
#include "opening_prices.hpp"
#include "path_search.hpp"
#include "require.hpp"

namespace yardplan {

struct Assignment::State {
  State(const Network& network, const LinkCost& cost, VectorWidth width, double floor)
      : market(network, cost, kernels_for(width), floor), holdings(market), paths(market, holdings) {}

  Market market;
  Holdings holdings;
  PathSearch paths;
  Work work;
};

Assignment::Assignment(const Network& network, LinkCost cost, VectorWidth width)
    : network_(network), cost_(std::move(cost)), width_(width) {
  require(cost_.kind != LinkCost::Kind::table || cost_.table, "the table of costs is missing");
  require(!cost_.table || cost_.table->fits(network), "the table of costs is another network's");
  require(cost_.offers.empty() || cost_.offers.size() == static_cast<std::size_t>(network.jobs()),
          "there must be one offer for each job");
  require(std::all_of(cost_.offers.begin(), cost_.offers.end(),
                      [](const LinkCost::Offer& offer) { return std::abs(offer.cost) <= 1e200; }),
          "an offer's cost is out of range");
  require(cost_.scale >= 1e-100 && cost_.cap > 0, "the scale and the cap must be positive");
}

Assignment::~Assignment() = default;

void Assignment::solve(double floor, const Poll& poll) {
  require(floor >= 0, "the floor is negative");
  if (network_.rows() > network_.columns() + network_.starts()) {
    throw std::domain_error("no plan covers every job");
  }
  Pacer pacer(poll);
  // If this call is cut short, the half-finished state goes with it.
  std::unique_ptr<State> state = std::move(state_);
  double t0=now_ms();
  if (state && floor >= state->market.floor()) {
    state->market.raise_floor(floor);
  } else {
    state = std::make_unique<State>(network_, cost_, width_, floor);
    const double first_step = set_opening_prices(state->market, cost_);
    if (tune("V",0)) printf("  open %.2f ms\n", now_ms()-t0);
    if (first_step<=0) state->work.bids = run_auction(state->market, state->holdings, 1, pacer); else
    state->work.bids = run_auction(state->market, state->holdings, first_step, pacer);
  }
  double t=now_ms(); long s=state->market.row_scans(); g_pops=g_selects=g_pushes=0;
  state->work.augmentations += state->paths.complete(pacer);
  if (tune("V",0)) printf("  paths %ld pops %ld pushes %ld scans %ld selects %ld %.2f ms\n", state->work.augmentations, g_pops, g_pushes, state->market.row_scans()-s, g_selects, now_ms()-t);
  state->work.row_scans = state->market.row_scans();
  state_ = std::move(state);
}

const Assignment::State& Assignment::solved() const {
  if (!state_) throw std::logic_error("no solve has finished");
  return *state_;
}

std::vector<Source> Assignment::sources() const {
  return network_.sources(solved().holdings.column_of);
}

Prices Assignment::prices() const {
  const Market& market = solved().market;
  Prices prices{std::vector<double>(network_.source_count(), kInfinity), market.price(market.start_column())};
  for (int column = 0; column < network_.columns(); ++column) {
    prices.of_source[network_.source(column)] = market.price(column);
  }
  return prices;
}

double Assignment::cost() const {
  const std::vector<double>& costs = solved().holdings.cost_of;
  return std::accumulate(costs.begin(), costs.end(), 0.0);
}

double Assignment::rounding() const {
  const State& state = solved();
  double prices = 0;
  for (const int column : state.holdings.column_of) prices += state.market.price(column);
  return prices * 0x1p-46;
}

Work Assignment::work() const { return solved().work; }

}  // namespace yardplan
