target_sources(
  yardplan
  PRIVATE exact_plan.cpp
          figures.cpp
          fixed_times.cpp
          least_late.cpp
          link_costs.cpp
          obstacles.cpp
          searched_plan.cpp
          set_aside.cpp
          shift_ends.cpp
          solve.cpp)
