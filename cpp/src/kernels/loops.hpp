// The kernels, in terms of Vector, Mask, kWidth and their operations. Each width's source file
// defines those and then includes this one. Every lane does the same arithmetic in the same order
// at each width, so the results are the same to the last bit.

constexpr double kInfinity = std::numeric_limits<double>::infinity();
constexpr int kParts = kBlock / kWidth;  // vectors to a block
constexpr double kLaneNumbers[32] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16,17,18,19,20,21,22,23,24,25,26,27,28,29,30,31};

Vector counting_from(int first) { return splat(first) + load(kLaneNumbers); }

void transpose_drives(const double* seconds, int rows, int places, Drive* drives,
                      DriveRange& range) {
  int offsets[kStripRows];
  for (int row = 0; row < kStripRows; ++row) offsets[row] = row < rows ? row * places : 0;
  Vector longest = splat(range.longest);
  Mask valid = at_most(splat(0), splat(0));
  for (std::int64_t to = 0; to < places; ++to) {
    Drive short_strip[kStripRows];
    Drive* const target = drives + to * (places + 1);
    Drive* const strip = rows == kStripRows ? target : short_strip;
    for (int row = 0; row < kStripRows; row += kWidth) {
      const Vector drive = gather(seconds + to, offsets + row);
      const Mask is_valid = at_most(splat(0), drive);
      const Mask is_route = both(is_valid, at_most(drive, splat(kMaxDriveSeconds)));
      const Vector millis = drive * splat(1000);
      const Vector noise = splat(kNoiseMillis) + millis * splat(kRelativeNoise);
      store(strip + row, choose(is_route, round_up(millis - noise), splat(kNoRoute)));
      longest = max(drive, longest);
      valid = both(valid, is_valid);
    }
    if (strip != target) std::memcpy(target, strip, rows * sizeof(Drive));
  }
  range.longest = -least(splat(0) - longest);
  range.valid &= bits(valid) == (1u << kWidth) - 1;
}

struct Arrivals {
  Vector time;
  Mask in_time;
};

