// What the assignment engine minimises. Objectives differ in this and in the floor, nothing else.
#pragma once

#include <algorithm>
#include <limits>
#include <memory>
#include <vector>

#include "yardplan/control.hpp"
#include "yardplan/network.hpp"

namespace yardplan {

// A cost for every column within each row's reach.
class CostTable {
 public:
  // Starts with zeros. A row can be read to the end of the block in which its reach ends.
  explicit CostTable(const Network& network);

  void set(int r, int column, double cost) {
    costs_[offset_[r] + column] = cost;
    least_ = std::min(least_, cost);
    greatest_ = std::max(greatest_, cost);
  }

  const double* row(int r) const { return costs_.get() + offset_[r]; }
  bool fits(const Network& network) const;
  double least() const { return least_; }
  double greatest() const { return greatest_; }

 private:
  std::vector<std::size_t> offset_;
  std::unique_ptr<double[], void (*)(void*)> costs_;
  double least_ = 0;
  double greatest_ = 0;
};

// The weighted lateness, in seconds, that each link passes on, averaged over delay scenarios:
// weight * mean(max(0, shift[before] - shift[after] - buffer)). `shifts` holds `runs` rows of
// seconds, with one entry for each job. A spotter's own start is never late.
CostTable expected_delay(const Network& network, const double* shifts, int runs,
                         VectorWidth width = widest_supported(), const Poll& poll = {});

struct LinkCost {
  enum class Kind {
    buffer_gain,  // -weight * buffer in milliseconds, first jobs included: max-sum
    penalty,      // weight * exp(-buffer / scale)
    table,        // looked up; first jobs of interchangeable spotters cost nothing
    zero,
  };

  // A link that costs less than its kind says.
  struct Offer {
    Source before = kFirst;  // kFirst: no offer
    double cost = 0;
  };

  // No cost may be larger in magnitude, so that no sum of prices overflows.
  static constexpr double kGreatest = 1e200;
  // Buffers beyond this many scales cost no less, which keeps the penalty from underflowing.
  static constexpr double kPenaltyRange = 500;

  Kind kind = Kind::buffer_gain;
  double scale = 1;  // milliseconds
  std::shared_ptr<const CostTable> table;
  // By job, or empty. An offered link need not reach the floor. Where jobs may be left out, that
  // costs their weight, and takes the place of their offer.
  std::vector<Offer> offers;
  // Costs are clamped to this magnitude, so that links that no good plan uses cannot inflate the
  // prices and blur the differences between the others. An Assignment lowers it when it must.
  double cap = std::numeric_limits<double>::infinity();
};

}  // namespace yardplan
