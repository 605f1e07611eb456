#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <vector>

#include "support/bits.hpp"

namespace yardplan {

// A priority queue for Dijkstra's method (Ahuja, Mehlhorn, Orlin and Tarjan, 1990). No key may be
// below the last one popped. It mispredicts far fewer branches than a binary heap does.
class RadixHeap {
 public:
  struct Entry {
    std::int64_t key;
    int item;
  };

  bool empty() const { return next_ == least_.size() && occupied_ == 0; }

  void clear() {
    for (; occupied_ != 0; occupied_ &= occupied_ - 1) buckets_[lowest_bit(occupied_)].clear();
    least_.clear();
    next_ = 0;
    last_ = 0;
  }

  void push(Entry entry) {
    if (entry.key == last_) return least_.push_back(entry);
    const int bucket = highest_bit(static_cast<Word>(entry.key ^ last_));
    buckets_[bucket].push_back(entry);
    occupied_ |= Word{1} << bucket;
  }

  // Equal keys leave in the order in which they came.
  Entry pop() {
    if (next_ == least_.size()) split_lowest_bucket();
    return least_[next_++];
  }

 private:
  void split_lowest_bucket() {
    std::vector<Entry>& bucket = buckets_[lowest_bit(occupied_)];
    occupied_ &= occupied_ - 1;
    least_.clear();
    next_ = 0;
    last_ = bucket.front().key;
    for (const Entry& entry : bucket) last_ = std::min(last_, entry.key);
    for (const Entry& entry : bucket) push(entry);
    bucket.clear();
  }

  std::int64_t last_ = 0;
  std::vector<Entry> least_;  // those whose key is `last_`, from `next_` on
  std::size_t next_ = 0;
  std::array<std::vector<Entry>, kWordBits> buckets_;  // by the highest bit unlike `last_`
  Word occupied_ = 0;
};

}  // namespace yardplan