Arrivals arrivals(const LinkScan& scan, int column) {
  const Vector drive = gather(scan.drives, scan.places + column);
  const Vector time = load(scan.ready + column) + drive;
  const Mask exists = both(at_most(splat(0), drive), less(counting_from(column), splat(scan.reach)));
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

double least_in_block(const double* values) {
  Vector parts[kParts];
  for (int part = 0; part < kParts; ++part) parts[part] = load(values + part * kWidth);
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

// exp(-x) for x from 0 to 700, to two units in the last place. The C library's would differ from
// one platform to the next, and has no vector form.
Vector exp_of_minus(Vector x) {
  constexpr double kLog2E = 1.4426950408889634;
  constexpr double kLn2High = 0x1.62e42fee00000p-1;
  constexpr double kLn2Low = 0x1.a39ef35793c76p-33;
  // Adding this rounds to a whole number, and leaves it with the exponent's bias in the low bits.
  constexpr double kRounder = 0x1.8p52 + 1023;
  constexpr double kFactorials[] = {6227020800, 479001600, 39916800, 3628800, 362880, 40320, 5040,
                                    720,        120,       24,       6,       2,      1,     1};
  const Vector biased = splat(kRounder) - x * splat(kLog2E);
  const Vector halvings = splat(kRounder) - biased;
  const Vector rest = (halvings * splat(kLn2High) - x) + halvings * splat(kLn2Low);
  Vector series = splat(0);
  for (const double factorial : kFactorials) series = series * rest + splat(1 / factorial);
  return series * low_bits_as_exponent(biased);
}

// Each kind of cost gives that of a vector of links, and the least that a given buffer allows.
struct BufferGain {
  static Vector least(const CostScan& scan, Vector buffer) {
    return max(buffer * splat(-scan.weight), splat(-scan.cap));
  }
  static Vector of(const CostScan& scan, Vector buffer, int) { return least(scan, buffer); }
};

struct Penalty {
  static Vector least(const CostScan& scan, Vector buffer) {
    const Vector scales = max(buffer * splat(scan.inverse_scale), splat(0));
    const Vector penalty = exp_of_minus(min(scales, splat(LinkCost::kPenaltyRange)));
    return min(penalty * splat(scan.weight), splat(scan.cap));
  }
  static Vector of(const CostScan& scan, Vector buffer, int) { return least(scan, buffer); }
};

struct Zero {
  static Vector least(const CostScan&, Vector) { return splat(0); }
  static Vector of(const CostScan&, Vector, int) { return splat(0); }
};

struct Table {
  static Vector least(const CostScan& scan, Vector) { return splat(scan.least_in_table); }
  static Vector of(const CostScan& scan, Vector, int column) {
    return min(load(scan.table + column), splat(scan.cap));
  }
};

template <class Cost>
Vector link_costs(const CostScan& scan, int column) {
  const Arrivals links = arrivals(scan.links, column);
  const Vector costs = Cost::of(scan, splat(scan.start) - links.time, column);
  return choose(links.in_time, costs, splat(kInfinity));
}

int blocks_in_reach(const CostScan& scan) { return (scan.links.reach + kBlock - 1) / kBlock; }

// Bounds each block's values from below by its least price and its earliest column, with no
// drive. Returns the last of the blocks whose bound is lowest.
template <class Cost>
int bound_blocks(const CostScan& scan) {
  const int blocks = blocks_in_reach(scan);
  Vector lowest = splat(kInfinity);
  Vector where = splat(0);
  for (int block = 0; block < blocks; block += kWidth) {
    const Vector numbers = counting_from(block);
    const Vector cost = Cost::least(scan, splat(scan.start) - load(scan.block_ready + block));
    const Mask in_reach = less(numbers, splat(blocks));
    const Vector bound = choose(in_reach, cost + load(scan.block_price + block), splat(kInfinity));
    store(scan.block_bound + block, bound);
    where = choose(both(in_reach, at_most(bound, lowest)), numbers, where);
    lowest = min(lowest, bound);
  }
  const Mask is_lowest = at_most(lowest, splat(least(lowest)));
  return static_cast<int>(-least(choose(is_lowest, splat(0) - where, splat(0))));
}

// The best column of each lane, and the value of the runner-up.
template <class Cost>
class LaneLeaders {
 public:
  explicit LaneLeaders(const CostScan& scan) : scan_(scan) {
    for (int part = 0; part < kParts; ++part) {
      value_[part] = cost_[part] = runner_up_[part] = splat(kInfinity);
      column_[part] = splat(0);
    }
  }

  void enter(int block) {
    ++g_blocks;
    for (int part = 0; part < kParts; ++part) {
      const int column = block * kBlock + part * kWidth;
      const Vector cost = link_costs<Cost>(scan_, column);
      const Vector value = cost + load(scan_.prices + column);
      const Mask leads = less(value, value_[part]);
      runner_up_[part] = min(runner_up_[part], max(value, value_[part]));
      value_[part] = min(value, value_[part]);
      cost_[part] = choose(leads, cost, cost_[part]);
      column_[part] = choose(leads, counting_from(column), column_[part]);
    }
  }

  double bound() const { return least_of(runner_up_); }

  void write(Shortlist& list) const {
    for (int part = 0; part < kParts; ++part) {
      store(&list.cost[part * kWidth], cost_[part]);
      store(&list.column[part * kWidth], column_[part]);
    }
    list.bound = bound();
  }

 private:
  const CostScan& scan_;
  Vector value_[kParts];
  Vector cost_[kParts];
  Vector column_[kParts];
  Vector runner_up_[kParts];
};

// The most promising blocks go first, and set a bound that rules out most others unseen.
template <class Cost>
void shortlist(const CostScan& scan, Shortlist& list) {
  constexpr int kGroup = 32;  // blocks that are tested against one value of the bound
  const int blocks = blocks_in_reach(scan);
  const int promising = bound_blocks<Cost>(scan);
  LaneLeaders<Cost> leaders(scan);
  for (int block = promising + 1; block >= promising - 1; --block) {
    if (block < 0 || block >= blocks) continue;
    leaders.enter(block);
    scan.block_bound[block] = kInfinity;
  }
  for (int first = 0; first < blocks; first += kGroup) {
    const Vector bound = splat(leaders.bound());
    Word open = 0;
    for (int block = 0; block < kGroup && first + block < blocks; block += kWidth) {
      open |= Word{bits(less(load(scan.block_bound + first + block), bound))} << block;
    }
    for (; open != 0; open &= open - 1) leaders.enter(first + lowest_bit(open));
  }
  leaders.write(list);
}

// Lists every column whose value is `most` or less.
template <class Cost>
void select(const CostScan& scan, double most, Selection& selection) {
  const int blocks = blocks_in_reach(scan);
  bound_blocks<Cost>(scan);
  Vector bound = splat(kInfinity);
  int size = 0;
  for (int first = 0; first < blocks; first += kWidth) {
    const Vector block_bound = load(scan.block_bound + first);
    const Mask is_open = at_most(block_bound, splat(most));
    bound = min(bound, choose(is_open, splat(kInfinity), block_bound));
    for (Word open = bits(is_open); open != 0; open &= open - 1) {
      const int block = first + lowest_bit(open);
      double costs[kBlock];
      Word chosen = 0;
      for (int lane = 0; lane < kBlock; lane += kWidth) {
        const Vector cost = link_costs<Cost>(scan, block * kBlock + lane);
        const Vector value = cost + load(scan.prices + block * kBlock + lane);
        const Mask is_chosen = at_most(value, splat(most));
        bound = min(bound, choose(is_chosen, splat(kInfinity), value));
        store(costs + lane, cost);
        chosen |= Word{bits(is_chosen)} << lane;
      }
      for (; chosen != 0; chosen &= chosen - 1, ++size) {
        selection.columns[size] = block * kBlock + lowest_bit(chosen);
        selection.costs[size] = costs[lowest_bit(chosen)];
      }
    }
  }
  selection.size = size;
  selection.bound = least(bound);
}

template <class Cost>
constexpr CostKernels kCostKernels{shortlist<Cost>, select<Cost>};

constexpr Kernels kKernels{
    transpose_drives,
    linked,
    lateness,
    least_in_block,
    choose_best,
    {kCostKernels<BufferGain>, kCostKernels<Penalty>, kCostKernels<Table>, kCostKernels<Zero>}};
