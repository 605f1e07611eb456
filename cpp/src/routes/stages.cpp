#include "routes/stages.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>
#include <string>
#include <utility>

#include "routes/doors/door_times.hpp"
#include "routes/doors/first_doors.hpp"
#include "routes/first_routes.hpp"
#include "support/require.hpp"

namespace yardplan::routes {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

// Work is counted in the steps of Solution::work.
constexpr double kWorkForAJob = 16000;   // at an effort of 1
constexpr double kFocusShare = 0.25;     // of that, for a job in a focus
constexpr double kDelayedShare = 2.5;    // of that, with scenarios
constexpr double kDoorsShare = 1.5;      // of that, where doors are chosen
constexpr double kUsualJobs = 360;       // smaller days get more work for each job
constexpr double kFewestWithDoors = 40;  // jobs that count, as few moves change the order at a door
// Against lateness, jobs past the first few get only a share, as more work gains them little.
constexpr double kFirstJobs = 100;
constexpr double kLargeDayShare = 0.67;
// One cooling takes this times the square of the jobs, and further work goes to more coolings.
constexpr double kCoolingWork = 120;
constexpr int kFloorTries = 16;

// Temperatures for mending rules, in lengths of a typical job.
constexpr double kRepairHot = 0.1;
constexpr double kRepairCold = 0.04;
// For lateness, in that length times the mean weight.
constexpr double kLatenessHot = 1;
constexpr double kFocusHot = 0.2;
constexpr double kLatenessCold = 0.007;
constexpr double kDoorsHot = 3;  // where doors are chosen, as their order changes in larger steps
constexpr double kDoorsAloneHot = 4;
constexpr double kDoorsAloneCold = 0.5;
// For ties between doors, in milliseconds times the mean weight.
constexpr double kTieHeat = 1e-3;
// For other costs, in units of Annealing::small_step.
constexpr double kCostHot = 0.3;
constexpr double kDelayedHot = 0.03;
constexpr double kCostCold = 0.002;
constexpr double kCostPenalty = 100;  // for breaking a rule by a typical job's length
// Successive coolings start at these multiples of the heat. The hottest frees the smallest days.
constexpr std::array kReheats{1.0, 0.5, 6.0, 0.5, 1.0, 36.0, 0.5, 2.0};

}  // namespace

Stages::Stages(const Day& day, int routes, SearchOptions options, const Routing& start)
    : options_(std::move(options)),
      door_day_(day.chooses_doors() ? std::make_unique<DoorDay>(day, options_) : nullptr),
      rules_(door_day_ ? door_day_->day() : day, routes),
      doors_(door_day_ ? std::make_unique<DoorOrder>(*door_day_, options_, rules_) : nullptr),
      table_(rules_, doors_.get()),
      scenarios_(scenarios_if_needed()),
      evaluator_(rules_, options_, scenarios()),
      solution_(table_, evaluator_, scenarios()),
      screen_(solution_),
      random_(options_.seed),
      moves_(solution_, screen_, random_),
      annealing_(solution_, screen_, moves_, random_, options_.focus),
      unit_(static_cast<double>(evaluator_.unit())) {
  // An old spotter that is gone makes every choice a change, so none costs more than another.
  for (int& route : options_.old_route) route = route < rules_.routes() ? route : kNone;
  if (!is_least_late()) table_.fix_starts(table_.starts());
  begin_with(start, options_.dockings);
  began_with_dispatch_ = start.routes.empty();
  best_.take(table_, solution_.cost());
  if (is_least_late() && options_.old_route.empty() && !start.routes.empty()) try_dispatching();
}

// A start from the exact engines knows nothing of breaks and skills. It may give jobs to drivers
// who are away for hours, which takes the search long to mend. So a dispatcher's routes compete.
void Stages::try_dispatching() {
  begin_with({}, {});
  began_with_dispatch_ = best_.is_beaten_by(solution_.cost());
  if (began_with_dispatch_) best_.take(table_, solution_.cost());
  best_.restore(table_);
  solution_.refresh();
}

