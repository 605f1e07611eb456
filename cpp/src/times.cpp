#include "yardplan/times.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/kernels.hpp"
#include "pacer.hpp"
#include "require.hpp"

namespace yardplan {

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
  for (int from = 0; from < places; from += kStripRows) {
    const int rows = std::min(kStripRows, places - from);
    kernels.transpose_drives(seconds + std::int64_t{from} * places, rows, places, storage + from,
                             range);
    pacer.set_done(static_cast<double>(from) / places);
    pacer.advance(std::int64_t{rows} * places);
  }
  for (std::int64_t to = 0; to < places; ++to) storage[to * (places + 1) + places] = 0;

  const bool complete = range.longest <= kMaxDriveSeconds;
  const Drive longest = complete ? static_cast<Drive>(ceil_millis(range.longest)) : kNoRoute;
  return {{storage, places, longest}, range.valid};
}

}  // namespace yardplan
