// Random numbers that are the same on every platform. The standard library's distributions are not.
#pragma once

#include <cstdint>

#include "support/portable_math.hpp"

namespace yardplan::routes {

// Steele, Lea and Flood's SplitMix64.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  int below(int count) { return static_cast<int>((bits() >> 32) * count >> 32); }
  bool chance(int percent) { return below(100) < percent; }
  double uniform() { return static_cast<double>(bits() >> 11) * 0x1p-53; }  // from 0, below 1
  double signed_uniform() { return 2 * uniform() - 1; }

  // Nearly exponential, with a mean of 1: the logarithm is taken as linear between powers of two.
  double exponential() {
    std::uint64_t coins = bits();
    const double within = static_cast<double>(coins >> 40) * 0x1p-24;
    int halvings = 0;
    for (; (coins & 1) && halvings < 32; coins >>= 1) ++halvings;
    return (halvings + within) * kLn2;
  }

 private:
  std::uint64_t bits() {
    std::uint64_t mixed = state_ += 0x9e3779b97f4a7c15;
    mixed = (mixed ^ (mixed >> 30)) * 0xbf58476d1ce4e5b9;
    mixed = (mixed ^ (mixed >> 27)) * 0x94d049bb133111eb;
    return mixed ^ (mixed >> 31);
  }

  std::uint64_t state_;
};

}  // namespace yardplan::routes
