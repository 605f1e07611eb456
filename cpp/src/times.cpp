#include "yardplan/times.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <vector>

#include "kernels/kernels.hpp"
#include "pacer.hpp"
#include "require.hpp"

namespace yardplan {

namespace {

// Moves four by four, which compilers turn into shuffles.
void transpose(const Drive* strip, int rows, int places, std::size_t stride, Drive* storage) {
  constexpr int kTile = 4;
  const std::size_t target_stride = places + 1;
  const int tiled_rows = rows / kTile * kTile;
  const int tiled_places = places / kTile * kTile;
  for (int to = 0; to < tiled_places; to += kTile) {
    for (int row = 0; row < tiled_rows; row += kTile) {
      Drive tile[kTile][kTile];
      for (int i = 0; i < kTile; ++i) {
        for (int j = 0; j < kTile; ++j) tile[j][i] = strip[(row + i) * stride + to + j];
      }
      for (int j = 0; j < kTile; ++j) {
        std::memcpy(storage + (to + j) * target_stride + row, tile[j], sizeof tile[j]);
      }
    }
  }
  for (int to = 0; to < places; ++to) {
    for (int row = to < tiled_places ? tiled_rows : 0; row < rows; ++row) {
      storage[to * target_stride + row] = strip[row * stride + to];
    }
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
  const std::size_t stride = places / kBlock * kBlock + kBlock;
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
