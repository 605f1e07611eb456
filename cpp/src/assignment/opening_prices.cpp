// With equal drives, the cost of a link is a job's urgency times a rising function of the column's
// ready time, give or take a constant for the job. That problem is solved by a greedy rule (Smith,
// 1956): going back through the day, give each column to the least urgent job that it can reach.
// With a typical drive for every link, its prices are near the true ones. They tend to err on the
// low side, which is the side that an auction corrects quickly.
#include "assignment/opening_prices.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <queue>

#include "support/portable_math.hpp"
#include "support/sorting.hpp"

namespace yardplan {
namespace {

constexpr double kStepPerError = 0.12;
constexpr double kStepPerRange = 0.01;
constexpr double kShortRoute = 8;  // jobs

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

  double urgency(const Network::Row& row) const {
    return logarithm(row.weight) - row.start / scale;
  }
  double rise(double urgency, double from, double to) const {
    return over_start(urgency, to) - over_start(urgency, from);
  }
  double over_start(double urgency, double time) const {
    const double exponent = std::min(urgency + time / scale, 231.0);  // at most the greatest weight
    return exponent > 0 ? 1 / decay(exponent) : decay(-exponent);
  }
};

// By how much a typical drive is longer than the shortest.
double typical_detour(const Network& network) {
  constexpr int kSamples = 64;
  double drives = 0;
  for (std::int64_t sample = 0; sample < kSamples; ++sample) {
    const Network::Row& row = network.row(static_cast<int>(sample * network.rows() / kSamples));
    const auto column = static_cast<int>(sample * 7919 % network.columns());
    const int place = network.places()[column];
    drives += std::max(row.drives[place] - network.shortest_drive(column), 0);
  }
  return drives / kSamples;
}

// Errors add up along a route, so long routes need a larger first step. This is their length in
// short routes to the power of 3/4, by square roots, which every platform rounds alike.
double growth_of_error(const Network& network) {
  const double length = network.rows() / (kShortRoute * std::max(network.spare_columns(), 1));
  return length > 1 ? std::sqrt(length * std::sqrt(length)) : 1;
}

// The number of columns that each row would reach if all its drives had this detour.
std::vector<int> reaches_with(const Market& market, double detour) {
  const Network& network = market.network();
  std::vector<int> reaches(network.rows());
  for (int r = 0; r < network.rows(); ++r) {
    const Window& window = market.window(r);
    reaches[r] = network.columns_ready_by(window.latest - detour, window.reach);
  }
  return reaches;
}

template <class Shape>
Opening open_greedily(const Market& market, Shape shape) {
  const Network& network = market.network();
  const auto ready = [&](int column) {
    return network.ready()[column] + network.shortest_drive(column);
  };
  const int used = network.rows() - network.starts();
  // The simpler problem is off from the true one by about a detour and a gap between jobs.
  const double span = network.row(network.rows() - 1).start - network.row(0).start;
  const double detour = std::min(typical_detour(network), span / 10);
  const double error = (std::max(detour, 1.0) + span / network.rows()) * kStepPerError;
  const std::vector<int> reaches = reaches_with(market, detour);

  std::vector<int> waiting(network.rows());
  std::iota(waiting.begin(), waiting.end(), 0);
  sort_by_key(waiting, [&](int r) { return std::int64_t{reaches[r]}; });
  std::priority_queue<double, std::vector<double>, std::greater<>> eligible;

  Opening opening{std::vector<double>(network.columns(), 0)};
  double urgency = -kInfinity;  // the greatest among the jobs placed so far
  for (int column = used - 1; column >= 0; --column) {
    while (!waiting.empty() && (eligible.empty() || reaches[waiting.back()] > column)) {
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
  opening.step *= growth_of_error(network);
  opening.start_price = opening.prices[0] + shape.over_start(urgency, ready(0));
  return opening;
}

// Whether the opening is exact, so that bids would only split its ties. That takes equal drives and
// equal weights, with so few binary digits that no sum is rounded.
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