// Where doors are scarce, few orders at them keep trailers from waiting for a whole stay. Routes
// stand in the way of finding those, so the doors are first searched as if spotters were to spare.
void Stages::try_doors_first() {
  table_.set_routes({});
  aim_at({Measure::door_lateness});
  Snapshot packed;
  packed.take(table_, solution_.cost());
  const double heat = evaluator_.mean_weight() * unit_;
  const double no_wait = least_lateness() + heat;
  annealing_.run({work(0.3), kDoorsAloneHot * heat, kDoorsAloneCold * heat,
                  20 * evaluator_.mean_weight(), no_wait},
                 packed, *pacer_);
  packed.restore(table_);
  if (rules_.order_waits() == kNone) {
    dispatch(table_, evaluator_.unit());
    complete_routes();
    if (best_.is_beaten_by(solution_.cost())) best_.take(table_, solution_.cost());
  }
  best_.restore(table_);
  rules_.order_waits();
  aim_at(main_goal());
}

std::optional<Scenarios> Stages::scenarios_if_needed() const {
  const bool is_needed = options_.objective == Objective::expected_delay ||
                         (is_least_late() && options_.delays.runs > 0);
  if (!is_needed) return std::nullopt;
  return Scenarios(rules_, options_.delays, options_.width);
}

bool Stages::is_replanning() const {
  return (options_.change_cost > 0 && !options_.old_route.empty()) ||
         (options_.stability > 0 && !options_.old_source.empty());
}

Goal Stages::main_goal() const {
  const auto measure = [&] {
    switch (options_.objective) {
      case Objective::least_late:
        return scenarios_ ? Measure::delayed_lateness : Measure::lateness;
      case Objective::max_sum:
        return Measure::buffer_gain;
      case Objective::expected_delay:
        return Measure::expected_delay;
      case Objective::least_cost:
        return Measure::own_cost;
      case Objective::least_driving:
        return Measure::driving;
      case Objective::max_min:
      case Objective::balanced:
        return is_replanning() ? Measure::shortfall : Measure::penalty;
      default:
        return Measure::nothing;
    }
  };
  return {measure(), options_.floor};
}

// A share of the search's work. Small days get more for each job, as their optimum is within reach.
std::int64_t Stages::work(double share) const {
  const double jobs = annealing_.focus_size();
  const double counted =
      options_.focus.empty()
          ? std::max({jobs, std::min(jobs * jobs / 4, kUsualJobs), doors_ ? kFewestWithDoors : 0})
          : jobs * kFocusShare;
  return static_cast<std::int64_t>(share * options_.effort * counted * kWorkForAJob);
}

void Stages::begin_with(const Routing& start, const std::vector<Docking>& dockings) {
  table_.set_routes(start.routes);  // which checks them
  Routes routes = start.routes;
  bool is_empty = true;
  for (int route = 0; route < static_cast<int>(routes.size()); ++route) {
    const auto is_misplaced = [&](int job) {
      return rules_.is_set_aside(job) || !rules_.may_do(route, job);
    };
    std::vector<int>& jobs = routes[route];
    jobs.erase(std::remove_if(jobs.begin(), jobs.end(), is_misplaced), jobs.end());
    if (table_.has_fixed_starts()) {
      std::sort(jobs.begin(), jobs.end(),
                [&](int a, int b) { return rules_.day().runs_forward(a, b); });
    }
    is_empty &= jobs.empty();
  }
  table_.set_routes(routes);
  if (!start.breaks.empty()) table_.set_breaks(start.breaks);
  if (doors_) give_first_doors(table_, rules_, dockings, evaluator_.unit());
  if (is_empty) dispatch(table_, evaluator_.unit());
  if (start.breaks.empty() && table_.has_fixed_starts()) table_.plan_breaks_into_gaps();
  complete_routes();
}

