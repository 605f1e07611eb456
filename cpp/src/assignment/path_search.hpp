#pragma once

#include <cstdint>
#include <limits>
#include <vector>

#include "assignment/holdings.hpp"
#include "assignment/market.hpp"
#include "support/pacer.hpp"

namespace yardplan {

// Sums of costs and prices are trusted to this share of their size: 64 units in the last place.
inline constexpr double kPricePrecision = 0x1p-46;

// Completes the holdings by shortest augmenting paths. Every row that holds a column keeps one of
// least value, which makes the complete holdings optimal.
class PathSearch {
 public:
  PathSearch(Market& market, Holdings& holdings);

  // Gives up, and returns false, once the searches have visited more rows than the budget.
  bool complete(Pacer& pacer, std::int64_t budget = std::numeric_limits<std::int64_t>::max());

  std::int64_t augmentations() const { return augmentations_; }

 private:
  // A column that has been reached, or a row whose unlisted columns may now be.
  struct Event {
    double distance;
    int subject;  // a column, or ~row

    // Columns go before rows at equal distance, as they may end the search without a scan.
    bool operator>(const Event& other) const {
      return distance > other.distance || (distance == other.distance && subject < other.subject);
    }
  };

  struct Label {
    double distance = kInfinity;
    double cost;  // of the link from `row`
    int row;
  };

  struct Visit {
    double offset;  // added to a column's value, it gives the distance by way of this row
    double distance;
    double bound;  // on the values of the columns that have not been relaxed from it
    bool rescanned;
  };

  std::vector<int> release_unsatisfied_rows(Pacer& pacer);
  bool is_satisfied(int r, Pacer& pacer);
  void augment_from(int root, Pacer& pacer);
  void settle(int column, double distance, Pacer& pacer);
  void visit_row(int r, double distance, double value);
  void visit_ends(int entered_by, double distance, Pacer& pacer);
  void look_further(int r, double distance, Pacer& pacer);
  void relax_shortlist(int r);
  void await_bound(int r, double bound);
  void relax(int r, int column, double cost, double distance);
  void push(double distance, int subject);
  Event pop();
  void raise_prices();
  void shift_along_path();
  bool is_free(int column) const;

  Market& market_;
  const Network& network_;
  Holdings& holdings_;
  std::vector<int> starters_;  // the rows that hold the start column
  std::int64_t augmentations_ = 0;
  std::int64_t rows_visited_ = 0;

  std::vector<Label> labels_;
  std::vector<Visit> visits_;
  std::vector<Event> events_;
  std::vector<int> labelled_;
  double now_ = 0;
  double shortest_ = 0;  // the distance of the nearest free column so far
  int target_ = 0;
  int ends_entered_by_ = 0;
};

}  // namespace yardplan
