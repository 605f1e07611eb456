#include "yardplan/schedule.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "routes/arrivals.hpp"
#include "routes/timetable.hpp"
#include "routes/violations.hpp"
#include "support/require.hpp"

namespace yardplan {
namespace {

using routes::BreakPlan;
using routes::kNone;
using routes::PlannedBreak;
using routes::Rules;
using routes::Timetable;
using routes::Visit;

constexpr double kInfinity = std::numeric_limits<double>::infinity();
constexpr std::int64_t kMostVisitsForBreaks = 20'000'000;  // a fraction of a second

// The time past the ends of shifts, and then the weighted lateness.
std::pair<double, double> overtime_and_lateness(const Timetable& table) {
  const Rules& rules = table.rules();
  double overtime = 0;
  double lateness = 0;
  for (int job = 0; job < rules.jobs(); ++job) {
    if (table[job].route == kNone) continue;
    const Millis over = table.end(job) - rules.until(table[job].route);
    const Millis late = table[job].start - rules[job].due;
    if (over > 0) overtime += static_cast<double>(over);
    if (late > 0) lateness += rules[job].weight * static_cast<double>(late);
  }
  return {overtime, lateness};
}

// The times at which a break could be planned, one for each place in the route that it can take.
std::vector<Millis> places_for(const Timetable& table, int route, const PlannedBreak& pause) {
  std::vector<Millis> times{pause.earliest, pause.latest};
  for (int job = table[table.rules().head(route)].next; job != kNone; job = table[job].next) {
    for (const Millis end : {table.end(job), table.end(job) - pause.duration}) {
      if (pause.earliest < end && end < pause.latest) times.push_back(end);
    }
  }
  return times;
}

// Tries each break at each place in turn, for as long as that makes the routes less late.
void improve_breaks(Timetable& table) {
  auto best = overtime_and_lateness(table);
  std::int64_t visits = 0;
  for (bool improved = true; improved;) {
    improved = false;
    for (int route = 0; route < table.rules().named(); ++route) {
      for (PlannedBreak& pause : table.breaks(route)) {
        if (best == std::pair(0.0, 0.0) || visits > kMostVisitsForBreaks) return;
        Millis kept = pause.planned;
        for (const Millis time : places_for(table, route, pause)) {
          pause.planned = time;
          table.time_all();
          visits += table.rules().jobs();
          if (const auto found = overtime_and_lateness(table); found < best) {
            best = found;
            kept = time;
            improved = true;
          }
        }
        pause.planned = kept;
        table.time_all();
      }
    }
  }
}

bool has_breaks(const Day& day) {
  return std::any_of(day.spotters.begin(), day.spotters.end(),
                     [](const Spotter& spotter) { return !spotter.breaks.empty(); });
}

void time_with_own_breaks(Timetable& table) {
  for (int route = 0; route < table.rules().named(); ++route) table.breaks(route).clear();
  table.time_all();
  table.postpone_early_jobs();
  table.plan_breaks_into_gaps();
  table.time_all();
  improve_breaks(table);
}

// Fixes the timetable's starts: those that are given, or else the best for these routes.
void settle_starts(Timetable& table, const GivenTimes& given) {
  const bool places_breaks = given.breaks.empty() && has_breaks(table.rules().day());
  if (!given.breaks.empty()) table.set_breaks(given.breaks);
  if (!given.starts.empty()) {
    table.fix_starts(given.starts);
    if (places_breaks) table.plan_breaks_into_gaps();
    table.time_all();
    return;
  }
  if (places_breaks) {
    time_with_own_breaks(table);
  } else {
    table.time_all();
  }
  table.fix_postponed_starts();
}

// Each break as near to its planned time as its gap allows. It may be later than it has to be.
std::vector<Millis> starts_as_planned(const Timetable& table, int route) {
  std::vector<Millis> starts = table.break_starts(route);
  const BreakPlan& pauses = table.breaks(route);
  const int count = static_cast<int>(pauses.size());
  for (int stop = table.rules().head(route); stop != kNone; stop = table[stop].next) {
    const int next = table[stop].next;
    Millis limit = next == kNone ? kNever : table[next].start - table.rules().drive(stop, next);
    int taken = next == kNone ? count : table[next].breaks_taken;
    while (taken-- > table[stop].breaks_taken) {
      const PlannedBreak& pause = pauses[taken];
      Millis& start = starts[pause.number];
      limit = start = std::max(start, std::min(pause.planned, limit - pause.duration));
    }
  }
  return starts;
}

void add_figures(const Timetable& table, Schedule& result) {
  const Rules& rules = table.rules();
  result.buffers.assign(rules.jobs(), std::numeric_limits<double>::quiet_NaN());
  result.drives = result.buffers;
  result.buffer_min = kInfinity;
  for (int job = 0; job < rules.jobs(); ++job) {
    result.starts.push_back(table[job].route == kNone ? rules[job].due : table[job].start);
    if (table[job].route == kNone) continue;
    const Visit visit = table.visit(job);
    const double buffer = visit.drive == kNoRoute ? -kInfinity : static_cast<double>(visit.buffer);
    result.buffers[job] = buffer / 1000;
    result.drives[job] = visit.drive == kNoRoute ? kInfinity : visit.drive / 1000.0;
    result.buffer_sum += buffer * rules[job].weight;
    if (rules.source(table[job].previous) != kFirst) {
      result.buffer_min = std::min(result.buffer_min, rating(buffer, rules[job].weight));
    }
  }
  // Whole weights give whole numbers of milliseconds, whose sums are exact in any order.
  result.buffer_sum /= 1000;
  result.lateness = overtime_and_lateness(table).second / 1000;
}

}  // namespace

Schedule schedule(const Day& day, const Routes& routes, const GivenTimes& given) {
  const Rules rules(day, static_cast<int>(routes.size()));
  require(given.starts.empty() || given.starts.size() == day.jobs.size(),
          "there must be one start for each job");
  const auto is_time = [](Millis time) { return -kNever <= time && time <= kNever; };
  require(std::all_of(given.starts.begin(), given.starts.end(), is_time),
          "a start is out of range");
  Timetable table(rules);
  table.set_routes(routes);
  settle_starts(table, given);

  Schedule result;
  for (int route = 0; route < rules.named(); ++route) {
    result.breaks.push_back(starts_as_planned(table, route));
  }
  add_figures(table, result);
  result.violations = routes::violations(table);
  return result;
}

std::vector<Millis> soonest_starts(const Day& day) {
  const int named = static_cast<int>(day.spotters.size());
  const Rules rules(day, named);
  std::vector<Millis> earliest;
  for (int job = 0; job < rules.jobs(); ++job) earliest.push_back(rules[job].earliest);
  routes::Arrivals arrivals(rules, std::move(earliest), true);

  const auto first_arrival = [&](int job, Millis wanted) {
    const bool is_open_to_others = day.interchangeable > 0 && !is_below(rules.pin(job), named);
    Millis soonest = is_open_to_others ? day.horizon_start : kNever;
    for (int route = 0; route < named && soonest > wanted; ++route) {
      if (rules.may_do(route, job)) soonest = std::min(soonest, arrivals.at(route, job, wanted));
    }
    return soonest;
  };

  Timetable table(rules);
  for (const int job : rules.wait_order()) {
    const Millis ready = table.ready(job);
    const bool may_be_left_out = day.may_leave_out || rules.is_set_aside(job);
    const Millis arrival = may_be_left_out ? ready : first_arrival(job, ready);
    table[job].start = arrival == kNever ? ready : std::max(ready, arrival);
  }
  return table.starts();
}

}  // namespace yardplan
