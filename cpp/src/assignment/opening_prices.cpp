// With equal drives, the cost of a link is a job's urgency times a rising function of the column's
// ready time, give or take a constant for the job. That problem is solved by a greedy rule (Smith,
// 1956): going back through the day, give each column to the least urgent job that it can reach.
// Its prices are within about one drive of the true ones, and err on the low side, which is the
// side that an auction corrects quickly.
#include "assignment/opening_prices.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <queue>

#include "support/sorting.hpp"

namespace yardplan {
namespace {

constexpr double kStepPerError = 0.12;
constexpr double kStepPerRange = 0.01;

struct GainShape {
  double horizon_start;

  double urgency(const Network::Row& row) const { return row.weight; }
  double rise(double urgency, double from, double to) const { return urgency * (to - from); }
  double over_start(double urgency, double time) const {
    return rise(urgency, horizon_start, std::max(time, horizon_start));
  }
};

// Urgency is a logarithm here, as its exponential would overflow on a long day.
struct PenaltyShape {
  double scale;

  double urgency(const Network::Row& row) const { return std::log(row.weight) - row.start / scale; }
  double rise(double urgency, double from, double to) const {
    return over_start(urgency, to) - over_start(urgency, from);
  }
  double over_start(double urgency, double time) const {
    return std::exp(std::min(urgency + time / scale, 231.0));  // at most the greatest weight
  }
};

// How far in time the simpler problem is from the true one: a drive, and a gap between jobs.
double typical_error(const Network& network) {
  constexpr int kSamples = 64;
  double drives = 0;
  for (std::int64_t sample = 0; sample < kSamples; ++sample) {
    const Network::Row& row = network.row(static_cast<int>(sample * network.rows() / kSamples));
    const auto column = static_cast<int>(sample * 7919 % network.columns());
    const int place = network.places()[column];
    drives += std::max(row.drives[place] - network.shortest_drive(column), 0);
  }
  const double span = network.row(network.rows() - 1).start - network.row(0).start;
  return std::clamp(drives / kSamples, 1.0, span / 10 + 1) + span / network.rows();
}

template <class Shape>
Opening open_greedily(const Market& market, Shape shape) {
  const Network& network = market.network();
  const auto ready = [&](int column) {
    return network.ready()[column] + network.shortest_drive(column);
  };
  const int used = network.rows() - network.starts();
  const double error = typical_error(network) * kStepPerError;

  std::vector<int> waiting(network.rows());
  std::iota(waiting.begin(), waiting.end(), 0);
  sort_by_key(waiting, [&](int r) { return std::int64_t{market.window(r).reach}; });
  std::priority_queue<double, std::vector<double>, std::greater<>> eligible;

  Opening opening{std::vector<double>(network.columns(), 0)};
  double urgency = -kInfinity;  // the greatest among the jobs placed so far
  for (int column = used - 1; column >= 0; --column) {
    while (!waiting.empty() && (eligible.empty() || market.window(waiting.back()).reach > column)) {
      eligible.push(shape.urgency(network.row(waiting.back())));
      waiting.pop_back();
    }
    if (column < used - 1) {
      const double rise = shape.rise(urgency, ready(column), ready(column + 1));
      opening.prices[column] = opening.prices[column + 1] + std::max(rise, 0.0);
    }
    urgency = std::max(urgency, eligible.top());
    opening.step += shape.rise(eligible.top(), ready(column) - error, ready(column)) / used;
    eligible.pop();
  }
  opening.start_price = opening.prices[0] + shape.over_start(urgency, ready(0));
  return opening;
}

// With equal weights and equal drives the opening is exact, and bids would only blur its ties.
// Rounding does that anyway, unless the weight has few digits.
bool is_uniform(const Network& network) {
  int exponent;
  const double digits = std::ldexp(std::frexp(network.common_weight(), &exponent), 12);
  return network.has_equal_drives() && digits > 0 && digits == std::floor(digits);
}

double range_of_costs(const Market& market) {
  const LinkCost& cost = market.cost();
  const Network& network = market.network();
  double range = 0;
  if (cost.kind == LinkCost::Kind::table) {
    range = cost.table->greatest() - cost.table->least();
  } else if (cost.kind == LinkCost::Kind::buffer_gain) {
    range = cost.cap < kInfinity ? cost.cap : 0;
  } else {
    for (int r = 0; r < network.rows(); ++r) range = std::max(range, network.row(r).weight);
  }
  return std::min(range, cost.cap);
}

}  // namespace

Opening opening_for(const Market& market) {
  const LinkCost& cost = market.cost();
  const Network& network = market.network();
  if (network.rows() > network.starts() && cost.cap == kInfinity) {
    if (cost.kind == LinkCost::Kind::buffer_gain) {
      Opening opening = open_greedily(market, GainShape{network.horizon_start()});
      if (is_uniform(network)) opening.step = 0;
      return opening;
    }
    if (cost.kind == LinkCost::Kind::penalty) {
      return open_greedily(market, PenaltyShape{cost.scale});
    }
  }
  return {{}, 0, range_of_costs(market) * kStepPerRange};
}

}  // namespace yardplan
