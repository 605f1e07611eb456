// Drives the exact engines. They see single links, and take no notice of rules of whole routes.
#pragma once

#include <vector>

#include "solve/progress.hpp"
#include "yardplan/solve.hpp"

namespace yardplan::solving {

// Each job's source in an optimal plan at the jobs' own times, without the least weight if jobs
// may be left out. Throws NoPlan, with a proof, if there is none.
std::vector<Source> exact_sources(Day day, const SolveOptions& options, Progress& progress);

// How many spotters the day lacks for a plan that leaves out nothing more.
int missing_spotters(const Day& day, const SolveOptions& options, Progress& progress);

}  // namespace yardplan::solving
