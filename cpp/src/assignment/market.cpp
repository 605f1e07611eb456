#include "assignment/market.hpp"

#include <algorithm>

namespace yardplan {

Market::Market(const Network& network, const LinkCost& cost, const Kernels& kernels, double floor)
    : network_(network),
      cost_(cost),
      kernels_(kernels),
      floor_(floor),
      prices_(size(), 0),
      blocks_(network, kernels),
      selected_columns_(size() + 1),
      selected_costs_(size() + 1),
      selection_{selected_columns_.data(), selected_costs_.data(), 0, 0} {
  Shortlist unscanned{{}, {}, -kInfinity};
  unscanned.cost.fill(kInfinity);
  shortlists_.assign(network.rows(), unscanned);
  windows_.reserve(network.rows());
  for (int r = 0; r < network.rows(); ++r) windows_.push_back(network.window(r, floor));
  std::fill(prices_.begin() + network.columns(), prices_.end() - 1, kInfinity);
}

void Market::open_at(const std::vector<double>& prices, double start_price) {
  std::copy(prices.begin(), prices.end(), prices_.begin());
  prices_[start_column()] = start_price;
  blocks_.fit(prices_.data());
}

void Market::raise_floor(double floor) {
  floor_ = floor;
  for (int r = 0; r < network_.rows(); ++r) {
    const Window window = network_.window(r, floor);
    if (window.latest == windows_[r].latest) continue;
    windows_[r] = window;
    Shortlist& list = shortlists_[r];
    for (int entry = 0; entry < kBlock; ++entry) {
      if (list.cost[entry] < kInfinity && !allows(r, list.column[entry])) {
        list.cost[entry] = kInfinity;
      }
    }
  }
}

bool Market::allows(int r, int column) const {
  if (column == start_column() || network_.allows(r, windows_[r], column)) return true;
  const Option offered = offer(r);
  return column == offered.column && offered.cost < kInfinity;
}

double Market::start_cost(int r) const {
  if (network_.starts() == 0) return kInfinity;
  if (cost_.kind != LinkCost::Kind::buffer_gain) return 0;
  const Network::Row& row = network_.row(r);
  return std::max(-row.weight * (row.start - network_.horizon_start()), -cost_.cap);
}

Market::Option Market::offer(int r) const {
  const Network::Row& row = network_.row(r);
  if (row.own_column != Network::kNone) return {row.own_column, std::min(row.weight, cost_.cap)};
  if (!cost_.offers.empty()) {
    const LinkCost::Offer& own = cost_.offers[row.job];
    const int column = network_.column_of(own.before);
    if (column != Network::kNone && network_.allows(r, network_.window(r, 0), column)) {
      return {column, std::clamp(own.cost, -cost_.cap, cost_.cap)};
    }
  }
  return {0, kInfinity};
}

// Runs a kernel over the row. Its forbidden columns get an infinite price during the scan.
template <class Scan>
void Market::scan_row(int r, Pacer& pacer, Scan scan) {
  const BlockSummaries blocks = blocks_.summaries(prices_.data());
  const Network::ColumnList forbidden = network_.forbidden(r);
  hidden_prices_.clear();
  for (const int column : forbidden) {
    hidden_prices_.push_back(prices_[column]);
    prices_[column] = kInfinity;
  }
  const Network::Row& row = network_.row(r);
  const Window& window = windows_[r];
  scan(CostScan{{network_.ready(), network_.places(), row.drives, window.latest, window.reach},
                row.start,
                row.weight,
                1 / cost_.scale,
                cost_.cap,
                cost_.table ? cost_.table->row(r) : nullptr,
                cost_.table ? cost_.table->least() : 0,
                prices_.data(),
                blocks,
                blocks_.scratch()});
  auto hidden = hidden_prices_.begin();
  for (const int column : forbidden) prices_[column] = *hidden++;

  ++row_scans_;
  pacer.advance(window.reach + kBlock);
}

void Market::rescan(int r, Pacer& pacer) {
  Shortlist& list = shortlists_[r];
  scan_row(r, pacer, [&](const CostScan& scan) { kernels_.of(cost_.kind).shortlist(scan, list); });
  enlist(list, {start_column(), start_cost(r)});
  enlist(list, offer(r));
}

// Adds a start or an offer, which no scan covers, to a shortlist in place of its worst entry.
void Market::enlist(Shortlist& list, Option option) const {
  const double value = option.cost + prices_[option.column];
  if (value >= list.bound) return;
  int worst = 0;
  double worst_value = -kInfinity;
  for (int entry = 0; entry < kBlock; ++entry) {
    const double entry_value = list.cost[entry] + prices_[list.column[entry]];
    worst = entry_value > worst_value ? entry : worst;
    worst_value = std::max(worst_value, entry_value);
  }
  list.bound = std::min(list.bound, std::max(value, worst_value));
  if (value < worst_value) {
    list.cost[worst] = option.cost;
    list.column[worst] = option.column;
  }
}

const Selection& Market::select(int r, double most, Pacer& pacer) {
  most = std::min(most, std::numeric_limits<double>::max());
  scan_row(r, pacer,
           [&](const CostScan& scan) { kernels_.of(cost_.kind).select(scan, most, selection_); });
  for (const Option& option : {Option{start_column(), start_cost(r)}, offer(r)}) {
    if (option.cost == kInfinity) continue;
    selected_columns_[selection_.size] = option.column;
    selected_costs_[selection_.size++] = option.cost;
  }
  return selection_;
}

}  // namespace yardplan
