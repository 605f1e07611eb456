// Times are whole milliseconds, so that whether a link is allowed is decided exactly.
#pragma once

#include <cstdint>

#include "yardplan/control.hpp"

namespace yardplan {

using Millis = std::int64_t;
using Drive = std::int32_t;  // milliseconds

inline constexpr Drive kNoRoute = -1;
inline constexpr double kMaxDriveSeconds = 2e6;
inline constexpr double kMaxSeconds = 1e11;
inline constexpr Millis kMaxMillis = 1000 * static_cast<Millis>(kMaxSeconds);

// The place of a spotter that needs no drive to its first job.
inline constexpr int kAnywhere = -1;

// Rounding forgives the error of floating-point sums: 0.1 + 0.2 is 300 ms either way.
// Throws std::invalid_argument beyond kMaxSeconds.
Millis floor_millis(double seconds);
Millis ceil_millis(double seconds);

// A view of the empty drives. It is stored by target, because a scan asks for all drives to one
// job: `places` rows of `places + 1` entries, of which the last, for kAnywhere, is zero.
struct DriveTable {
  const Drive* drives = nullptr;
  int places = 0;
  Drive longest = kNoRoute;  // no entry is greater; kNoRoute if some pair may have no route

  const Drive* to(int place) const { return drives + std::int64_t{place} * (places + 1); }
  int entry_for(int place) const { return place == kAnywhere ? places : place; }
};

struct Tabulation {
  DriveTable table;
  bool valid;  // false if some entry was negative or NaN
};

// Fills `storage`, of places * (places + 1) entries, from a square matrix of seconds whose rows
// are where a drive begins. Drives round up, and those above kMaxDriveSeconds become kNoRoute.
Tabulation tabulate_drives(const double* seconds, int places, Drive* storage,
                           VectorWidth width = widest_supported(), const Poll& poll = {});

}  // namespace yardplan
