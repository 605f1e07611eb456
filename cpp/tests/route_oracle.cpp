#include "route_oracle.hpp"

#include <algorithm>
#include <limits>
#include <utility>

namespace yardplan::testing {
namespace {

Millis length(const Day& day, int job) { return day.jobs[job].end - day.jobs[job].start; }

Millis earliest(const Day& day, int job) {
  return day.earliest.empty() ? day.jobs[job].start : day.earliest[job];
}

Millis drive(const Day& day, int place, int job) {
  return place == kAnywhere ? 0 : day.travel.to(day.jobs[job].origin)[place];
}

Spotter spotter_of(const Day& day, std::size_t route) {
  return route < day.spotters.size() ? day.spotters[route] : Spotter{day.horizon_start};
}

double least_lateness_from(const Day& day, Routes& routes, int job) {
  double least = std::numeric_limits<double>::infinity();
  if (job == static_cast<int>(day.jobs.size())) {
    const auto starts = soonest_times(day, routes);
    return starts ? weighted_lateness(day, *starts) : least;
  }
  for (std::vector<int>& route : routes) {
    for (std::size_t at = 0; at <= route.size(); ++at) {
      route.insert(route.begin() + at, job);
      least = std::min(least, least_lateness_from(day, routes, job + 1));
      route.erase(route.begin() + at);
    }
  }
  return least;
}

bool may_do(const Day& day, int route, int job) {
  const std::vector<int> held = spotter_of(day, route).skills;
  for (const Pin& pin : day.pins) {
    if (pin.job == job && pin.spotter != route) return false;
  }
  return day.needs.empty() ||
         std::all_of(day.needs[job].begin(), day.needs[job].end(),
                     [&](int skill) { return std::count(held.begin(), held.end(), skill) > 0; });
}

bool is_forbidden(const Day& day, Source before, int job) {
  return std::any_of(day.forbidden.begin(), day.forbidden.end(),
                     [&](const Link& link) { return link.before == before && link.after == job; });
}

bool route_keeps_rules(const Day& day, int route, const std::vector<int>& jobs,
                       const Schedule& times) {
  const Spotter spotter = spotter_of(day, route);
  bool holds = true;
  std::vector<std::pair<Millis, Millis>> pauses;
  for (std::size_t number = 0; number < spotter.breaks.size(); ++number) {
    const Break& window = spotter.breaks[number];
    const Millis start = times.breaks[route][number];
    holds &= window.earliest <= start && start <= window.latest;
    pauses.emplace_back(start, start + window.duration);
  }
  std::sort(pauses.begin(), pauses.end());

  Millis free = spotter.available;
  auto pause = pauses.begin();
  const auto rest_before = [&](Millis time) {
    for (; pause != pauses.end() && pause->first < time; ++pause) {
      holds &= free <= pause->first;
      free = pause->second;
    }
  };
  int place = spotter.place;
  const bool is_named = route < static_cast<int>(day.spotters.size());
  Source before = is_named ? static_cast<int>(day.jobs.size()) + route : kFirst;
  for (const int job : jobs) {
    const Millis start = times.starts[job];
    rest_before(start + length(day, job));
    holds &= free + drive(day, place, job) <= start && earliest(day, job) <= start;
    holds &= may_do(day, route, job) && !is_forbidden(day, before, job);
    free = start + length(day, job);
    holds &= free <= spotter.until;
    place = day.jobs[job].destination;
    before = job;
  }
  rest_before(kNever);
  return holds;
}

}  // namespace

Day with_time_rules_only(Day day) {
  for (Spotter& spotter : day.spotters) spotter = {spotter.available, spotter.place};
  day.needs.clear();
  day.pins.clear();
  day.together.clear();
  day.forbidden.clear();
  day.may_leave_out = false;
  return day;
}

Routes random_routes(Random& random, const Day& day) {
  Routes routes(day.spotters.size() + day.interchangeable);
  for (int job = 0; job < static_cast<int>(day.jobs.size()); ++job) {
    std::vector<int>& route = routes[random.below(static_cast<int>(routes.size()))];
    route.insert(route.begin() + random.below(static_cast<int>(route.size()) + 1), job);
  }
  return routes;
}

// Bellman and Ford's method: every start is raised until none moves.
std::optional<std::vector<Millis>> soonest_times(const Day& day, const Routes& routes,
                                                 const std::vector<Millis>& delays) {
  std::vector<Millis> starts;
  for (int job = 0; job < static_cast<int>(day.jobs.size()); ++job) {
    starts.push_back(earliest(day, job) + (delays.empty() ? 0 : delays[job]));
  }
  for (std::size_t round = 0; round <= starts.size() + 1; ++round) {
    bool moved = false;
    const auto raise = [&](int job, Millis time) {
      moved |= starts[job] < time;
      starts[job] = std::max(starts[job], time);
    };
    for (std::size_t route = 0; route < routes.size(); ++route) {
      Spotter state = spotter_of(day, route);
      for (const int job : routes[route]) {
        raise(job, state.available + drive(day, state.place, job));
        state.available = starts[job] + length(day, job);
        state.place = day.jobs[job].destination;
      }
    }
    for (const Wait& wait : day.waits) {
      raise(wait.after, starts[wait.before] + length(day, wait.before) + wait.lag);
    }
    if (!moved) return starts;
  }
  return std::nullopt;
}

double weighted_lateness(const Day& day, const std::vector<Millis>& starts) {
  double total = 0;
  for (std::size_t job = 0; job < starts.size(); ++job) {
    const Millis late = std::max<Millis>(starts[job] - day.jobs[job].start, 0);
    total += day.jobs[job].weight * static_cast<double>(late);
  }
  return total / 1000;
}

double least_lateness(const Day& day) {
  Routes routes(day.spotters.size() + day.interchangeable);
  return least_lateness_from(day, routes, 0);
}

bool keeps_rules(const Day& day, const Routes& routes, const Schedule& times) {
  bool holds = true;
  std::vector<bool> is_done(day.jobs.size());
  for (int route = 0; route < static_cast<int>(routes.size()); ++route) {
    holds &= route_keeps_rules(day, route, routes[route], times);
    for (const int job : routes[route]) is_done[job] = true;
  }
  for (const auto [before, after, lag] : day.waits) {
    if (!is_done[before] || !is_done[after]) continue;
    holds &= times.starts[before] + length(day, before) + lag <= times.starts[after];
  }
  for (const auto [first, second] : day.together) holds &= is_done[first] == is_done[second];
  return holds;
}

}  // namespace yardplan::testing
