#pragma once

#include <vector>

#include "kernels/kernels.hpp"
#include "yardplan/network.hpp"

namespace yardplan {

// Keeps a lower bound on the prices of each block of columns, by which a scan skips most blocks.
//
// Prices fall through the day, so a block's least price says little of its first column. The bound
// is therefore a falling line, whose tilt the opening prices fix.
class BlockBounds {
 public:
  BlockBounds(const Network& network, const Kernels& kernels);

  // Sets each block's tilt from these prices. A tilt is sound only where the cost is convex, so
  // capped costs must open at equal prices, which have none.
  void fit(const double* prices);

  void note_rise(int column) {
    const int block = column / kBlock;
    if (is_stale_[block]) return;
    is_stale_[block] = true;
    stale_.push_back(block);
  }

  BlockSummaries summaries(const double* prices);
  double* scratch() { return scratch_.data(); }

 private:
  const Network& network_;
  const Kernels& kernels_;
  std::vector<double> arrival_;
  std::vector<double> span_;
  std::vector<double> tilt_;
  std::vector<double> price_;
  std::vector<double> scratch_;
  std::vector<double> lift_;  // by column: how far the line has fallen since the block began
  std::vector<char> is_stale_;
  std::vector<int> stale_;
};

}  // namespace yardplan