// Gives the jobs that are in no route to spotters, or leaves them out with those that go with them.
void Stages::complete_routes() {
  evaluator_.aim_at(main_goal());
  if (!solution_.refresh()) {
    untangle(table_);
    solution_.refresh();
  }
  for (const int job : rules_.wait_order()) {
    if (table_[job].route != kNone || rules_.is_set_aside(job)) continue;
    if (insert(solution_, table_, moves_, job, 1e6 * evaluator_.mean_weight())) continue;
    if (!rules_.day().may_leave_out) {
      throw std::invalid_argument("no spotter may do job " + std::to_string(job));
    }
  }
  for (int job = 0; job < rules_.jobs(); ++job) {
    if (table_[job].route != kNone) continue;
    if (moves_.leaving_out().leave_out(job) && solution_.retime({kInfinity, 0})) {
      solution_.keep();
    } else {
      solution_.undo();
    }
  }
  if (!is_least_late() && rules_.day().may_leave_out) moves_.leaving_out().separate_rivals();
}

void Stages::aim_at(const Goal& goal) {
  evaluator_.aim_at(goal);
  solution_.refresh();
  int queued = 0;
  for (int job = 0; job < rules_.jobs(); ++job) queued += table_[job].start != rules_[job].due;
  evaluator_.expect_queues(!table_.has_fixed_starts() &&
                           (!scenarios_ || 4 * queued > rules_.jobs()));
}

// Leaves the solution at the best routes of this stage.
void Stages::anneal(const Cooling& cooling, Snapshot& best) {
  // Several coolings find a small day's optimum more surely than one slow one.
  const double jobs = annealing_.focus_size();
  const double coolings =
      std::clamp(static_cast<double>(cooling.work) / (kCoolingWork * jobs * jobs + 1), 1.0, 1000.0);
  Cooling each = cooling;
  each.work /= static_cast<int>(coolings);
  for (int turn = 0; turn < static_cast<int>(coolings); ++turn) {
    each.hot = cooling.hot * kReheats[turn % kReheats.size()];
    annealing_.run(each, best, *pacer_);
  }
  best.restore(table_);
  solution_.refresh();
}

// Looks for routes that keep every rule and the floor. If there are any, they become the best.
bool Stages::repair(double floor, std::int64_t work) {
  aim_at({Measure::nothing, floor, 0, 0});
  Snapshot found;
  found.take(table_, solution_.cost());
  // Short coolings come first, since most faults are mended at once and heat undoes good work.
  double heat = kRepairCold;
  for (std::int64_t spent = 0, next = work / 64 + 1; spent < work && found.cost().broken > 0;
       next *= 2) {
    const std::int64_t share = std::min(next, work - spent);
    annealing_.run({share, heat * unit_, kRepairCold * unit_, 1, kInfinity, false, true}, found,
                   *pacer_);
    heat = std::min(1.3 * heat, kRepairHot);
    spent += share;
  }
  found.restore(table_);
  aim_at(evaluator_.goal());  // which takes the stress off
  if (found.cost().broken == 0) best_ = found;
  return found.cost().broken == 0;
}

bool Stages::find_valid_routes() {
  // Even at no effort, a start that breaks rules is worth some work.
  const std::int64_t least_work = 2000 * static_cast<std::int64_t>(rules_.jobs()) + 200'000;
  const bool may_leave_out = rules_.day().may_leave_out;
  const bool is_valid = solution_.cost().broken == 0 ||
                        repair(options_.floor, std::max(least_work, work(may_leave_out ? 0.5 : 2)));
  if (!is_valid) best_.take(table_, solution_.cost());
  if (may_leave_out && (!is_valid || moves_.leaving_out().has_rivals())) leave_out_the_lightest();
  return solution_.cost().broken == 0;
}

void Stages::leave_out_the_lightest() {
  has_chosen_jobs_ = true;
  aim_at({Measure::weight_left_out, options_.floor, 0, 0});
  for (std::size_t turn = 0; turn < solution_.broken_jobs().size();) {
    const int job = solution_.broken_jobs()[turn];
    const int before = table_[job].previous;
    const bool went =
        before != kNone && (moves_.leaving_out().leave_out(job) ||
                            (rules_.is_job(before) && moves_.leaving_out().leave_out(before)));
    if (went && solution_.retime({kInfinity, 0})) {
      solution_.keep();
      turn = 0;
    } else {
      solution_.undo();
      ++turn;
    }
  }
  best_.take(table_, solution_.cost());
  const double weight = evaluator_.mean_weight();
  anneal({work(1), 0.3 * weight * unit_, 0.01 * weight * unit_, 8 * weight, 0, true}, best_);
}

