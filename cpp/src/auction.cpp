#include "auction.hpp"

#include <algorithm>
#include <functional>
#include <numeric>
#include <queue>
#include <stdexcept>
#include <utility>

namespace yardplan {
namespace {

using Priced = std::pair<double, int>;
using CheapestFirst = std::priority_queue<Priced, std::vector<Priced>, std::greater<>>;

class Auction {
 public:
  Auction(Market& market, Holdings& holdings, Pacer& pacer)
      : market_(market), network_(market.network()), holdings_(holdings), pacer_(pacer) {
    slack_=tune("SLACK",0.5);
    give_ends_the_cheapest();
  }

  void run_round(double step, int tail, long budget) {
    step_ = step;
    release_all();
    while (static_cast<int>(bidders_.size()) > tail && budget > 0) {
      budget -= bidders_.size();
      outbid_.clear();
      for (const int r : bidders_) bid(r);
      bids_ += bidders_.size();
      pacer_.advance(kBlock * bidders_.size());
      bidders_.swap(outbid_);
    }
  }

  std::int64_t bids() const { return bids_; }
  int left() const { return bidders_.size(); }
  double most_raise=kInfinity;

 private:
  void give_ends_the_cheapest() {
    std::vector<Priced> columns;
    for (int column = 0; column < network_.columns(); ++column) {
      columns.emplace_back(market_.price(column), -column);
    }
    const int spare = std::max(0, network_.columns() + network_.starts() - network_.rows());
    std::nth_element(columns.begin(), columns.begin() + spare, columns.end());
    slot_of_.resize(network_.columns());
    for (int slot = 0; slot < spare; ++slot) {
      const int column = -columns[slot].second;
      holdings_.holder_of[column] = Holdings::kEnds;
      holdings_.spare.push_back(column);
      holdings_.spare_price = std::max(holdings_.spare_price, market_.price(column));
      slot_of_[column] = slot;
    }
    for (const int column : holdings_.spare) market_.raise_price(column, holdings_.spare_price);
    columns.erase(columns.begin(), columns.begin() + spare);
    for (Priced& column : columns) column.second = -column.second;
    in_use_ = CheapestFirst({}, std::move(columns));
  }

  void release_all() {
    bidders_.resize(network_.rows());
    std::iota(bidders_.begin(), bidders_.end(), 0);
    if (tune("REV",0)) std::reverse(bidders_.begin(), bidders_.end());
    for (int& column : holdings_.column_of) {
      if (column != Holdings::kNobody) holdings_.holder_of[column] = Holdings::kNobody;
      column = Holdings::kNobody;
    }
    starters_ = {};
  }

  void bid(int r) {
    const Choice choice = market_.best_of(r, step_ * slack_, pacer_);
    if (choice.best == kInfinity) throw std::domain_error("no plan covers every job");
    const Shortlist& list = market_.shortlist(r);
    const int column = list.column[choice.entry];
    const double margin = std::min(std::min(choice.second, list.bound) - choice.best, most_raise);
    const double price = market_.price(column) + (margin + step_);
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

  void evict(int r) {
    holdings_.column_of[r] = Holdings::kNobody;
    outbid_.push_back(r);
  }

  // Once all starts are taken, their price is the lowest bid that holds one.
  void take_start(int r, double price) {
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
  void replace_spare(int lost) {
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

  Market& market_;
  const Network& network_;
  Holdings& holdings_;
  Pacer& pacer_;
  double step_ = 0, slack_;
  std::int64_t bids_ = 0;
  std::vector<int> bidders_;
  std::vector<int> outbid_;
  CheapestFirst starters_;    // rows, by their bids
  CheapestFirst in_use_;      // the columns that the ends lack, by a price they once had
  std::vector<int> slot_of_;  // a spare column's place in Holdings::spare
};

}  // namespace

std::int64_t run_auction(Market& market, Holdings& holdings, double first_step, Pacer& pacer) {
  Auction auction(market, holdings, pacer);
  const int n = market.network().rows();
  auction.most_raise = first_step * 1000;
  const bool verbose = tune("V",0);
  double step = first_step*tune("FIRST",1);
  const double last = first_step*tune("LAST",1e-3), div=tune("DIV",4);
  for (; step >= last; step /= div) {
    double t=now_ms(); long b=auction.bids(), s=market.row_scans(), bl=g_blocks;
    auction.run_round(step, n*tune("TAIL",0), n*tune("BUDGET",200));
    if (verbose) printf("  step %9.1f bids %7ld scans %7ld blocks %8ld left %d  %.2f ms\n", step, auction.bids()-b, market.row_scans()-s, g_blocks-bl, auction.left(), now_ms()-t);
  }
  if (tune("ZERO",3)>0) auction.run_round(0, 0, n*tune("ZERO",3));
  return auction.bids();
}

}  // namespace yardplan
