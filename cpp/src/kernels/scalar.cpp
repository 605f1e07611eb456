#include <cmath>
#include <cstring>
#include <limits>

#include "kernels/kernels.hpp"
#include "support/bits.hpp"
#include "support/prefetch.hpp"

namespace yardplan {
namespace {

constexpr int kWidth = 1;
using Vector = double;
using Mask = bool;

Vector splat(double value) { return value; }
Vector load(const double* values) { return *values; }
inline Vector gather(const double* values, const int* index) { return values[*index]; }
inline Vector gather(const Drive* values, const int* index) { return values[*index]; }
void store(double* target, Vector values) { *target = values; }
void store(int* target, Vector values) { *target = static_cast<int>(values); }

Vector min(Vector a, Vector b) { return a < b ? a : b; }
Vector max(Vector a, Vector b) { return a > b ? a : b; }
Vector round_up(Vector values) { return std::ceil(values); }
double least(Vector values) { return values; }

Mask less(Vector a, Vector b) { return a < b; }
Mask at_most(Vector a, Vector b) { return a <= b; }
Mask both(Mask a, Mask b) { return a & b; }
unsigned bits(Mask mask) { return mask; }
Vector choose(Mask mask, Vector yes, Vector no) { return mask ? yes : no; }

Vector low_bits_as_exponent(Vector values) {
  std::uint64_t raw;
  std::memcpy(&raw, &values, sizeof raw);
  raw <<= 52;
  std::memcpy(&values, &raw, sizeof raw);
  return values;
}

#include "kernels/loops.hpp"

}  // namespace

const Kernels kScalarKernels = kKernels;

}  // namespace yardplan
