// Drives the exact engines. They see single links, and take no notice of rules of whole routes.
#pragma once

#include <vector>

#include "solve/progress.hpp"
#include "yardplan/solve.hpp"

namespace yardplan::solving {

// Each job's source in an optimal plan at the jobs' own times. It leaves out only the jobs that
// are set aside, whatever Day::may_leave_out says. Throws NoPlan, with a proof, if there is none.
std::vector<Source> exact_sources(const Day& day, const SolveOptions& options, Progress& progress);

// How many spotters the day lacks for such a plan.
int missing_spotters(const Day& day, const SolveOptions& options, Progress& progress);

// Sets aside the jobs of least weight without which there is such a plan, if any will do.
void set_aside_least_weight(Day& day, const SolveOptions& options, Progress& progress);

}  // namespace yardplan::solving
