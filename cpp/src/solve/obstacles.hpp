// Why a day has no plan: the quick proofs, and the words of each NoPlan.
#pragma once

#include <string>
#include <vector>

#include "yardplan/solve.hpp"

namespace yardplan::solving {

// Such as "job 3" or "jobs 3, 5, 8". A long list is cut short.
std::string job_names(const std::vector<int>& jobs);

NoPlan too_few_spotters(int missing, const std::vector<int>& bottleneck);
NoPlan none_found(const std::vector<Violation>& violations);

// Sets aside the jobs that no spotter can do, and those that must be left out with them. Throws
// NoPlan for such a job if it may not be left out.
void set_aside_impossible_jobs(Day& day, Objective objective);

// Sets aside each job whose own time breaks its wait, or else the job that it waits for. Throws
// NoPlan if neither may be left out.
void set_aside_for_waits(Day& day);

// Throws NoPlan if two jobs overlap at their own times, and are pinned to one spotter.
void refuse_clashing_pins(const Day& day);

// Throws NoPlan if the jobs alone, without any drive, take longer than all the shifts.
void refuse_too_much_work(const Day& day);

}  // namespace yardplan::solving
