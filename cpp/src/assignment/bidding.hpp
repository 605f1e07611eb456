#pragma once

#include <cstdint>
#include <functional>
#include <queue>
#include <utility>
#include <vector>

#include "assignment/holdings.hpp"
#include "assignment/market.hpp"
#include "support/pacer.hpp"

namespace yardplan {

// Free rows bid for columns (Bertsekas, 1988). A row takes its best column from whoever holds it,
// and raises the price until its second best is as good, and then by one step more.
class Bidding {
 public:
  // Gives the ends the cheapest columns. From then on they hold all the spare ones.
  Bidding(Market& market, Holdings& holdings, Pacer& pacer);

  void release_all_rows();

  // Bids until no row is free, which it reports, or until about `budget` bids are made.
  bool settle(double step, std::int64_t budget);

  std::int64_t bids() const { return bids_; }

 private:
  using Priced = std::pair<double, int>;
  using CheapestFirst = std::priority_queue<Priced, std::vector<Priced>, std::greater<>>;

  void bid(int r);
  void evict(int r);
  void take_start(int r, double price);
  void replace_spare(int lost);

  Market& market_;
  const Network& network_;
  Holdings& holdings_;
  Pacer& pacer_;
  double step_ = 0;
  double greatest_raise_ = 0;
  std::int64_t bids_ = 0;
  std::vector<int> bidders_;
  std::vector<int> outbid_;
  CheapestFirst starters_;    // rows, by their bids
  CheapestFirst in_use_;      // the columns that the ends lack, by a price that they once had
  std::vector<int> slot_of_;  // a spare column's place in Holdings::spare
};

}  // namespace yardplan
