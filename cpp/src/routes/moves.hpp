// The moves of the search. Each picks a change near one job at random. If that passes the screen,
// it edits the solution and returns true.
#pragma once

#include <vector>

#include "routes/portable_math.hpp"
#include "routes/rewiring.hpp"
#include "routes/screen.hpp"
#include "routes/solution.hpp"

namespace yardplan::routes {

class Moves {
 public:
  Moves(Solution& solution, Screen& screen, Random& random);

  // Picks one of the moves that suit the day and the goal.
  bool propose(int job, const Allowance& allowance);
  // Picks among those that take jobs in or leave them out, too.
  bool propose_with_leaving_out(int job, const Allowance& allowance);

  // The last stop of the route that starts by this time.
  int stop_at(int route, Millis time);
  // Leaves out the job with those that belong to it, unless one has a forced link.
  bool leave_out(int job);

 private:
  Rewiring shift_within_route(int job);
  Rewiring swap_within_route(int job);
  Rewiring exchange_few(int job);
  Rewiring exchange_stretches(int job, const Allowance& allowance);
  Rewiring rotate_three(int job);
  Rewiring follow_forced(int job);
  bool move_break(int job);
  void refit_breaks(const Splice& splice);
  Millis roomiest_start(int stop, const Break& window);
  bool take_in(int job);

  // The jobs after `before` up to `last`, in one route.
  struct Span {
    int before;
    int last;
  };
  Stretch jobs_of(const Span& span) const;
  Rewiring exchange(Span ours, Span theirs) const;
  Rewiring shift(const Span& span, int target, bool is_later) const;
  Rewiring relocate(const Span& span, int target) const;
  void extend(Span& ours, Span& theirs, bool goes_forward);
  bool fits_after(int before, int job) const;

  int other_route(int job, Millis time);
  int stop_near(int route, int job, Millis time);
  Millis time_near(int job);
  int walk(int stop, int steps) const;
  int past_forced(int stop) const;
  int few();
  int distance_in_route();

  Solution& solution_;
  const Timetable& table_;
  const Rules& rules_;
  Screen& screen_;
  Random& random_;
  std::vector<int> finger_;         // by route: where the last stop_at ended
  std::vector<int> next_together_;  // by job: a ring of those that are left out together
  std::vector<int> forced_after_;   // by stop
};

}  // namespace yardplan::routes
