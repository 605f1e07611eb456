// A plan's value under each objective, and how two values compare.
#pragma once

#include <vector>

#include "yardplan/solve.hpp"

namespace yardplan::solving {

inline double fleet_size(const Day& day) {
  return static_cast<double>(day.spotters.size()) + day.interchangeable;
}

// The routes that a plan can use: one for each named spotter, and of the interchangeable ones, one
// for each job and any that a pin names.
int useful_routes(const Day& day);

// The time that the fleet has for each job, in seconds, which is about a typical buffer.
double natural_scale(const Day& day);

// The plan of these sources at the jobs' own times, with its value. Rules of whole routes are
// ignored, so the value of an exact plan is a bound for the plans that keep them.
Solution solution_of(const Day& day, const std::vector<Source>& sources,
                     const SolveOptions& options);
// The same for routes that have been timed.
Solution solution_of(const Day& day, Routes routes, Schedule times, const SolveOptions& options);

// Where and when the day's trailers dock under this plan of it.
std::vector<Docking> dockings_of(const Day& day, const Solution& plan);

bool maximises(Objective objective);
// The bound that says nothing.
double no_bound(Objective objective);

// Whether a plan is as good as another in every figure of the objective.
bool is_as_good(const Day& day, const Solution& plan, const Solution& other,
                const SolveOptions& options);

// Whether a sum is no greater than another, but for their rounding.
bool is_at_most(double sum, double other);

double weight_of(const Day& day, const std::vector<int>& jobs);

}  // namespace yardplan::solving
