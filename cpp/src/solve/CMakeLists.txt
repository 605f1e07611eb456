target_sources(
  yardplan
  PRIVATE choose_doors.cpp
          exact_plan.cpp
          figures.cpp
          fixed_times.cpp
          least_late.cpp
          link_costs.cpp
          no_plan.cpp
          obstacles.cpp
          pins.cpp
          planner.cpp
          relaxed_day.cpp
          solve.cpp)
