#pragma once

#include <algorithm>
#include <chrono>

#include "yardplan/control.hpp"

namespace yardplan::solving {

// Joins the steps of a solve into one rising share of work, which it reports to the caller's Poll.
class Progress {
 public:
  explicit Progress(const Poll& poll) : poll_(poll) {}

  // The Poll for a step that takes this share of the work that is left.
  Poll step(double share) {
    if (!poll_) return {};
    const double from = done_;
    // An engine polls only after it has run for a while, which a row of short steps never does.
    if (Clock::now() - last_report_ >= std::chrono::milliseconds(50)) report(from);
    return [this, from, share](double done) { report(from + (1 - from) * share * done); };
  }

 private:
  using Clock = std::chrono::steady_clock;

  void report(double done) {
    done_ = std::max(done_, done);
    poll_(done_);
    last_report_ = Clock::now();
  }

  const Poll& poll_;
  double done_ = 0;
  Clock::time_point last_report_{};  // long ago, so that the first step reports
};

}  // namespace yardplan::solving
