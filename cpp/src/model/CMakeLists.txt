target_sources(
  yardplan
  PRIVATE day.cpp
          network.cpp
          plan.cpp
          times.cpp)
