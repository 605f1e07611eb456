#include "solve/obstacles.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "model/door_choice.hpp"
#include "routes/arrivals.hpp"
#include "routes/set_aside.hpp"
#include "solve/figures.hpp"
#include "solve/no_plan.hpp"
#include "solve/pins.hpp"

namespace yardplan {
namespace solving {
namespace {

using routes::Arrivals;
using routes::kNone;
using routes::Rules;
using Rule = Obstacle::Rule;

// When each job can start at the soonest, if it may move. Where jobs may be left out, a wait counts
// only if it is for the job's own partner, since any other job might be left out.
std::vector<Millis> ready_times(const Rules& rules) {
  std::vector<int> partner(rules.jobs(), kNone);
  for (const auto [first, second] : rules.together()) partner[second] = first;
  std::vector<Millis> ready(rules.jobs());
  for (const int job : rules.wait_order()) {
    ready[job] = rules[job].earliest;
    for (const auto [before, gap] : rules.waits_of(job)) {
      if (rules.day().may_leave_out && before != partner[job]) continue;
      ready[job] = std::max(ready[job], std::min(ready[before] + gap, kNever));
    }
  }
  return ready;
}

std::vector<Millis> own_starts(const Day& day) {
  std::vector<Millis> starts;
  for (const Job& job : day.jobs) starts.push_back(job.start);
  return starts;
}

// Finds the jobs that no spotter could do, even if it had no others.
class Staffing {
 public:
  Staffing(const Rules& rules, bool may_wait)
      : rules_(rules),
        may_wait_(may_wait),
        ready_(may_wait ? ready_times(rules) : own_starts(rules.day())),
        arrivals_(rules, ready_, may_wait) {}

  const std::vector<Millis>& ready() const { return ready_; }

  // Each spotter is put to the tests in the order of the rules. The job's obstacle is the last
  // test that any of them comes to.
  std::optional<Obstacle> obstacle_to(int job) {
    const int pin = rules_.pin(job);
    const bool has_needs = !rules_.day().needs.empty() && !rules_.day().needs[job].empty();
    if (rules_.routes() == 0 && !has_needs) return std::nullopt;  // the fleet is merely too small
    Obstacle found{Rule::skill, job, pin, kNone, kNever};
    // One interchangeable spotter stands for them all.
    const int end = pin == kNone ? std::min(rules_.routes(), rules_.named() + 1) : pin + 1;
    for (int route = std::max(pin, 0); route < end; ++route) {
      if (!rules_.may_do(route, job)) continue;
      if (route >= rules_.named()) return std::nullopt;
      const auto failed = may_wait_ ? test_any_time(route, job) : test_own_time(route, job);
      if (!failed) return std::nullopt;
      found.rule = std::max(found.rule, failed->rule);
      found.time = std::min(found.time, failed->arrival);
    }
    if (found.rule == Rule::reach && found.time == kNever) found.rule = Rule::no_route;
    if (found.rule != Rule::reach) found.time = 0;
    return found;
  }

 private:
  struct Failure {
    Rule rule;
    Millis arrival = kNever;
  };

  std::optional<Failure> test_any_time(int route, int job) {
    const Millis last_start = rules_.until(route) - rules_[job].length;
    const Millis arrival = arrivals_.at(route, job, last_start);
    if (arrival == kNever) return Failure{Rule::reach};
    if (std::max(ready_[job], arrival) > last_start) return Failure{Rule::shift};
    return std::nullopt;
  }

  std::optional<Failure> test_own_time(int route, int job) {
    const Spotter& spotter = rules_.day().spotters[route];
    const Job& own = rules_.day().jobs[job];
    if (spotter.until != kNever && (own.end > spotter.until || own.end < spotter.available)) {
      return Failure{Rule::shift};
    }
    for (const Break& pause : spotter.breaks) {
      const bool fits = pause.earliest + pause.duration <= own.start || own.end <= pause.latest;
      if (!fits) return Failure{Rule::break_missed};
    }
    const Millis arrival = arrivals_.at(route, job, own.start);
    if (arrival > own.start) return Failure{Rule::reach, arrival};
    return std::nullopt;
  }

