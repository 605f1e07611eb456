#pragma once

#include <algorithm>
#include <chrono>

#include "yardplan/solve.hpp"

namespace yardplan::solving {

// How far a solve has come. It joins the steps into one rising share, which it reports to the
// caller's Poll, and it adds up their work.
class Progress {
 public:
  explicit Progress(const Poll& poll) : poll_(poll) {}

  // The steps from now on take this share of the work that is left, at most.
  void begin_stage(double share) { stage_end_ = done_ + share * (1 - done_); }

  // The Poll for a step that takes this share of what is left of its stage.
  Poll step(double share) {
    if (!poll_) return {};
    const double from = done_;
    // An engine polls only after it has run for a while, which a row of short steps never does.
    if (Clock::now() - last_report_ >= std::chrono::milliseconds(50)) report(from);
    return [this, from, span = (stage_end_ - from) * share](double done) {
      report(from + span * done);
    };
  }

  // Whether the caller's Poll has thrown.
  bool was_stopped() const { return is_polling_; }

  SolveWork work;

 private:
  using Clock = std::chrono::steady_clock;

  void report(double done) {
    done_ = std::max(done_, done);
    is_polling_ = true;
    poll_(done_);
    is_polling_ = false;
    last_report_ = Clock::now();
  }

  const Poll& poll_;
  double done_ = 0;
  double stage_end_ = 1;
  bool is_polling_ = false;
  Clock::time_point last_report_{};  // long ago, so that the first step reports
};

}  // namespace yardplan::solving
