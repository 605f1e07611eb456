// The kernels, in terms of Vector, Mask, kWidth and their operations. Each width's source file
// defines those and then includes this one. Every lane does the same arithmetic in the same order
// at each width, so the results are the same to the last bit.

constexpr double kInfinity = std::numeric_limits<double>::infinity();
constexpr int kParts = kBlock / kWidth;  // vectors to a block
constexpr double kLaneNumbers[8] = {0, 1, 2, 3, 4, 5, 6, 7};

// gather() is made of plain loads: the gather instructions take three times as long under the
// microcode that many Intel processors run, and are no faster on AMD's.

Vector counting_from(int first) { return splat(first) + load(kLaneNumbers); }

void round_drives(const double* seconds, int length, Drive* drives, DriveRange& range) {
  Vector longest = splat(range.longest);
  Mask valid = at_most(splat(0), splat(0));
  const auto round = [&](const double* given, Drive* target) {
    const Vector drive = load(given);
    const Mask is_valid = at_most(splat(0), drive);
    const Mask is_route = both(is_valid, at_most(drive, splat(kMaxDriveSeconds)));
    const Vector millis = drive * splat(1000);
    const Vector noise = splat(kNoiseMillis) + millis * splat(kRelativeNoise);
    store(target, choose(is_route, round_up(millis - noise), splat(kNoRoute)));
    longest = max(drive, longest);
    valid = both(valid, is_valid);
  };
  int done = 0;
  for (; done + kWidth <= length; done += kWidth) {
    prefetch(seconds, done + 256);
    round(seconds + done, drives + done);
  }
  if (done < length) {
    double last[kWidth] = {};
    std::memcpy(last, seconds + done, (length - done) * sizeof(double));
    round(last, drives + done);
  }
  range.longest = -least(splat(0) - longest);
  range.valid &= bits(valid) == (1u << kWidth) - 1;
}

struct Arrivals {
  Vector time;
  Mask in_time;
};

inline Arrivals arrivals(const LinkScan& scan, int column) {
  const Vector drive = gather(scan.drives, scan.places + column);
  const Vector time = load(scan.ready + column) + drive;
  const Mask exists =
      both(at_most(splat(0), drive), less(counting_from(column), splat(scan.reach)));
  return {time, both(exists, at_most(time, splat(scan.latest)))};
}

unsigned linked(const LinkScan& scan, int first_column) {
  unsigned result = 0;
  for (int lane = 0; lane < kBlock; lane += kWidth) {
    result |= bits(arrivals(scan, first_column + lane).in_time) << lane;
  }
  return result;
}

double lateness(const double* before, const double* after, int length, double buffer) {
  Vector sums[kSumLanes / kWidth] = {};
  for (int run = 0; run < length; run += kSumLanes) {
    for (int lane = 0; lane < kSumLanes; lane += kWidth) {
      const Vector gap = load(before + run + lane) - load(after + run + lane);
      sums[lane / kWidth] += max(gap - splat(buffer), splat(0));
    }
  }
  double lanes[kSumLanes];
  for (int lane = 0; lane < kSumLanes; lane += kWidth) store(lanes + lane, sums[lane / kWidth]);
  for (int half = kSumLanes / 2; half > 0; half /= 2) {
    for (int lane = 0; lane < half; ++lane) lanes[lane] += lanes[lane + half];
  }
  return lanes[0];
}

double least_of(const Vector (&parts)[kParts]) {
  Vector result = parts[0];
  for (int part = 1; part < kParts; ++part) result = min(result, parts[part]);
  return least(result);
}

double least_in_block(const double* prices, const double* lifts) {
  Vector parts[kParts];
  for (int part = 0; part < kParts; ++part)
    parts[part] = load(prices + part * kWidth) + load(lifts + part * kWidth);
  return least_of(parts);
}

Choice choose_best(const Shortlist& list, const double* prices) {
  Vector values[kParts];
  for (int lane = 0; lane < kBlock; lane += kWidth) {
    values[lane / kWidth] = load(&list.cost[lane]) + gather(prices, &list.column[lane]);
  }
  const double best = least_of(values);
  unsigned best_lanes = 0;
  for (int part = 0; part < kParts; ++part) {
    const Mask is_best = at_most(values[part], splat(best));
    best_lanes |= bits(is_best) << (part * kWidth);
    values[part] = choose(is_best, splat(kInfinity), values[part]);
  }
  const bool tied = (best_lanes & (best_lanes - 1)) != 0;
  return {best, tied ? best : least_of(values), lowest_bit(best_lanes)};
}

#include "kernels/costs.hpp"
#include "kernels/scans.hpp"
#include "kernels/scenario_loop.hpp"

template <class Cost>
constexpr CostKernels kCostKernels{shortlist<Cost>, select<Cost>};

constexpr Kernels kKernels{
    round_drives,
    linked,
    lateness,
    least_in_block,
    choose_best,
    follow,
    {kCostKernels<BufferGain>, kCostKernels<Penalty>, kCostKernels<Table>, kCostKernels<Zero>}};
