// A move as data: which jobs are to come between which stops.
#pragma once

#include <array>
#include <vector>

#include "routes/timetable.hpp"

namespace yardplan::routes {

// Jobs that follow one another in a route, or none.
struct Stretch {
  int first = kNone;
  int last = kNone;

  bool empty() const { return first == kNone; }
};

// Between two stops that stay in their route, these stretches take the place of what was there.
struct Splice {
  int before = kNone;
  std::array<Stretch, 3> stretches{};
  int after = kNone;  // kNone at the end of the route
};

// Splices that share no link.
struct Rewiring {
  std::array<Splice, 3> splices{};
  int count = 0;

  const Splice* begin() const { return splices.data(); }
  const Splice* end() const { return splices.data() + count; }
};

// The jobs after `before` up to `last`, in one route.
struct Span {
  int before;
  int last;
};

// Describes moves of spans, without making them. A move that cannot be made has no splices.
class Rewirer {
 public:
  explicit Rewirer(const Timetable& table);

  bool has_forced_follower(int stop) const { return forced_after_[stop] != kNone; }
  // The nearest stop from this one on after which a route can be cut without parting a forced link.
  int past_forced(int stop) const {
    while (has_forced_follower(stop) && forced_after_[stop] == table_[stop].next) {
      stop = table_[stop].next;
    }
    return stop;
  }
  Stretch jobs_of(const Span& span) const {
    return span.before == span.last ? Stretch{} : Stretch{table_[span.before].next, span.last};
  }

  // The spans lie in two routes. Forced links are not parted.
  Rewiring exchange(Span ours, Span theirs) const;
  // Puts the span after the target, which is a stop of the same route outside the span.
  Rewiring shift(const Span& span, int target, bool is_later) const;
  // Likewise, after any stop.
  Rewiring relocate(const Span& span, int target) const;

 private:
  const Timetable& table_;
  std::vector<int> forced_after_;  // by stop
};

}  // namespace yardplan::routes
