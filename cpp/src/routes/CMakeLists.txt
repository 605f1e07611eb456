target_sources(
  yardplan
  PRIVATE annealing.cpp
          breaks.cpp
          cost_evaluator.cpp
          first_routes.cpp
          moves.cpp
          replay.cpp
          route_search.cpp
          rules.cpp
          scenarios.cpp
          schedule.cpp
          screen.cpp
          solution.cpp
          stages.cpp
          timetable.cpp
          violations.cpp)
