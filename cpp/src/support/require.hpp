#pragma once

#include <cstddef>
#include <stdexcept>

namespace yardplan {

inline bool is_below(int index, std::size_t size) { return static_cast<std::size_t>(index) < size; }

inline void require(bool condition, const char* message) {
  if (!condition) throw std::invalid_argument(message);
}

}  // namespace yardplan
