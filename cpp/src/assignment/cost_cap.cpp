#include "assignment/cost_cap.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace yardplan {
namespace {

constexpr double kUnbounded = std::numeric_limits<double>::infinity();
constexpr double kTolerance = 1e-9;  // what "optimal" means, relative to the cost
// The engine's cautious estimate of its rounding, for prices of 16 times the optimum. No cap makes
// prices much smaller than that, and their true rounding is far within the tolerance.
constexpr double kRoundingPerJob = 0x1p-41;

// What is known of the costs of all allowed links, with zero among them.
struct CostRange {
  double least = 0;
  double greatest = 0;
  double finest = kUnbounded;  // no cost below zero is nearer to zero than this

  void include(double cost) {
    least = std::min(least, cost);
    greatest = std::max(greatest, cost);
    if (cost < 0) finest = std::min(finest, -cost);
  }
};

void include_table(CostRange& range, const Network& network, const CostTable& table, double floor) {
  for (int r = 0; r < network.rows(); ++r) {
    const Window window = network.window(r, floor);
    for (int column = 0; column < window.reach; ++column) {
      if (network.allows(r, window, column)) range.include(table.row(r)[column]);
    }
  }
}

CostRange range_of(const Network& network, const LinkCost& cost, double floor) {
  CostRange range;
  for (const LinkCost::Offer& offer : cost.offers) {
    if (offer.before != kFirst) range.include(offer.cost);
  }
  for (int r = 0; r < network.rows(); ++r) {
    const Network::Row& row = network.row(r);
    if (row.own_column != Network::kNone) range.include(row.weight);
    if (cost.kind == LinkCost::Kind::buffer_gain) range.include(-row.weight);  // one millisecond
  }
  if (cost.kind == LinkCost::Kind::buffer_gain) {
    range.least = -kUnbounded;
  } else if (cost.kind == LinkCost::Kind::table && (cost.table->least() < 0 || range.least < 0)) {
    include_table(range, network, *cost.table, floor);
  } else {
    range.greatest = kUnbounded;
  }
  return range;
}

}  // namespace

double needed_cap(const Network& network, const LinkCost& cost, double floor, double total,
                  double rounding) {
  const double tolerance = std::max(kTolerance, kRoundingPerJob * network.jobs());
  const double error = 2 * rounding;
  if (error <= tolerance * std::abs(total)) return kUnbounded;

  // The magnitude of the optimum, with room for costs of opposite signs to cancel.
  const CostRange range = range_of(network, cost, floor);
  const double size = std::abs(total) + network.jobs() * std::min(-range.least, range.greatest);
  const bool is_proven = size > 0 ? error <= tolerance * size : error < range.finest;
  return is_proven ? kUnbounded : 2 * (size + rounding);
}

}  // namespace yardplan
