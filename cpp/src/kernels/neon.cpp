#include <cstring>
#include <limits>

#include "kernels/kernels.hpp"
#include "kernels/widths.hpp"
#include "support/bits.hpp"
#include "support/prefetch.hpp"

#ifdef YARDPLAN_NEON_KERNELS
#include <arm_neon.h>

namespace yardplan {
namespace {

constexpr int kWidth = 2;
using Vector = float64x2_t;
using Mask = uint64x2_t;

Vector splat(double value) { return vdupq_n_f64(value); }
Vector load(const double* values) { return vld1q_f64(values); }
inline Vector gather(const double* v, const int* at) {
  return vld1q_lane_f64(v + at[1], vld1q_dup_f64(v + at[0]), 1);
}
inline Vector gather(const Drive* v, const int* at) {
  return vcvtq_f64_s64(vmovl_s32(vld1_lane_s32(v + at[1], vld1_dup_s32(v + at[0]), 1)));
}
void store(double* target, Vector values) { vst1q_f64(target, values); }
void store(int* target, Vector values) { vst1_s32(target, vmovn_s64(vcvtq_s64_f64(values))); }

Mask less(Vector a, Vector b) { return vcltq_f64(a, b); }
Mask at_most(Vector a, Vector b) { return vcleq_f64(a, b); }
Mask both(Mask a, Mask b) { return vandq_u64(a, b); }
unsigned bits(Mask mask) { return static_cast<unsigned>(vaddvq_u64(vandq_u64(mask, Mask{1, 2}))); }
Vector choose(Mask mask, Vector yes, Vector no) { return vbslq_f64(mask, yes, no); }

// The other widths return b if either value is NaN, or if both are zeros. NEON's own minimum and
// maximum do not, so these compare and choose.
Vector min(Vector a, Vector b) { return choose(less(a, b), a, b); }
Vector max(Vector a, Vector b) { return choose(less(b, a), a, b); }
Vector round_up(Vector values) { return vrndpq_f64(values); }
double least(Vector values) { return vgetq_lane_f64(min(values, vextq_f64(values, values, 1)), 0); }

Vector low_bits_as_exponent(Vector values) {
  return vreinterpretq_f64_u64(vshlq_n_u64(vreinterpretq_u64_f64(values), 52));
}

#include "kernels/loops.hpp"

}  // namespace

const Kernels kNeonKernels = kKernels;

}  // namespace yardplan
#endif
