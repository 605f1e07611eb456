// Sets of columns, 64 to a word.
#pragma once

#include <cstdint>

#if defined(_MSC_VER) && !defined(__clang__)
#include <intrin.h>
#endif

namespace yardplan {

using Word = std::uint64_t;
inline constexpr int kWordBits = 64;

inline int words_for(int bits) { return (bits + kWordBits - 1) / kWordBits; }
inline Word bit_of(int index) { return Word{1} << (index % kWordBits); }

// The word must not be zero.
inline int lowest_bit(Word word) {
#if defined(_MSC_VER) && !defined(__clang__)
  unsigned long index;
  _BitScanForward64(&index, word);
  return static_cast<int>(index);
#else
  return __builtin_ctzll(word);
#endif
}

// The word must not be zero.
inline int highest_bit(Word word) {
#if defined(_MSC_VER) && !defined(__clang__)
  unsigned long index;
  _BitScanReverse64(&index, word);
  return static_cast<int>(index);
#else
  return kWordBits - 1 - __builtin_clzll(word);
#endif
}

}  // namespace yardplan
