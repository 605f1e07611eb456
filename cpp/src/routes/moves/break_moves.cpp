#include "routes/moves/break_moves.hpp"

#include <algorithm>
#include <tuple>
#include <utility>
#include <vector>

namespace yardplan::routes {

bool BreakMoves::move_near(int job) {
  const int route = table_[job].route;
  const Millis time = table_[job].start;
  const std::vector<Break>& windows = rules_.day().spotters[route].breaks;
  const auto distance = [&](const Break& window) {
    return std::max({window.earliest - time, time - window.latest - window.duration, Millis{0}});
  };
  const Break* window = &windows[random_.below(static_cast<int>(windows.size()))];
  for (const Break& other : windows) {
    if (distance(other) < distance(*window)) window = &other;
  }
  if (window->earliest == window->latest) return false;
  if (distance(*window) > 4 * solution_.evaluator().unit() && random_.chance(90)) return false;

  std::vector<Millis> planned(windows.size());
  for (const PlannedBreak& pause : table_.breaks(route)) planned[pause.number] = pause.planned;
  const double span = static_cast<double>(window->latest - window->earliest);
  const int pick = random_.below(100);
  planned[window - windows.data()] =
      pick < 40   ? table_.end(job)
      : pick < 50 ? window->latest
      : pick < 60 ? window->earliest
                  : window->earliest + static_cast<Millis>(span * random_.uniform());
  solution_.set_breaks(route, plan_breaks(rules_.day(), route, planned));
  return true;
}

void BreakMoves::refit(const Splice& splice) {
  const int route = table_[splice.before].route;
  const Millis from = table_.end(splice.before);
  const Millis to = splice.after == kNone ? kNever : table_[splice.after].start;
  for (std::size_t turn = 0; turn < table_.breaks(route).size(); ++turn) {
    const BreakPlan& plan = table_.breaks(route);
    const PlannedBreak& pause = plan[turn];
    if (pause.earliest == pause.latest || from > pause.latest + pause.duration ||
        to < pause.earliest)
      continue;
    const Millis free = turn == 0 ? -kNever : plan[turn - 1].planned + plan[turn - 1].duration;
    const Millis latest = turn + 1 == plan.size()
                              ? pause.latest
                              : std::min(pause.latest, plan[turn + 1].planned - pause.duration);
    const Millis best =
        roomiest_start(splice.before, {std::max(pause.earliest, free), latest, pause.duration});
    if (best == kNever || best == pause.planned) continue;
    BreakPlan moved = plan;
    moved[turn].planned = best;
    solution_.set_breaks(route, std::move(moved));
  }
}

Millis BreakMoves::roomiest_start(int stop, const Break& window) {
  if (window.earliest > window.latest) return kNever;
  int steps = 0;
  for (; rules_.is_job(stop) && table_.end(stop) > window.earliest; ++steps)
    stop = table_[stop].previous;
  Millis best = kNever;
  Millis most_room = -kNever;
  for (; stop != kNone && table_.end(stop) <= window.latest; stop = table_[stop].next, ++steps) {
    const int next = table_[stop].next;
    const Millis start = std::max(table_.end(stop), window.earliest);
    if (next == kNone) return start;
    const Millis sets_off = table_[next].start - rules_.drive(stop, next);
    const Millis floor = solution_.evaluator().least_buffer(stop, next);
    const Millis room = std::min(sets_off - start, sets_off - table_.end(stop) - floor);
    if (room > most_room) std::tie(best, most_room) = std::pair(start, room);
  }
  solution_.add_work(steps / 4);
  return best;
}

}  // namespace yardplan::routes
