// How a caller watches, interrupts and accounts for a computation.
#pragma once

#include <cstdint>
#include <functional>

namespace yardplan {

// Called about every 50 ms with the share of the work that is done. To stop the computation,
// throw; the object that was computing may then only be destroyed.
using Poll = std::function<void(double done)>;

// Counts that depend on the input alone: neither on timing nor on the vector width.
struct Work {
  std::int64_t row_scans = 0;
  std::int64_t bids = 0;
  std::int64_t augmentations = 0;

  Work& operator+=(const Work& more) {
    row_scans += more.row_scans;
    bids += more.bids;
    augmentations += more.augmentations;
    return *this;
  }
};

// Every width gives the same results, bit for bit.
enum class VectorWidth { scalar, avx2, avx512, neon };

bool is_supported(VectorWidth width);
VectorWidth widest_supported();

}  // namespace yardplan
