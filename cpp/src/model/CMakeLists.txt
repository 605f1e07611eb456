target_sources(
  yardplan
  PRIVATE day.cpp
          door_choice.cpp
          doors.cpp
          network.cpp
          plan.cpp
          times.cpp)
