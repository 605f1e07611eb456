// The inner loops. They are written once, in loops.hpp, and compiled for each vector width.
#pragma once

#include <array>

#include "kernels/scenario_step.hpp"
#include "yardplan/control.hpp"
#include "yardplan/link_cost.hpp"
#include "yardplan/network.hpp"

#if defined(__x86_64__) && defined(__GNUC__)
#define YARDPLAN_X86_KERNELS 1
#endif

namespace yardplan {

inline constexpr int kBlock = Network::kBlock;
inline constexpr int kSumLanes = 32;  // partial sums, so that every width adds in one order

// What rounding to milliseconds forgives: a nanosecond, and two units in the last place.
inline constexpr double kNoiseMillis = 1e-6;
inline constexpr double kRelativeNoise = 0x1p-51;

struct DriveRange {
  double longest = 0;
  bool valid = true;
};

// One row's links.
struct LinkScan {
  const double* ready;
  const int* places;
  const Drive* drives;
  double latest;
  int reach;
};

// Lower bounds on the prices, with an entry for each block: no price in a block is below
// price - tilt * (the time from its first column's ready time to that column's).
struct BlockSummaries {
  const double* arrival;  // the earliest ready time, plus the shortest drive
  const double* span;     // from the earliest ready time to the latest
  const double* tilt;
  const double* price;
};

// One row's links with their costs and prices. A column's value is the sum of the two.
struct CostScan {
  LinkScan links;
  double start;
  double weight;
  double inverse_scale;
  double cap;
  const double* table;
  double least_in_table;
  const double* prices;
  BlockSummaries blocks;
  double* block_bound;  // scratch, with an entry for each block
};

// A row's best columns, one from each lane of a block. An empty entry has an infinite cost.
struct Shortlist {
  std::array<double, kBlock> cost;
  std::array<int, kBlock> column;
  double bound;  // no other column has a lower value; prices only rise, so that stays true
};

struct Choice {
  double best;
  double second;
  int entry;  // the first of the best
};

// The arrays have room for every column.
struct Selection {
  int* columns;
  double* costs;
  int size;
  double bound;  // no other column has a lower value
};

struct CostKernels {
  void (*shortlist)(const CostScan& scan, Shortlist& list);
  void (*select)(const CostScan& scan, double most, Selection& selection);
};

struct Kernels {
  // `drives` needs room for whole blocks.
  void (*round_drives)(const double* seconds, int length, Drive* drives, DriveRange& range);
  unsigned (*linked)(const LinkScan& scan, int first_column);
  double (*lateness)(const double* before, const double* after, int length, double buffer);
  double (*least_in_block)(const double* prices, const double* lifts);
  Choice (*choose)(const Shortlist& list, const double* prices);
  ScenarioChange (*follow)(const ScenarioStep& step);
  std::array<CostKernels, 4> by_kind;

  const CostKernels& of(LinkCost::Kind kind) const { return by_kind[static_cast<int>(kind)]; }
};

extern const Kernels kScalarKernels;
extern const Kernels kAvx2Kernels;
extern const Kernels kAvx512Kernels;
extern const Kernels kNeonKernels;

// Throws std::invalid_argument if this processor lacks the width.
const Kernels& kernels_for(VectorWidth width);

}  // namespace yardplan
