#include "solve/obstacles.hpp"

#include <algorithm>
#include <tuple>

#include "routes/rules.hpp"
#include "solve/set_aside.hpp"

namespace yardplan::solving {
namespace {

using routes::Rules;
using Rule = Violation::Rule;

NoPlan impossible(const std::vector<int>& jobs, const std::string& reason) {
  return {"no plan exists: " + job_names(jobs) + " " + reason, true, jobs};
}

const char* name_of(Rule rule) {
  switch (rule) {
    case Rule::no_route:
      return "has no route from where its spotter is";
    case Rule::too_soon:
      return "starts before its spotter can be there";
    case Rule::earliest:
      return "starts before its earliest time";
    case Rule::wait:
      return "starts before its wait is over";
    case Rule::shift_end:
      return "ends after its spotter's shift";
    case Rule::break_missed:
      return "leaves no room for a break";
    case Rule::skill:
      return "needs a skill that its spotter lacks";
    case Rule::pin:
      return "is pinned to another spotter";
    case Rule::forbidden:
      return "is reached by a forbidden link";
    case Rule::forced:
      return "is not reached by its settled link";
    case Rule::together:
      return "is left out without its partner";
    case Rule::door:
      return "docks a trailer before its spotter has cleared the door";
    case Rule::live_load:
      return "docks a trailer before a live load has left";
  }
  return "breaks a rule";
}

// Whether the spotter can do a job of this length that starts between `soonest` and `latest`, as
// far as its shift and each single break tell.
bool has_time(const Spotter& spotter, Millis soonest, Millis latest, Millis length) {
  const Millis start = std::max(soonest, spotter.available);
  const Millis last_start = std::min(latest, spotter.until - length);
  const auto fits = [&](const Break& pause) {
    return start + length <= pause.latest || pause.earliest + pause.duration <= last_start;
  };
  return start <= last_start && std::all_of(spotter.breaks.begin(), spotter.breaks.end(), fits);
}

// Why no spotter can do the job if it starts between these times, or null if one may.
const char* obstacle_to(const Rules& rules, int job, Millis soonest, Millis latest) {
  if (soonest > latest) return "may not start as early as its own time";
  const char* obstacle = rules.pin(job) == routes::kNone
                             ? "has no spotter with the skills that it needs"
                             : "is pinned to a spotter that lacks a skill that it needs";
  for (int route = 0; route < rules.routes(); ++route) {
    if (!rules.may_do(route, job)) continue;
    if (route >= rules.named()) return nullptr;
    if (has_time(rules.day().spotters[route], soonest, latest, rules[job].length)) return nullptr;
    obstacle = "fits the shift and the breaks of no spotter that may do it";
  }
  if (rules.routes() > 0) return obstacle;
  // At fixed times, the exact engines go on to say how many spotters it would take.
  return latest == kNever ? "has no spotter at all" : nullptr;
}

}  // namespace

std::string job_names(const std::vector<int>& jobs) {
  constexpr std::size_t kNamed = 8;
  std::string names = jobs.size() == 1 ? "job" : "jobs";
  for (std::size_t k = 0; k < std::min(jobs.size(), kNamed); ++k) {
    names += (k == 0 ? " " : ", ") + std::to_string(jobs[k]);
  }
  return jobs.size() > kNamed ? names + ", ..." : names;
}

NoPlan too_few_spotters(int missing, const std::vector<int>& bottleneck) {
  std::string message = "no plan exists: the fleet is short by " + std::to_string(missing);
  if (!bottleneck.empty()) message += ", at " + job_names(bottleneck);
  return {message, true, bottleneck, missing};
}

NoPlan none_found(const std::vector<Violation>& violations) {
  std::vector<int> jobs;
  for (const Violation& violation : violations) jobs.push_back(violation.job);
  std::sort(jobs.begin(), jobs.end());
  jobs.erase(std::unique(jobs.begin(), jobs.end()), jobs.end());
  const Violation& first = violations.front();
  return {"no plan was found, though one may exist. In the nearest, " + job_names({first.job}) +
              " " + name_of(first.rule) + ". Try more effort, more spotters, or may_leave_out",
          false, jobs};
}

void set_aside_impossible_jobs(Day& day, Objective objective) {
  const Rules rules(day, static_cast<int>(day.spotters.size()) + day.interchangeable);
  const bool may_move = objective == Objective::least_late;
  const std::vector<Millis> soonest = may_move ? soonest_starts(day) : std::vector<Millis>{};
  JobsAside aside(day);
  for (int job = 0; job < rules.jobs(); ++job) {
    const Millis own = rules[job].due;
    const char* obstacle = nullptr;
    if (rules.is_set_aside(job)) {
      obstacle = "is left out, and goes together with a job that must be done";
    } else if (may_move) {
      obstacle = obstacle_to(rules, job, soonest[job], kNever);
    } else {
      obstacle = obstacle_to(rules, job, std::max(own, rules[job].earliest), own);
    }
    if (obstacle && !aside.add(job)) throw impossible({job}, obstacle);
  }
}

void set_aside_for_waits(Day& day) {
  JobsAside aside(day);
  for (const auto [before, after, lag] : day.waits) {
    if (aside.has(before) || aside.has(after)) continue;
    if (day.jobs[before].end + lag <= day.jobs[after].start) continue;
    if (aside.add(after) || aside.add(before)) continue;
    throw impossible({before, after}, "are too close in time for the wait between them");
  }
}

void refuse_clashing_pins(const Day& day) {
  std::vector<bool> is_done(day.jobs.size(), true);
  for (const Link& link : day.settled) is_done[link.after] = !sets_aside(link);
  std::vector<std::tuple<int, Millis, Millis, int>> pinned;
  for (const auto [job, spotter] : day.pins) {
    if (is_done[job]) pinned.emplace_back(spotter, day.jobs[job].start, day.jobs[job].end, job);
  }
  std::sort(pinned.begin(), pinned.end());
  for (std::size_t k = 1; k < pinned.size(); ++k) {
    const auto [spotter, start, end, job] = pinned[k - 1];
    const auto [next_spotter, next_start, next_end, next_job] = pinned[k];
    if (spotter == next_spotter && job != next_job && end > next_start) {
      throw impossible({job, next_job}, "overlap, and are pinned to one spotter");
    }
  }
}

void refuse_too_much_work(const Day& day) {
  if (day.interchangeable > 0) return;
  double spare = 0;
  for (const Spotter& spotter : day.spotters) {
    if (spotter.until == kNever) return;
    spare += static_cast<double>(spotter.until - spotter.available);
    for (const Break& pause : spotter.breaks) {
      // A break that may run past the end of the shift need not take its whole length from it.
      if (pause.latest + pause.duration <= spotter.until)
        spare -= static_cast<double>(pause.duration);
    }
  }
  const auto length = [&](int job) {
    return static_cast<double>(day.jobs[job].end - day.jobs[job].start);
  };
  for (int job = 0; job < static_cast<int>(day.jobs.size()); ++job) spare -= length(job);
  for (const Link& link : day.settled) spare += sets_aside(link) ? length(link.after) : 0;
  if (spare < 0) throw NoPlan("no plan exists: the jobs take longer than all the shifts", true, {});
}

}  // namespace yardplan::solving
