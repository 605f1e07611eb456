#include "routes/solution.hpp"

#include <algorithm>
#include <utility>

namespace yardplan::routes {
namespace {

constexpr int kShortStretch = 4;
constexpr int kRunsForAStep = 32;
constexpr int kWorkForATrailer = 2;
// Smaller changes of a scenario's start, in seconds, are the noise of sums.
constexpr double kNoise = 1e-7;

}  // namespace

Solution::Solution(Timetable& table, CostEvaluator& evaluator, Scenarios* scenarios)
    : table_(table),
      rules_(table.rules()),
      evaluator_(evaluator),
      scenarios_(scenarios),
      costs_(rules_.jobs() + rules_.routes()),
      place_among_broken_(rules_.jobs(), kNone),
      marks_(costs_.size()) {}

double Solution::delayed_lateness(int job, const ScenarioChange& change) const {
  if (table_[job].route == kNone) return 0;
  return 1000 * rules_[job].weight * change.lateness / scenarios_->runs();
}

bool Solution::refresh() {
  follows_scenarios_ = evaluator_.goal().measure == Measure::delayed_lateness;
  routes_differ_ = !rules_.routes_are_alike() || evaluator_.counts_changes();
  const bool is_consistent = table_.time_all();
  if (follows_scenarios_) scenarios_->follow_all(table_, is_consistent);
  total_ = {};
  for (int job = 0; job < rules_.jobs(); ++job) {
    costs_[job] = evaluator_.of(table_, job, table_.visit(job));
    if (follows_scenarios_) {
      costs_[job].value += delayed_lateness(job, scenarios_->follow(table_, job));
      scenarios_->undo();
    }
    total_ += costs_[job];
    list_as_broken(job);
  }
  work_ += 3 * rules_.jobs();
  return is_consistent;
}

const std::vector<int>& Solution::timing_order() {
  table_.find_order();
  work_ += rules_.jobs();
  return table_.order().jobs;
}

void Solution::stress_broken_jobs() {
  for (const int job : broken_jobs_) evaluator_.stress(table_, job);
  for (const int job : broken_jobs_) {
    const Millis broken = evaluator_.of(table_, job, table_.visit(job)).broken;
    total_.broken += broken - std::exchange(costs_[job].broken, broken);
  }
}

Cost Solution::unstressed_cost() const {
  Cost cost{0, total_.value};
  for (const int job : broken_jobs_) {
    cost.broken += costs_[job].broken / evaluator_.stress_of(table_, job);
  }
  return cost;
}

void Solution::list_as_broken(int job) {
  int& place = place_among_broken_[job];
  if (costs_[job].broken > 0 && place == kNone) {
    place = static_cast<int>(broken_jobs_.size());
    broken_jobs_.push_back(job);
  } else if (costs_[job].broken == 0 && place != kNone) {
    broken_jobs_[place] = broken_jobs_.back();
    place_among_broken_[broken_jobs_.back()] = place;
    broken_jobs_.pop_back();
    place = kNone;
  }
}

inline Node& Solution::edit(int stop) {
  if (!(marks_[stop] & kSaved)) {
    marks_[stop] |= kSaved;
    saved_.push_back({stop, table_[stop], costs_[stop]});
  }
  return table_[stop];
}

inline void Solution::mark_stale(int job) {
  edit(job);
  if (!(marks_[job] & kStale)) stale_cost_ += costs_[job];
  marks_[job] |= kStale;
}

inline void Solution::link(int before, int after) {
  edit(before).next = after;
  if (after == kNone) return;
  mark_stale(after);
  table_[after].previous = before;
}

bool Solution::hand_over(const Stretch& stretch, int route) {
  const bool changes_route = table_[stretch.first].route != route;
  for (int job = stretch.first, count = 1;; job = table_[job].next, ++count) {
    if (changes_route && !rules_.may_do(route, job)) return false;
    edit(job).route = route;
    // Far into a stretch, a job is timed again only if its spotter matters or the job before moves.
    if (routes_differ_ || count <= kShortStretch) mark_stale(job);
    if (job != stretch.last) continue;
    work_ += count / 2;
    return true;
  }
}

bool Solution::splice(const Splice& splice) {
  int last = splice.before;
  for (const Stretch& stretch : splice.stretches) {
    if (stretch.empty()) continue;
    link(last, stretch.first);
    if (!hand_over(stretch, table_[splice.before].route)) return false;
    last = stretch.last;
  }
  link(last, splice.after);
  return true;
}

void Solution::leave_out(int job) {
  link(table_[job].previous, table_[job].next);
  mark_stale(job);
  table_[job] = {table_[job].start};
}

void Solution::set_breaks(int route, BreakPlan plan) {
  // Jobs that end outside the span of the old and the new times keep their side of each break.
  const BreakPlan& old = table_.breaks(route);
  Millis from = kNever;
  Millis to = -kNever;
  for (std::size_t k = 0; k < plan.size(); ++k) {
    if (plan[k].planned == old[k].planned && plan[k].number == old[k].number) continue;
    from = std::min({from, plan[k].planned, old[k].planned});
    to = std::max({to, plan[k].planned, old[k].planned});
  }
  for (int job = table_[rules_.head(route)].next; job != kNone; job = table_[job].next) {
    if (table_.end(job) >= from) mark_stale(job);
    if (table_.end(job) > to) break;
  }
  work_ += 8;
  saved_breaks_.emplace_back(route, std::exchange(table_.breaks(route), std::move(plan)));
}

void Solution::mark_stale_with_followers(int job) {
  mark_stale(job);
  if (table_[job].next != kNone) mark_stale(table_[job].next);
  for (const WaitArc& wait : rules_.waiting_for(job)) mark_stale(wait.job);
}

void Solution::follow_doors() {
  DoorOrder& order = doors();
  order.write();
  for (const auto& [entry, old] : order.edited()) {
    if (!order.is_trailer(entry)) continue;
    const auto [visit, first, last, old_door] = order.trailer(entry);
    const Berth& berth = order[entry];
    if (berth.door != old.door || berth.opening != old.opening) {
      mark_stale_with_followers(first);
      mark_stale_with_followers(last);
    }
    if (berth.previous != old.previous) mark_stale(first);
    // A spotter that has just docked a trailer may pull this one only if that is not the next here.
    const int before = table_[last].previous;
    if (berth.next != old.next && before != kNone && table_.end(before) == table_[last].start)
      mark_stale(last);
    work_ += kWorkForATrailer;
  }
}

void Solution::expect_start(int job, Millis start) {
  mark_stale_with_followers(job);
  table_[job].start = start;
}

inline void Solution::enqueue(int job, Millis time, bool may_gain) {
  if (marks_[job] & kPending) {
    if (!may_gain) return;
    const auto is_job = [&](const Pending& entry) { return entry.job == job; };
    Pending& entry = *std::find_if(pending_.begin(), pending_.end(), is_job);
    open_gains_ += !std::exchange(entry.may_gain, true);
    return;
  }
  marks_[job] |= kPending;
  open_gains_ += may_gain;
  pending_.push_back({time, job, may_gain});
}

inline Solution::Pending Solution::dequeue() {
  const auto is_sooner = [](const Pending& a, const Pending& b) { return a.time < b.time; };
  Pending& first = *std::min_element(pending_.begin(), pending_.end(), is_sooner);
  const Pending entry = std::exchange(first, pending_.back());
  work_ += 1 + static_cast<int>(pending_.size()) / 16;
  pending_.pop_back();
  marks_[entry.job] &= ~kPending;
  open_gains_ -= entry.may_gain;
  return entry;
}

inline void Solution::retime_job(int job) {
  const Visit visit = table_.visit(job);
  Node& node = edit(job);
  const Millis old_start = std::exchange(node.start, visit.start);
  const bool breaks_moved =
      std::exchange(node.breaks_taken, visit.breaks_taken) != visit.breaks_taken;
  bool is_earlier = visit.start < old_start;
  bool is_later = visit.start > old_start;
  Cost cost = evaluator_.of(table_, job, visit);
  if (follows_scenarios_) {
    const ScenarioChange change = scenarios_->follow(table_, job);
    cost.value += delayed_lateness(job, change);
    is_earlier |= change.most_earlier > kNoise;
    is_later |= change.most_later > kNoise;
    work_ += scenarios_->runs() / kRunsForAStep * (1 + rules_.waits_of(job).size());
  }
  if (marks_[job] & kStale) stale_cost_ -= costs_[job];
  marks_[job] &= ~kStale;
  change_ += cost;
  change_ -= std::exchange(costs_[job], cost);

  if (node.next != kNone) {
    // The rule of doors looks back past jobs of no length, so their followers are judged again.
    const bool is_looked_past = rules_[job].length == 0 && !rules_.doors().empty();
    const bool may_gain =
        is_earlier || breaks_moved || is_looked_past || (marks_[node.next] & kStale);
    if (may_gain || is_later) enqueue(node.next, visit.start, may_gain);
  }
  if (!is_earlier && !is_later) return;
  for (const WaitArc& wait : rules_.waiting_for(job)) {
    if (marks_[wait.job] & kStale) continue;  // its turn will come
    const Millis start = table_[wait.job].start;
    const bool matters =
        is_earlier ? old_start + wait.gap >= start : visit.start + wait.gap > start;
    if (matters || follows_scenarios_)
      enqueue(wait.job, std::max(visit.start, start - 1), is_earlier);
  }
}

bool Solution::retime(const Allowance& allowance) {
  for (const Saved& saved : saved_) {
    if (!(marks_[saved.stop] & kStale)) continue;
    const int before = table_[saved.stop].previous;
    if (before == kNone) {
      enqueue(saved.stop, -kNever, true);
    } else if (!(marks_[before] & kStale)) {
      enqueue(saved.stop, table_[before].start, true);
    }
  }
  const bool costs_are_local = table_.has_fixed_starts() && !evaluator_.may_be_negative();
  // The steps are limited, since a circle of routes and waits pushes its jobs later for ever.
  for (int steps = 4 * rules_.jobs() + 64; !pending_.empty(); --steps) {
    retime_job(dequeue().job);
    const double excess = allowance.weigh(change_) - allowance.limit;
    if (steps == 0 || (excess > 0 && open_gains_ == 0)) return false;
    if (costs_are_local && excess > allowance.weigh(stale_cost_)) return false;
  }
  return allowance.weigh(change_) <= allowance.limit;
}

void Solution::keep() {
  total_ += change_;
  for (const Saved& saved : saved_) {
    if (saved.cost.broken != costs_[saved.stop].broken) list_as_broken(saved.stop);
  }
  if (follows_scenarios_) scenarios_->keep();
  if (table_.doors()) doors().keep();
  forget_edits();
}

void Solution::undo() {
  for (const Saved& saved : saved_) {
    table_[saved.stop] = saved.node;
    costs_[saved.stop] = saved.cost;
  }
  for (; !saved_breaks_.empty(); saved_breaks_.pop_back()) {
    table_.breaks(saved_breaks_.back().first) = std::move(saved_breaks_.back().second);
  }
  if (follows_scenarios_) scenarios_->undo();
  if (table_.doors()) doors().undo();
  forget_edits();
}

void Solution::forget_edits() {
  for (const Saved& saved : saved_) marks_[saved.stop] = 0;
  for (const Pending& entry : pending_) marks_[entry.job] = 0;
  saved_.clear();
  saved_breaks_.clear();
  pending_.clear();
  change_ = stale_cost_ = {};
  open_gains_ = 0;
}

}  // namespace yardplan::routes
