// A small test runner, so that the tests need nothing but a compiler.
#pragma once

#include <string>
#include <vector>

#include "yardplan/control.hpp"

namespace yardplan::testing {

bool add_test(const char* name, void (*body)());
void expect(bool holds, const char* text, const char* file, int line);

// Says which case the current test has come to, should it fail.
void note_case(std::string description);

std::vector<VectorWidth> supported_widths();

template <class Error, class Action>
bool throws(Action action) {
  try {
    action();
  } catch (const Error&) {
    return true;
  }
  return false;
}

}  // namespace yardplan::testing

#define TEST(name)                                                      \
  void name();                                                          \
  const bool name##_added = ::yardplan::testing::add_test(#name, name); \
  void name()

#define CHECK(...) ::yardplan::testing::expect((__VA_ARGS__), #__VA_ARGS__, __FILE__, __LINE__)
#define CHECK_THROWS(Error, ...) CHECK(::yardplan::testing::throws<Error>([&] { __VA_ARGS__; }))