double Stages::least_rating() const {
  double least = kInfinity;
  for (int job = 0; job < rules_.jobs(); ++job) {
    if (table_[job].route == kNone || rules_.source(table_[job].previous) == kFirst) continue;
    least =
        std::min(least, rating(static_cast<double>(table_.visit(job).buffer), rules_[job].weight));
  }
  return least;
}

// Bisects between the floor that was reached and one that was missed. A miss proves nothing, so
// when the two meet, the search tries again just above the floor reached, with more work each time.
double Stages::raise_floor(double highest, std::int64_t work) {
  const std::int64_t end = solution_.work() + work;
  double reached = least_rating();
  double missed = highest;
  double floor =
      std::isfinite(highest) ? highest : 2 * reached + unit_ / 1000 / evaluator_.mean_weight();
  for (std::int64_t patience = work / kFloorTries + 1;
       reached < highest && solution_.work() < end;) {
    floor = std::max(floor, std::nextafter(reached, kInfinity));
    if (repair(floor, std::min(patience, end - solution_.work()))) {
      reached = least_rating();
    } else {
      missed = floor;
      // The nearest miss is often better than the best so far, and is a good start in any case.
      aim_at({Measure::nothing, options_.floor, 0, 0});
      if (solution_.cost().broken == 0 && least_rating() > reached) {
        reached = least_rating();
        best_.take(table_, solution_.cost());
      }
    }
    if (missed - reached <= 0.02 * reached) {
      missed = std::min(highest, 1.05 * reached);
      patience += patience / 2;
      floor = reached;
    } else {
      floor = std::isfinite(missed) ? (reached + missed) / 2 : 2 * reached;
    }
  }
  best_.restore(table_);
  return reached;
}

void Stages::lower_cost(const Goal& goal, std::int64_t work) {
  aim_at(goal);
  best_.take(table_, solution_.cost());
  if (work == 0 || rules_.jobs() == 0) return;
  double step = annealing_.small_step();
  if (step == 0) step = std::abs(solution_.cost().value) / rules_.jobs() + 1e-200;
  const double enough = evaluator_.may_be_negative() ? -kInfinity : 0;
  const double hot = goal.measure == Measure::delayed_lateness ? kDelayedHot : kCostHot;
  anneal({work, hot * step, kCostCold * step, kCostPenalty * step / unit_, enough}, best_);
}

// Routes of the same jobs are at least this late.
double Stages::least_lateness() const {
  const Day day = with_doors_to_spare(doors_ ? doors_->day() : rules_.day());
  const std::vector<Millis> soonest = soonest_starts(day);
  double bound = 0;
  for (std::size_t job = 0; job < day.jobs.size(); ++job) {
    if (table_[static_cast<int>(job)].route == kNone &&
        !evaluator_.counts_without_route(table_, static_cast<int>(job)))
      continue;
    const Millis late = std::max<Millis>(soonest[job] - day.jobs[job].start, 0);
    bound += day.jobs[job].weight * static_cast<double>(late);
  }
  return bound;
}

void Stages::lower_lateness() {
  if (scenarios_) return lower_cost(main_goal(), work(kDelayedShare));
  aim_at(main_goal());
  best_.take(table_, solution_.cost());
  const double bound = least_lateness();
  const double weight = evaluator_.mean_weight();
  const double heat = (!options_.focus.empty() ? kFocusHot
                       : doors_                ? kDoorsHot
                                               : kLatenessHot) *
                      weight * unit_;
  const double first =
      options_.focus.empty() ? kFirstJobs / std::max<double>(rules_.jobs(), kFirstJobs) : 1;
  const double share = 0.9 * (first + kLargeDayShare * (1 - first)) * (doors_ ? kDoorsShare : 1);
  anneal({work(share), heat, kLatenessCold * weight * unit_, 20 * weight,
          bound * (1 + 1e-12) + 1e-9 * weight},
         best_);
}

