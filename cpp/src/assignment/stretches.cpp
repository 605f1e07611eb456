#include "assignment/stretches.hpp"

#include <algorithm>
#include <cstdint>
#include <vector>

#include "assignment/auction.hpp"
#include "assignment/equal_weights.hpp"
#include "assignment/one_piece.hpp"
#include "assignment/opening_prices.hpp"
#include "assignment/path_search.hpp"

namespace yardplan {
namespace {

// A stretch is solved with a margin of rows on either side, which takes up the effect of its ends.
constexpr int kLeastMargin = 100;
constexpr int kMarginPerSpotter = 4;
constexpr int kLengthInMargins = 5;
constexpr int kSmallFleet = 100;

// If paths visit each row more often than this to mend the seams, an auction is quicker. The prices
// are near their final values, so its step is a small share of the usual first one.
constexpr std::int64_t kVisitsPerRowAtSeams = 1;
constexpr double kShareOfFirstStep = 0.005;

std::int64_t margin_of(const Network& network) {
  return std::max<std::int64_t>(kLeastMargin,
                                std::int64_t{kMarginPerSpotter} * network.spare_columns());
}

std::int64_t count_stretches(const Network& network) {
  return network.rows() / (kLengthInMargins * margin_of(network));
}

// Whether max-sum is local. Its spare spotters wait for the heaviest jobs, however far off those
// are, so the heaviest weight must be common. With unequal weights, the fleet must be small too.
bool is_gain_local(const Network& network) {
  if (network.common_weight() == 0 && network.spare_columns() > kSmallFleet) return false;
  double heaviest = 0;
  std::int64_t count = 0;
  for (int r = 0; r < network.rows(); ++r) {
    const double weight = network.row(r).weight;
    count = weight > heaviest ? 1 : count + (weight == heaviest);
    heaviest = std::max(heaviest, weight);
  }
  return count >= count_stretches(network) * network.spare_columns();
}

// The rows from `begin` up to `end`, solved together with their margins.
struct Stretch {
  Stretch(const Market& whole, int begin_row, int end_row, int margin, Pacer& pacer)
      : begin(begin_row),
        end(end_row),
        first_row(std::max(begin - margin, 0)),
        first_column(whole.network().first_column_of_stretch(first_row)),
        network(whole.network().stretch(first_row, std::min(end + margin, whole.network().rows()))),
        market(network, whole.cost(), whole.kernels(), whole.floor()),
        holdings(market),
        work(solve_in_one_piece(market, holdings, pacer)) {
    work.row_scans += market.row_scans();
  }

  // Takes a column of the whole day.
  double price(int column) const { return market.price(column - first_column); }

  int begin;
  int end;
  int first_row;
  int first_column;
  Network network;
  Market market;
  Holdings holdings;
  Work work;
};

// Takes the stretches from the last to the first.
class Joiner {
 public:
  Joiner(Market& market, Holdings& holdings)
      : market_(market),
        network_(market.network()),
        holdings_(holdings),
        prices_(network_.columns()),
        seam_(network_.columns()) {}

  void add(const Stretch& stretch) {
    const bool is_last = stretch.end == network_.rows();
    if (is_last) take_spare_columns(stretch);
    const double lift = is_last ? 0 : lift_at_seam(stretch);
    for (int column = stretch.first_column; column < seam_; ++column) {
      prices_[column] = stretch.price(column) + lift;
    }
    start_price_ = stretch.market.price(stretch.market.start_column()) + lift;
    seam_ = network_.first_column_of_stretch(stretch.begin);
    take_links(stretch);
  }

  void open_market() {
    for (const int column : holdings_.spare) prices_[column] = holdings_.spare_price;
    market_.open_at(prices_, std::max(start_price_, holdings_.spare_price));
  }

 private:
  void take_spare_columns(const Stretch& last) {
    holdings_.spare_price = last.holdings.spare_price;
    for (const int column : last.holdings.spare) {
      holdings_.spare.push_back(column + last.first_column);
      holdings_.holder_of[holdings_.spare.back()] = Holdings::kEnds;
    }
  }

  // Only differences of prices matter, so a stretch's are lifted to meet those of the next one.
  double lift_at_seam(const Stretch& stretch) const {
    const int fleet = network_.spare_columns();
    const int first = std::max(seam_ - fleet, stretch.first_column);
    const int last =
        std::min(seam_ + fleet / 2 + 1, stretch.first_column + stretch.network.columns());
    if (first >= last) return 0;
    std::vector<double> gaps;
    for (int column = first; column < last; ++column) {
      gaps.push_back(prices_[column] - stretch.price(column));
    }
    const auto median = gaps.begin() + gaps.size() / 2;
    std::nth_element(gaps.begin(), median, gaps.end());
    return *median;
  }

  // A row stays free if its column is taken, or if it began a route in the middle of the day.
  void take_links(const Stretch& stretch) {
    for (int r = stretch.begin; r < stretch.end; ++r) {
      const int own = stretch.holdings.column_of[r - stretch.first_row];
      const bool is_first = own == stretch.market.start_column();
      const int column = is_first ? market_.start_column() : own + stretch.first_column;
      if (is_first ? stretch.begin > 0 : holdings_.holder_of[column] != Holdings::kNobody) continue;
      holdings_.column_of[r] = column;
      holdings_.holder_of[column] = r;
      holdings_.cost_of[r] = stretch.holdings.cost_of[r - stretch.first_row];
    }
  }

  Market& market_;
  const Network& network_;
  Holdings& holdings_;
  std::vector<double> prices_;
  double start_price_ = 0;
  int seam_;  // the columns from here on have their final prices
};

}  // namespace

bool suits_stretches(const Market& market) {
  const Network& network = market.network();
  const LinkCost& cost = market.cost();
  if (cost.cap < kInfinity || network.spare_columns() < 0 || count_stretches(network) < 2)
    return false;
  // With equal drives, the flow has hardly a path to find, however long the day is.
  if (network.has_equal_drives() && suits_time_space_flow(network, cost)) return false;
  if (network.may_leave_out()) return false;
  return cost.kind == LinkCost::Kind::penalty ||
         (cost.kind == LinkCost::Kind::buffer_gain && is_gain_local(network));
}

Work solve_in_stretches(Market& market, Holdings& holdings, Pacer& pacer) {
  const Network& network = market.network();
  const std::int64_t count = count_stretches(network);
  const auto row_at = [&](std::int64_t seam) {
    return static_cast<int>(network.rows() * seam / count);
  };
  Joiner joiner(market, holdings);
  Work work;
  for (std::int64_t done = 0; done < count; ++done) {
    const Pacer::Part part(pacer, kAuctionShare * done / count, kAuctionShare / count);
    const Stretch stretch(market, row_at(count - done - 1), row_at(count - done),
                          static_cast<int>(margin_of(network)), pacer);
    joiner.add(stretch);
    work += stretch.work;
  }
  joiner.open_market();

  PathSearch paths(market, holdings);
  if (!paths.complete(pacer, kVisitsPerRowAtSeams * network.rows())) {
    holdings = Holdings(market);
    work.bids += run_auction(market, holdings, opening_for(market).step * kShareOfFirstStep, pacer);
    paths.complete(pacer);
  }
  work.augmentations += paths.augmentations();
  return work;
}

}  // namespace yardplan
