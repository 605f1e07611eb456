// Each kind of NoPlan, with its words.
#pragma once

#include <vector>

#include "yardplan/no_plan.hpp"

namespace yardplan::solving {

NoPlan blocked(std::vector<Obstacle> obstacles);
NoPlan too_few_spotters(int missing, const std::vector<int>& bottleneck);
NoPlan too_much_work(double work, double time_on_duty);
NoPlan unkept_link(int job, const char* fault);
NoPlan none_found(std::vector<Violation> violations);

}  // namespace yardplan::solving
