// Every vector width makes the same plans, to the bit. The plans are also printed in brief, for
// .ci/portability.sh to compare between processors, systems and compilers.
#include <cstdint>
#include <cstdio>
#include <cstring>
#include <string>

#include "harness.hpp"
#include "sample_days.hpp"
#include "yardplan/solve.hpp"

namespace yardplan::testing {
namespace {

// The hash of Fowler, Noll and Vo, a word at a time.
class Digest {
 public:
  void add(std::int64_t word) {
    state_ = (state_ ^ static_cast<std::uint64_t>(word)) * 0x100000001b3;
    state_ ^= state_ >> 32;
  }
  void add(int number) { add(std::int64_t{number}); }
  void add(double number) {
    std::int64_t bits = -1;  // the bits of a NaN are the processor's choice
    if (number == number) std::memcpy(&bits, &number, sizeof bits);
    add(bits);
  }
  template <class Item>
  void add(const std::vector<Item>& items) {
    add(static_cast<int>(items.size()));
    for (const Item& item : items) add(item);
  }
  std::string text() const { return std::to_string(state_); }

 private:
  std::uint64_t state_ = 0xcbf29ce484222325;
};

std::string outcome(const Day& day, const SolveOptions& options) {
  try {
    const Solution plan = solve(day, options);
    Digest digest;
    digest.add(plan.routes);
    digest.add(plan.starts);
    digest.add(plan.breaks);
    digest.add(plan.buffers);
    digest.add(std::vector{plan.buffer_sum, plan.buffer_min, plan.value, plan.bound});
    return digest.text() + (plan.optimal ? " optimal" : " searched");
  } catch (const NoPlan& error) {
    return error.what();
  }
}

// Returns how many of the plans the route search made.
int compare_widths(const std::string& name, const Day& day, Random& random) {
  constexpr int kRuns = 37;  // no multiple of any width
  const auto delays = random_delays(random, kRuns, static_cast<int>(day.jobs.size()));
  const SolveOptions all[] = {{Objective::max_min},
                              {Objective::max_sum},
                              {Objective::balanced},
                              {Objective::least_driving},
                              {Objective::expected_delay, 0, 0, {delays.data(), kRuns}},
                              {Objective::least_late},
                              {Objective::least_late, 0, 0, {delays.data(), kRuns}}};
  int number = 0;
  int searched = 0;
  for (SolveOptions options : all) {
    const std::string label = name + ", options " + std::to_string(number++);
    note_case(label);
    options.effort = 0.01;
    const std::string widest = outcome(day, options);
    for (const VectorWidth width : supported_widths()) {
      options.width = width;
      CHECK(width == widest_supported() || outcome(day, options) == widest);
    }
    std::printf("plan: %s: %s\n", label.c_str(), widest.c_str());
    searched += widest.find("searched") != std::string::npos;
  }
  return searched;
}

}  // namespace

TEST(the_processor_gets_its_kernel) {
  CHECK(widest_supported() == supported_widths().back());
#if defined(__aarch64__) && defined(__GNUC__)
  CHECK(widest_supported() == VectorWidth::neon);
#endif
}

TEST(exact_plans_are_the_same) {
  for (int seed = 0; seed < 8; ++seed) {
    Random random(seed);
    Day day = random_jobs(random, 40 + 40 * seed);
    day.interchangeable = min_fleet(day) + seed % 4 - 1;
    day.may_leave_out = true;
    compare_widths("day " + std::to_string(seed), day, random);
  }
}

TEST(searched_plans_are_the_same) {
  int searched = 0;
  for (int seed = 0; seed < 8; ++seed) {
    Random random(seed);
    Day day = random_roster_day(random, 30 + 5 * seed, 6);
    day.may_leave_out = seed % 2 == 0;
    searched += compare_widths("roster " + std::to_string(seed), day, random);
  }
  CHECK(searched >= 20);
}

}  // namespace yardplan::testing
