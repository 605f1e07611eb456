#include <algorithm>
#include <limits>

#include "routes/scenarios.hpp"
#include "routes/set_aside.hpp"
#include "support/pacer.hpp"
#include "yardplan/schedule.hpp"

namespace yardplan {
namespace {

constexpr int kRunsAtOnce = 32;  // so that the scenarios' rows stay in the cache

}  // namespace

void replay(const Day& given_day, const Routes& routes, const BreakStarts& breaks, Delays delays,
            double* lateness, VectorWidth width, const Poll& poll) {
  check(given_day);
  const std::vector<int> left_out = routes::jobs_in_no_route(given_day, routes);
  const Day day = routes::leaving_out(routes::as_replayed(given_day), left_out);
  const routes::Rules rules(day, static_cast<int>(routes.size()));
  routes::Timetable table(rules);
  table.set_routes(routes);
  table.set_breaks(breaks.empty() ? schedule(day, routes).breaks : breaks);
  const bool is_consistent = table.time_all();

  const std::size_t jobs = day.jobs.size();
  Pacer pacer(poll);
  for (int first = 0; first < delays.runs; first += kRunsAtOnce) {
    const int runs = std::min(kRunsAtOnce, delays.runs - first);
    routes::Scenarios scenarios(rules, {delays.seconds + first * jobs, runs}, width);
    scenarios.follow_all(table, is_consistent);
    for (int run = 0; run < runs; ++run) {
      double* row = lateness + (first + run) * jobs;
      for (int job = 0; job < rules.jobs(); ++job) {
        const double late = std::max(scenarios.starts(job)[run] - scenarios.delays(job)[run], 0.0);
        row[job] =
            table[job].route == routes::kNone ? std::numeric_limits<double>::quiet_NaN() : late;
      }
    }
    pacer.set_done(static_cast<double>(first) / delays.runs);
    pacer.advance(runs * rules.jobs());
  }
}

}  // namespace yardplan
