#include "assignment/ties.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

namespace yardplan {
namespace {

// Rows are judged by a sample of about this many, or of a quarter of them.
constexpr int kSample = 64;
constexpr int kSeveral = 4;

int sampling_stride(const Network& network) { return std::max(4, network.rows() / kSample); }

}  // namespace

double cost_grid(const Market& market) {
  const Network& network = market.network();
  const double weight = network.common_weight();
  const double unit = weight > 0 ? weight : 1;
  std::int64_t multiple = 0;
  for (int r = 0; r < network.rows(); r += sampling_stride(network)) {
    for (const double cost : market.shortlist(r).cost) {
      if (cost == kInfinity) continue;
      const double units = std::abs(cost / unit);
      if (units > 0x1p50) return 0;
      const auto whole = static_cast<std::int64_t>(units + 0.5);
      if (std::abs(units - static_cast<double>(whole)) > units * 0x1p-50) return 0;
      if (multiple == 0 || whole % multiple != 0) multiple = std::gcd(multiple, whole);
      if (multiple == 1) return unit;
    }
  }
  return unit * static_cast<double>(multiple);
}

void snap_prices(Market& market, Holdings& holdings, double grid) {
  // Tied prices cluster. Cutting where they are sparsest keeps each cluster together.
  std::array<int, 16> counts{};
  for (int column = 0; column < market.network().columns(); ++column) {
    const double grids = std::min(market.price(column) / grid, 0x1p52);
    ++counts[static_cast<std::size_t>((grids - std::floor(grids)) * counts.size())];
  }
  const auto sparsest = std::min_element(counts.begin(), counts.end()) - counts.begin();
  const double cut = (sparsest + 0.5) / counts.size();
  const auto snapped = [&](double price) {
    return price / grid < 0x1p50 ? grid * (std::floor(price / grid - cut) + 2) : price;
  };
  for (int column = 0; column < market.size(); ++column) {
    market.raise_price(column, snapped(market.price(column)));
  }
  holdings.spare_price = snapped(holdings.spare_price);
}

Crowding crowding(const Market& market, double width) {
  const Network& network = market.network();
  Crowding counts;
  int sampled = 0;
  for (int r = 0; r < network.rows(); r += sampling_stride(network), ++sampled) {
    const Shortlist& list = market.shortlist(r);
    const Choice choice = market.choose(r);
    int near = 0;
    int equal = 0;
    for (int entry = 0; entry < kBlock; ++entry) {
      near += list.cost[entry] + market.price(list.column[entry]) < choice.best + width;
      equal += list.cost[entry] == list.cost[choice.entry];
    }
    const bool tied = equal >= kSeveral;
    counts.tied += tied;
    counts.unresolved += !tied && near >= kSeveral;
  }
  return {counts.unresolved / sampled, counts.tied / sampled};
}

}  // namespace yardplan
