// The moves that plan a break for another time within its window.
#pragma once

#include "routes/random.hpp"
#include "routes/solution.hpp"

namespace yardplan::routes {

class BreakMoves {
 public:
  static constexpr int kOdds = 8;  // in percent, where the move applies

  BreakMoves(Solution& solution, Random& random)
      : solution_(solution), table_(solution.table()), rules_(solution.rules()), random_(random) {}

  bool supports(int job) const { return !table_.breaks(table_[job].route).empty(); }
  // Moves the break whose window is nearest to the job, and returns whether it did.
  bool move_near(int job);
  // At fixed times, moves each break near a splice into the roomiest gap of its window.
  void refit(const Splice& splice);

 private:
  // Looks along the route of `stop`. Returns kNever if the break has no place at all.
  Millis roomiest_start(int stop, const Break& window);

  Solution& solution_;
  const Timetable& table_;
  const Rules& rules_;
  Random& random_;
};

}  // namespace yardplan::routes
