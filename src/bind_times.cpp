#include "bindings.hpp"
#include "yardplan/times.hpp"

namespace yardplan::bindings {
namespace {

template <Millis (*round)(double)>
Array<Millis> round_all(const Array<double>& seconds) {
  const double* given = entries(seconds, {-1});
  Array<Millis> millis(seconds.size());
  std::transform(given, given + seconds.size(), millis.mutable_data(), round);
  return millis;
}

py::tuple drive_table(const Array<double>& seconds, VectorWidth width) {
  const int places = narrow(seconds.shape(0));
  const double* given = entries(seconds, {places, places});
  Array<Drive> drives({places, places + 1});
  Drive* storage = drives.mutable_data();
  const Tabulation result = without_gil(Py_None, [&](const Poll& poll) {
    return tabulate_drives(given, places, storage, width, poll);
  });
  return py::make_tuple(drives, result.table.longest, result.valid);
}

}  // namespace

void bind_times(py::module_& module) {
  module.def("floor_millis", &round_all<floor_millis>, exact("seconds"));
  module.def("ceil_millis", &round_all<ceil_millis>, exact("seconds"));
  module.def("drive_table", &drive_table, exact("seconds"), py::arg("width"));
}

}  // namespace yardplan::bindings
