#include "assignment/bidding.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>

#include "assignment/auction.hpp"

namespace yardplan {
namespace {

// Unlisted columns grow dearer along with the listed ones, so a bid takes a shortlist's bound to
// be this many steps higher. That saves a quarter of the scans; much more makes prices overshoot.
constexpr double kTrustedSteps = 3;

// Limits a raise. Otherwise a row with no second choice would bid an infinite price.
constexpr double kGreatestRaiseInSteps = 1e4;

constexpr double kUsualBidsPerRow = 25;

}  // namespace

Bidding::Bidding(Market& market, Holdings& holdings, Pacer& pacer)
    : market_(market),
      network_(market.network()),
      holdings_(holdings),
      pacer_(pacer),
      slot_of_(network_.columns()) {
  std::vector<Priced> columns(network_.columns());
  for (int column = 0; column < network_.columns(); ++column) {
    columns[column] = {market_.price(column), column};
  }
  const auto cheaper_or_later = [](Priced a, Priced b) {
    return a.first < b.first || (a.first == b.first && a.second > b.second);
  };
  const int spare = network_.columns() + network_.starts() - network_.rows();
  std::nth_element(columns.begin(), columns.begin() + spare, columns.end(), cheaper_or_later);
  for (int slot = 0; slot < spare; ++slot) {
    const auto [price, column] = columns[slot];
    holdings_.holder_of[column] = Holdings::kEnds;
    holdings_.spare.push_back(column);
    holdings_.spare_price = std::max(holdings_.spare_price, price);
    slot_of_[column] = slot;
  }
  for (const int column : holdings_.spare) market_.raise_price(column, holdings_.spare_price);
  in_use_ = CheapestFirst(columns.begin() + spare, columns.end());
}

void Bidding::release_all_rows() {
  bidders_.resize(network_.rows());
  std::iota(bidders_.begin(), bidders_.end(), 0);
  for (int& column : holdings_.column_of) {
    if (column != Holdings::kNobody) holdings_.holder_of[column] = Holdings::kNobody;
    column = Holdings::kNobody;
  }
  starters_ = {};
}

bool Bidding::settle(double step, std::int64_t budget) {
  step_ = step;
  greatest_raise_ = std::max(greatest_raise_, step * kGreatestRaiseInSteps);
  for (const std::int64_t last_bid = bids_ + budget; !bidders_.empty() && bids_ < last_bid;) {
    outbid_.clear();
    for (const int r : bidders_) bid(r);
    const auto made = static_cast<std::int64_t>(bidders_.size());
    bids_ += made;
    pacer_.set_done(kAuctionShare * bids_ / (bids_ + kUsualBidsPerRow * network_.rows()));
    pacer_.advance(made * kBlock);
    bidders_.swap(outbid_);
  }
  return bidders_.empty();
}

void Bidding::bid(int r) {
  const double trust = step_ * kTrustedSteps;
  const Choice choice = market_.best_of(r, trust + step_ / 2, pacer_);
  if (choice.best == kInfinity) throw std::domain_error("no plan covers every job");
  const Shortlist& list = market_.shortlist(r);
  const int column = list.column[choice.entry];
  const double margin = std::min(choice.second, list.bound + trust) - choice.best;
  const double raise = std::clamp(margin + step_, 0.0, greatest_raise_);
  const double price = market_.price(column) + raise;
  holdings_.column_of[r] = column;
  holdings_.cost_of[r] = list.cost[choice.entry];
  if (column == market_.start_column()) {
    take_start(r, price);
    return;
  }
  market_.raise_price(column, price);
  const int loser = std::exchange(holdings_.holder_of[column], r);
  if (loser == Holdings::kEnds) {
    replace_spare(column);
  } else if (loser != Holdings::kNobody) {
    evict(loser);
  }
}

void Bidding::evict(int r) {
  holdings_.column_of[r] = Holdings::kNobody;
  outbid_.push_back(r);
}

// Gives the row a start, and evicts the lowest bidder if none is free. Once all starts are taken,
// their price is the lowest bid that holds one.
void Bidding::take_start(int r, double price) {
  if (static_cast<int>(starters_.size()) == network_.starts()) {
    evict(starters_.top().second);
    starters_.pop();
  }
  starters_.emplace(price, r);
  if (static_cast<int>(starters_.size()) == network_.starts()) {
    market_.raise_price(market_.start_column(), starters_.top().first);
  }
}

// The ends answer a bid at once, by taking the cheapest column that they lack.
void Bidding::replace_spare(int lost) {
  in_use_.emplace(market_.price(lost), lost);
  while (in_use_.top().first < market_.price(in_use_.top().second)) {
    const int risen = in_use_.top().second;
    in_use_.pop();
    in_use_.emplace(market_.price(risen), risen);
  }
  const auto [price, column] = in_use_.top();
  in_use_.pop();
  const int loser = std::exchange(holdings_.holder_of[column], Holdings::kEnds);
  if (loser != Holdings::kNobody) evict(loser);
  slot_of_[column] = slot_of_[lost];
  holdings_.spare[slot_of_[column]] = column;
  if (price > holdings_.spare_price) {
    holdings_.spare_price = price + step_;
    for (const int spare : holdings_.spare) market_.raise_price(spare, holdings_.spare_price);
    pacer_.advance(holdings_.spare.size());
  }
  market_.raise_price(column, holdings_.spare_price);
}

}  // namespace yardplan
