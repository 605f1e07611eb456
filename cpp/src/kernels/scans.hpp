// The scans that find a row's best columns. A part of loops.hpp.

template <class Cost>
inline Vector link_costs(const CostScan& scan, int column) {
  const Arrivals links = arrivals(scan.links, column);
  const Vector costs = Cost::of(scan, splat(scan.start) - links.time, column);
  return choose(links.in_time, costs, splat(kInfinity));
}

int blocks_in_reach(const CostScan& scan) { return (scan.links.reach + kBlock - 1) / kBlock; }

// Bounds each block's values from below, as if every drive were the shortest. Returns the last of
// the blocks whose bound is lowest.
template <class Cost>
int bound_blocks(const CostScan& scan) {
  const int blocks = blocks_in_reach(scan);
  Vector lowest = splat(kInfinity);
  Vector where = splat(0);
  for (int block = 0; block < blocks; block += kWidth) {
    const Vector numbers = counting_from(block);
    const Vector buffer = splat(scan.start) - load(scan.blocks.arrival + block);
    const Vector first = Cost::least(scan, buffer);
    const Vector fall = max(load(scan.blocks.tilt + block) - Cost::slope(scan, first), splat(0));
    const Vector cost = first - fall * min(load(scan.blocks.span + block), buffer);
    const Mask in_reach = less(numbers, splat(blocks));
    const Vector bound = choose(in_reach, cost + load(scan.blocks.price + block), splat(kInfinity));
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
    for (int part = 0; part < kParts; ++part) {
      const int column = block * kBlock + part * kWidth;
      if (column >= scan_.links.reach) break;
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
  Vector bound = splat(leaders.bound());
  for (int first = 0; first < blocks; first += kGroup) {
    Word open = 0;
    for (int block = 0; block < kGroup && first + block < blocks; block += kWidth) {
      open |= Word{bits(less(load(scan.block_bound + first + block), bound))} << block;
    }
    if (open == 0) continue;
    for (; open != 0; open &= open - 1) leaders.enter(first + lowest_bit(open));
    bound = splat(leaders.bound());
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
