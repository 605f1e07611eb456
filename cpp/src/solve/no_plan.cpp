#include "solve/no_plan.hpp"

#include <algorithm>
#include <string>
#include <utility>

namespace yardplan::solving {
namespace {

const char* words_for(Violation::Rule rule) {
  using Rule = Violation::Rule;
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
    case Rule::closed:
      return "has its trailer at a door while that is closed";
    case Rule::unfit_door:
      return "docks a trailer at a door that it may not use";
  }
  return "breaks a rule";
}

const char* words_for(Obstacle::Rule rule) {
  using Rule = Obstacle::Rule;
  switch (rule) {
    case Rule::skill:
      return "has no spotter with the skills that it needs";
    case Rule::shift:
      return "fits the shift of no spotter that may do it";
    case Rule::break_missed:
      return "falls into a break of each spotter that could do it";
    case Rule::reach:
      return "starts before any spotter can be there";
    case Rule::no_route:
      return "lies where no spotter that may do it has a route";
    case Rule::earliest:
      return "may not start as early as its own time";
    case Rule::wait:
      return "are too close in time for the wait between them";
    case Rule::live_load:
      return "would dock before a live load has left";
    case Rule::pin:
      return "overlap, and are pinned to one spotter";
    case Rule::forced:
      return "are tied by settled links, and no spotter may do both";
  }
  return "cannot be done";
}

// Such as "job 3" or "jobs 3, 5, 8". A long list is cut short.
std::string job_names(const std::vector<int>& jobs) {
  constexpr std::size_t kNamed = 8;
  std::string names = jobs.size() == 1 ? "job" : "jobs";
  for (std::size_t k = 0; k < std::min(jobs.size(), kNamed); ++k) {
    names += (k == 0 ? " " : ", ") + std::to_string(jobs[k]);
  }
  return jobs.size() > kNamed ? names + ", ..." : names;
}

std::vector<int> distinct(std::vector<int> jobs) {
  std::sort(jobs.begin(), jobs.end());
  jobs.erase(std::unique(jobs.begin(), jobs.end()), jobs.end());
  return jobs;
}

std::vector<int> jobs_of(const std::vector<Obstacle>& obstacles) {
  std::vector<int> jobs;
  for (const Obstacle& obstacle : obstacles) {
    jobs.push_back(obstacle.job);
    if (obstacle.other != Obstacle::kNone) jobs.push_back(obstacle.other);
  }
  return distinct(std::move(jobs));
}

NoPlan proven(NoPlan::Cause cause, const std::string& reason, std::vector<int> jobs) {
  NoPlan failure("no plan exists: " + reason, true, std::move(jobs));
  failure.cause = cause;
  return failure;
}

}  // namespace

NoPlan blocked(std::vector<Obstacle> obstacles) {
  const Obstacle& first = obstacles.front();
  const std::string reason = job_names(jobs_of({first})) + " " + words_for(first.rule);
  NoPlan failure = proven(NoPlan::Cause::obstacles, reason, jobs_of(obstacles));
  failure.obstacles = std::move(obstacles);
  return failure;
}

NoPlan too_few_spotters(int missing, const std::vector<int>& bottleneck) {
  std::string reason = "the fleet is short by " + std::to_string(missing);
  if (!bottleneck.empty()) reason += ", at " + job_names(bottleneck);
  NoPlan failure = proven(NoPlan::Cause::too_few_spotters, reason, bottleneck);
  failure.missing_spotters = missing;
  return failure;
}

NoPlan too_much_work(double work, double time_on_duty) {
  NoPlan failure =
      proven(NoPlan::Cause::too_much_work, "the jobs take longer than all the shifts", {});
  failure.work = work;
  failure.time_on_duty = time_on_duty;
  return failure;
}

NoPlan unkept_link(int job, const char* fault) {
  const std::string reason = "the settled link to " + job_names({job}) + " " + fault;
  return proven(NoPlan::Cause::settled_link, reason, {job});
}

NoPlan none_found(std::vector<Violation> violations) {
  std::vector<int> jobs;
  for (const Violation& violation : violations) jobs.push_back(violation.job);
  std::string message = "no plan was found, though one may exist. ";
  if (!violations.empty()) {
    const Violation& first = violations.front();
    message += "In the nearest, " + job_names({first.job}) + " " + words_for(first.rule) + ". ";
  }
  NoPlan failure(message + "Try more effort, more spotters, or may_leave_out", false,
                 distinct(std::move(jobs)));
  failure.violations = std::move(violations);
  return failure;
}

}  // namespace yardplan::solving
