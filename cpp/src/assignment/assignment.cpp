#include "yardplan/assignment.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>
#include <utility>

#include "assignment/cost_cap.hpp"
#include "assignment/equal_weights.hpp"
#include "assignment/holdings.hpp"
#include "assignment/market.hpp"
#include "assignment/one_piece.hpp"
#include "assignment/path_search.hpp"
#include "assignment/stretches.hpp"
#include "support/require.hpp"

namespace yardplan {

struct Assignment::State {
  State(const Network& network, LinkCost capped, VectorWidth width, double floor)
      : cost(std::move(capped)),
        market(network, cost, kernels_for(width), floor),
        holdings(market) {}

  LinkCost cost;  // the caller's, perhaps with a lower cap
  Market market;
  Holdings holdings;
  Work work;  // but for the market's own scans
};

Assignment::Assignment(const Network& network, LinkCost cost, VectorWidth width)
    : network_(network), cost_(std::move(cost)), width_(width) {
  require(cost_.kind != LinkCost::Kind::table || cost_.table, "the table of costs is missing");
  require(!cost_.table || cost_.table->fits(network), "the table of costs is another network's");
  require(cost_.offers.empty() || cost_.offers.size() == static_cast<std::size_t>(network.jobs()),
          "there must be one offer for each job");
  require(std::all_of(cost_.offers.begin(), cost_.offers.end(),
                      [](const LinkCost::Offer& offer) {
                        return std::abs(offer.cost) <= LinkCost::kGreatest;
                      }),
          "an offer's cost is out of range");
  require(cost_.scale >= 1e-100 && cost_.cap > 0, "the scale and the cap must be positive");
}

Assignment::~Assignment() = default;

bool Assignment::fails_fast() const { return suits_time_space_flow(network_, cost_); }

void Assignment::solve(double floor, const Poll& poll) {
  require(floor >= 0, "the floor is negative");
  // A cap that was harmless over the last floor may bind over this one, so its state is dropped.
  if (state_ && (floor < state_->market.floor() || state_->cost.cap < cost_.cap)) state_.reset();
  if (!state_) discarded_ = {};
  solve_with_cap(cost_.cap, floor, poll);
  for (;;) {
    const double cap = needed_cap(network_, cost_, floor, cost(), rounding());
    if (cap >= state_->cost.cap / 2) return;
    discarded_ = work();
    state_.reset();
    solve_with_cap(cap, floor, poll);
  }
}

void Assignment::solve_with_cap(double cap, double floor, const Poll& poll) {
  Pacer pacer(poll);
  // If this call is cut short, the half-finished state goes with it.
  std::unique_ptr<State> state = std::move(state_);
  if (state) {
    state->market.raise_floor(floor);
    PathSearch paths(state->market, state->holdings);
    paths.complete(pacer);
    state->work.augmentations += paths.augmentations();
  } else {
    LinkCost capped = cost_;
    capped.cap = cap;
    state = std::make_unique<State>(network_, std::move(capped), width_, floor);
    const auto solve = suits_stretches(state->market) ? solve_in_stretches : solve_in_one_piece;
    state->work = solve(state->market, state->holdings, pacer);
  }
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
  Prices prices{std::vector<double>(network_.source_count(), kInfinity),
                market.price(market.start_column()), market.cost().cap};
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
  return prices * kPricePrecision;
}

Work Assignment::work() const {
  Work work = solved().work;
  work.row_scans += solved().market.row_scans();
  return work += discarded_;
}

}  // namespace yardplan
