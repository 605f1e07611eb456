// An engine belongs to one solve: the Python side never shares one between threads.
#include <memory>

#include "results.hpp"
#include "yardplan/assignment.hpp"
#include "yardplan/matcher.hpp"

namespace yardplan::bindings {
namespace {

// A member function with no declared argument would take None for a null `this`.
constexpr py::pos_only kSelfOnly{};

template <class Engine>
Array<std::int64_t> sources_of(const Engine& engine) {
  return to_array(engine.sources());
}

template <class Engine>
py::tuple work_of(const Engine& engine) {
  const Work work = engine.work();
  return py::make_tuple(work.row_scans, work.bids, work.augmentations);
}

void bind_matcher(py::module_& module) {
  const auto create = [](const OwningNetwork& owner, VectorWidth width) {
    return std::make_unique<Matcher>(owner.network, width);
  };
  const auto match = [](Matcher& matcher, double floor, py::handle watch) {
    return without_gil(watch, [&](const Poll& poll) { return matcher.match(floor, poll); });
  };
  const auto highest_open_floor = [](const Matcher& matcher, py::handle watch) {
    return without_gil(watch, [&](const Poll& poll) { return matcher.highest_open_floor(poll); });
  };
  const auto shortage = [](const Matcher& matcher) { return to_python(matcher.shortage()); };
  py::class_<Matcher>(module, "Matcher", py::is_final())
      .def(py::init(create), py::arg("network"), py::arg("width"), py::keep_alive<1, 2>())
      .def("match", match, py::arg("floor"), py::arg("watch"))
      .def("highest_open_floor", highest_open_floor, py::arg("watch"))
      .def("worst_link", &Matcher::worst_link, kSelfOnly)
      .def("shortage", shortage)
      .def("sources", &sources_of<Matcher>)
      .def("work", &work_of<Matcher>);
}

void bind_assignment(py::module_& module) {
  const auto create = [](const OwningNetwork& owner, LinkCost cost, VectorWidth width) {
    return std::make_unique<Assignment>(owner.network, std::move(cost), width);
  };
  const auto solve = [](Assignment& assignment, double floor, py::handle watch) {
    without_gil(watch, [&](const Poll& poll) { assignment.solve(floor, poll); });
  };
  const auto prices = [](const Assignment& assignment) { return to_python(assignment.prices()); };
  py::class_<Assignment>(module, "Assignment", py::is_final())
      .def(py::init(create), py::arg("network"), py::arg("cost"), py::arg("width"),
           py::keep_alive<1, 2>())
      .def("solve", solve, py::arg("floor"), py::arg("watch"))
      .def("fails_fast", &Assignment::fails_fast, kSelfOnly)
      .def("prices", prices)
      .def("sources", &sources_of<Assignment>)
      .def("work", &work_of<Assignment>);
}

}  // namespace

void bind_engines(py::module_& module) {
  bind_matcher(module);
  bind_assignment(module);
}

}  // namespace yardplan::bindings
