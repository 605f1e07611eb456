target_sources(
  yardplan
  PRIVATE day.cpp
          doors.cpp
          network.cpp
          plan.cpp
          times.cpp)