// Heat leaves trailers at other doors than their own for no gain. Without it, they go back.
void Stages::break_ties_of_doors() {
  aim_at(main_goal());
  best_.take(table_, solution_.cost());
  const double weight = evaluator_.mean_weight();
  annealing_.run({work(0.1), kTieHeat * weight, kTieHeat * weight, 1e6 * weight}, best_, *pacer_);
  best_.restore(table_);
  solution_.refresh();
}

// At the times that the least lateness takes, looks for wider buffers. No job gets later by it.
void Stages::widen_buffers() {
  table_.postpone_early_jobs();
  const BreakStarts breaks = table_.break_starts();
  table_.fix_starts(table_.starts());
  table_.set_breaks(breaks);
  // Changes of spotter were weighed against lateness. This factor keeps buffers from adding any.
  Goal goal{Measure::penalty, 0, 0, 1e9};
  if (!is_replanning()) {
    aim_at(goal);
    best_.take(table_, solution_.cost());
    if (least_rating() > 0) goal.floor = raise_floor(kInfinity, work(0.04));
  }
  lower_cost(goal, work(0.08));
}

// Breaks ties in lateness by wider buffers, which do better in scenarios that were not given.
void Stages::widen_buffers_under_delays() {
  Goal goal = main_goal();
  goal.tie_break = 1e-9;
  aim_at(goal);
  best_.take(table_, solution_.cost());
  const double step = goal.tie_break * evaluator_.mean_weight() * unit_;
  anneal({work(0.4), 0.1 * step, 0.002 * step, 1e6 * evaluator_.mean_weight()}, best_);
}

void Stages::run(const Poll& poll) {
  Pacer pacer(poll);
  pacer_ = &pacer;
  const double share = !is_least_late() ? 1.5
                       : scenarios_     ? kDelayedShare + 0.4
                       : doors_         ? kDoorsShare
                                        : 1;
  annealing_.expect_work(solution_.work() + work(share));
  if (is_least_late()) {
    if (doors_ && began_with_dispatch_ && options_.effort > 0) try_doors_first();
    lower_lateness();
    if (solution_.cost().broken > 0 && (find_valid_routes() || options_.overtime)) {
      lower_lateness();
    }
    if (solution_.cost().broken > 0 || options_.effort == 0) return;
    if (doors_) break_ties_of_doors();
    return scenarios_ ? widen_buffers_under_delays() : widen_buffers();
  }
  Goal goal = main_goal();
  if (is_replanning() && solution_.cost().broken > 0) lower_cost(goal, work(0.3));
  if (!find_valid_routes()) return;
  const bool raises_floor = goal.measure == Measure::penalty;
  // The highest floor was found for some choice of jobs, and another choice may get above it.
  if (raises_floor) {
    goal.floor = raise_floor(has_chosen_jobs_ ? kInfinity : options_.highest_floor, work(1));
  }
  const bool is_done = goal.measure == Measure::nothing || options_.objective == Objective::max_min;
  if (is_replanning() || !is_done) lower_cost(goal, work(raises_floor ? 0.5 : 1));
}

Routing Stages::best() const {
  if (doors_) return best_with_doors().routing;
  Timetable table = table_;
  best_.restore(table);
  table.time_all();
  return {table.routes(), table.break_starts()};
}

DoorPlan Stages::best_with_doors() const {
  if (!doors_) return {best()};
  Rules rules = rules_;
  DoorOrder doors(*doors_, rules);
  Timetable table(rules, &doors);
  best_.restore(table);
  table.time_all();
  table.fix_postponed_starts();
  std::vector<Millis> starts = table.starts();
  starts.resize(doors.day().jobs.size());
  return {{table.routes(), table.break_starts()}, DoorTimes(table).dockings(), std::move(starts)};
}

}  // namespace yardplan::routes
