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
  // Looked up in every pass, the keys of a long day would miss the cache each time.
  using Keyed = std::pair<std::int64_t, Item>;
  std::vector<Keyed> keyed(items.size());
  std::transform(items.begin(), items.end(), keyed.begin(),
                 [&](Item item) { return Keyed(key_of(item), item); });
  const auto by_key = [](const Keyed& a, const Keyed& b) { return a.first < b.first; };
  if (std::is_sorted(keyed.begin(), keyed.end(), by_key)) return;

  const auto [least, greatest] = std::minmax_element(keyed.begin(), keyed.end(), by_key);
  const std::int64_t base = least->first;
  const std::int64_t range = greatest->first - base;
  std::vector<Keyed> sorted(keyed.size());
  for (int shift = 0; shift < 64 && (range >> shift) != 0; shift += 8) {
    const auto digit = [&](const Keyed& entry) { return ((entry.first - base) >> shift) & 255; };
    std::array<std::size_t, 257> next{};
    for (const Keyed& entry : keyed) ++next[digit(entry) + 1];
    for (int value = 0; value < 256; ++value) next[value + 1] += next[value];
    for (const Keyed& entry : keyed) sorted[next[digit(entry)]++] = entry;
    keyed.swap(sorted);
  }
  std::transform(keyed.begin(), keyed.end(), items.begin(),
                 [](const Keyed& entry) { return entry.second; });
}

}  // namespace yardplan
