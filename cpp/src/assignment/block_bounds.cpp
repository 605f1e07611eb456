#include "assignment/block_bounds.hpp"

#include <algorithm>

namespace yardplan {

BlockBounds::BlockBounds(const Network& network, const Kernels& kernels)
    : network_(network),
      kernels_(kernels),
      arrival_(network.blocks() + kBlock),  // a scan reads whole vectors
      span_(arrival_.size()),
      tilt_(arrival_.size()),
      price_(arrival_.size()),
      scratch_(arrival_.size()),
      lift_(static_cast<std::size_t>(network.blocks()) * kBlock),
      is_stale_(network.blocks() + 1) {
  is_stale_.back() = true;  // the start column has no bound, and this keeps it out of the queue
}

void BlockBounds::fit(const double* prices) {
  const double* ready = network_.ready();
  for (int block = 0; block < network_.blocks(); ++block) {
    const int first = block * kBlock;
    const int last = std::min(first + kBlock, network_.columns()) - 1;
    Drive drive = network_.shortest_drive(first);
    for (int column = first; column <= last; ++column) {
      drive = std::min(drive, network_.shortest_drive(column));
    }
    arrival_[block] = ready[first] + drive;
    span_[block] = ready[last] - ready[first];
    tilt_[block] = std::max(prices[first] - prices[last], 0.0) / std::max(span_[block], 1.0);
    for (int column = first; column <= last; ++column) {
      lift_[column] = tilt_[block] * (ready[column] - ready[first]);
    }
    note_rise(first);
  }
}

BlockSummaries BlockBounds::summaries(const double* prices) {
  for (const int block : stale_) {
    price_[block] = kernels_.least_in_block(prices + block * kBlock, &lift_[block * kBlock]);
    is_stale_[block] = false;
  }
  stale_.clear();
  return {arrival_.data(), span_.data(), tilt_.data(), price_.data()};
}

}  // namespace yardplan
