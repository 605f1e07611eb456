#include "assignment/path_search.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <stdexcept>
#include <utility>

#include "assignment/auction.hpp"

namespace yardplan {
namespace {

constexpr int kNobody = Holdings::kNobody;
constexpr int kEnds = Holdings::kEnds;

}  // namespace

PathSearch::PathSearch(Market& market, Holdings& holdings)
    : market_(market),
      network_(market.network()),
      holdings_(holdings),
      labels_(market.size()),
      visits_(network_.rows()) {}

bool PathSearch::complete(Pacer& pacer, std::int64_t budget) {
  const std::vector<int> roots = release_unsatisfied_rows(pacer);
  for (std::size_t done = 0; done < roots.size(); ++done, ++augmentations_) {
    if (rows_visited_ > budget) return false;
    pacer.set_done(kAuctionShare + (1 - kAuctionShare) * done / roots.size());
    augment_from(roots[done], pacer);
  }
  return true;
}

// Frees each row whose column is not among its best, and returns all the free rows.
std::vector<int> PathSearch::release_unsatisfied_rows(Pacer& pacer) {
  for (int column = 0; column < network_.columns(); ++column) {
    if (market_.price(column) < holdings_.spare_price) {
      market_.raise_price(column, holdings_.spare_price);
    }
  }
  std::vector<int> free_rows;
  starters_.clear();
  for (int r = 0; r < network_.rows(); ++r) {
    const int column = holdings_.column_of[r];
    if (!is_satisfied(r, pacer)) {
      if (column != kNobody) holdings_.holder_of[column] = kNobody;
      holdings_.column_of[r] = kNobody;
      free_rows.push_back(r);
    } else if (column == market_.start_column()) {
      starters_.push_back(r);
    }
  }
  return free_rows;
}

bool PathSearch::is_satisfied(int r, Pacer& pacer) {
  const int column = holdings_.column_of[r];
  if (column == kNobody || !market_.allows(r, column)) return false;
  const double cost = holdings_.cost_of[r];
  const double price = market_.price(column);
  const double rounding = (std::abs(cost) + price) * (kPricePrecision / 2);
  return cost + price <= market_.best_of(r, 0, pacer).best + rounding;
}

// Gives the root a column, by Dijkstra's method over reduced costs, of which none is negative.
void PathSearch::augment_from(int root, Pacer& pacer) {
  now_ = 0;
  shortest_ = kInfinity;
  ends_entered_by_ = kNobody;
  const double best = market_.best_of(root, 0, pacer).best;
  if (best < kInfinity) visit_row(root, 0, best);
  while (!events_.empty() && events_.front().distance < shortest_) {
    const Event event = pop();
    now_ = event.distance;
    if (event.subject < 0) {
      look_further(~event.subject, event.distance, pacer);
    } else if (event.distance == labels_[event.subject].distance) {
      settle(event.subject, event.distance, pacer);
    }
  }
  if (shortest_ == kInfinity) throw std::domain_error("no plan covers every job");
  raise_prices();
  shift_along_path();
  for (const int column : labelled_) labels_[column].distance = kInfinity;
  labelled_.clear();
  events_.clear();
}

void PathSearch::settle(int column, double distance, Pacer& pacer) {
  const int holder = holdings_.holder_of[column];
  const double price = market_.price(column);
  if (column == market_.start_column()) {
    for (const int r : starters_) visit_row(r, distance, holdings_.cost_of[r] + price);
    pacer.advance(starters_.size() * kBlock);
  } else if (holder != kEnds) {
    visit_row(holder, distance, holdings_.cost_of[holder] + price);
    pacer.advance(kBlock);
  } else if (ends_entered_by_ == kNobody) {
    visit_ends(column, distance, pacer);
  }
}

void PathSearch::visit_row(int r, double distance, double value) {
  ++rows_visited_;
  visits_[r] = {distance - value, distance, 0, false};
  relax_shortlist(r);
}

void PathSearch::relax_shortlist(int r) {
  const Shortlist& list = market_.shortlist(r);
  const double offset = visits_[r].offset;
  for (int entry = 0; entry < kBlock; ++entry) {
    const int column = list.column[entry];
    relax(r, column, list.cost[entry], list.cost[entry] + market_.price(column) + offset);
  }
  await_bound(r, list.bound);
}

void PathSearch::await_bound(int r, double bound) {
  visits_[r].bound = bound;
  push(std::max(bound + visits_[r].offset, now_), ~r);
}

// Relaxes every column that the ends lack, since they may take any. Those that they hold share one
// price, and so are all as near as the one first reached.
void PathSearch::visit_ends(int entered_by, double distance, Pacer& pacer) {
  ends_entered_by_ = entered_by;
  // Free columns go first: the nearest of them rules out most of the others.
  for (const bool free : {true, false}) {
    for (int column = 0; column < network_.columns(); ++column) {
      const int holder = holdings_.holder_of[column];
      if (holder == kEnds || (holder == kNobody) != free) continue;
      relax(kEnds, column, 0, distance + (market_.price(column) - holdings_.spare_price));
    }
  }
  pacer.advance(network_.columns());
}

// Relaxes more of a row's columns, once the search has reached the bound on its unlisted ones. The
// first time, a fresh shortlist usually raises that bound enough. After that, it relaxes all
// columns within twice the distance covered since the row's visit, so that a row needs few such
// scans.
void PathSearch::look_further(int r, double distance, Pacer& pacer) {
  Visit& visit = visits_[r];
  if (!std::exchange(visit.rescanned, true)) {
    market_.rescan(r, pacer);
    relax_shortlist(r);
    return;
  }
  const double horizon = std::min(distance + (distance - visit.distance), shortest_);
  const Selection& selection =
      market_.select(r, std::max(horizon - visit.offset, visit.bound), pacer);
  for (int entry = 0; entry < selection.size; ++entry) {
    const int column = selection.columns[entry];
    const double cost = selection.costs[entry];
    relax(r, column, cost, cost + market_.price(column) + visit.offset);
  }
  await_bound(r, selection.bound);
}

inline void PathSearch::relax(int r, int column, double cost, double distance) {
  distance = std::max(distance, now_);  // rounding must not reopen a settled column
  Label& label = labels_[column];
  if (distance >= std::min(label.distance, shortest_)) return;
  if (label.distance == kInfinity) labelled_.push_back(column);
  label = {distance, cost, r};
  if (is_free(column)) {
    shortest_ = distance;
    target_ = column;
  } else {
    push(distance, column);
  }
}

bool PathSearch::is_free(int column) const {
  if (column != market_.start_column()) return holdings_.holder_of[column] == kNobody;
  return static_cast<int>(starters_.size()) < network_.starts();
}

void PathSearch::push(double distance, int subject) {
  if (distance >= shortest_) return;
  events_.push_back({distance, subject});
  std::push_heap(events_.begin(), events_.end(), std::greater<>());
}

PathSearch::Event PathSearch::pop() {
  std::pop_heap(events_.begin(), events_.end(), std::greater<>());
  const Event event = events_.back();
  events_.pop_back();
  return event;
}

// Updates the dual prices, so that every link on a shortest path has a reduced cost of zero.
void PathSearch::raise_prices() {
  for (const int column : labelled_) {
    const double rise = shortest_ - labels_[column].distance;
    if (rise > 0 && holdings_.holder_of[column] != kEnds) {
      market_.raise_price(column, market_.price(column) + rise);
    }
  }
  if (ends_entered_by_ == kNobody) return;
  holdings_.spare_price += shortest_ - labels_[ends_entered_by_].distance;
  for (const int column : holdings_.spare) market_.raise_price(column, holdings_.spare_price);
}

void PathSearch::shift_along_path() {
  for (int column = target_; column != kNobody;) {
    const Label& label = labels_[column];
    holdings_.holder_of[column] = label.row;
    if (label.row == kEnds) {
      *std::find(holdings_.spare.begin(), holdings_.spare.end(), ends_entered_by_) = column;
      market_.raise_price(column, std::max(market_.price(column), holdings_.spare_price));
      column = ends_entered_by_;
      continue;
    }
    if (column == market_.start_column()) starters_.push_back(label.row);
    holdings_.cost_of[label.row] = label.cost;
    column = std::exchange(holdings_.column_of[label.row], column);
    if (column == market_.start_column()) {
      starters_.erase(std::find(starters_.begin(), starters_.end(), label.row));
    }
  }
}

}  // namespace yardplan
