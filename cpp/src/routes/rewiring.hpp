// A move as data: which jobs are to come between which stops.
#pragma once

#include <array>

#include "routes/rules.hpp"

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

}  // namespace yardplan::routes
