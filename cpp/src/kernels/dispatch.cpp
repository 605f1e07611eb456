#include "kernels/kernels.hpp"
#include "kernels/widths.hpp"
#include "support/require.hpp"

#if defined(YARDPLAN_AVX2_KERNELS) && !defined(__GNUC__)
#include <intrin.h>
#endif

namespace yardplan {
namespace {

#if defined(YARDPLAN_AVX2_KERNELS) && defined(__GNUC__)
bool has_avx2() { return __builtin_cpu_supports("avx2"); }
#elif defined(YARDPLAN_AVX2_KERNELS)
// The processor must have AVX2, and the system must save its registers between threads.
bool detect_avx2() {
  constexpr int kXsaveAndAvx = (1 << 27) | (1 << 28);
  constexpr unsigned kSseAndAvxRegisters = 0b110;
  constexpr int kAvx2 = 1 << 5;
  int registers[4];  // eax, ebx, ecx, edx
  __cpuid(registers, 0);
  if (registers[0] < 7) return false;
  __cpuid(registers, 1);
  if ((registers[2] & kXsaveAndAvx) != kXsaveAndAvx) return false;
  if ((_xgetbv(0) & kSseAndAvxRegisters) != kSseAndAvxRegisters) return false;
  __cpuidex(registers, 7, 0);
  return (registers[1] & kAvx2) != 0;
}

bool has_avx2() {
  static const bool answer = detect_avx2();  // asking is slow in a virtual machine
  return answer;
}
#endif

// Null if this build or this processor lacks the width.
const Kernels* find_kernels(VectorWidth width) {
#ifdef YARDPLAN_AVX512_KERNELS
  if (width == VectorWidth::avx512 && __builtin_cpu_supports("avx512f")) return &kAvx512Kernels;
#endif
#ifdef YARDPLAN_AVX2_KERNELS
  if (width == VectorWidth::avx2 && has_avx2()) return &kAvx2Kernels;
#endif
#ifdef YARDPLAN_NEON_KERNELS
  if (width == VectorWidth::neon) return &kNeonKernels;
#endif
  return width == VectorWidth::scalar ? &kScalarKernels : nullptr;
}

}  // namespace

bool is_supported(VectorWidth width) { return find_kernels(width) != nullptr; }

VectorWidth widest_supported() {
  for (const VectorWidth width : {VectorWidth::avx512, VectorWidth::avx2, VectorWidth::neon}) {
    if (is_supported(width)) return width;
  }
  return VectorWidth::scalar;
}

const Kernels& kernels_for(VectorWidth width) {
  const Kernels* kernels = find_kernels(width);
  require(kernels != nullptr, "this processor lacks the vector width asked for");
  return *kernels;
}

}  // namespace yardplan
