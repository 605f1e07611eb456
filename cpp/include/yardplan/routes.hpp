#pragma once

#include <vector>

#include "yardplan/network.hpp"

namespace yardplan {

// Chains each job's source into routes of job positions: first one for each of the `spotters`
// named spotters, then those of the interchangeable ones, by the start of their first job.
// Throws std::invalid_argument if a source is out of range or is used twice.
std::vector<std::vector<int>> routes(const std::vector<Source>& sources,
                                     const std::vector<Millis>& starts, int spotters = 0);

}  // namespace yardplan
