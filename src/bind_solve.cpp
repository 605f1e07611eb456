// The core's solve(), to which Python leaves every day that needs the route search.
#include <pybind11/native_enum.h>

#include <optional>
#include <utility>

#include "day_builder.hpp"
#include "own_costs.hpp"
#include "results.hpp"
#include "yardplan/solve.hpp"

namespace yardplan::bindings {
namespace {

// A day and its options, with the Python objects that they point into.
class Solver {
 public:
  Solver(DayBuilder builder, Objective objective, double floor, double scale,
         std::optional<Array<double>> delays, double effort, std::uint64_t seed, VectorWidth width)
      : builder_(std::move(builder)),
        delays_(std::move(delays)),
        options_{objective, floor, scale, {}, effort, seed, {}, width} {
    if (delays_) options_.delays = delays_of(*delays_, builder_.day);
  }

  void set_own_cost(py::function costs_into, bool reads_buffer) {
    costs_into_ = std::move(costs_into);
    options_.own_cost.reads_buffer = reads_buffer;
  }

  void set_door_change_cost(double seconds) { options_.door_change_cost = seconds; }

  void set_revision(Routes routes, BreakStarts breaks, std::vector<int> old_route,
                    double change_cost, std::vector<Source> old_source, double stability,
                    std::vector<int> focus, bool overtime) {
    options_.revision = {{std::move(routes), std::move(breaks)},
                         std::move(old_route),
                         change_cost,
                         std::move(old_source),
                         stability,
                         std::move(focus),
                         overtime};
  }

  py::dict solve(py::handle watch, py::handle on_stop) const {
    return to_python(run(watch, [&](SolveOptions& options, const ReleasedGil& gil) {
      options.on_stop = [&](const Solution& plan) { gil.call([&] { on_stop(to_python(plan)); }); };
      return yardplan::solve(builder_.day, options);
    }));
  }

  py::object assess(const Routes& routes, const Array<Millis>& starts, BreakStarts breaks) const {
    const GivenTimes given = given_times(builder_.day, starts, std::move(breaks));
    const std::optional<Solution> plan =
        run(Py_None, [&](SolveOptions& options, const ReleasedGil&) {
          return yardplan::assess(builder_.day, routes, given, options);
        });
    if (!plan) return py::none();
    return to_python(*plan);
  }

 private:
  // The options are copied while the GIL is held, since another thread may change them.
  template <class Compute>
  std::invoke_result_t<Compute, SolveOptions&, const ReleasedGil&> run(py::handle watch,
                                                                       Compute compute) const {
    SolveOptions options = options_;
    const py::object costs_into = costs_into_;
    return without_gil(watch, [&](const Poll& poll, const ReleasedGil& gil) {
      OwnCostRows rows(builder_.day, costs_into, options.own_cost.reads_buffer, gil);
      options.poll = poll;
      if (costs_into) {
        options.own_cost.of = [&](int before, int job, double buffer) {
          return rows.cost(before, job, buffer);
        };
      }
      return compute(options, gil);
    });
  }

  const DayBuilder builder_;
  const std::optional<Array<double>> delays_;
  py::object costs_into_;
  SolveOptions options_;
};

py::list obstacles_of(const DayBuilder& builder, Objective objective) {
  const DayBuilder own = builder;  // no other thread can change a copy
  return to_python(
      without_gil(Py_None, [&](const Poll&) { return obstacles_to(own.day, objective); }));
}

bool needs_search_for(const DayBuilder& builder, Objective objective, double change_cost) {
  SolveOptions options{objective};
  options.revision.emplace().change_cost = change_cost;
  return needs_search(builder.day, options);
}

// The Python exception has the failure's facts as its one argument.
void bind_no_plan(py::module_& module) {
  static const py::handle type = py::exception<NoPlan>(module, "NoPlan").release();
  py::register_local_exception_translator([](std::exception_ptr thrown) {
    try {
      if (thrown) std::rethrow_exception(thrown);
    } catch (const NoPlan& failure) {
      py::set_error(type, to_python(failure));
    }
  });
}

}  // namespace

void bind_solve(py::module_& module) {
  py::native_enum<Objective>(module, "Objective", "enum.Enum")
      .value("max_min", Objective::max_min)
      .value("max_sum", Objective::max_sum)
      .value("feasible", Objective::feasible)
      .value("balanced", Objective::balanced)
      .value("expected_delay", Objective::expected_delay)
      .value("least_cost", Objective::least_cost)
      .value("least_driving", Objective::least_driving)
      .value("least_late", Objective::least_late)
      .finalize();
  bind_no_plan(module);

  module.def("obstacles_to", &obstacles_of, py::arg("day"), py::arg("objective"));
  module.def("needs_search", &needs_search_for, py::arg("day"), py::arg("objective"),
             py::arg("change_cost"));
  py::class_<Solver>(module, "Solver", py::is_final())
      .def(py::init<DayBuilder, Objective, double, double, std::optional<Array<double>>, double,
                    std::uint64_t, VectorWidth>(),
           py::arg("day"), py::arg("objective"), py::arg("floor"), py::arg("scale"),
           exact("delays"), py::arg("effort"), py::arg("seed"), py::arg("width"))
      .def("set_own_cost", &Solver::set_own_cost, py::arg("costs_into"), py::arg("reads_buffer"))
      .def("set_door_change_cost", &Solver::set_door_change_cost, py::arg("seconds"))
      .def("set_revision", &Solver::set_revision, py::arg("routes"), py::arg("break_starts_ms"),
           py::arg("route_of_job"), py::arg("change_cost"), py::arg("sources"),
           py::arg("stability"), py::arg("focus"), py::arg("overtime"))
      .def("solve", &Solver::solve, py::arg("watch"), py::arg("on_stop"))
      .def("assess", &Solver::assess, py::arg("routes"), exact("starts"), py::arg("breaks"));
}

}  // namespace yardplan::bindings
