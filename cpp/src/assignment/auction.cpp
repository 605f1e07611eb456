#include "assignment/auction.hpp"

#include <cmath>

#include "assignment/bidding.hpp"
#include "assignment/ties.hpp"

namespace yardplan {
namespace {

constexpr int kMostRounds = 14;
constexpr double kShrink = 5;  // of the step, from round to round
constexpr double kGrow = 4;    // of the step, in a round that drags on

// In bids for each row.
constexpr int kFirstPatience = 20;
constexpr int kMorePatience = 10;
constexpr int kLastRound = 3;
constexpr int kAllRounds = 1000;

// Bids leave prices blurred by some steps. Once few rows have several columns within that blur,
// the remaining paths are short, and cost less than another round.
constexpr double kBlurInSteps = 16;
constexpr double kFewUnresolved = 0.35;
constexpr double kFewRows = 100;
constexpr double kManyTied = 0.05;

class Auction {
 public:
  Auction(Market& market, Holdings& holdings, double step, Pacer& pacer)
      : market_(market),
        holdings_(holdings),
        bidding_(market, holdings, pacer),
        rows_(market.network().rows()),
        step_(step) {}

  std::int64_t run() {
    if (rows_ > 0 && std::isnormal(step_ * 0x1p-64)) run_rounds();
    return bidding_.bids();
  }

 private:
  void run_rounds() {
    for (int round = 1; run_round(); ++round, step_ /= kShrink) {
      const double grid = cost_grid(market_);
      if (2 * blur() <= grid) return snap_prices(market_, holdings_, grid);
      const Crowding rows = crowding(market_, blur());
      const bool few = rows.unresolved <= kFewUnresolved || rows.unresolved * rows_ <= kFewRows;
      if (few || round == kMostRounds) return finish(rows);
    }
  }

  // Bids until every row has a column, or returns false once the budget is spent. The step grows
  // if the round drags on, since the prices were then much further off than one step.
  bool run_round() {
    bidding_.release_all_rows();
    while (!bidding_.settle(step_, rows_ * patience_)) {
      if (bidding_.bids() > rows_ * kAllRounds) return false;
      step_ *= kGrow;
      patience_ += kMorePatience;
    }
    return true;
  }

  // Ends with bids without a step, which leave each row on a column that is exactly its best. This
  // is Jonker and Volgenant's augmenting row reduction. Tied rows would only take turns, so if
  // there are many, the prices are rounded instead.
  void finish(const Crowding& rows) {
    if (rows.tied > kManyTied) {
      snap_prices(market_, holdings_, std::ldexp(2.0, std::ilogb(blur())));
    } else {
      bidding_.release_all_rows();
      bidding_.settle(0, rows_ * kLastRound);
    }
  }

  double blur() const { return step_ * kBlurInSteps; }

  Market& market_;
  Holdings& holdings_;
  Bidding bidding_;
  std::int64_t rows_;
  double step_;
  int patience_ = kFirstPatience;
};

}  // namespace

std::int64_t run_auction(Market& market, Holdings& holdings, double step, Pacer& pacer) {
  return Auction(market, holdings, step, pacer).run();
}

}  // namespace yardplan
