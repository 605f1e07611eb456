// Each objective as a choice of floor and link cost.
#pragma once

#include <optional>

#include "solve/progress.hpp"
#include "yardplan/link_cost.hpp"
#include "yardplan/solve.hpp"

namespace yardplan::solving {

// Whether the objective first asks for the highest floor that a plan can reach.
inline bool raises_floor(Objective objective) {
  return objective == Objective::max_min || objective == Objective::balanced;
}

// What it then minimises over the floor, if anything. The options' scale must have been chosen.
std::optional<LinkCost> link_cost(const Network& network, const SolveOptions& options,
                                  Progress& progress);

// Adds the links that cost infinity to the forbidden ones. Throws NoPlan if one is settled.
void forbid_infinite_costs(Day& day, const OwnCost& cost, Progress& progress);

}  // namespace yardplan::solving
