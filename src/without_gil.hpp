// Runs the core while other Python threads go on.
#pragma once

#include <pybind11/pybind11.h>

#include <chrono>
#include <exception>
#include <thread>
#include <type_traits>

#include "yardplan/control.hpp"

namespace yardplan::bindings {

// Before 3.14, an exiting Python ends a daemon thread that asks for the GIL by unwinding its stack.
// Through py::gil_scoped_release, that aborts the process. Here the thread sleeps, as in 3.14.
template <class Call>
void sleep_if_python_exits(Call call_to_python) noexcept {
  try {
    call_to_python();
  } catch (...) {
    for (;;) std::this_thread::sleep_for(std::chrono::hours(1));
  }
}

class ReleasedGil {
 public:
  // The Python error itself waits in the thread's state until the GIL is back.
  struct Raised {};

  ReleasedGil() : thread_(PyEval_SaveThread()) {}
  ReleasedGil(const ReleasedGil&) = delete;
  ReleasedGil& operator=(const ReleasedGil&) = delete;
  ~ReleasedGil() {
    sleep_if_python_exits([this] { PyEval_RestoreThread(thread_); });
  }

  // Retakes the GIL to let Ctrl-C through, and to call `watch`, unless that is None.
  void poll(PyObject* watch, double done) const {
    bool raised = false;
    sleep_if_python_exits([&] {
      PyEval_RestoreThread(thread_);
      if (PyErr_CheckSignals() == 0 && watch != Py_None) {
        Py_XDECREF(PyObject_CallFunction(watch, "d", done));
      }
      raised = PyErr_Occurred() != nullptr;
      PyEval_SaveThread();
    });
    if (raised) throw Raised{};
  }

  // Retakes the GIL for a call to Python, which may throw. An error that `poll` left is kept.
  template <class Call>
  void call(Call call_to_python) const {
    std::exception_ptr failure;
    sleep_if_python_exits([&] {
      PyEval_RestoreThread(thread_);
      PyObject *type, *value, *trace;
      PyErr_Fetch(&type, &value, &trace);
      try {
        call_to_python();
      } catch (const std::exception&) {
        failure = std::current_exception();
      }
      PyErr_Restore(type, value, trace);
      PyEval_SaveThread();
    });
    if (failure) std::rethrow_exception(failure);
  }

 private:
  PyThreadState* thread_;
};

// Returns compute(poll), which must touch no Python object. If it takes the ReleasedGil as a second
// argument, it may call Python through that.
template <class Compute>
auto without_gil(pybind11::handle watch, Compute compute) {
  try {
    const ReleasedGil released;
    const Poll poll = [&](double done) { released.poll(watch.ptr(), done); };
    if constexpr (std::is_invocable_v<Compute, Poll>) {
      return compute(poll);
    } else {
      return compute(poll, released);
    }
  } catch (const ReleasedGil::Raised&) {
    throw pybind11::error_already_set();
  }
}

}  // namespace yardplan::bindings
