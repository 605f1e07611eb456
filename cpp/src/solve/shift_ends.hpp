#pragma once

#include <vector>

#include "solve/progress.hpp"
#include "yardplan/solve.hpp"

namespace yardplan::solving {

// Like exact_sources, but some route must be over by the end of each shift. That may pair one
// spotter's start with another's end, so the plan is a bound and a start, and may break rules.
std::vector<Source> sources_within_shifts(const Day& day, const SolveOptions& options,
                                          Progress& progress);

}  // namespace yardplan::solving
