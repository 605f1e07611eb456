#include "routes/moves/places.hpp"

#include <numeric>

namespace yardplan::routes {
namespace {

constexpr int kRouteTries = 12;

}  // namespace

Places::Places(Solution& solution, Random& random)
    : solution_(solution),
      table_(solution.table()),
      rules_(solution.rules()),
      random_(random),
      finger_(rules_.routes()) {
  std::iota(finger_.begin(), finger_.end(), rules_.head(0));
}

int Places::stop_at(int route, Millis time) {
  int stop = table_[finger_[route]].route == route ? finger_[route] : rules_.head(route);
  int steps = 0;
  for (; rules_.is_job(stop) && table_[stop].start > time; ++steps) stop = table_[stop].previous;
  for (int next; (next = table_[stop].next) != kNone && table_[next].start <= time; ++steps)
    stop = next;
  solution_.add_work(steps / 8);
  // The finger stays a little behind, where the next moves are less likely to take its job away.
  finger_[route] = table_.walk(stop, -2);
  return stop;
}

Millis Places::time_near(int job) {
  const Millis start = table_[job].start;
  if (table_.has_fixed_starts()) return start;
  const double unit = static_cast<double>(solution_.evaluator().unit());
  const int pick = random_.below(100);
  double offset = unit * random_.signed_uniform() * (pick < 60 ? 1 : 3);
  if (pick >= 85) {
    // In a queue, a job may gain from going anywhere between its front and as far behind.
    const double queued = static_cast<double>(start - rules_[job].earliest);
    offset += queued * random_.signed_uniform();
  }
  return start + static_cast<Millis>(offset);
}

// Within the shift, and not deep inside a break wherever that is planned.
inline bool Places::is_on_duty(int route, Millis time) const {
  const Millis margin = 4 * solution_.evaluator().unit();
  for (const PlannedBreak& pause : table_.breaks(route)) {
    if (pause.latest + margin < time && time < pause.earliest + pause.duration - margin)
      return false;
  }
  return rules_[rules_.head(route)].due <= time && time <= rules_.until(route);
}

int Places::other_route(int job, Millis time) {
  const int own = table_[job].route;
  const int old = solution_.evaluator().old_route(job);
  if (old != kNone && old != own && random_.chance(30)) return old;
  if (rules_.pin(job) != kNone) return own == kNone ? rules_.pin(job) : kNone;
  const bool may_wait = !table_.has_fixed_starts() && random_.chance(10);
  for (int tries = 0; tries < kRouteTries && rules_.routes() > 0; ++tries) {
    const int route = random_.below(rules_.routes());
    if (route == own || !rules_.may_do(route, job)) continue;
    if (may_wait || is_on_duty(route, time)) return route;
  }
  return kNone;
}

int Places::stop_near(int route, int job, Millis time) {
  const int stop = stop_at(route, time);
  const bool overlaps = table_.has_fixed_starts() && table_.end(stop) > table_[job].start;
  return random_.chance(overlaps ? 80 : 15) ? table_.walk(stop, -1) : stop;
}

}  // namespace yardplan::routes
