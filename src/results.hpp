// The core's results as plain Python objects.
#pragma once

#include <vector>

#include "bindings.hpp"
#include "yardplan/solve.hpp"

namespace yardplan::bindings {

py::tuple to_python(const Shortage& shortage);
py::tuple to_python(const Prices& prices);
py::list to_python(const std::vector<Violation>& violations);
py::list to_python(const std::vector<Obstacle>& obstacles);
py::array to_python(const std::vector<Docking>& dockings);  // rows of their fields
py::dict to_python(const Solution& plan);
py::dict to_python(const NoPlan& failure);

}  // namespace yardplan::bindings
