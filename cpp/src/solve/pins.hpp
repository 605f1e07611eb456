// Pins that no plan can keep together.
#pragma once

#include <vector>

#include "routes/rules.hpp"
#include "yardplan/no_plan.hpp"

namespace yardplan::solving {

// At fixed times: neighbours among one spotter's pins that no chain of links over the floor joins.
std::vector<Obstacle> unlinkable_pins(const routes::Rules& rules, double floor);

// Pairs of one spotter's pins that run past its shift in either order. `ready` is by job.
std::vector<Obstacle> pins_past_shift(const routes::Rules& rules, const std::vector<Millis>& ready);

// Jobs that settled links put into one route, although they are pinned to two spotters.
std::vector<Obstacle> pins_across_settled_links(const routes::Rules& rules);

}  // namespace yardplan::solving
