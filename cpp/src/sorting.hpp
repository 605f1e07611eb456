#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>
#include <vector>

namespace yardplan {

// A stable radix sort by an integer key. Comparison sorts mispredict so many branches that they
// would take a tenth of a solve.
template <class Item, class KeyOf>
void sort_by_key(std::vector<Item>& items, KeyOf key_of) {
  const auto by_key = [&](Item a, Item b) { return key_of(a) < key_of(b); };
  if (std::is_sorted(items.begin(), items.end(), by_key)) return;

  const auto [least, greatest] = std::minmax_element(items.begin(), items.end(), by_key);
  const std::int64_t base = key_of(*least);
  const std::int64_t range = key_of(*greatest) - base;
  std::vector<Item> sorted(items.size());
  for (int shift = 0; shift < 64 && (range >> shift) != 0; shift += 8) {
    const auto digit = [&](Item item) { return ((key_of(item) - base) >> shift) & 255; };
    std::array<std::size_t, 257> next{};
    for (const Item item : items) ++next[digit(item) + 1];
    for (int value = 0; value < 256; ++value) next[value + 1] += next[value];
    for (const Item item : items) sorted[next[digit(item)]++] = item;
    items.swap(sorted);
  }
}

}  // namespace yardplan
