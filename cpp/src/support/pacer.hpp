#pragma once

#include <chrono>
#include <cstdint>

#include "yardplan/control.hpp"

namespace yardplan {

// Calls a Poll on time, while reading the clock too seldom for it to cost anything.
class Pacer {
 public:
  // While it lives, all that is reported falls within one share of the work.
  class Part {
   public:
    Part(Pacer& pacer, double done_before, double share) : pacer_(pacer) {
      pacer.done_ = pacer.done_before_ = done_before;
      pacer.share_ = share;
    }
    Part(const Part&) = delete;
    Part& operator=(const Part&) = delete;
    ~Part() {
      pacer_.done_before_ = 0;
      pacer_.share_ = 1;
    }

   private:
    Pacer& pacer_;
  };

  explicit Pacer(const Poll& poll) : poll_(poll) {}

  void set_done(double done) { done_ = done_before_ + share_ * done; }

  // A step is about the work of looking at one link.
  void advance(std::int64_t steps) {
    steps_ += steps;
    if (steps_ >= kStepsPerReading) read_clock();
  }

 private:
  using Clock = std::chrono::steady_clock;
  static constexpr std::int64_t kStepsPerReading = 1 << 16;

  void read_clock() {
    steps_ = 0;
    if (!poll_ || Clock::now() - last_poll_ < std::chrono::milliseconds(50)) return;
    poll_(done_);
    last_poll_ = Clock::now();
  }

  const Poll& poll_;
  Clock::time_point last_poll_ = Clock::now();
  std::int64_t steps_ = 0;
  double done_ = 0;
  double done_before_ = 0;
  double share_ = 1;
};

}  // namespace yardplan
