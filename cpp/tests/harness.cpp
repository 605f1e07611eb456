#include "harness.hpp"

#include <cstdio>
#include <stdexcept>
#include <utility>

namespace yardplan::testing {
namespace {

struct Test {
  const char* name;
  void (*body)();
};

std::vector<Test>& all_tests() {
  static std::vector<Test> tests;
  return tests;
}

std::string current_case;

bool passes(const Test& test) {
  current_case.clear();
  try {
    test.body();
    return true;
  } catch (const std::exception& error) {
    std::printf("FAILED %s [%s]\n  %s\n", test.name, current_case.c_str(), error.what());
    return false;
  }
}

}  // namespace

bool add_test(const char* name, void (*body)()) {
  all_tests().push_back({name, body});
  return true;
}

void expect(bool holds, const char* text, const char* file, int line) {
  if (!holds)
    throw std::runtime_error(std::string(file) + ":" + std::to_string(line) + ": " + text);
}

void note_case(std::string description) { current_case = std::move(description); }

std::vector<VectorWidth> supported_widths() {
  std::vector<VectorWidth> widths;
  for (const VectorWidth width :
       {VectorWidth::scalar, VectorWidth::avx2, VectorWidth::avx512, VectorWidth::neon}) {
    if (is_supported(width)) widths.push_back(width);
  }
  return widths;
}

}  // namespace yardplan::testing

int main() {
  int passed = 0;
  int failed = 0;
  for (const auto& test : yardplan::testing::all_tests()) ++(passes(test) ? passed : failed);
  std::printf("%d passed, %d failed\n", passed, failed);
  return failed == 0 && passed > 0 ? 0 : 1;
}
