// Drives the route search, and judges routes by every rule.
#pragma once

#include <optional>

#include "solve/progress.hpp"
#include "yardplan/route_search.hpp"
#include "yardplan/solve.hpp"

namespace yardplan::solving {

// The plan of these routes, unless they break a rule or fall short of the floor.
std::optional<Solution> valid_plan(const Day& day, const Routes& routes,
                                   const SolveOptions& options);

// The best plan that the search finds from a start, which may be empty or break rules. No plan's
// F_min may be above `highest_floor`. Throws NoPlan, without a proof, if it finds none.
Solution searched_plan(const Day& day, const Routes& start, double highest_floor,
                       const SolveOptions& options, Progress& progress);

}  // namespace yardplan::solving
