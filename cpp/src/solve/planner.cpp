#include "solve/planner.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "model/door_choice.hpp"
#include "routes/rules.hpp"
#include "routes/set_aside.hpp"
#include "solve/exact_plan.hpp"
#include "solve/figures.hpp"
#include "solve/no_plan.hpp"
#include "solve/relaxed_day.hpp"
#include "support/require.hpp"

namespace yardplan::solving {
namespace {

bool all_run_forward(const Day& day, const Routes& routes) {
  const auto runs_forward = [&](int before, int after) { return day.runs_forward(before, after); };
  return std::all_of(routes.begin(), routes.end(), [&](const std::vector<int>& route) {
    return std::is_sorted(route.begin(), route.end(), runs_forward);
  });
}

// A live load has no job at which schedule() could list a door that does not fit it.
bool doors_fit_live_loads(const Day& day) {
  const auto is_misplaced = [&](const Appointment& visit) {
    return visit.is_live() && !visit.docked && !fits(day, visit, visit.door);
  };
  return !day.chooses_doors() ||
         std::none_of(day.appointments.begin(), day.appointments.end(), is_misplaced);
}

// The dockings at which the day has its trailers.
std::vector<Docking> planned_dockings(const Day& day) {
  std::vector<Docking> dockings;
  for (std::size_t turn = 0; day.chooses_doors() && turn < day.appointments.size(); ++turn) {
    const Appointment& visit = day.appointments[turn];
    dockings.push_back(
        {visit.door, visit.planned.value_or(due_at_door(day, visit)), static_cast<int>(turn)});
  }
  return dockings;
}

}  // namespace

bool Planner::counts_changes() const {
  const std::optional<Revision>& revision = options_.revision;
  return revision && (revision->change_cost > 0 || revision->stability > 0);
}

Solution Planner::exact() {
  ExactPlanner engines(day_, options_, progress_);
  try {
    Solution plan = solution_of(day_, engines.solve().sources, options_);
    plan.bound = plan.value;
    plan.optimal = true;
    return plan;
  } catch (...) {
    if (progress_.was_stopped() && engines.best()) {
      best_ = solution_of(day_, *engines.best(), options_);
    }
    throw;
  }
}

Relaxed Planner::relaxed(const Day& variant, const SolveOptions& options, double share) {
  progress_.begin_stage(share);
  const RelaxedDay day(variant, options);
  ExactPlanner engines(day.day(), day.options(), progress_);
  try {
    const RelaxedOptimum proof{engines.solve(), day.jobs(), variant.may_leave_out};
    return {day.whole_plan(proof.sources), proof, day.gives_bound()};
  } catch (const NoPlan& failure) {
    if (progress_.was_stopped()) throw;
    std::vector<int> jobs;
    for (const int job : failure.jobs) {
      if (is_below(job, day.jobs().size())) jobs.push_back(day.jobs()[job]);
    }
    if (failure.missing_spotters > 0) throw too_few_spotters(failure.missing_spotters, jobs);
    throw unkept_link(jobs.at(0), "is too tight, or costs infinity");
  } catch (...) {
    if (progress_.was_stopped() && engines.best() && !best_) {
      judge(following_pins(day.whole_plan(*engines.best()).routes));
    }
    throw;
  }
}

Routes Planner::following_pins(const Routes& routes) const {
  const std::size_t named = day_.spotters.size();
  if (day_.pins.empty() || day_.interchangeable == 0) return routes;
  std::vector<std::size_t> pin(day_.jobs.size());  // 0 for none, and otherwise one more
  for (const auto [job, route] : day_.pins) pin[job] = route + 1;
  Routes placed(routes.begin(), routes.begin() + named);
  placed.resize(named + day_.interchangeable);
  std::vector<const std::vector<int>*> others;
  for (auto route = routes.begin() + named; route != routes.end(); ++route) {
    const auto job =
        std::find_if(route->begin(), route->end(), [&](int j) { return pin[j] > named; });
    if (job != route->end() && placed[pin[*job] - 1].empty()) {
      placed[pin[*job] - 1] = *route;
    } else {
      others.push_back(&*route);
    }
  }
  auto other = others.begin();
  for (std::size_t route = named; route < placed.size() && other != others.end(); ++route) {
    if (placed[route].empty()) placed[route] = **other++;
  }
  return placed;
}

std::optional<Solution> Planner::judge(Routes routes, GivenTimes given) {
  return judge_on(day_, std::move(routes), std::move(given), {});
}

std::optional<Solution> Planner::judge(DoorPlan found) {
  auto& [routes, breaks] = found.routing;
  GivenTimes given{std::move(found.starts), std::move(breaks)};
  if (!day_.chooses_doors()) return judge(std::move(routes), std::move(given));
  const Day day = at_doors(day_, found.dockings);
  // The search lets stated waits and the order at a door form a circle that takes no time.
  if (routes::has_circle_of_waits(day)) return std::nullopt;
  return judge_on(day, std::move(routes), std::move(given), std::move(found.dockings));
}

std::optional<Solution> Planner::judge_on(const Day& timed_day, Routes routes, GivenTimes given,
                                          std::vector<Docking> dockings) {
  const bool keeps_times = options_.objective != Objective::least_late;
  if (keeps_times) {
    given.starts.clear();
    for (const Job& job : day_.jobs) given.starts.push_back(job.start);
  }
  // With the jobs that are left out set aside, no job waits for them.
  const Day day = routes::leaving_out(timed_day, routes::jobs_in_no_route(day_, routes));
  Schedule times = schedule(day, routes, given);
  violations_ = times.violations;
  const bool lacks_jobs = !day_.may_leave_out && day.settled.size() > day_.settled.size();
  const auto is_excused = [&](const Violation& broken) {
    return broken.rule == Violation::Rule::shift_end && allows_overtime(options_);
  };
  const bool breaks_rules = !std::all_of(violations_.begin(), violations_.end(), is_excused);
  if (breaks_rules || lacks_jobs || times.buffer_min < options_.floor) return std::nullopt;
  if (keeps_times && !all_run_forward(day_, routes)) return std::nullopt;
  if (!doors_fit_live_loads(day)) return std::nullopt;
  Solution plan = solution_of(timed_day, std::move(routes), std::move(times), options_);
  plan.has_overtime = !violations_.empty();
  if (day.chooses_doors())
    plan.dockings = dockings.empty() ? dockings_of(day, plan) : std::move(dockings);
  if (options_.own_cost.of && plan.value == std::numeric_limits<double>::infinity()) {
    return std::nullopt;
  }
  if (beats_best(plan)) best_ = plan;
  return plan;
}

// A tie goes to the later plan, since the search also attends to what the value does not show.
bool Planner::beats_best(const Solution& plan) const {
  if (!best_ || counts_changes()) return true;
  const double weight = weight_of(day_, plan.left_out);
  const double best_weight = weight_of(day_, best_->left_out);
  if (!is_at_most(weight, best_weight)) return false;
  return !is_at_most(best_weight, weight) || is_as_good(day_, plan, *best_, options_);
}

void Planner::solve_variant(const Day& variant, double share,
                            const std::function<void(const Solution&)>& on_plan) {
  progress_.begin_stage(share);
  SolveOptions options = options_;
  options.poll = progress_.step(1);
  options.on_stop = on_plan;
  try {
    const Solution plan = solve(variant, options);
    progress_.work.moves += plan.work.moves;
    on_plan(plan);
  } catch (const NoPlan&) {
    if (progress_.was_stopped()) throw;
  }
}

void Planner::dispatch() { judge(RouteSearch(day_, search_options()).best_with_doors()); }

SearchOptions Planner::search_options() const {
  SearchOptions settings;
  settings.objective = options_.objective;
  settings.effort = options_.effort;
  settings.seed = options_.seed;
  settings.width = options_.width;
  settings.floor = options_.floor;
  settings.scale = options_.scale;
  settings.delays = options_.delays;
  settings.own_cost = options_.own_cost;
  settings.door_change_cost = options_.door_change_cost;
  return settings;
}

Solution Planner::searched(const DoorPlan& start, double highest_floor) {
  SearchOptions settings = search_options();
  settings.highest_floor = highest_floor;
  bool is_found = false;
  if (const std::optional<Revision>& revision = options_.revision) {
    settings.old_route = revision->old_route;
    settings.change_cost = revision->change_cost;
    settings.old_source = revision->old_source;
    settings.stability = revision->stability;
    settings.overtime = revision->overtime;
    SearchOptions focused = settings;
    focused.focus = revision->focus;
    focused.dockings = planned_dockings(day_);
    is_found = search(revision->start, std::move(focused), 0.8);
  }
  settings.dockings = start.dockings;
  if (!is_found) search(start.routing, std::move(settings), 0.95);
  if (!best_) throw none_found(violations_);
  return *best_;
}

bool Planner::search(const Routing& start, SearchOptions settings, double share) {
  progress_.begin_stage(share);
  const Poll poll = progress_.step(1);
  RouteSearch search(day_, std::move(settings), start);
  const auto judge_its_best = [&] {
    progress_.work.moves += search.moves_tried();
    return judge(search.best_with_doors()).has_value();
  };
  try {
    search.run(poll);
  } catch (...) {
    if (progress_.was_stopped()) judge_its_best();
    throw;
  }
  return judge_its_best();
}

}  // namespace yardplan::solving
