#include "routes/scenarios.hpp"

#include <algorithm>
#include <numeric>

#include "support/require.hpp"

namespace yardplan::routes {
namespace {

constexpr double kUntimed = -1e300;  // finite, so that differences of rows are numbers
constexpr int kRowMultiple = std::max(kScenarioLanes, kSumLanes);

double seconds(Millis time) { return static_cast<double>(time) / 1000; }

int checked_runs(const Rules& rules, Delays delays) {
  require(delays.runs > 0 && (delays.seconds != nullptr || rules.jobs() == 0),
          "there must be a scenario of delays");
  return delays.runs;
}

}  // namespace

Day as_replayed(Day day) {
  std::vector<Appointment>& visits = day.appointments;
  const auto is_inferred = [](const Appointment& visit) { return visit.inferred; };
  visits.erase(std::remove_if(visits.begin(), visits.end(), is_inferred), visits.end());
  day.inferred_waits.clear();
  return day;
}

Scenarios::Scenarios(const Rules& rules, Delays delays, VectorWidth width)
    : rules_(rules),
      kernels_(kernels_for(width)),
      runs_(checked_runs(rules, delays)),
      row_size_((runs_ + kRowMultiple - 1) / kRowMultiple * kRowMultiple),
      delays_(offset(rules.jobs())),
      rows_(offset(rules.jobs()), kUntimed),
      untimed_(row_size_, kUntimed),
      row_of_(rules.jobs()),
      old_row_of_(rules.jobs(), kNone) {
  std::iota(row_of_.begin(), row_of_.end(), 0);
  const std::size_t jobs = rules.jobs();
  bool in_range = true;
  for (int run = 0; run < runs_; ++run) {
    for (int job = 0; job < rules.jobs(); ++job) {
      const double delay = delays.seconds[run * jobs + job];
      in_range &= delay >= 0 && delay <= kMaxSeconds;
      delays_[offset(job) + run] = delay;
    }
  }
  require(in_range, "a delay is out of range");
}

int Scenarios::spare_row() {
  if (spare_rows_.empty()) {
    spare_rows_.push_back(static_cast<int>(rows_.size() / row_size_));
    rows_.resize(rows_.size() + row_size_);
  }
  const int row = spare_rows_.back();
  spare_rows_.pop_back();
  return row;
}

ScenarioChange Scenarios::follow(const Timetable& table, int job) {
  const int old_row = row_of_[job];
  if (old_row_of_[job] == kNone) {
    old_row_of_[job] = old_row;
    followed_.push_back(job);
    row_of_[job] = spare_row();
  }
  const int scratch_row = rules_.waits_of(job).size() > 0 ? spare_row() : kNone;

  const Node& node = table[job];
  const Stop& stop = rules_[job];
  ScenarioStep step{untimed_.data(),         0,       nullptr, 0, kUntimed,
                    &rows_[offset(old_row)], nullptr, runs_};
  if (node.route != kNone) {
    const Stop& before = rules_[node.previous];
    const Millis driving = std::max<Drive>(rules_.drive(node.previous, job), 0);
    Millis free = rules_.is_job(node.previous) ? -kNever : before.due;
    Millis resting = 0;
    for (int taken = table[node.previous].breaks_taken; taken < node.breaks_taken; ++taken) {
      free = table.breaks(node.route)[taken].end(free);
      resting += table.breaks(node.route)[taken].duration;
    }
    step.at_least = seconds(free + driving - stop.due);
    step.gap = seconds(before.due + before.length + resting + driving - stop.due);
    if (rules_.is_job(node.previous)) step.before = starts(node.previous);
  }
  for (const WaitArc& wait : rules_.waits_of(job)) {
    step.ready = starts(wait.job);
    step.lead = seconds(rules_[wait.job].due + wait.gap - stop.due);
    step.starts = &rows_[offset(scratch_row)];
    kernels_.follow(step);
    step.before = step.starts;
    step.gap = 0;
  }
  step.ready = delays(job);
  step.lead = seconds(stop.earliest - stop.due);
  step.starts = &rows_[offset(row_of_[job])];
  if (scratch_row != kNone) spare_rows_.push_back(scratch_row);
  return kernels_.follow(step);
}

double Scenarios::lateness_after(int before, const double* starts_before, int job) const {
  const Millis arrival = rules_[before].due + rules_[before].length + rules_.drive(before, job);
  // Whole vectors of runs are enough for an estimate, and leave the padding out.
  const int counted = runs_ / kSumLanes * kSumLanes;
  if (counted == 0) return 0;
  return kernels_.lateness(starts_before, delays(job), counted, seconds(rules_[job].due - arrival));
}

void Scenarios::keep() {
  for (const int job : followed_) {
    spare_rows_.push_back(old_row_of_[job]);
    old_row_of_[job] = kNone;
  }
  followed_.clear();
}

void Scenarios::undo() {
  for (const int job : followed_) std::swap(row_of_[job], old_row_of_[job]);
  keep();
}

void Scenarios::follow_all(const Timetable& table, bool is_consistent) {
  const TimingOrder& order = table.order();
  if (order.circles > 0) std::fill(rows_.begin(), rows_.end(), kUntimed);
  const int rounds = is_consistent ? order.rounds() : 1;
  bool moved = true;
  for (int round = 0; round < rounds && moved; ++round) {
    moved = false;
    for (const int job : order.jobs) {
      moved |= follow(table, job).most_later > 0;
      keep();
    }
  }
}

}  // namespace yardplan::routes
