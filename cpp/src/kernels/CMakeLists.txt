target_sources(
  yardplan
  PRIVATE avx2.cpp
          avx512.cpp
          dispatch.cpp
          neon.cpp
          scalar.cpp)
