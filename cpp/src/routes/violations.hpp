// The rules that timed routes break.
#pragma once

#include <vector>

#include "routes/timetable.hpp"
#include "yardplan/schedule.hpp"

namespace yardplan::routes {

// Route by route, in the order of the jobs, and then for the jobs that are left out. The
// timetable's starts must be fixed.
std::vector<Violation> violations(const Timetable& table);

}  // namespace yardplan::routes
