// Which vector widths this compiler can build. The processor is asked when the program runs.
#pragma once

#ifndef YARDPLAN_SCALAR_ONLY
#if defined(__x86_64__) && defined(__GNUC__)
#define YARDPLAN_AVX2_KERNELS 1
#define YARDPLAN_AVX512_KERNELS 1
#elif defined(_M_X64) && !defined(_M_ARM64EC) && !defined(__clang__)
#define YARDPLAN_AVX2_KERNELS 1
#elif defined(__aarch64__) && defined(__ARM_NEON) && defined(__GNUC__)
#define YARDPLAN_NEON_KERNELS 1
#endif
#endif
