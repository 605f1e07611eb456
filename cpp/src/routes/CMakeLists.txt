target_sources(
  yardplan
  PRIVATE breaks.cpp
          replay.cpp
          rules.cpp
          scenarios.cpp
          schedule.cpp
          timetable.cpp
          violations.cpp)
