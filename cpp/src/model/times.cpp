#include "yardplan/times.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <vector>

#include "kernels/kernels.hpp"
#include "support/pacer.hpp"
#include "support/prefetch.hpp"
#include "support/require.hpp"

namespace yardplan {

namespace {

// Each target row gets a few cache lines, far from the last row's, so they are fetched ahead.
void transpose(const Drive* strip, int rows, int places, std::size_t stride, Drive* storage) {
  constexpr int kRowsAhead = 16;
  constexpr int kDrivesPerLine = 16;
  const std::size_t target_stride = places + 1;
  for (int to = 0; to < places; ++to) {
    Drive* const target = storage + to * target_stride;
    for (int row = 0; row <= rows; row += kDrivesPerLine) {
      prefetch(target, kRowsAhead * target_stride + row);
    }
    int row = 0;
    for (; row + 4 <= rows; row += 4) {
      const Drive* const source = strip + row * stride + to;
      const Drive four[] = {source[0], source[stride], source[2 * stride], source[3 * stride]};
      std::memcpy(target + row, four, sizeof four);
    }
    for (; row < rows; ++row) target[row] = strip[row * stride + to];
  }
}

}  // namespace

Millis ceil_millis(double seconds) {
  require(std::abs(seconds) <= kMaxSeconds, "a time is out of range");
  const double millis = seconds * 1000;
  const double forgiven = millis - (kNoiseMillis + std::abs(millis) * kRelativeNoise);
  const auto truncated = static_cast<Millis>(forgiven);
  return truncated + (static_cast<double>(truncated) < forgiven);
}

Millis floor_millis(double seconds) { return -ceil_millis(-seconds); }

Tabulation tabulate_drives(const double* seconds, int places, Drive* storage, VectorWidth width,
                           const Poll& poll) {
  require(places >= 0, "the number of places is negative");
  const Kernels& kernels = kernels_for(width);
  Pacer pacer(poll);
  DriveRange range;
  // This many rows are rounded, and then transposed while they are still in the cache.
  constexpr int kStripRows = 32;
  // An odd number of cache lines, so that the rows do not compete for the same cache sets.
  const std::size_t stride = places / kBlock * kBlock + kBlock + 16;
  std::vector<Drive> strip(std::min(kStripRows, places) * stride);
  for (int from = 0; from < places; from += kStripRows) {
    const int rows = std::min(kStripRows, places - from);
    for (int row = 0; row < rows; ++row) {
      const double* given = seconds + std::int64_t{from + row} * places;
      kernels.round_drives(given, places, &strip[row * stride], range);
    }
    transpose(strip.data(), rows, places, stride, storage + from);
    pacer.set_done(static_cast<double>(from) / places);
    pacer.advance(std::int64_t{rows} * places);
  }
  for (std::int64_t to = 0; to < places; ++to) storage[to * (places + 1) + places] = 0;

  const bool complete = range.longest <= kMaxDriveSeconds;
  const Drive longest = complete ? static_cast<Drive>(ceil_millis(range.longest)) : kNoRoute;
  return {{storage, places, longest}, range.valid};
}

}  // namespace yardplan
