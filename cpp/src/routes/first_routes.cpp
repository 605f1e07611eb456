#include "routes/first_routes.hpp"

#include <algorithm>
#include <limits>
#include <set>
#include <tuple>
#include <utility>

#include "support/portable_math.hpp"

namespace yardplan::routes {
namespace {

constexpr int kMostCandidates = 48;  // jobs that are weighed against each other
constexpr int kMostRoutes = 512;     // that are tried for a job, among those that may do it
constexpr int kFarPlaces = 32;       // on each side of a job, if the nearest places will not do

class Dispatcher {
 public:
  Dispatcher(Timetable& table, Millis unit)
      : table_(table), rules_(table.rules()), unit_(unit), unmet_(rules_.jobs()) {
    for (int route = 0; route < rules_.routes(); ++route) last_.push_back(rules_.head(route));
  }

  void run() {
    for (int job = 0; job < rules_.jobs(); ++job) {
      unmet_[job] = table_.has_fixed_starts() ? 0 : rules_.waits_of(job).size();
      if (unmet_[job] == 0) open_.emplace(table_.ready(job), job);
    }
    while (!open_.empty()) {
      const auto chosen = most_pressing();
      const int job = chosen->second;
      open_.erase(chosen);
      append(job, best_route(job));
    }
  }

 private:
  using Open = std::set<std::pair<Millis, int>>;

  // The apparent tardiness cost of Vepsalainen and Morton (1987): weight for each second of work
  // and waiting, discounted by the slack.
  Open::iterator most_pressing() {
    auto best = open_.begin();
    const int route = table_.has_fixed_starts() ? kNone : best_route(best->second);
    if (route == kNone) return best;
    const Millis soonest = table_.visit(best->second, last_[route], route).start;
    double most = -1;
    auto candidate = open_.begin();
    for (int count = 0; count < kMostCandidates && candidate != open_.end(); ++count, ++candidate) {
      const auto [ready, job] = *candidate;
      if (ready > soonest + unit_ / 2) break;
      if (!rules_.may_do(route, job)) continue;
      const Stop& stop = rules_[job];
      const Millis start = table_.visit(job, last_[route], route).start;
      const double busy =
          static_cast<double>(std::max<Millis>(start - soonest + stop.length, 0) + unit_ / 4 + 1);
      const double slack = static_cast<double>(std::max<Millis>(stop.due - start, 0));
      const double urgency = stop.weight / busy * decay(slack / (3.0 * static_cast<double>(unit_)));
      if (urgency > most) std::tie(best, most) = std::tuple(candidate, urgency);
    }
    return best;
  }

  int best_route(int job) {
    if (rules_.is_set_aside(job)) return kNone;
    const Source forced = rules_[job].forced;
    int best = kNone;
    std::tuple<bool, Millis, Millis, Millis> least;
    for (int turn = 0, tried = 0; turn < rules_.routes() && tried < kMostRoutes; ++turn) {
      const int route = (first_route_ + turn) % rules_.routes();
      if (!rules_.may_do(route, job)) continue;
      ++tried;
      const int before = last_[route];
      if (forced == before) return route;
      const Visit visit = table_.visit(job, before, route);
      const Millis overtime = visit.start + rules_[job].length - rules_.until(route);
      const Millis missing = std::max<Millis>(overtime, 0) + std::max<Millis>(-visit.buffer, 0);
      const bool is_barred = visit.drive == kNoRoute || rules_.is_forbidden(before, job) ||
                             (rules_.is_job(before) && table_.must_leave_first(job, before));
      const std::tuple key(is_barred, missing, visit.start, -visit.buffer);
      if (best == kNone || key < least) std::tie(best, least) = std::tuple(route, key);
    }
    return best;
  }

  void append(int job, int route) {
    const int before = route == kNone ? kNone : last_[route];
    const Visit visit = table_.visit(job, before, route);
    table_[job] = {visit.start, before, kNone, route, visit.breaks_taken};
    if (route != kNone) {
      table_[before].next = last_[route] = job;
      if (rules_.routes() > kMostRoutes) first_route_ = route;
    }
    for (const WaitArc& wait : rules_.waiting_for(job)) {
      if (--unmet_[wait.job] == 0) open_.emplace(table_.ready(wait.job), wait.job);
    }
  }

  Timetable& table_;
  const Rules& rules_;
  Millis unit_;
  std::vector<int> unmet_;
  std::vector<int> last_;  // by route
  Open open_;              // the jobs whose waits are known, by the time at which they are ready
  int first_route_ = 0;
};

}  // namespace

void dispatch(Timetable& table, Millis unit) { Dispatcher(table, unit).run(); }

void untangle(Timetable& table) {
  Routes routes(table.rules().routes());
  for (const int job : table.rules().wait_order()) {
    if (table[job].route != kNone) routes[table[job].route].push_back(job);
  }
  table.set_routes(routes);
}

bool insert(Solution& solution, Timetable& table, Moves& moves, int job, double penalty) {
  const Rules& rules = table.rules();
  Allowance allowance{std::numeric_limits<double>::max(), penalty};
  int best = kNone;
  int any_route = kNone;
  const auto try_places = [&](int before, int places) {
    for (; places > 0 && before != kNone; --places, before = table[before].next) {
      solution.insert({job, job}, before);
      if (solution.retime(allowance)) {
        allowance.limit =
            std::nextafter(allowance.weigh(solution.change()), -std::numeric_limits<double>::max());
        best = before;
      }
      solution.undo();
    }
  };
  for (int route = 0, tried = 0; route < rules.routes() && tried < kMostRoutes; ++route) {
    if (!rules.may_do(route, job)) continue;
    ++tried;
    any_route = route;
    try_places(moves.stop_at(route, table[job].start), table.has_fixed_starts() ? 1 : 3);
  }
  if (any_route == kNone) return false;
  // Each place so far closed a circle of waits. Untangling reorders all routes, so it comes last.
  if (best == kNone) {
    try_places(table.walk(moves.stop_at(any_route, table[job].start), -kFarPlaces), 2 * kFarPlaces);
  }
  if (best == kNone) {
    table[job].route = any_route;
    untangle(table);
    solution.refresh();
    return true;
  }
  solution.insert({job, job}, best);
  solution.retime({std::numeric_limits<double>::max(), penalty});
  solution.keep();
  return true;
}

}  // namespace yardplan::routes