  const Rules& rules_;
  bool may_wait_;
  std::vector<Millis> ready_;
  Arrivals arrivals_;
};

std::vector<Obstacle> obstacles_to_jobs(const Rules& rules, Staffing& staffing, bool may_wait) {
  std::vector<Obstacle> found = may_wait ? std::vector<Obstacle>{} : held_back_jobs(rules);
  for (int job = 0; job < rules.jobs(); ++job) {
    if (rules.is_set_aside(job)) continue;
    if (const auto obstacle = staffing.obstacle_to(job)) found.push_back(*obstacle);
  }
  return found;
}

// Returns the obstacles whose jobs must be done all the same. Of two jobs that break a wait either
// may give way, so that choice is left to the search, unless the two go together.
std::vector<Obstacle> set_aside_jobs_of(const std::vector<Obstacle>& obstacles,
                                        routes::JobsAside& aside) {
  std::vector<Obstacle> fatal;
  for (const Obstacle& found : obstacles) {
    const bool is_choice = found.rule == Rule::wait && !aside.go_together(found.job, found.other);
    const bool is_met =
        is_choice ? aside.may_add(found.job) || aside.may_add(found.other) : aside.add(found.job);
    if (!is_met) fatal.push_back(found);
  }
  return fatal;
}

// Throws NoPlan if the jobs alone, without any drive, take longer than all the shifts.
void refuse_too_much_work(const Rules& rules) {
  double work = 0;
  bool has_jobs = false;
  for (int job = 0; job < rules.jobs(); ++job) {
    if (rules.is_set_aside(job)) continue;
    work += static_cast<double>(rules[job].length);
    has_jobs = true;
  }
  if (has_jobs && rules.routes() == 0) throw too_few_spotters(1, {});
  if (rules.routes() > rules.named()) return;
  double on_duty = 0;
  for (const Spotter& spotter : rules.day().spotters) {
    if (spotter.until == kNever) return;
    on_duty += static_cast<double>(spotter.until - spotter.available);
    for (const Break& pause : spotter.breaks) {
      // A break that may run past the end of the shift need not take its whole length from it.
      if (pause.latest + pause.duration <= spotter.until) {
        on_duty -= static_cast<double>(pause.duration);
      }
    }
  }
  if (work > std::max(on_duty, 0.0)) throw too_much_work(work / 1000, on_duty / 1000);
}

}  // namespace

std::vector<Obstacle> held_back_jobs(const Rules& rules) {
  const Day& day = rules.day();
  std::vector<Obstacle> found;
  for (int job = 0; job < static_cast<int>(day.earliest.size()); ++job) {
    if (day.earliest[job] <= rules[job].due || rules.is_set_aside(job)) continue;
    found.push_back({Rule::earliest, job, kNone, kNone, day.earliest[job]});
  }
  for (const auto [job, other, missing] : rules.clashes_at_own_times()) {
    const Rule rule = other == kNone ? Rule::live_load : Rule::wait;
    found.push_back({rule, job, kNone, other, rules[job].due + missing});
  }
  return found;
}

void rule_out(Day& day, Objective objective, double floor) {
  routes::JobsAside aside(day);
  for (int job = 0; job < static_cast<int>(day.jobs.size()); ++job) {
    if (aside.has(job) && !aside.add(job)) {
      throw unkept_link(job, "leaves it out, but it goes together with a job that must be done");
    }
  }
  const bool may_wait = objective == Objective::least_late;
  const Day at_any_door = with_doors_to_spare(day);
  const Rules rules(at_any_door, useful_routes(day));
  Staffing staffing(rules, may_wait);
  std::vector<Obstacle> fatal = obstacles_to_jobs(rules, staffing, may_wait);
  if (day.may_leave_out) {
    fatal = set_aside_jobs_of(fatal, aside);
  } else if (fatal.empty()) {
    fatal = may_wait ? pins_past_shift(rules, staffing.ready()) : unlinkable_pins(rules, floor);
  }
  for (const Obstacle& torn : pins_across_settled_links(rules)) fatal.push_back(torn);
  if (!fatal.empty()) throw blocked(std::move(fatal));
  if (may_wait && !day.may_leave_out) refuse_too_much_work(rules);
}

}  // namespace solving

std::vector<Obstacle> obstacles_to(const Day& day, Objective objective) {
  check(day);
  const bool may_wait = objective == Objective::least_late;
  const Day at_any_door = with_doors_to_spare(day);
  const routes::Rules rules(at_any_door, solving::useful_routes(day));
  solving::Staffing staffing(rules, may_wait);
  return solving::obstacles_to_jobs(rules, staffing, may_wait);
}

}  // namespace yardplan
