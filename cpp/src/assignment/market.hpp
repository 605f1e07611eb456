#pragma once

#include <limits>
#include <vector>

#include "assignment/block_bounds.hpp"
#include "kernels/kernels.hpp"
#include "support/pacer.hpp"
#include "yardplan/link_cost.hpp"
#include "yardplan/network.hpp"

namespace yardplan {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

// The columns' dual prices, and each row's best columns under them. A column's value to a row is
// the link's cost plus the column's price.
//
// Prices only rise, and floors too. Each row keeps a shortlist with a bound on all that it leaves
// out, and is scanned again only when that bound comes into play.
//
// The interchangeable spotters' starts are one extra column, which Network::starts() rows share.
class Market {
 public:
  Market(const Network& network, const LinkCost& cost, const Kernels& kernels, double floor);

  const Network& network() const { return network_; }
  const LinkCost& cost() const { return cost_; }
  const Kernels& kernels() const { return kernels_; }
  const Window& window(int r) const { return windows_[r]; }
  int start_column() const { return network_.blocks() * kBlock; }
  int size() const { return start_column() + 1; }
  double floor() const { return floor_; }
  std::int64_t row_scans() const { return row_scans_; }

  double price(int column) const { return prices_[column]; }
  void raise_price(int column, double price) {
    prices_[column] = price;
    blocks_.note_rise(column);
  }

  // Comes before all else. Columns beyond the end of `prices` start at zero.
  void open_at(const std::vector<double>& prices, double start_price);
  void raise_floor(double floor);
  bool allows(int r, int column) const;
  double start_cost(int r) const;

  const Shortlist& shortlist(int r) const { return shortlists_[r]; }
  Choice choose(int r) const { return kernels_.choose(shortlists_[r], prices_.data()); }
  void rescan(int r, Pacer& pacer);

  // The row's best two values, of which the first is at most `slack` above the true best.
  Choice best_of(int r, double slack, Pacer& pacer) {
    Choice choice = choose(r);
    if (choice.best > shortlists_[r].bound + slack) {
      rescan(r, pacer);
      choice = choose(r);
    }
    return choice;
  }

  // Every column whose value to the row is `most` or less. Valid until the next call.
  const Selection& select(int r, double most, Pacer& pacer);

 private:
  struct Option {
    int column;
    double cost;
  };

  Option offer(int r) const;
  void enlist(Shortlist& list, Option option) const;
  template <class Scan>
  void scan_row(int r, Pacer& pacer, Scan scan);

  const Network& network_;
  const LinkCost& cost_;
  const Kernels& kernels_;
  double floor_;
  std::vector<Window> windows_;
  std::vector<double> prices_;
  BlockBounds blocks_;
  std::vector<Shortlist> shortlists_;
  std::int64_t row_scans_ = 0;

  std::vector<double> hidden_prices_;
  std::vector<int> selected_columns_;
  std::vector<double> selected_costs_;
  Selection selection_;
};

}  // namespace yardplan
