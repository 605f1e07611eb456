#include <cstring>
#include <limits>

#include "kernels/kernels.hpp"
#include "kernels/widths.hpp"
#include "support/bits.hpp"
#include "support/prefetch.hpp"

#ifdef YARDPLAN_AVX2_KERNELS
#include "kernels/intrinsics.hpp"

// Only what follows is compiled for AVX2, so no function that other files share can need it.
// MSVC takes the intrinsics in any function, and needs no such switch.
#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx2"))), apply_to = function)
#elif defined(__GNUC__)
#pragma GCC target("avx2")
#endif

namespace yardplan {
namespace {

constexpr int kWidth = 4;
using Vector = __m256d;
using Mask = __m256d;

Vector splat(double value) { return _mm256_set1_pd(value); }
Vector load(const double* values) { return _mm256_loadu_pd(values); }
inline Vector gather(const double* v, const int* at) {
  return _mm256_setr_pd(v[at[0]], v[at[1]], v[at[2]], v[at[3]]);
}
inline Vector gather(const Drive* v, const int* at) {
  return _mm256_cvtepi32_pd(_mm_setr_epi32(v[at[0]], v[at[1]], v[at[2]], v[at[3]]));
}
void store(double* target, Vector values) { _mm256_storeu_pd(target, values); }
void store(int* target, Vector values) {
  _mm_storeu_si128(reinterpret_cast<__m128i*>(target), _mm256_cvttpd_epi32(values));
}

Vector min(Vector a, Vector b) { return _mm256_min_pd(a, b); }
Vector max(Vector a, Vector b) { return _mm256_max_pd(a, b); }
Vector round_up(Vector values) { return _mm256_ceil_pd(values); }
double least(Vector values) {
  const Vector halves = min(values, _mm256_permute2f128_pd(values, values, 1));
  return _mm256_cvtsd_f64(min(halves, _mm256_permute_pd(halves, 1)));
}

Mask less(Vector a, Vector b) { return _mm256_cmp_pd(a, b, _CMP_LT_OQ); }
Mask at_most(Vector a, Vector b) { return _mm256_cmp_pd(a, b, _CMP_LE_OQ); }
Mask both(Mask a, Mask b) { return _mm256_and_pd(a, b); }
unsigned bits(Mask mask) { return _mm256_movemask_pd(mask); }
Vector choose(Mask mask, Vector yes, Vector no) { return _mm256_blendv_pd(no, yes, mask); }

Vector low_bits_as_exponent(Vector values) {
  return _mm256_castsi256_pd(_mm256_slli_epi64(_mm256_castpd_si256(values), 52));
}

#include "kernels/loops.hpp"

}  // namespace

const Kernels kAvx2Kernels = kKernels;

}  // namespace yardplan

#ifdef __clang__
#pragma clang attribute pop
#endif
#endif
