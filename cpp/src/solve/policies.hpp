// How the exact engines and the route search work together. The day and the options have been
// checked, and the jobs that nobody can do have been set aside.
#pragma once

#include "solve/progress.hpp"
#include "yardplan/solve.hpp"

namespace yardplan::solving {

// For the objectives that keep each job at its own time, on a day with rules of whole routes.
Solution plan_at_fixed_times(const Day& day, const SolveOptions& options, Progress& progress);

Solution plan_least_late(const Day& day, const SolveOptions& options, Progress& progress);

}  // namespace yardplan::solving
