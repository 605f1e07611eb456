#pragma once

#include <cstddef>
#include <cstdint>

namespace yardplan {

// Asks for base[offset] to be brought into the cache. It may lie beyond the end of the array.
template <class T>
inline void prefetch([[maybe_unused]] const T* base, [[maybe_unused]] std::size_t offset) {
#ifdef __GNUC__
  const std::uintptr_t address = reinterpret_cast<std::uintptr_t>(base) + offset * sizeof(T);
  __builtin_prefetch(reinterpret_cast<const void*>(address));
#endif
}

}  // namespace yardplan
