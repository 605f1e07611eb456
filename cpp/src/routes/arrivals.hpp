// The soonest that a named spotter can be at a job, in any plan.
#pragma once

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "routes/rules.hpp"

namespace yardplan::routes {

class Arrivals {
 public:
  // `ready` is the soonest start of each job. Unless jobs may wait, it is their only start.
  Arrivals(const Rules& rules, std::vector<Millis> ready, bool may_wait)
      : rules_(rules), ready_(std::move(ready)), may_wait_(may_wait), ends_(rules.named()) {}

  // kNever if the spotter has no way there. Any time up to `wanted` may stand for a sooner one.
  Millis at(int route, int job, Millis wanted) {
    const int head = rules_.head(route);
    const Drive drive = rules_.drive(head, job);
    const Millis direct = drive == kNoRoute ? kNever : rules_[head].due + drive;
    if (direct <= wanted) return direct;
    // The way through other jobs may be quicker than the direct drive, but then it does one.
    if (!ends_[route]) ends_[route] = first_ends(rules_[head].due);
    return std::min(direct, ends_[route]->job == job ? ends_[route]->second : ends_[route]->first);
  }

 private:
  // The two soonest times at which a spotter can be done with a job, and the job of the first.
  struct FirstEnds {
    Millis first = kNever;
    Millis second = kNever;
    int job = kNone;
  };

  FirstEnds first_ends(Millis available) const {
    FirstEnds ends;
    for (int job = 0; job < rules_.jobs(); ++job) {
      if (rules_.is_set_aside(job) || (!may_wait_ && ready_[job] < available)) continue;
      const Millis end = std::max(ready_[job], available) + rules_[job].length;
      if (end < ends.first) {
        ends = {end, ends.first, job};
      } else {
        ends.second = std::min(ends.second, end);
      }
    }
    return ends;
  }

  const Rules& rules_;
  std::vector<Millis> ready_;
  bool may_wait_;
  std::vector<std::optional<FirstEnds>> ends_;  // by route, worked out when first needed
};

}  // namespace yardplan::routes
