// What the parts of the extension module share.
#pragma once

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <algorithm>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "without_gil.hpp"
#include "yardplan/network.hpp"
#include "yardplan/objective.hpp"
#include "yardplan/schedule.hpp"

namespace yardplan::bindings {

namespace py = pybind11;

// Bound with noconvert, so that a wrong dtype or order is refused rather than cast in silence.
template <class T>
using Array = py::array_t<T, py::array::c_style>;

inline py::arg exact(const char* name) { return py::arg(name).noconvert(); }

// The array's entries, once its shape and alignment are checked. An extent of -1 may be anything.
template <class T>
const T* entries(const Array<T>& array, std::initializer_list<py::ssize_t> shape) {
  const auto fits = [](py::ssize_t wanted, py::ssize_t given) {
    return wanted == -1 || wanted == given;
  };
  if (!std::equal(shape.begin(), shape.end(), array.shape(), array.shape() + array.ndim(), fits)) {
    throw py::value_error("an array has the wrong shape");
  }
  const void* data = static_cast<const py::array&>(array).data();
  // NumPy calls an empty array aligned wherever it lies.
  if (array.size() > 0 && reinterpret_cast<std::uintptr_t>(data) % alignof(T) != 0) {
    throw py::value_error("an array is not aligned");
  }
  return static_cast<const T*>(data);
}

inline int narrow(std::int64_t value) {
  if (value != static_cast<int>(value)) throw py::value_error("an index is out of range");
  return static_cast<int>(value);
}

inline Array<std::int64_t> to_array(const std::vector<int>& values) {
  Array<std::int64_t> array(static_cast<py::ssize_t>(values.size()));
  std::copy(values.begin(), values.end(), array.mutable_data());
  return array;
}

template <class T>
Array<T> to_array(const std::vector<T>& values) {
  Array<T> array(static_cast<py::ssize_t>(values.size()));
  std::copy(values.begin(), values.end(), array.mutable_data());
  return array;
}

// A view of the array, which has a row for each scenario.
inline Delays delays_of(const Array<double>& seconds, const Day& day) {
  const double* rows = entries(seconds, {-1, static_cast<py::ssize_t>(day.jobs.size())});
  return {rows, narrow(seconds.shape(0))};
}

inline GivenTimes given_times(const Day& day, const std::optional<Array<Millis>>& starts,
                              BreakStarts breaks) {
  GivenTimes given{{}, std::move(breaks)};
  if (starts) {
    const Millis* times = entries(*starts, {static_cast<py::ssize_t>(day.jobs.size())});
    given.starts.assign(times, times + day.jobs.size());
  }
  return given;
}

// A network, and the array that it reads its drives from.
struct OwningNetwork {
  Array<Drive> drives;
  Network network;
};

void bind_times(py::module_& module);
void bind_day(py::module_& module);
void bind_network(py::module_& module);
void bind_costs(py::module_& module);
void bind_engines(py::module_& module);
void bind_doors(py::module_& module);
void bind_schedule(py::module_& module);
void bind_solve(py::module_& module);

}  // namespace yardplan::bindings
