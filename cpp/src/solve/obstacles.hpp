// The quick proofs that a job, or a whole day, cannot be done.
#pragma once

#include <vector>

#include "routes/rules.hpp"
#include "yardplan/no_plan.hpp"

namespace yardplan::solving {

// The jobs that an earliest time, a wait or a live load keeps from starting at their own time.
std::vector<Obstacle> held_back_jobs(const routes::Rules& rules);

// Sets aside the jobs that no plan can do, and those that must be left out with them. Throws NoPlan
// if one of them may not be left out, or if a quick test shows that the day has no plan.
void rule_out(Day& day, Objective objective, double floor);

}  // namespace yardplan::solving
